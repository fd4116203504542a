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
import { jsonNumber } from "../../../output/core/format.js";
import { faultInCuts } from "../../../output/core/parts.js";
import type { Asking } from "../../../output/formats.js";
import type { Location } from "../../../places/location.js";
import { isPoint } from "../../../places/places.js";
import type { Answer } from "../../../search/core/answers.js";
import { idsAmong, type LocatedPairs } from "../../queries/located-pairs.js";
import type { QueryRow } from "../../queries/rows.js";
import type { Apart, Move, SourceTree } from "../../run/tasks.js";
import type { SourceAnswers } from "./matrix-solver.js";
import { mergedPaths } from "./merged-paths.js";
import type { Labels, Outcome } from "./summaries.js";
import { endFinder } from "./tree-ends.js";

const TREE_FORMAT: ContainerFormat = { kind: "tree", version: 2, madeBy: "opq-run --all-pairs --tree" };

/** A tree with no positions needs nothing that later versions have. */
const VERSION_FOR_VERTICES = 1;

/** A cost and an end, held once as they arrive and once more while the file is put together. */
const BYTES_PER_PAIR = 24;
const BYTES_PER_PAIR_OF_POSITIONS = 56;

/** JSON has no infinite numbers, so those in a cost are stored as text. */
function withCosts(answers: readonly Answer[], convert: (part: number) => unknown): Answer[] {
  return answers.map((answer) =>
    answer.status === "ok" && typeof answer.cost === "object"
      ? ({ ...answer, cost: answer.cost.map(convert) } as Answer)
      : answer,
  );
}

interface Metadata extends Pick<LocatedPairs, "sourceEnds" | "targetEnds"> {
  readonly fingerprint: string;
  /** For each source. */
  readonly failures: readonly (readonly Apart[])[];
  readonly moves?: readonly (readonly Move[])[];
  readonly approximate?: true;
}

type Sections = Record<"sources" | "targets" | "parent" | "arc" | "ends", Int32Array> &
  Record<"firstNode" | "costs", Float64Array> & { fractions?: Float64Array };

/** A copy that outlives the solver's next call. */
export function treeOfSource(source: SourceAnswers): SourceTree {
  const many = source.tree ? { ...source, ...source.tree() } : mergedPaths(source);
  const { parent, arc, ends } = many;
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
  const moves = [...source.moved].map(([target, { from, to }]): Move => [target, from, to]).sort(([a], [b]) => a - b);
  const parts = "fractions" in many && { fractions: many.fractions, moves };
  return { parent: parent.slice(), arc: arc.slice(), ends: marked, costs, failures, ...parts };
}

export function checkTreeSize({ sources, targets, sourceEnds, targetEnds }: LocatedPairs): void {
  const pairs = sources.length * targets.length;
  const bytes = pairs * ((sourceEnds ?? targetEnds) ? BYTES_PER_PAIR_OF_POSITIONS : BYTES_PER_PAIR);
  if (pairs < 2 ** 31 && bytes < machineResources().bytes) return;
  throw new OpqError(`a tree of ${pairs} pairs does not fit in memory; narrow it with --from, --sources or --targets`);
}

