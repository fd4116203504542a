// Constrained A* and its bounds, in words.
import { count } from "../io/prose.js";
import type { Ladder } from "../plan/derivation/ladders.js";
import type { Pricing } from "../plan/derivation/pricing.js";
import type { AStarStep } from "../plan/strategy/strategy.js";
import { Reads } from "../spec/core/core.js";
import { aboutFront, aboutStore, type Paragraphs, productName } from "./searches.js";

export const BY_QUERY =
  "Query weights: the parameters are worked into each arc's weight, and into whether it is open, as the search reaches it.";

function aboutLadder(ladder: Ladder, { derivation, pricing }: AStarStep): string {
  switch (ladder.kind) {
    case "parameter": {
      const { name } = derivation.program.parameters[ladder.position];
      return `Query weights: the index has bounds for several values of $${name}, and a query takes ${ladder.isConcave ? "a mix of the two beside its own" : "the nearest that is safe"}.`;
    }
    case "clock":
      return "Time windows: the index has the durations of several times of day, each with the pace at which they can be passed at any other.";
    case "signed":
      return `Signed limits: the index has prices on ${pricing?.limits[ladder.limit].label}, after Johnson's reweighting.`;
  }
}

function aboutCorridor({ limits, clock, product }: Pricing): (string | false)[] {
  const signed = limits.filter(({ mayFall }) => mayFall).map(({ label }) => label);
  return [
    "Corridor: the search keeps to the nodes that a path as good as the best known one could pass. It starts narrow, and widens until it provably holds the best path. Each bound is found within it, and drops more of its nodes.",
    signed.length > 0 &&
      `Signed limits: ${signed.join(", ")} can fall or is tested on the way, and is bounded by its plain sum.`,
    clock !== undefined &&
      "Time windows: an edge's duration is bounded within the interval in which it can be entered.",
    limits.some(({ gain }) => gain.reads & Reads.PARAMETER) && product.shared !== undefined && BY_QUERY,
  ];
}

export function aboutAStar(step: AStarStep): Paragraphs {
  const { derivation, relaxation, kernel, isIndexed, isLagrangian, pricing, ladders, maxLabels } = step;
  const { boundsObjective, stops } = relaxation;
  const { limits } = pricing ?? relaxation;
  return [
    `A* on labels, with bounds from distances to the target in ${productName(relaxation)}.`,
    isIndexed
      ? "The bounds are read from the index as they are needed (CH-Potentials)."
      : "A query first searches backward from its target, no further than needed; queries with the same target share that work.",
    boundsObjective && "Paths are extended in order of their cost plus the least that is left to pay.",
    ...limits.map(
      ({ label }) => `A path is dropped if even the way on that needs least of ${label} would break its limit.`,
    ),
    stops.length > 0 &&
      `Until a path has met ${stops.map(({ label }) => label).join(", ")}, its bounds go by way of that stop.`,
    isLagrangian &&
      (pricing !== undefined || relaxation.limits.some(({ weight }) => weight > 0)) &&
      `Lagrangian bounds: where a limit binds, a multiplier prices it into the objective, and the cheapest way at that price gives a tighter bound.${pricing ? " Cutting planes price all limits together." : ""}`,
    ...(pricing ? aboutCorridor(pricing) : []),
    relaxation.product.shared !== undefined && BY_QUERY,
    ...ladders.map((ladder) => aboutLadder(ladder, step)),
    maxLabels !== undefined && `It gives up after ${count(maxLabels)} labels.`,
    kernel.approximation !== undefined && "It may trade some of the cost for time.",
    aboutFront(derivation),
    aboutStore(derivation, kernel),
  ];
}
