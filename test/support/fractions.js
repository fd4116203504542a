// Exact arithmetic on scaled integers. A double stands for the whole count of some unit that it is nearest to, and a
// result is rounded once, by the last division. A number that is no such count is just a double.

/** 42 admits division by 60 and by 7. */
const UNITS = [1, 1e3, 42e4, 1e6, 1e9, 42e9];

const countOf = (value, unit) => Math.round(value * unit);
const isCount = (value, unit) => Math.abs(value * unit) < 2 ** 50 && countOf(value, unit) / unit === value;
const unitOf = (value) => UNITS.find((unit) => isCount(value, unit));

const inOneUnit = (operate) => (a, b) => {
  if (Number.isInteger(a) && Number.isInteger(b)) return operate(a, b);
  const unit = UNITS.find((unit) => isCount(a, unit) && isCount(b, unit));
  return unit ? operate(countOf(a, unit), countOf(b, unit)) / unit : operate(a, b);
};

export const plus = inOneUnit((a, b) => a + b);
export const minus = inOneUnit((a, b) => a - b);
export const remainder = inOneUnit((a, b) => a - b * Math.floor(a / b));

const asFraction = (operate, fractionOf) => (a, b) => {
  const [first, second] = [unitOf(a), unitOf(b)];
  const [above, below] = fractionOf(countOf(a, first), first, countOf(b, second), second);
  return Number.isSafeInteger(above) && Number.isSafeInteger(below) ? above / below : operate(a, b);
};

export const times = asFraction(
  (a, b) => a * b,
  (a, aUnit, b, bUnit) => [a * b, aUnit * bUnit],
);
export const over = asFraction(
  (a, b) => a / b,
  (a, aUnit, b, bUnit) => [a * bUnit, aUnit * b],
);

/** The next double above a positive one, or with a `direction` of -1 below it. */
export function nextDouble(value, direction) {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += BigInt(direction);
  return new Float64Array(bits.buffer)[0];
}

/** What a cost in doubles stands for, if it is a whole count of `1 / scale` but for rounding. */
export const inWholes = (cost, scale) => (scale ? Math.round(cost * scale * 1e6) / 1e6 : cost);
