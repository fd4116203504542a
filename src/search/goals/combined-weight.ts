import type { Combination } from "../../plan/derivation/combined-weight.js";
import type { CombinedStep } from "../../plan/strategy/strategy.js";
import { DECLINED, type Engine, type Fallbacks, withoutMaxCost } from "../core/engine.js";
import type { Found } from "../core/found.js";
import { Overflow } from "../core/limits.js";

/** Reads the objectives off a combined cost. */
export function inDigitsOf({ digits }: Combination, found: Found): Found {
  const later = new Array<number>(digits.length - 1);
  let { cost } = found;
  for (let i = digits.length - 1; i > 0; i--) {
    const higher = Math.floor(cost / digits[i].radix);
    later[i - 1] = cost - higher * digits[i].radix;
    cost = higher;
  }
  return { cost, later, start: found.start, end: found.end, path: () => found.path() };
}

/** Takes sums in order by one search. */
export function combinedWeight({ combination }: CombinedStep, combined: Fallbacks): Engine {
  const inDigits = (found: Found): Found => inDigitsOf(combination, found);
  return {
    findBest(task) {
      try {
        const found = combined.findBest(withoutMaxCost(task));
        return found && found !== DECLINED ? inDigits(found) : found;
      } catch (error) {
        // The objectives may still be exact one by one.
        if (error instanceof Overflow) return DECLINED;
        throw error;
      }
    },
    findMany(task, targets) {
      const many = combined.findMany(withoutMaxCost(task), targets);
      if (many === DECLINED) return many;
      const found = (i: number): Found | undefined => {
        const whole = many.found(i);
        return whole && inDigits(whole);
      };
      return { ...many, found };
    },
  };
}
