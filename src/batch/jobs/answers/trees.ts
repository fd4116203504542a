import { OpqError } from "../../../errors.js";
import {
  containerChunks,
  type ContainerFormat,
  type Content,
  damaged,
  readContainer,
} from "../../../graph/container.js";
import type { Graph } from "../../../graph/graph.js";
import { haveIntegers } from "../../../graph/soundness.js";
import type { Source } from "../../../io/input.js";
import type { Output } from "../../../io/output.js";
import { machineResources } from "../../../io/resources.js";
import { jsonNumber } from "../../../output/format.js";
import { type Answer, FREE, type OneToMany, type Query } from "../../../search/core/answers.js";
import type { Pairs } from "../../queries/pairs.js";
import type { Apart, SourceTree } from "../../run/tasks.js";

const TREE_FORMAT: ContainerFormat = { kind: "tree", version: 1, madeBy: "opq-run --all-pairs --tree" };

/** A cost and an end, held once as they arrive and once more while the file is put together. */
const BYTES_PER_PAIR = 24;

/** JSON has no infinite numbers, so those in a cost are stored as text. */
function withCosts(answers: readonly Answer[], convert: (part: number) => unknown): Answer[] {
  return answers.map((answer) =>
    answer.status === "ok" && typeof answer.cost === "object"
      ? ({ ...answer, cost: answer.cost.map(convert) } as Answer)
      : answer,
  );
}

interface Metadata {
  readonly fingerprint: string;
  /** For each source. */
  readonly failures: readonly (readonly Apart[])[];
  readonly approximate?: true;
}

type Sections = Record<"sources" | "targets" | "parent" | "arc" | "ends", Int32Array> &
  Record<"firstNode" | "costs", Float64Array>;

/** A copy that outlives the solver's next call. */
export function treeOfSource(many: OneToMany): SourceTree {
  const { parent, arc, ends } = many.tree();
  const failures: Apart[] = [];
  const positions = new Map<string, number>();
  const failureAt = (i: number): number => {
    const answers = many.answers(i);
    const [first] = answers;
    const failure = first.status === "ok" && typeof first.cost === "object" ? withCosts(answers, jsonNumber) : first;
    const key = JSON.stringify(failure);
    const position = positions.get(key) ?? failures.push(failure) - 1;
    positions.set(key, position);
    return position;
  };
  const marked = ends.map((end, i) => (end < 0 || Number.isNaN(many.costs[i]) ? -1 - failureAt(i) : end));
  // One bit pattern stands for every missing cost, so that equal trees are equal bytes.
  const costs = many.costs.map((cost) => (Number.isNaN(cost) ? 0 : cost));
  return { parent: parent.slice(), arc: arc.slice(), ends: marked, costs, failures };
}

export function checkTreeSize({ sources, targets }: Pairs): void {
  const pairs = sources.length * targets.length;
  if (pairs < 2 ** 32 && pairs * BYTES_PER_PAIR < machineResources().bytes) return;
  throw new OpqError(`a tree of ${pairs} pairs does not fit in memory; narrow it with --from, --sources or --targets`);
}

export async function writeTrees(
  output: Output,
  graph: Graph,
  pairs: Pairs,
  trees: readonly SourceTree[],
  isApproximate: boolean,
): Promise<void> {
  const firstNode = new Float64Array(trees.length + 1);
  trees.forEach(({ parent }, i) => (firstNode[i + 1] = firstNode[i] + parent.length));
  const parts = <Name extends keyof SourceTree>(name: Name): SourceTree[Name][] => trees.map((tree) => tree[name]);
  const sections: Sections = {
    ...pairs,
    firstNode,
    parent: joined(Int32Array, parts("parent")),
    arc: joined(Int32Array, parts("arc")),
    ends: joined(Int32Array, parts("ends")),
    costs: joined(Float64Array, parts("costs")),
  };
  const metadata: Metadata = {
    fingerprint: graph.schema.fingerprint,
    failures: trees.map(({ failures }) => failures),
    ...(isApproximate && { approximate: true }),
  };
  for (const chunk of containerChunks(TREE_FORMAT, { metadata, sections })) await output.write(chunk);
}

