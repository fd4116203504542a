// Numbers that are written with units, as OpenStreetMap's tags have them.
import { MAX_PLACES, placesOfAll } from "./decimals.js";
import type { Dictionary } from "./graph.js";
import type { ColumnSchema } from "./schema.js";

const [FOOT, INCH] = [0.3048, 0.0254];
export const [MPH, KNOT] = [1.609344, 1.852];

/** The spellings of each unit, and its size in metres, tonnes or km/h. */
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(?:|m|met(?:re|er)s?|t|tonnes?|km\/h|kmh|kph|kmph|%)$/, 1],
  [/^(?:km|kilomet(?:re|er)s?)$/, 1000],
  [/^cm$/, 0.01],
  [/^(?:mm|kg)$/, 0.001],
  [/^(?:mi|miles?)$/, 1000 * MPH],
  [/^nmi$/, 1000 * KNOT],
  [/^(?:['′’]|ft|feet|foot)$/, FOOT],
  [/^(?:["″”]|''|in|inch(?:es)?)$/, INCH],
  [/^st$/, 0.90718474],
  [/^lt$/, 1.0160469088],
  [/^lbs?$/, 0.00045359237],
  [/^mph$/, MPH],
  [/^(?:kn|knots?)$/, KNOT],
];
const AMOUNT = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(\D*)$/;
const FEET_AND_INCHES = /^(\d+)\s*(?:['′’]|ft)[\s-]*(\d+(?:\.\d+)?)\s*(?:["″”]|''|in)?$/;
const LONGEST_TEXT = 255;

/** The number in metres, tonnes or km/h; of several between semicolons, the least. NaN if the text has none. */
export function quantityOf(text: string): number {
  if (text.length > LONGEST_TEXT || !/\d/.test(text)) return NaN;
  const amounts = text.split(";").map((part) => amountOf(part.trim().toLowerCase()));
  const least = Math.min(...amounts.filter(Number.isFinite));
  return least < Infinity ? least + 0 : NaN;
}

function amountOf(text: string): number {
  const rounded = (value: number): number => Number(value.toFixed(MAX_PLACES));
  const [, feet, inches] = FEET_AND_INCHES.exec(text) ?? [];
  if (feet) return rounded(+feet * FOOT + +inches * INCH);
  // A comma before three digits marks thousands only where nothing else makes sense.
  const plain = /^\d{1,3}(?:,\d{3})+\s*(?:kg|lbs?)$/.test(text)
    ? text.replaceAll(",", "")
    : text.replace(/(?<=\d),(?=\d\d?(?!\d))/, ".");
  const [, number, unit] = AMOUNT.exec(plain) ?? [];
  const size = number ? (UNITS.find(([spelling]) => spelling.test(unit))?.[1] ?? NaN) : NaN;
  return size === 1 ? Number(number) : rounded(Number(number) * size);
}

/** The quantities of a text column. */
export interface Quantities extends Pick<ColumnSchema, "min" | "max" | "places"> {
  /** By dictionary code: the quantity or 0, and 1 if there is one. */
  readonly values: Float64Array;
  readonly isFilled: Uint8Array;
  readonly areAllFilled: boolean;
}

const dictionaries = new WeakMap<ColumnSchema, Dictionary>();
const known = new WeakMap<Dictionary, Quantities>();

/** Lets a plan learn the range of a column's quantities, which would cost too much to find for every column at the start. */
export function noteDictionary(column: ColumnSchema, dictionary: Dictionary): void {
  dictionaries.set(column, dictionary);
}

/** Undefined if the schema is not that of an open graph. */
export function quantitiesOfColumn(column: ColumnSchema): Quantities | undefined {
  const dictionary = dictionaries.get(column);
  return dictionary && quantitiesOf(dictionary);
}

export function quantitiesOf(dictionary: Dictionary): Quantities {
  let quantities = known.get(dictionary);
  if (quantities) return quantities;
  const read = Float64Array.from({ length: dictionary.size }, (_, code) => quantityOf(dictionary.text(code)));
  const found = read.filter(Number.isFinite).sort();
  quantities = {
    ...{ min: found[0] ?? 0, max: found.at(-1) ?? 0, places: placesOfAll(found) },
    values: read.map((value) => value || 0),
    isFilled: Uint8Array.from(read, (value) => (Number.isNaN(value) ? 0 : 1)),
    areAllFilled: found.length === read.length,
  };
  known.set(dictionary, quantities);
  return quantities;
}
