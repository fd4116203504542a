// Operators that follow a path's progress through a list of stops. Their `value` is the order that the list asks for.
import { type Code, type CodeWriter, invoke, member, primary } from "./code.js";
import type { Expr, VisitOp } from "./core.js";
import { interval } from "./interval.js";
import { type Family, type KnownRanges, nodeMaker } from "./operator.js";

/** Progress is a bit for each stop if they come in `any` order, and a count if in the `given` one. */
export type VisitOrder = "any" | "given";

/** Progress must fit one word of the state. */
export const MAX_UNORDERED_STOPS = 30;
const MAX_PROGRESS = 2 ** MAX_UNORDERED_STOPS - 1;

/** The range of a list is that of its length. */
export function mostStopsIn(list: Expr, ranges: KnownRanges): number {
  return ranges.of(list).hi;
}

function mostProgress({ value, args: [list] }: Expr, ranges: KnownRanges): number {
  const stops = mostStopsIn(list, ranges);
  return Math.min(MAX_PROGRESS, value === "any" ? 2 ** stops - 1 : stops);
}

function itinerary({ value, args: [list] }: Expr, writer: CodeWriter): Code {
  const made = invoke(writer.helper("itineraryOf"), writer.of(list), primary(String(value === "given")));
  return writer.fixed(list, "itinerary", `itinerary ${value} ${list.key}`, made);
}

export const VISITS: Family<VisitOp> = {
  /** The progress after a visit to a vertex, given that before it. */
  progress: {
    range: (expr, ranges) => interval(0, mostProgress(expr, ranges)),
    code: (expr, writer) => invoke(member(itinerary(expr, writer), "after"), ...expr.args.slice(1).map(writer.of)),
  },
  /** The progress of a path that has made every stop. */
  fullProgress: {
    range: (expr, ranges) => interval(0, mostProgress(expr, ranges)),
    code: (expr, writer) => member(itinerary(expr, writer), "full"),
  },
  /** The stop at a position of the list, or its last if it is shorter. */
  stopAt: {
    code: (expr, writer) => invoke(member(itinerary(expr, writer), "stopAt"), writer.of(expr.args[1])),
  },
};

const node = nodeMaker(VISITS);

export const progress = (order: VisitOrder, list: Expr, before: Expr, vertex: Expr): Expr =>
  node("progress", "int", [list, before, vertex], { value: order });

export const fullProgress = (order: VisitOrder, list: Expr): Expr =>
  node("fullProgress", "int", [list], { value: order });

export const stopAt = (order: VisitOrder, list: Expr, position: Expr): Expr =>
  node("stopAt", "vertex", [list, position], { value: order });
