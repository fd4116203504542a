// An index and its file. opq-formats(5) gives the layout.
import type { OpqError } from "../errors.js";
import { sharedArray } from "../graph/arrays.js";
import {
  BLOCK_BYTES,
  type Container,
  containerChunks,
  type ContainerFormat,
  damaged,
  readContainer,
  type Section,
} from "../graph/container.js";
import { isCount } from "../graph/soundness.js";
import type { Source } from "../io/input.js";
import { type Hierarchy, withoutPaths } from "./hierarchy.js";
import { type Arcs, packArcs, scaleOf, unpackArcs } from "./packing.js";
import { isSound, nodesByRank, PARETO_ARRAYS, type ParetoHierarchy } from "./pareto-hierarchy.js";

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
  /** Set if the spec is all criteria. It covers the same digraph. */
  readonly pareto?: ParetoHierarchy;
  /** The arcs after which its digraph forbids a U-turn, and whether no other U-turn can lower a distance. */
  readonly dodges?: { readonly arcs: Int32Array; readonly isComplete: boolean };
  /** Tables that spare a query which reads on demand a pass over the graph, and those that rungs need. */
  readonly aids?: Readonly<Record<string, Section>>;
  /** Why there are no hierarchies. */
  readonly reason?: string;
  /** Where it was read from, for messages. */
  readonly file?: string;
}

export const INDEX_FORMAT: ContainerFormat = {
  kind: "index",
  version: 2,
  madeBy: "opq-index GRAPH PLAN -o INDEX",
  blockBytes: BLOCK_BYTES,
};

const AIDS = "aids.";
const PARETO = "pareto.";
const UP_ARCS = ["upHead", "upWeight", "upVia"] as const;
const DOWN_ARCS = ["downTail", "downWeight", "downVia"] as const;
const ARRAYS = ["rank", "upFirst", ...UP_ARCS, "downFirst", ...DOWN_ARCS] as const;

type Heading = Omit<Hierarchy, (typeof ARRAYS)[number]> & { readonly name: string; readonly packed?: Packing };

interface Packing {
  readonly upCount: number;
  readonly downCount: number;
  readonly scale: number;
  readonly weightType: "i32" | "f64";
}

type Sections = Record<string, Section>;

interface Metadata extends Pick<Index, "graph" | "plan" | "key" | "reason"> {
  readonly hierarchies: readonly Heading[];
  readonly hasAllDodges?: boolean;
  readonly pareto?: Omit<ParetoHierarchy, (typeof PARETO_ARRAYS)[number] | "node">;
}

/** The bytes of the index's file. */
export function indexChunks(index: Index): Iterable<Uint8Array> {
  const { graph, plan, key, reason, hierarchies, pareto, dodges, aids = {} } = index;
  const sections: Sections = dodges ? { dodges: dodges.arcs } : {};
  const headings = [...hierarchies].map(([name, hierarchy], i): Heading => {
    const { nodeCount, coreStart, heaviest, upVia, upHead, downVia, downTail } = hierarchy;
    if (upVia.length + downVia.length < upHead.length + downTail.length)
      return { name, nodeCount, coreStart, heaviest, packed: pack(hierarchy, i, sections) };
    for (const array of ARRAYS) sections[`${i}.${array}`] = hierarchy[array];
    return { name, nodeCount, coreStart, heaviest };
  });
  for (const [name, array] of Object.entries(aids)) sections[AIDS + name] = array;
  if (pareto) for (const name of PARETO_ARRAYS) sections[PARETO + name] = pareto[name];
  const metadata: Metadata = {
    ...{ graph, plan, key, reason, hierarchies: headings, hasAllDodges: dodges?.isComplete },
    pareto: pareto && { key: pareto.key, width: pareto.width, coreStart: pareto.coreStart },
  };
  // Earlier releases read an index that has nothing packed.
  const version = headings.some(({ packed }) => packed) ? INDEX_FORMAT.version : 1;
  return containerChunks({ ...INDEX_FORMAT, version }, { metadata, sections });
}

function pack(hierarchy: Hierarchy, i: number, sections: Sections): Packing {
  const { rank, heaviest, upFirst, upHead, upWeight, downFirst, downTail, downWeight } = hierarchy;
  const scale = scaleOf([upWeight, downWeight], heaviest);
  sections[`${i}.rank`] = rank;
  sections[`${i}.up`] = packArcs({ first: upFirst, other: upHead, weight: upWeight }, scale);
  sections[`${i}.down`] = packArcs({ first: downFirst, other: downTail, weight: downWeight }, scale);
  if (scale === 0) Object.assign(sections, { [`${i}.upWeight`]: upWeight, [`${i}.downWeight`]: downWeight });
  const weightType = upWeight instanceof Int32Array ? "i32" : "f64";
  return { upCount: upHead.length, downCount: downTail.length, scale, weightType };
}

