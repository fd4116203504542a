// Chooses the multipliers of Lagrangian bounds. Any multiplier gives a true bound; a good one gives a tight one.

/** Rounds to 2^k or 1.5 * 2^k. Such multipliers keep sums of integers exact, and let queries share their searches. */
export function roundMultiplier(multiplier: number): number {
  const unit = 2 ** Math.floor(Math.log2(multiplier)) / 2;
  return Math.round(multiplier / unit) * unit;
}
