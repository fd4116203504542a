import { OpqError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import { tailOf } from "../../../graph/lookup.js";
import type { EdgePosition } from "../../../graph/positions.js";
import type { Summary, VertexId, Walk } from "../../../output/core/format.js";
import type { Location } from "../../../places/location.js";
import { type Answer, FREE, mapPath, type Path, pathOf } from "../../../search/core/answers.js";
import type { End } from "../../queries/located-pairs.js";
import type { QueryRow } from "../../queries/rows.js";

/** Receives the answers to queries, one by one. */
export type Report = (summary: Summary, walk?: Walk) => void;

/** A query's answers, and where its ends lay for them. */
export interface Outcome {
  readonly from: Location;
  readonly to: Location;
  readonly answers: readonly Answer[];
}

export type Labels = Pick<Summary, "query" | "id" | "fromId" | "toId">;

/** The answer with a vertex of the graph for an end that the solver gives as the number of a position. */
export function withOuterEnds(graph: Graph, answer: Answer, positions: readonly EdgePosition[] = []): Answer {
  return mapPath(answer, (path) => pathWithOuterEnds(graph, path, positions));
}

function pathWithOuterEnds(graph: Graph, answer: Path, positions: readonly EdgePosition[]): Path {
  const { vertexCount } = graph.schema;
  if (answer.start < vertexCount && answer.end < vertexCount) return answer;
  const [first, last] = [positions[answer.start - vertexCount], positions[answer.end - vertexCount]];
  const ends = {
    start: first ? tailOf(graph, first.arc) : answer.start,
    end: last ? graph.head[last.arc] : answer.end,
  };
  return { ...answer, ...ends };
}

/** What an answer calls an end. Only the path tells which vertex of a place's edge is the outer one. */
function vertexFor(graph: Graph, { vertex, position }: Location, own: number, fraction?: number): number {
  return vertex === FREE || (position && fraction !== undefined && isEndOf(graph, position, own)) ? own : vertex;
}

function isEndOf(graph: Graph, { arc }: EdgePosition, vertex: number): boolean {
  return vertex === graph.head[arc] || vertex === tailOf(graph, arc);
}

/** The path's own end, if the spec has made it another than the query's. */
function ownEnd(graph: Graph, { vertex, position }: Location, own: number): VertexId | undefined {
  return vertex === FREE || vertex === own || (position && isEndOf(graph, position, own))
    ? undefined
    : graph.ids.id(own);
}

function walkOf({ start, arcs, fromFraction, toFraction, turnbacks }: Path): Walk | undefined {
  return arcs && { start, arcs, fromFraction, toFraction, turnbacks };
}

/** Puts a query's answers in the user's terms. */
export function reportAnswers(graph: Graph, labels: Labels, outcome: Outcome, report: Report, showsPaths = true): void {
  const { ids } = graph;
  const { query, id, fromId, toId } = labels;
  const { from, to } = outcome;
  const isPlain = !from.point && !to.point && fromId === undefined && toId === undefined;
  for (const answer of outcome.answers) {
    const path = pathOf(answer);
    const walk = path && showsPaths ? walkOf(path) : undefined;
    const start = path ? vertexFor(graph, from, path.start, walk?.fromFraction) : from.vertex;
    const end = path ? vertexFor(graph, to, path.end, walk?.toFraction) : to.vertex;
    const summary: { -readonly [Name in keyof Summary]: Summary[Name] } = {
      query,
      id,
      from: start === FREE ? null : ids.id(start),
      to: end === FREE ? null : ids.id(end),
      status: answer.status,
      cost: path?.cost,
      bound: "bound" in answer ? answer.bound : undefined,
      approximate: path?.approximate,
      rank: path?.rank,
      start: path && ownEnd(graph, from, path.start),
      end: path && ownEnd(graph, to, path.end),
      message: "message" in answer ? answer.message : undefined,
    };
    if (path?.totals) summary.totals = path.totals;
    if (!isPlain) {
      summary.fromDistance = from.distance;
      summary.fromPoint = from.point;
      summary.fromId = fromId;
      summary.toDistance = to.distance;
      summary.toPoint = to.point;
      summary.toId = toId;
    }
    report(summary, walk);
  }
}

/** The same for a pair of a matrix, whose ends may have ids, or no place on the graph. */
export function reportPair(
  graph: Graph,
  query: number,
  [from, to]: readonly End[],
  outcome: Outcome,
  report: Report,
  showsPaths: boolean,
): void {
  const echoed: Report = (summary) =>
    report({ ...summary, from: from.fault?.given ?? summary.from, to: to.fault?.given ?? summary.to });
  const labels = { query, fromId: from.id, toId: to.id };
  reportAnswers(graph, labels, outcome, (from.fault ?? to.fault) ? echoed : report, showsPaths);
}

/** What an answer says of an end that could not be found, or whose query is bad. */
function echo({ ids }: Graph, cell: unknown): VertexId | null {
  if (Array.isArray(cell) && cell.length === 2) return `@${cell.join()}`;
  if (typeof cell !== "string" && typeof cell !== "number") return null;
  const vertex = ids.find(cell);
  return vertex < 0 ? cell : ids.id(vertex);
}

/** Answers rows of queries. A bad row costs only its own answer. */
export function rowAnswerer(
  graph: Graph,
  outcomeOf: (row: QueryRow) => Outcome & Omit<Labels, "query">,
  file?: string,
): (row: QueryRow, query: number, report: Report) => void {
  return (row, query, report) => {
    const id = row[2];
    try {
      if (row[1] !== undefined) throw new OpqError(row[1]);
      const outcome = outcomeOf(row);
      reportAnswers(graph, { query, id, fromId: outcome.fromId, toId: outcome.toId }, outcome, report);
    } catch (error) {
      if (!(error instanceof OpqError)) throw error;
      const { message } = file === undefined ? error : new OpqError(error.message, { file, line: row[0] });
      report({ query, id, from: echo(graph, row[3]), to: echo(graph, row[4]), status: "error", message });
    }
  };
}
