import { OpqError } from "../../errors.js";

export const PARAMETER_TYPES = ["int", "real", "bool", "text", "vertex", "vertices", "edges", "area"] as const;
export type ParameterType = (typeof PARAMETER_TYPES)[number];

/** A file as it was when a batch read it, or why it could not. Threads share the bytes, and JSON shows only their digest. */
export type FileCopy = { readonly file: string; readonly bytes: ArrayBufferLike } & (
  { readonly digest: string } | { readonly fault: string }
);

/** A parameter's value in the user's terms: ids for vertices, numbers for edges, and GeoJSON or its file for an area. */
export type Literal = number | boolean | string | readonly (number | string)[];

export interface Parameter {
  readonly name: string;
  readonly type: ParameterType;
  readonly default?: Literal;
}

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/;

const TRUTH = new Map([
  ["true", true],
  ["yes", true],
  ["1", true],
  ["false", false],
  ["no", false],
  ["0", false],
]);

const EXPECTED: Record<ParameterType, string> = {
  int: "an integer below 2^53",
  real: "a number",
  bool: "true or false",
  text: "text",
  vertex: "a vertex id",
  vertices: "a list of vertex ids",
  edges: "a list of edge numbers",
  area: "GeoJSON polygons, or the name of their file",
};

function asNumber(raw: unknown): number | undefined {
  const value = typeof raw === "string" && DECIMAL.test(raw.trim()) ? Number(raw) : raw;
  return typeof value === "number" && Number.isFinite(value) ? value + 0 : undefined;
}

function asInteger(raw: unknown): number | undefined {
  const value = asNumber(raw);
  return Number.isSafeInteger(value) ? value : undefined;
}

/** A JSON number past 2^53 has already lost digits, so it could name the wrong vertex. */
function asId(raw: unknown): number | string | undefined {
  return typeof raw === "string" || (typeof raw === "number" && Math.abs(raw) <= Number.MAX_SAFE_INTEGER)
    ? raw
    : undefined;
}

/** A JSON array, or items between commas, semicolons or (failing those) spaces. */
function itemsOf(raw: unknown): unknown {
  if (typeof raw !== "string") return typeof raw === "number" ? [raw] : raw;
  try {
    if (raw.trimStart().startsWith("[")) return JSON.parse(raw);
  } catch {
    return undefined;
  }
  // The comma of a position, @lon,lat, is part of its item.
  const separator = /(?<!@[-+.\d]+),|;/;
  const items = raw.split(separator.test(raw) ? separator : /\s+/);
  return items.map((item) => item.trim()).filter((item) => item !== "");
}

function asList(raw: unknown, asItem: (item: unknown) => number | string | undefined): Literal | undefined {
  const items = itemsOf(raw);
  if (!Array.isArray(items)) return undefined;
  const values = items.map(asItem);
  return values.every((value) => value !== undefined) ? values : undefined;
}

export function isFileCopy(raw: unknown): raw is FileCopy {
  return (raw as FileCopy | undefined)?.bytes instanceof SharedArrayBuffer;
}

function asArea(raw: unknown): string | undefined {
  if (typeof raw === "string") return raw.trim() === "" ? undefined : raw;
  return typeof raw === "object" && raw !== null && !Array.isArray(raw) ? JSON.stringify(raw) : undefined;
}

const CONVERTERS: Record<ParameterType, (raw: unknown) => Literal | undefined> = {
  int: asInteger,
  real: asNumber,
  bool: (raw) => (typeof raw === "object" ? undefined : TRUTH.get(String(raw).trim().toLowerCase())),
  text: (raw) => (typeof raw === "object" || raw === undefined ? undefined : String(raw)),
  vertex: asId,
  vertices: (raw) => asList(raw, asId),
  edges: (raw) => asList(raw, asInteger),
  area: asArea,
};

/** Checks a table cell, the text of a `-D` flag or a JSON value against the parameter's type. */
export function parseLiteral({ name, type }: Parameter, raw: unknown): Literal {
  const value = CONVERTERS[type](raw);
  if (value !== undefined) return value;
  const advice = type === "int" && asNumber(raw) !== undefined ? `; declare "param ${name}: real" to allow it` : "";
  throw new OpqError(`found ${JSON.stringify(raw)?.slice(0, 60)} for $${name}, expected ${EXPECTED[type]}${advice}`);
}
