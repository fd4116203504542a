// Every allowance for the rounding of doubles. Whole numbers, and so decimals, get none. All are relative.

/** Two costs that are this close tie: the same terms, added up in another order, may differ by as much. */
export const TIE = 2 ** -46;

/** A cycle whose total is this close to zero, for the size of its terms, is taken for zero. */
export const NEGLIGIBLE = 1e-12;

/** A bound leaves this much room. Too much costs only time, so it is far above any rounding error. */
export const BOUND_SLACK = 1e-10;

/** Johnson's potentials may be this many times the smallest weight, before their rounding hides too much of it. */
export const MAX_POTENTIAL_RATIO = 2 ** 24;

/** A cost that is this much smaller than its potential has lost digits to it, so its path is added up again. */
export const MAX_POTENTIAL_PER_COST = 16;

/** A replayed cost may differ by this much from the one found. It is there to catch faults, not rounding. */
export const REPLAY_SLACK = 1e-6;

/** The greatest cost that is within a tolerance of this one. */
export function widened(cost: number, tolerance: number): number {
  return Number.isFinite(cost) ? cost + tolerance * Math.abs(cost) : cost;
}
