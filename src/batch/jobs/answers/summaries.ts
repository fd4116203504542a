import { OpqError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import type { Summary, VertexId, Walk } from "../../../output/format.js";
import { FREE, type Answer, type Query } from "../../../search/core/answers.js";
import type { Binder, BoundQuery } from "../../queries/binder.js";
import type { QueryRow } from "../../queries/rows.js";

/** Receives the answers to queries, one by one. */
export type Report = (summary: Summary, walk?: Walk) => void;

export interface Asked extends Pick<BoundQuery, "fromDistance" | "toDistance"> {
  readonly query: number;
  readonly id?: unknown;
  readonly from: number;
  readonly to: number;
}

/** Puts a query's answers in the user's terms. */
export function reportAnswers({ ids }: Graph, asked: Asked, answers: readonly Answer[], report: Report): void {
  const { query, id, from, to, fromDistance, toDistance } = asked;
  for (const answer of answers) {
    if (answer.status !== "ok") {
      const ends = { from: from === FREE ? null : ids.id(from), to: to === FREE ? null : ids.id(to) };
      report({ query, id, ...ends, ...answer, fromDistance, toDistance });
      continue;
    }
    const { status, cost, start, end, arcs } = answer;
    const summary = {
      query,
      id,
      from: ids.id(from === FREE ? start : from),
      to: ids.id(to === FREE ? end : to),
      status,
      cost,
      approximate: answer.approximate,
      rank: answer.rank,
      start: from === FREE || from === start ? undefined : ids.id(start),
      end: to === FREE || to === end ? undefined : ids.id(end),
      fromDistance,
      toDistance,
      message: answer.message,
    };
    report(summary, arcs && { start, arcs });
  }
}

/** Answers rows of queries. A bad row costs only its own answer. */
export function rowAnswerer(
  graph: Graph,
  binder: Binder,
  solve: (query: Query) => readonly Answer[],
  file?: string,
): (row: QueryRow, query: number, report: Report) => void {
  const echo = (cell: unknown): VertexId | null => {
    if (typeof cell !== "string" && typeof cell !== "number") return null;
    const vertex = graph.ids.find(cell);
    return vertex < 0 ? cell : graph.ids.id(vertex);
  };
  return (row, query, report) => {
    const id = row[2];
    try {
      const bound = binder.query(row);
      const { from, to, fromDistance, toDistance } = bound;
      reportAnswers(graph, { query, id, from, to, fromDistance, toDistance }, solve(bound), report);
    } catch (error) {
      if (!(error instanceof OpqError)) throw error;
      const { message } = file === undefined ? error : new OpqError(error.message, { file, line: row[0] });
      report({ query, id, from: echo(row[3]), to: echo(row[4]), status: "error", message });
    }
  };
}
