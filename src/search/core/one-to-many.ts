import type { PathTree } from "../../digraph/trees.js";
import type { Answer, OneToMany } from "./answers.js";
import type { ArcFlows } from "./arc-flows.js";

export function treeOfAnswers(answers: readonly Answer[]): PathTree {
  const [parent, arc]: number[][] = [[], []];
  const ends = Int32Array.from(answers, (answer) => {
    if (answer.status !== "ok" || !answer.arcs) return -1;
    [answer.start, ...answer.arcs].forEach((step, i) => {
      parent.push(i === 0 ? -1 : arc.length - 1);
      arc.push(step);
    });
    return arc.length - 1;
  });
  return { parent: Int32Array.from(parent), arc: Int32Array.from(arc), ends };
}

/** Adds each target's demand to its path. `apart` has the answers that take the place of those of `many`. */
export function loadPaths(
  many: Pick<OneToMany, "answers" | "load">,
  demand: Float64Array,
  flows: ArcFlows,
  apart: ReadonlyMap<number, readonly Answer[]> = new Map(),
): void {
  const rest = demand.slice();
  const loadOne = ([best]: readonly Answer[], i: number): void => {
    // The empty path at a position names the edge that it lies on.
    const isStill = best.status === "ok" && best.arcs?.length === 1 && (best.fromFraction ?? 0) === best.toFraction;
    if (best.status === "ok" && best.arcs && !isStill) flows.addAlong(best.arcs, demand[i]);
    rest[i] = 0;
  };
  apart.forEach(loadOne);
  if (many.load) many.load(rest, flows);
  else rest.forEach((amount, i) => amount !== 0 && loadOne(many.answers(i), i));
}

/** Answers that were found one by one. */
export function ofAnswers(all: readonly Answer[][], costs: Float64Array = new Float64Array(all.length)): OneToMany {
  all.forEach(
    ([best], i) => (costs[i] = best.status === "ok" && typeof best.cost === "number" && !best.rank ? best.cost : NaN),
  );
  return {
    costs,
    answers: (i) => all[i],
    tree: () => treeOfAnswers(all.map(([best]) => best)),
  };
}