/** The hierarchy with its packed arcs filled in; undefined if they do not fit its counts. */
function unpack(
  hierarchy: Hierarchy,
  packing: Packing,
  i: number,
  sections: Readonly<Sections>,
): Hierarchy | undefined {
  const { nodeCount } = hierarchy;
  const { upCount, downCount, scale, weightType } = packing;
  const arcsOf = (side: "up" | "down", count: number): Arcs | undefined => {
    const bytes = sections[`${i}.${side}`];
    if (!(bytes instanceof Uint8Array && [count, nodeCount, scale].every(isCount))) return undefined;
    if (count + nodeCount > bytes.length) return undefined;
    const blank = (): Arcs["weight"] =>
      weightType === "i32" ? sharedArray(Int32Array, count) : sharedArray(Float64Array, count);
    const weight = scale > 0 ? blank() : hierarchy[`${side}Weight`];
    return weight?.length === count ? unpackArcs(bytes, nodeCount, weight, scale) : undefined;
  };
  const [up, down] = [arcsOf("up", upCount), arcsOf("down", downCount)];
  if (!up || !down) return undefined;
  const upArcs = { upFirst: up.first, upHead: up.other, upWeight: up.weight };
  return withoutPaths({
    ...hierarchy,
    ...upArcs,
    downFirst: down.first,
    downTail: down.other,
    downWeight: down.weight,
  });
}

/** Opens an index that opq-index wrote. */
export async function readIndex(source: Source): Promise<Index> {
  return indexOfContainer(await readContainer<Metadata>(source, INDEX_FORMAT));
}

export function indexOfContainer({ metadata, sections, file }: Container<Metadata>): Index {
  const broken = (): OpqError => damaged(file, INDEX_FORMAT, "its sections do not fit its counts");
  if (!Array.isArray(metadata?.hierarchies) || !metadata.hierarchies.every((each) => typeof each?.name === "string"))
    throw broken();
  const hierarchies = new Map<string, Hierarchy>();
  metadata.hierarchies.forEach(({ name, packed, ...counts }: Heading, i) => {
    const arrays = Object.fromEntries(ARRAYS.map((array) => [array, sections[`${i}.${array}`]]));
    const stored = { ...counts, ...arrays } as Hierarchy;
    const hierarchy = packed ? unpack(stored, packed, i, sections) : stored;
    if (!hierarchy || !isComplete(hierarchy, !packed || name === "0")) throw broken();
    hierarchies.set(name, hierarchy);
  });
  // Every search starts from the hierarchy of the objective, whose name is "0".
  if (metadata.key !== "" && !hierarchies.has("0")) throw broken();
  const paretoArrays = Object.fromEntries(PARETO_ARRAYS.map((name) => [name, sections[PARETO + name]]));
  const stored = metadata.pareto && ({ ...metadata.pareto, ...paretoArrays } as Omit<ParetoHierarchy, "node">);
  if (stored && !isSound(stored, hierarchies.get("0")?.nodeCount ?? -1)) throw broken();
  const pareto = stored && { ...stored, node: nodesByRank(stored.rank) };
  const { hasAllDodges, ...names } = { ...metadata, pareto, aids: aidsIn(sections) };
  const { dodges: arcs } = sections;
  if (hasAllDodges === undefined) return { ...names, hierarchies, file };
  if (!(arcs instanceof Int32Array)) throw broken();
  return { ...names, hierarchies, dodges: { arcs, isComplete: hasAllDodges }, file };
}

function aidsIn(sections: Readonly<Sections>): Index["aids"] {
  const names = Object.keys(sections).filter((name) => name.startsWith(AIDS));
  const aids = names.map((name) => [name.slice(AIDS.length), sections[name]]);
  return aids.length > 0 ? Object.fromEntries(aids) : undefined;
}

function isComplete(hierarchy: Hierarchy, needsPaths: boolean): boolean {
  const { nodeCount, upFirst, downFirst } = hierarchy;
  const allHave = (length: number, names: readonly (typeof ARRAYS)[number][]): boolean =>
    names.every((name) => hierarchy[name] !== undefined && hierarchy[name].length === length);
  return (
    [nodeCount, hierarchy.coreStart, nodeCount - hierarchy.coreStart].every(isCount) &&
    typeof hierarchy.heaviest === "number" &&
    ARRAYS.every((name) => hierarchy[name] instanceof Int32Array || name.endsWith("Weight")) &&
    allHave(nodeCount, ["rank"]) &&
    allHave(nodeCount + 1, ["upFirst", "downFirst"]) &&
    allHave(upFirst[nodeCount], needsPaths ? UP_ARCS : ["upHead", "upWeight"]) &&
    allHave(downFirst[nodeCount], needsPaths ? DOWN_ARCS : ["downTail", "downWeight"])
  );
}
