// A double stands for the shortest decimal that reads as it. With few places, that decimal is a whole count of some unit.

export const MAX_PLACES = 6;

/** Exact, unlike `10 ** places` on some engines. */
export const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

/** The value times `unit`, for one that is a whole count of `1 / unit`. Splitting it keeps the product exact. */
export function scale(value: number, unit: number): number {
  const product = value * unit;
  if (Math.abs(product) < 2 ** 50) return Math.round(product) + 0;
  const whole = Math.trunc(value);
  return Number.isFinite(value) ? whole * unit + Math.round((value - whole) * unit) : value;
}

export function isCountOf(value: number, unit: number): boolean {
  const count = scale(value, unit);
  return count / unit === value && (Math.abs(count) <= Number.MAX_SAFE_INTEGER || !Number.isFinite(value));
}

/** The fewest decimal places that spell the value; undefined if it takes too many, or too many digits. */
export function placesOf(value: number): number | undefined {
  for (let places = 0; places <= MAX_PLACES; places++) if (isCountOf(value, POWERS_OF_TEN[places])) return places;
  return undefined;
}

/** The same for all of a column's values at once; null if there is no such count. */
export function placesOfAll(values: ArrayLike<number>): number | null {
  let [places, largest] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    while (!isCountOf(value, POWERS_OF_TEN[places])) if (++places > MAX_PLACES) return null;
    if (Math.abs(value) > largest && Number.isFinite(value)) largest = Math.abs(value);
  }
  return isCountOf(largest, POWERS_OF_TEN[places]) ? places : null;
}

/** The greatest count of `1 / unit` that is at most the value. The value may be any double. */
export function floorScaled(value: number, unit: number): number {
  let count = Math.floor(value * unit) + 0;
  if (!(Math.abs(count) < Number.MAX_SAFE_INTEGER - 2)) return count;
  while (count / unit > value) count--;
  while (count < Number.MAX_SAFE_INTEGER && (count + 1) / unit <= value) count++;
  return count;
}

export type DecimalOperation = "add" | "subtract" | "multiply" | "modulo";

/** Applies `operate` to the decimals that two doubles stand for. Where either has too many places, it is applied to them. */
export function onDecimals(
  op: DecimalOperation,
  operate: (a: number, b: number) => number,
  a: number,
  b: number,
): number {
  const [first, second] = [placesOf(a), placesOf(b)];
  if (first === undefined || second === undefined) return operate(a, b);
  const common = POWERS_OF_TEN[op === "multiply" ? first + second : Math.max(first, second)];
  const [left, right] = op === "multiply" ? [POWERS_OF_TEN[first], POWERS_OF_TEN[second]] : [common, common];
  const [x, y] = [scale(a, left), scale(b, right)];
  const count = operate(x, y);
  return [x, y, count].every(Number.isSafeInteger) ? count / common : operate(a, b);
}
