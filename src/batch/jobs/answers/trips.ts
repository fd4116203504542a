import type { Graph } from "../../../graph/graph.js";
import type { Answer, Solver } from "../../../search/core/answers.js";
import type { Binder } from "../../queries/binder.js";
import { queryOf, type Trip } from "../../queries/trip.js";
import { type Outcome, withOuterEnds } from "./summaries.js";

/** Whether a trip with these answers may have failed because its places are cut off from each other. */
export function mayBeCutOff([{ status }]: readonly Answer[]): boolean {
  return status === "none" || status === "limit";
}

export function solveAsItLies(graph: Graph, solver: Solver, trip: Trip): Answer[] {
  const query = queryOf(trip, graph.schema.vertexCount);
  const answers = solver.solve(query);
  return query.positions ? answers.map((answer) => withOuterEnds(graph, answer, query.positions)) : answers;
}

/** The outcome of a trip whose places were moved, unless that did not help. */
export function movedOutcome({ from, to }: Trip, answers: readonly Answer[]): Outcome | undefined {
  return answers[0].status === "none" ? undefined : { from, to, answers };
}

/** Whether places are cut off is asked only of a trip that has no path, so the others pay nothing for it. */
export function solveTrip(graph: Graph, solver: Solver, binder: Binder, trip: Trip): Outcome {
  const answers = solveAsItLies(graph, solver, trip);
  const moved = mayBeCutOff(answers) ? binder.rejoined(trip) : undefined;
  return (
    (moved && movedOutcome(moved, solveAsItLies(graph, solver, moved))) ?? { from: trip.from, to: trip.to, answers }
  );
}
