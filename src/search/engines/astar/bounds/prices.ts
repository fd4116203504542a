/** What has no price counts for nothing, even if it is infinite. */
export function priceOf(prices: readonly number[], amounts: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < prices.length; i++) if (prices[i] !== 0) sum += prices[i] * amounts[i];
  return sum;
}
