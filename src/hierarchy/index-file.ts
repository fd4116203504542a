// An index and its file. opq-formats(5) gives the layout.
import type { OpqError } from "../errors.js";
import { containerChunks, type ContainerFormat, damaged, readContainer, type Section } from "../graph/container.js";
import { isCount } from "../graph/soundness.js";
import type { Source } from "../io/input.js";
import type { Hierarchy } from "./hierarchy.js";

/** What is precomputed for one graph and plan. It is plain data over shared memory, so threads need no copy. */
export interface Index {
  /** The graph's fingerprint. */
  readonly graph: string;
  /** The plan's spec and defines, as `planIdentity` gives them. */
  readonly plan: string;
  /** Names the digraph that the hierarchies cover; empty if there are none. */
  readonly key: string;
  /** By the name of their metric, the most important first. */
  readonly hierarchies: ReadonlyMap<string, Hierarchy>;
  /** The arcs after which its digraph forbids a U-turn, and whether no other U-turn can lower a distance. */
  readonly dodges?: { readonly arcs: Int32Array; readonly isComplete: boolean };
  /** Why there are no hierarchies. */
  readonly reason?: string;
  /** Where it was read from, for messages. */
  readonly file?: string;
}

export const INDEX_FORMAT: ContainerFormat = { kind: "index", version: 1, madeBy: "opq-index GRAPH PLAN -o INDEX" };

const UP_ARCS = ["upHead", "upWeight", "upVia"] as const;
const DOWN_ARCS = ["downTail", "downWeight", "downVia"] as const;
const ARRAYS = ["rank", "upFirst", ...UP_ARCS, "downFirst", ...DOWN_ARCS] as const;

type Heading = Omit<Hierarchy, (typeof ARRAYS)[number]> & { readonly name: string };

interface Metadata extends Pick<Index, "graph" | "plan" | "key" | "reason"> {
  readonly hierarchies: readonly Heading[];
  readonly hasAllDodges?: boolean;
}

/** The bytes of the index's file. */
export function indexChunks({ graph, plan, key, reason, hierarchies, dodges }: Index): Iterable<Uint8Array> {
  const sections: Record<string, Section> = dodges ? { dodges: dodges.arcs } : {};
  const headings = [...hierarchies].map(([name, hierarchy], i): Heading => {
    for (const array of ARRAYS) sections[`${i}.${array}`] = hierarchy[array];
    const { nodeCount, coreStart, heaviest } = hierarchy;
    return { name, nodeCount, coreStart, heaviest };
  });
  const metadata: Metadata = { graph, plan, key, reason, hierarchies: headings, hasAllDodges: dodges?.isComplete };
  return containerChunks(INDEX_FORMAT, { metadata, sections });
}

/** Opens an index that opq-index wrote. */
export async function readIndex(source: Source): Promise<Index> {
  const { metadata, sections, file } = await readContainer<Metadata>(source, INDEX_FORMAT);
  const broken = (): OpqError => damaged(file, INDEX_FORMAT, "its sections do not fit its counts");
  if (!Array.isArray(metadata?.hierarchies) || !metadata.hierarchies.every((each) => typeof each?.name === "string"))
    throw broken();
  const hierarchies = new Map<string, Hierarchy>();
  metadata.hierarchies.forEach(({ name, ...counts }: Heading, i) => {
    const arrays = Object.fromEntries(ARRAYS.map((array) => [array, sections[`${i}.${array}`]]));
    const hierarchy = { ...counts, ...arrays } as Hierarchy;
    if (!isComplete(hierarchy)) throw broken();
    hierarchies.set(name, hierarchy);
  });
  // Every search starts from the hierarchy of the objective, whose name is "0".
  if (metadata.key !== "" && !hierarchies.has("0")) throw broken();
  const { hasAllDodges, ...names } = metadata;
  const { dodges: arcs } = sections;
  if (hasAllDodges === undefined) return { ...names, hierarchies, file };
  if (!(arcs instanceof Int32Array)) throw broken();
  return { ...names, hierarchies, dodges: { arcs, isComplete: hasAllDodges }, file };
}

function isComplete(hierarchy: Hierarchy): boolean {
  const { nodeCount, upFirst, downFirst } = hierarchy;
  const allHave = (length: number, names: readonly (typeof ARRAYS)[number][]): boolean =>
    names.every((name) => hierarchy[name] !== undefined && hierarchy[name].length === length);
  return (
    [nodeCount, hierarchy.coreStart, nodeCount - hierarchy.coreStart].every(isCount) &&
    typeof hierarchy.heaviest === "number" &&
    ARRAYS.every((name) => hierarchy[name] instanceof Int32Array || name.endsWith("Weight")) &&
    allHave(nodeCount, ["rank"]) &&
    allHave(nodeCount + 1, ["upFirst", "downFirst"]) &&
    allHave(upFirst[nodeCount], UP_ARCS) &&
    allHave(downFirst[nodeCount], DOWN_ARCS)
  );
}
