import { type Engine, type Fallbacks, settled } from "../core/engine.js";
import { type Found, lasting } from "../core/found.js";

/** The best of several cases of a constraint. */
export function union(cases: readonly Fallbacks[]): Engine {
  return {
    findBest(task) {
      let best: Found | undefined;
      for (const engine of cases) {
        const found = settled(engine.findBest(task));
        if (found && !(best && best.cost <= found.cost)) best = lasting(found);
      }
      return best;
    },
    findFront: (task) => cases.flatMap((engine) => settled(engine.findFront(task)).map(lasting)),
  };
}
