// What an index does for a problem, told from the strategy that it would get with one.
import type { Problem } from "../derivation/problem.js";
import { chooseStrategy } from "./choose.js";
import {
  allSteps,
  type AtHand,
  type InProduct,
  leadingSteps,
  type QueryShape,
  readsIndex,
  type Step,
  type Strategy,
} from "./strategy.js";

export type IndexUse = { readonly step: Step & InProduct; readonly strategy: Strategy } | { readonly reason: string };

function whyUseless(strategy: Strategy, { without }: Problem, shape: QueryShape): string {
  const last = leadingSteps(strategy).at(-1);
  if (last?.engine === "earley-knuth") return "a search under a grammar uses no distances";
  if (last?.engine === "topological-order") return "the search is one pass over a graph without cycles";
  if (!last || !("kernel" in last)) return "the search for simple paths or trails cannot start from the best walk";
  if (last.engine === "label-correcting") return "a cycle may improve the objective";
  if (!last.derivation.relaxation) return "neither the objective nor any limit adds up along the edges";
  if (shape.wants === "many") return "one search from each source serves all its targets";
  return shape.hasTo && without.includes("bounds") ? "bounds are switched off" : "the path's end is free";
}

/** The first step that would read an index made for it, or else why none would. */
export function indexUse(problem: Problem, shape: QueryShape, atHand: AtHand): IndexUse {
  const strategy = chooseStrategy(problem, shape, { ...atHand, hasIndexFor: () => true });
  const step = allSteps(strategy).find(readsIndex);
  return step ? { step, strategy } : { reason: whyUseless(strategy, problem, shape) };
}

/** Why a query was answered without the index at hand. */
export function whyIndexIsUnused(problem: Problem, shape: QueryShape, atHand: AtHand): string {
  const use = indexUse(problem, shape, atHand);
  if ("reason" in use) return use.reason;
  return atHand.hasIndexFor(use.step.relaxation)
    ? "the engine that answered does not read it"
    : "the values of the parameters give other weights, or other usable edges, than it was built for";
}
