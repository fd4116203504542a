// What a spec allows the search for simple paths to rely on.
import { call } from "../../spec/core/build.js";
import { addsUp, type Derivation } from "../derivation/derive.js";
import { DOWN, monotonicityOf } from "../derivation/monotonicity.js";

/** Whether cutting a cycle out of a walk never does harm, so that the mode costs nothing. */
export function cyclesAreUseless({ model, program, promise }: Derivation): boolean {
  return model.functions.length === 0 && !program.grammar && promise !== undefined;
}

/** Whether a path's cost can be added up from its pieces, and nothing but its state is needed to judge it. */
export function allowsTables(derivation: Derivation): boolean {
  return !derivation.program.grammar && addsUp(derivation);
}

/** Whether going round a cycle might improve the objective without end, so that there may be no best walk. */
export function walksMayBeUnbounded({ model, ranges, promise, cycleEffect }: Derivation): boolean {
  return (
    !promise && !ranges.schema.acyclic && (cycleEffect !== undefined || ranges.of(call(model.cost)).lo === -Infinity)
  );
}

/** Whether to start from the best walk. If it may be unbounded, the search must be sure to tell, or be the only way. */
export function startsFromWalks(derivation: Derivation): boolean {
  if (!walksMayBeUnbounded(derivation) || derivation.program.grammar) return true;
  return derivation.cycleEffect?.kind === "sum" && !walksMayBeEndless(derivation);
}

/** Whether cycles might lead to ever new states, so that a search for walks might not end. */
export function walksMayBeEndless({ layout, ranges }: Derivation): boolean {
  return layout.wide.some((field) => field.cap === Infinity || (monotonicityOf(field, ranges) & DOWN) !== 0);
}
