// Decimals of any size, as BigInt counts of 10^-40.
const PLACES = 40;
export const ONE = 10n ** BigInt(PLACES);

/** The shortest decimal that reads as this double. */
export function exactly(value) {
  const [mantissa, exponent] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return BigInt(whole + fraction) * 10n ** BigInt(PLACES + Number(exponent) - fraction.length);
}

export const nearestDouble = (count) => Number(`${count}e-${PLACES}`);
export const abs = (count) => (count < 0n ? -count : count);
export const total = (counts) => counts.reduce((sum, count) => sum + count, 0n);

export function placesOf(counts) {
  let places = 0;
  while (counts.some((count) => count % 10n ** BigInt(PLACES - places) !== 0n)) places++;
  return places;
}

/** Whether every number up to `size`, with so many places, is well below 2^53 when it is scaled. */
export const fitsWhenScaled = (size, places) => size * 10n ** BigInt(places) < 2n ** 49n * ONE;

/** So many parts in 10^13 of a size. */
export const trace = (size, parts) => (abs(size) * BigInt(parts)) / 10n ** 13n;
