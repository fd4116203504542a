// How the functions of a partial path are stored.
import { junctionStatesOf, type Schema } from "../../graph/schema.js";
import { call } from "../../spec/core/build.js";
import { type Expr, isNumber, type PathFunction } from "../../spec/core/core.js";
import { interval, type Interval } from "../../spec/core/interval.js";
import { JUNCTION } from "../../spec/core/junctions.js";
import type { Ranges } from "../../spec/core/ranges.js";
import type { Cap } from "./caps.js";
import { LAST_ARC } from "./carry.js";
import type { Model } from "./model.js";
import { DOWN, UP } from "./monotonicity.js";

/** Words stay small integers, which JavaScript engines keep unboxed. */
const WORD_BITS = 30;

export interface Field extends PathFunction {
  /** The values that are stored: capped, and of live paths only. */
  readonly range: Interval;
  /** Larger values are stored as this one; Infinity if none is. */
  readonly cap: number;
  readonly capCause?: Expr;
}

export interface PackedField extends Field {
  readonly word: number;
  readonly shift: number;
  readonly bits: number;
}

/** A number that is carried along instead of telling paths apart, since less (or more) of it is never worse. */
export interface Resource extends Field {
  readonly prefers: "less" | "more";
}

export interface Layout {
  /** Set if paths are told apart by their last arc, which also fixes their vertex. */
  readonly lastArc?: Field;
  /** Set if, in place of that, they are told apart by their state in the junction automaton. Any but one fixes the vertex. */
  readonly junction?: Field;
  readonly packed: readonly PackedField[];
  readonly words: number;
  /** State that is real or has too many values for a word, kept as doubles. */
  readonly wide: readonly Field[];
  readonly resources: readonly Resource[];
  /** How many states a position can have; Infinity unless they fit one word. */
  readonly states: number;
  /** How many vertices there are, and last arcs or states at junctions. */
  readonly positions: number;
}

function fieldOf(f: PathFunction, cap: Cap | undefined, ranges: Ranges, alive: Ranges): Field {
  const [all, live] = [ranges.of(call(f)), alive.of(call(f))];
  const value = Math.max(cap?.value ?? Infinity, all.lo);
  const range = interval(Math.min(live.lo, value), Math.min(live.hi, value));
  return { ...f, range, cap: value < live.hi ? value : Infinity, capCause: cap?.cause };
}

export function fieldsOf(model: Model, caps: ReadonlyMap<string, Cap>, ranges: Ranges): Field[] {
  const alive = ranges.given(model.alive);
  return model.functions.map((f) => fieldOf(f, caps.get(f.name), ranges, alive));
}

function bitsFor({ type, range }: Field): number {
  const span = range.hi - range.lo;
  return type === "real" || !(span < 2 ** WORD_BITS) ? Infinity : 32 - Math.clz32(span);
}

/** The widest field goes last, where the values that it does not take cost no states. */
function pack(fields: readonly Field[]): PackedField[] {
  let [word, used] = [0, 0];
  return fields
    .toSorted((a, b) => bitsFor(a) - bitsFor(b))
    .map((field) => {
      const bits = bitsFor(field);
      if (used + bits > WORD_BITS) [word, used] = [word + 1, 0];
      used += bits;
      return { ...field, word, shift: used - bits, bits };
    });
}

export function resourcesAmong(fields: readonly Field[], polarities: ReadonlyMap<string, number>): Resource[] {
  return fields.flatMap((field) => {
    const polarity = polarities.get(field.name);
    const isOrdered = isNumber(field.type) && (polarity === UP || polarity === DOWN);
    return isOrdered ? [{ ...field, prefers: polarity === UP ? "more" : "less" }] : [];
  });
}

/** The field that stands in for the vertex wherever it is not negative. */
export function placeFieldOf({ lastArc, junction }: Layout): Field | undefined {
  return lastArc ?? junction;
}

export function positionsOf({ lastArc, junction }: Pick<Layout, "lastArc" | "junction">, schema: Schema): number {
  return schema.vertexCount + (lastArc ? schema.arcCount : junction ? junctionStatesOf(schema) : 0);
}

export function layOut(fields: readonly Field[], resources: readonly Resource[], { schema }: Ranges): Layout {
  const lastArc = fields.find(({ name }) => name === LAST_ARC);
  const junction = lastArc ? undefined : fields.find(({ name }) => name === JUNCTION);
  const others = fields.filter(
    (field) => field !== (lastArc ?? junction) && resources.every(({ name }) => name !== field.name),
  );
  const wide = others.filter((field) => bitsFor(field) === Infinity);
  const packed = pack(others.filter((field) => !wide.includes(field)));
  const top = packed.at(-1);
  const words = top ? top.word + 1 : 0;
  const states = words > 1 || wide.length > 0 ? Infinity : top ? (top.range.hi - top.range.lo + 1) * 2 ** top.shift : 1;
  return {
    lastArc,
    junction,
    packed,
    words,
    wide,
    resources,
    states,
    positions: positionsOf({ lastArc, junction }, schema),
  };
}