export async function writeTrees(
  output: Output,
  graph: Graph,
  { sources, targets, sourceEnds, targetEnds }: LocatedPairs,
  trees: readonly SourceTree[],
  isApproximate: boolean,
): Promise<void> {
  const firstNode = new Float64Array(trees.length + 1);
  trees.forEach(({ parent }, i) => (firstNode[i + 1] = firstNode[i] + parent.length));
  const parts = <Name extends keyof SourceTree>(name: Name): SourceTree[Name][] => trees.map((tree) => tree[name]);
  const hasPositions = trees.some(({ fractions }) => fractions);
  const sections: Sections = {
    sources,
    targets,
    firstNode,
    parent: joined(Int32Array, parts("parent")),
    arc: joined(Int32Array, parts("arc")),
    ends: joined(Int32Array, parts("ends")),
    costs: joined(Float64Array, parts("costs")),
    ...(hasPositions && { fractions: joined(Float64Array, parts("fractions") as Float64Array[]) }),
  };
  const metadata: Metadata = {
    fingerprint: graph.schema.fingerprint,
    failures: trees.map(({ failures }) => failures),
    ...(isApproximate && { approximate: true }),
    ...(hasPositions && { sourceEnds, targetEnds, moves: trees.map(({ moves = [] }) => moves) }),
  };
  const format = hasPositions ? TREE_FORMAT : { ...TREE_FORMAT, version: VERSION_FOR_VERTICES };
  for (const chunk of containerChunks(format, { metadata, sections })) await output.write(chunk);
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

export interface StoredTrees extends Asking {
  outcomeOf(row: QueryRow): Outcome & Omit<Labels, "query">;
}

export async function readTrees(source: Source, graph: Graph): Promise<StoredTrees> {
  const { file, metadata, sections } = await readContainer<Metadata>(source, TREE_FORMAT);
  if (!isComplete({ metadata, sections })) throw damaged(file, TREE_FORMAT, "its sections do not fit its counts");
  if (metadata.fingerprint !== graph.schema.fingerprint) {
    throw new OpqError(`this tree was made for another graph; make it again with ${TREE_FORMAT.madeBy}`, { file });
  }
  const { sources, targets, firstNode, parent, arc, ends, costs, fractions } = sections as Sections;
  const { sourceEnds, targetEnds, moves = [] } = metadata;
  const places = [sourceEnds ?? [], targetEnds ?? [], moves.flat().flatMap(([, ...pair]) => pair)].flat();
  if (!places.every((place) => isLocation(place, graph))) throw damaged(file, TREE_FORMAT, "a place leaves the graph");
  const findSource = endFinder(graph, sources, sourceEnds, "from");
  const findTarget = endFinder(graph, targets, targetEnds, "to");
  const movesFrom = moves.map((list) => new Map(list.map(([target, from, to]) => [target, { from, to }])));
  const answersOf = (source: number, target: number): Answer[] => {
    const pair = source * targets.length + target;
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
    const cuts = {
      fromFraction: fractions?.[2 * pair] || undefined,
      toFraction: fractions?.[2 * pair + 1] || undefined,
    };
    const walk = { start: arc[node], end, arcs: arcs.reverse(), ...cuts };
    const path: Answer = { status: "ok", cost: costs[pair], ...walk, approximate };
    if (!isAnswer(path, graph)) throw damaged(file, TREE_FORMAT, "a path leaves the graph");
    return [path];
  };
  return {
    ...idsAmong(metadata),
    cutsEdges: !!fractions?.some((fraction) => fraction > 0),
    outcomeOf([, , , fromCell, toCell]) {
      const [[source, from], [target, to]] = [findSource(fromCell), findTarget(toCell)];
      const answers = answersOf(source, target);
      return { from, to, ...movesFrom[source]?.get(target), answers, fromId: from.id, toId: to.id };
    },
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
    sections.costs?.length === sources * targets &&
    (sections.fractions?.length ?? 2 * sources * targets) === 2 * sources * targets &&
    isListOf(sources, metadata.sourceEnds) &&
    isListOf(targets, metadata.targetEnds) &&
    isListOf(sources, metadata.moves) &&
    (metadata.moves ?? []).every((list) => Array.isArray(list) && list.every((move) => isListOf(3, move ?? null)))
  );
}

function isListOf(length: number, list: unknown): boolean {
  return list === undefined || (Array.isArray(list) && list.length === length);
}

const isBelow = (count: number) => (index: number) => Number.isInteger(index) && index >= 0 && index < count;

function isLocation(place: Location | undefined, { head, schema }: Graph): boolean {
  const { vertex = -1, position, point = [0, 0], distance = 0 } = place ?? {};
  const isOnArc = !position || isBelow(head.length)(position.arc);
  return isBelow(schema.vertexCount)(vertex) && isOnArc && isPoint(point) && typeof distance === "number";
}

function isAnswer(answer: Answer | undefined, { head, schema }: Graph): boolean {
  if (answer?.status !== "ok") return ["none", "unbounded", "limit", "error"].includes(answer?.status ?? "");
  const { start, end, arcs = [] } = answer;
  const isWalk = Array.isArray(arcs) && arcs.every(isBelow(head.length));
  return [start, end].every(isBelow(schema.vertexCount)) && isWalk && !faultInCuts(answer, arcs.length);
}
