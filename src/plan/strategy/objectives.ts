// The engines for objectives that are not one sum, where a sum can stand in for them.
import type { Program } from "../../spec/core/core.js";
import { cannotCarry, combinationOf } from "../derivation/combined-weight.js";
import { logarithmsOf } from "../derivation/logarithms.js";
import type { Problem } from "../derivation/problem.js";
import { ruledStrategy } from "./rules.js";
import { allSteps, type AtHand, leadingSteps, type QueryShape, type Strategy, readsIndex } from "./strategy.js";

/** Up to this many targets, products are multiplied along their paths, which gives every digit. */
const FEW_PRODUCTS = 16;

/** The costs of a rewritten program are not the user's, and so know no most and no allowed error. */
const exactly = (shape: QueryShape): QueryShape => ({ ...shape, hasMaxCost: false, epsilon: 0 });

/** The strategy for one case with one objective, or for its front. */
export function caseStrategy(program: Program, problem: Problem, shape: QueryShape, atHand: AtHand): Strategy {
  const logarithms = logarithmsOf(program, problem);
  if (!logarithms) return ruledStrategy(program, problem, shape, atHand);
  const summed = ruledStrategy(logarithms.summed, problem, exactly(shape), atHand);
  const search = leadingSteps(summed).at(-1);
  // A kernel alone multiplies as well as it adds.
  if (search && "kernel" in search && !("relaxation" in search)) return ruledStrategy(program, problem, shape, atHand);
  const byPairs = !search || (shape.wants === "many" && (shape.count ?? 0) <= FEW_PRODUCTS);
  // Where a cost is held against a most or another cost, it must be the path's own product.
  const isPlainCost = shape.wants === "best" && shape.costOnly && !shape.hasMaxCost && !program.isSubproblem;
  const skipsPaths = !!isPlainCost && allSteps(summed).some(readsIndex);
  return byPairs ? [] : [{ engine: "logarithms", program, logarithms, summed, skipsPaths }];
}

/** Empty unless the goal is several sums that fit one number. It declines where that number passes 2^53. */
export function combinedStrategy(problem: Problem, shape: QueryShape, atHand: AtHand): Strategy {
  const combination = problem.cases.length === 1 && combinationOf(problem.cases[0], problem);
  if (!combination || !cannotCarry(combination, problem, atHand.totalOf)) return [];
  const combined = ruledStrategy(combination.combined, problem, exactly(shape), atHand);
  return combined.length > 0 ? [{ engine: "combined-weight", combination, combined }] : [];
}
