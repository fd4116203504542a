import type { Index } from "../../hierarchy/index-file.js";
import { isOverEdges } from "../../plan/derivation/product-model.js";
import { INDEX_SHAPING } from "../../plan/derivation/speed-ups.js";
import { assumedAtHand, inDoubles, type Plan, usualProblem, usualShape, withoutSpeedUps } from "../../plan/plan.js";
import { indexUse } from "../../plan/strategy/index-use.js";

/** That of the index which would serve the plan's usual query; undefined if none would. */
export function indexKeyOf(plan: Plan, hasIndexOverEdges = false): string | undefined {
  const use = indexUse(usualProblem(plan), usualShape(plan), { ...assumedAtHand(), hasIndexOverEdges });
  return "step" in use ? use.step.relaxation.key : undefined;
}

/** The plan without the speed-ups that its index was built without, as one of an earlier release was. */
export function planForIndex(plan: Plan, index?: Pick<Index, "key">): Plan {
  if (!index?.key) return plan;
  const fits = (each?: Plan): boolean => !!each && indexKeyOf(each, isOverEdges(index.key)) === index.key;
  for (const without of [[], ...INDEX_SHAPING.map((name) => [name]), INDEX_SHAPING]) {
    const candidate = without.length > 0 ? withoutSpeedUps(plan, without) : plan;
    if (fits(candidate) || fits(inDoubles(candidate))) return candidate;
  }
  return plan;
}
