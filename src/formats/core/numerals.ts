import { infiniteValue } from "../../graph/numerals.js";

const NUMERAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?$/;

/** A finite number as C or Fortran prints it; else NaN. */
export function numberOf(text: string): number {
  const value = NUMERAL.test(text) ? Number(text.replace(/d/i, "e")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The same, or infinity. */
export function amountOf(text: string): number {
  const value = numberOf(text);
  return Number.isNaN(value) ? infiniteValue(text) : value;
}
