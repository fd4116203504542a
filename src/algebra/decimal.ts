/** Exactly `digits / 10 ** places`. Ties between paths must not depend on the order in which doubles are rounded. */
export interface Decimal {
  readonly digits: bigint;
  readonly places: number;
}

/** The shortest decimal that reads as this finite double, which is what its file said. */
export function decimalOf(value: number): Decimal {
  if (Number.isSafeInteger(value)) return { digits: BigInt(value), places: 0 };
  const [mantissa, exponent = 0] = String(value).split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  const exact = { digits: BigInt(whole + fraction), places: fraction.length - Number(exponent) };
  return exact.places < 0 ? { digits: digitsAt(exact, 0), places: 0 } : exact;
}

function digitsAt({ digits, places }: Decimal, wanted: number): bigint {
  return places === wanted ? digits : digits * 10n ** BigInt(wanted - places);
}

export function add(a: Decimal, b: Decimal): Decimal {
  const places = Math.max(a.places, b.places);
  return { digits: digitsAt(a, places) + digitsAt(b, places), places };
}

export function multiply(a: Decimal, b: Decimal): Decimal {
  return { digits: a.digits * b.digits, places: a.places + b.places };
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  const places = Math.max(a.places, b.places);
  const [left, right] = [digitsAt(a, places), digitsAt(b, places)];
  return left < right ? -1 : left > right ? 1 : 0;
}

/** A whole number in full; any other as the nearest double. */
export function formatDecimal({ digits, places }: Decimal): string {
  return String(places === 0 ? digits : Number(`${digits}e-${places}`));
}