function joined<T extends Int32Array | Float64Array>(type: new (length: number) => T, parts: readonly T[]): T {
  const whole = new type(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Opens a stored tree, and returns a function that looks up a pair's answer in it. */
export async function readTrees(source: Source, graph: Graph): Promise<(query: Query) => Answer[]> {
  const { file, metadata, sections } = await readContainer<Metadata>(source, TREE_FORMAT);
  if (!isComplete({ metadata, sections })) throw damaged(file, TREE_FORMAT, "its sections do not fit its counts");
  if (metadata.fingerprint !== graph.schema.fingerprint) {
    throw new OpqError(`this tree was made for another graph; make it again with ${TREE_FORMAT.madeBy}`, { file });
  }
  const { sources, targets, firstNode, parent, arc, ends, costs } = sections as Sections;
  const sourceAt = positionFinder(graph, sources, "sources");
  const targetAt = positionFinder(graph, targets, "targets");
  return ({ from, to }) => {
    const source = sourceAt(from);
    const pair = source * targets.length + targetAt(to);
    if (ends[pair] < 0) {
      const answer = metadata.failures[source][-1 - ends[pair]];
      if (![answer].flat().every((each) => isAnswer(each, graph)))
        throw damaged(file, TREE_FORMAT, "an answer is lost");
      if (Array.isArray(answer)) return withCosts(answer, Number);
      // JSON loses an infinite cost.
      return [answer.status === "ok" ? { ...answer, cost: costs[pair] } : answer];
    }
    const arcs: number[] = [];
    const base = firstNode[source];
    let node = base + ends[pair];
    for (; parent[node] >= 0; node = base + parent[node]) {
      if (arcs.push(arc[node]) > firstNode[source + 1] - base) throw damaged(file, TREE_FORMAT, "a path has no start");
    }
    const end = arcs.length > 0 ? graph.head[arcs[0]] : arc[node];
    const { approximate } = metadata;
    const path: Answer = { status: "ok", cost: costs[pair], start: arc[node], end, arcs: arcs.reverse(), approximate };
    if (!isAnswer(path, graph)) throw damaged(file, TREE_FORMAT, "a path leaves the graph");
    return [path];
  };
}

function isComplete({ metadata, sections }: Content<Metadata>): boolean {
  const [sources, targets] = [sections.sources?.length, sections.targets?.length];
  return (
    Array.isArray(metadata?.failures) &&
    metadata.failures.length === sources &&
    metadata.failures.every(Array.isArray) &&
    sections.firstNode?.length === sources + 1 &&
    haveIntegers(sections, sections.firstNode[sources], ["parent", "arc"]) &&
    haveIntegers(sections, sources * targets, ["ends"]) &&
    sections.costs?.length === sources * targets
  );
}

function isAnswer(answer: Answer | undefined, { head, schema }: Graph): boolean {
  if (answer?.status !== "ok") return ["none", "unbounded", "limit", "error"].includes(answer?.status ?? "");
  const { start, end, arcs = [] } = answer;
  const isBelow = (count: number) => (index: number) => Number.isInteger(index) && index >= 0 && index < count;
  return [start, end].every(isBelow(schema.vertexCount)) && Array.isArray(arcs) && arcs.every(isBelow(head.length));
}

function positionFinder(graph: Graph, vertices: Int32Array, side: string): (vertex: number) => number {
  const positions = new Int32Array(graph.schema.vertexCount).fill(-1);
  vertices.forEach((vertex, at) => (positions[vertex] = at));
  return (vertex) => {
    if (vertex === FREE) throw new OpqError("a tree holds only paths between given ends; give both from and to");
    if (positions[vertex] >= 0) return positions[vertex];
    const id = JSON.stringify(graph.ids.id(vertex));
    throw new OpqError(`${id} is not among the tree's ${side}; make the tree again with it in --${side}`);
  };
}
