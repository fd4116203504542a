import { OpqError } from "../../errors.js";

export const PARAMETER_TYPES = ["int", "real", "bool", "text", "vertex", "vertices", "edges"] as const;
export type ParameterType = (typeof PARAMETER_TYPES)[number];

/** A parameter's value in the user's terms: ids for vertices, numbers for edges. */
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

const CONVERTERS: Record<ParameterType, (raw: unknown) => Literal | undefined> = {
  int: asInteger,
  real: asNumber,
  bool: (raw) => (typeof raw === "object" ? undefined : TRUTH.get(String(raw).trim().toLowerCase())),
  text: (raw) => (typeof raw === "object" || raw === undefined ? undefined : String(raw)),
  vertex: asId,
  vertices: (raw) => asList(raw, asId),
  edges: (raw) => asList(raw, asInteger),
};

/** Checks a table cell, the text of a `-D` flag or a JSON value against the parameter's type. */
export function parseLiteral({ name, type }: Parameter, raw: unknown): Literal {
  const value = CONVERTERS[type](raw);
  if (value !== undefined) return value;
  const advice = type === "int" && asNumber(raw) !== undefined ? `; declare "param ${name}: real" to allow it` : "";
  throw new OpqError(`found ${JSON.stringify(raw)?.slice(0, 60)} for $${name}, expected ${EXPECTED[type]}${advice}`);
}
