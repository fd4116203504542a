// The only place where engines are chosen, with the files beside it.
import { hasOrderedFront } from "../derivation/derive.js";
import type { Problem } from "../derivation/problem.js";
import { sharingOf } from "../derivation/sharing.js";
import { caseStrategy, combinedStrategy } from "./objectives.js";
import { withLocalSearch } from "./local-search.js";
import type { AtHand, QueryShape, Strategy } from "./strategy.js";

/** The goal's other objectives are left aside. */
function firstObjectiveOf(problem: Problem): Problem {
  return { ...problem, cases: problem.cases.map((program) => ({ ...program, laterObjectives: [], isFront: false })) };
}

function forEachCase(problem: Problem, shape: QueryShape, atHand: AtHand): Strategy {
  const cases = problem.cases.map((program) => caseStrategy(program, problem, shape, atHand));
  return cases.length === 1 ? cases[0] : [{ engine: "union", cases }];
}

function forBest(problem: Problem, shape: QueryShape, atHand: AtHand): Strategy {
  const { cases } = problem;
  if (cases[0].laterObjectives.length === 0) return forEachCase(problem, shape, atHand);
  const first = forEachCase(firstObjectiveOf(problem), { ...shape, costOnly: false }, atHand);
  return [...combinedStrategy(problem, shape, atHand), { engine: "lexicographic", cases, first }];
}

/**
 * The engines for queries of one shape. For many targets, a strategy may be empty or may decline altogether: each
 * pair is then a query of its own. For the other shapes, its last step never declines.
 */
export function chooseStrategy(problem: Problem, shape: QueryShape, atHand: AtHand): Strategy {
  const { cases, without } = problem;
  const best: QueryShape = { ...shape, wants: "best", costOnly: false };
  const isOneSearch = cases.length === 1 && cases[0].laterObjectives.length === 0;
  switch (shape.wants) {
    case "best":
      return withLocalSearch(forBest(problem, shape, atHand), problem, shape);
    case "many":
      return (isOneSearch ? forEachCase : combinedStrategy)(problem, shape, atHand);
    case "front":
      // One search for a whole front is dominance among the objectives. Boxes need none.
      return !without.includes("dominance") && cases.every((program) => hasOrderedFront(problem.derive(program)))
        ? forEachCase(problem, shape, atHand)
        : [{ engine: "pareto-boxes", cases, first: forBest(firstObjectiveOf(problem), best, atHand) }];
    case "ranked": {
      const { overlap } = shape;
      if (overlap !== undefined) {
        const sharing = sharingOf(cases[0], problem.schema);
        return [{ engine: "limited-overlap", cases, overlap, sharing, first: forBest(problem, best, atHand) }];
      }
      // The product graph adds up reals backward, which is too rough to tell a tie.
      const isRough = shape.tellsTies && cases[0].objective.type === "real";
      const direct = isOneSearch && !isRough && shape.count !== 1 ? forEachCase(problem, shape, atHand) : [];
      return [...direct, { engine: "trie-exclusion", cases, first: forBest(problem, best, atHand) }];
    }
  }
}
