// When a local search runs beside the exact one.
import { guideOf } from "../derivation/guide.js";
import type { Problem } from "../derivation/problem.js";
import { allSteps, type QueryShape, type Step, type Strategy } from "./strategy.js";

/** How many steps it gets for each of an exact search that may well end soon, and of one that seldom does. */
const SHARE = { even: 1, leading: 32 };

const isExhaustive = (step: Step): boolean => step.engine === "branch-and-bound" && !step.isTrial;

/** Dominance cuts little where a number must hit a value, or can be improved by going round and round. */
function mayFlood(step: Step): boolean {
  if (!("kernel" in step)) return false;
  const { layout } = step.derivation;
  return (
    !!step.kernel.mayBeEndless ||
    step.engine === "label-correcting" ||
    layout.resources.some(({ prefers }) => prefers === "more")
  );
}

export function withLocalSearch(exact: Strategy, problem: Problem, { bestFound, epsilon = 0 }: QueryShape): Strategy {
  const { cases, without } = problem;
  const steps = allSteps(exact);
  const mayEnumerate = steps.some(isExhaustive);
  if (without.includes("local-search") || cases[0].isSubproblem || !(bestFound || mayEnumerate)) return exact;
  const guides = cases.map((program) => guideOf(program, problem));
  const hasLimits = guides.some(({ excesses }) => excesses.length > 0);
  const isHard = mayEnumerate || steps.some(mayFlood);
  const share = isHard && (bestFound || hasLimits) ? SHARE.leading : SHARE.even;
  return [{ engine: "local-search", exact, guides, share, epsilon }];
}
