// Demand as whole counts of a small unit. Their sums are exact, so a flow does not depend on the order of the work.
import { sharedArray } from "../../../graph/arrays.js";
import { POWERS_OF_TEN } from "../../../graph/decimals.js";

/** A walk may take one edge several times. */
const HEADROOM = 16;
const FINE_PLACES = 6;

export interface Amounts {
  /** The first plane counts in units of 10^-places. A second, if long decimals need one, counts the rest in millionths of that. */
  readonly places: number;
  readonly planes: readonly Float64Array[];
}

export function amountsOf(values: Float64Array): Amounts {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  const places = Math.max(
    0,
    POWERS_OF_TEN.findLastIndex((unit) => HEADROOM * total * unit < 2 ** 53),
  );
  const unit = POWERS_OF_TEN[places];
  const counts = sharedArray(Float64Array, values.length);
  let rests: Float64Array | undefined;
  for (let i = 0; i < values.length; i++) {
    counts[i] = Math.round(values[i] * unit);
    const rest = Math.round((values[i] - counts[i] / unit) * unit * POWERS_OF_TEN[FINE_PLACES]);
    if (rest !== 0) (rests ??= sharedArray(Float64Array, values.length))[i] = rest;
  }
  return { places, planes: rests ? [counts, rests] : [counts] };
}

/** A numeral with every digit of an amount, given its count in each plane. All with the same places have one exponent. */
export function exactly([count, rest = 0]: readonly number[], places: number): string {
  return `${BigInt(count) * BigInt(POWERS_OF_TEN[FINE_PLACES]) + BigInt(rest)}e-${places + FINE_PLACES}`;
}
