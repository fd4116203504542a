const ZERO = 48;
const MINUS = 45;
const DECIMAL = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const NUMBER_PARTS = /^[+-]?(0|[1-9]\d*)(?:[.,](\d*))?(?:[eE]([+-]?\d+))?$/;
const INFINITY = /^[+-]?inf(?:inity)?$/i;
const WHOLE = /^[+-]?\d+$/;

/** The value of an integer below 2^53 that is spelled as JSON would print it; else NaN, as for `007`, `+7` and `7.0`. */
export function plainInteger(text: string): number {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (text.length === start || (text.charCodeAt(start) === ZERO && text.length > 1)) return NaN;
  let value = 0;
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  if (value > Number.MAX_SAFE_INTEGER) return NaN;
  return start === 1 ? -value : value;
}

/** The value of a whole number below 2^53 in any spelling, such as `2.0`, `2,0` or `1e+05`; else NaN, as for `007`. */
export function wholeValue(text: string): number {
  const [, digits, fraction = "", exponent = "0"] = NUMBER_PARTS.exec(text) ?? [];
  if (digits === undefined) return NaN;
  // Judged by its digits, since a double would round a small fraction away.
  const isWhole = /^0*$/.test((digits + fraction).slice(Math.max(0, digits.length + Number(exponent))));
  const value = Number(text.replace(",", ".")) + 0;
  return isWhole && Number.isSafeInteger(value) ? value : NaN;
}

/** Infinity as Python, R, C or JavaScript prints it; else NaN. */
export function infiniteValue(text: string): number {
  return INFINITY.test(text) ? (text.startsWith("-") ? -Infinity : Infinity) : NaN;
}

export function isWholeNumeral(text: string): boolean {
  return WHOLE.test(text);
}

export function isInexactInteger(text: string): boolean {
  return text.length > 15 && isWholeNumeral(text) && !Number.isSafeInteger(Number(text));
}

/** The value of a decimal numeral; NaN for other text, and where a number would lose something: `007`, 2^53 + 1. */
export function decimalValue(text: string): number {
  if (!DECIMAL.test(text) || isInexactInteger(text)) return NaN;
  const value = Number(text);
  return Number.isFinite(value) ? value : NaN;
}
