import type { Schema } from "../../graph/schema.js";
import { arithmetic, cell, not } from "./build.js";
import { type ColumnReference, columnSchema, conjuncts, type Expr, isNumber, MAX_TRIE_NODE } from "./core.js";
import * as intervals from "./interval.js";
import { EITHER, EVERYTHING, hull, type Interval, interval, isEmpty, meet, negated, point } from "./interval.js";

const YES = point(1);
const NO = point(0);
const INTERNED_TEXTS = interval(0, 2 ** 31 - 1);

const verdict = (isSure: boolean, isImpossible: boolean): Interval => (isSure ? YES : isImpossible ? NO : EITHER);

const MAX_ENTRIES_READ = 256;
/** Narrowing by a condition bounds it twice more, so the time triples with each `if` inside a condition. */
const MAX_NARROWED_NESTING = 3;

function conditionNesting({ op, args }: Expr): number {
  return args.reduce((most, arg, i) => Math.max(most, conditionNesting(arg) + (op === "if" && i === 0 ? 1 : 0)), 0);
}

const wholeTables = new WeakMap<object, Interval>();

function rangeOfEntries(table: Int32Array | Float64Array, positions: Interval): Interval {
  const part = table.subarray(Math.max(0, positions.lo), Math.max(0, positions.hi + 1));
  if (part.length > 0 && part.length <= MAX_ENTRIES_READ) return intervals.spanning(part);
  if (!wholeTables.has(table)) wholeTables.set(table, intervals.spanning(table));
  return wholeTables.get(table) as Interval;
}

/** Bounds on the values of expressions, from the schema's ranges and from facts about their parts. */
export class Ranges {
  constructor(
    readonly schema: Schema,
    /** By expression key. */
    private readonly facts: ReadonlyMap<string, Interval> = new Map(),
  ) {}

  /** These ranges, where the given facts replace any earlier ones about the same expressions. */
  with(facts: Iterable<readonly [Expr, Interval]>): Ranges {
    const all = new Map(this.facts);
    for (const [expr, range] of facts) all.set(expr.key, range);
    return new Ranges(this.schema, all);
  }

  /** These ranges, narrowed to where the condition holds. */
  given(condition: Expr): Ranges {
    return conjuncts(condition).reduce<Ranges>((ranges, part) => ranges.with(ranges.consequences(part)), this);
  }

  isTrue(condition: Expr): boolean {
    return this.of(condition).lo === 1;
  }

  isFalse(condition: Expr): boolean {
    return this.of(condition).hi === 0;
  }

  of(expr: Expr): Interval {
    const computed = this.compute(expr);
    const fact = this.facts.get(expr.key);
    if (!fact) return computed;
    const both = meet(fact, computed);
    // Facts contradict each other only in code that never runs, where any range is right.
    return isEmpty(both) ? fact : both;
  }

  private consequences(condition: Expr): [Expr, Interval][] {
    const { op, args } = condition;
    if (op === "not") return [[args[0], NO]];
    if ((op !== "less" && op !== "atMost" && op !== "equal") || !isNumber(args[0].type)) return [[condition, YES]];
    const [a, b] = args;
    const [left, right] = [this.of(a), this.of(b)];
    const gap = op === "less" && a.type === "int" && b.type === "int" ? 1 : 0;
    const narrowed = (expr: Expr, range: Interval): [Expr, Interval] => {
      return [expr, expr.type === "int" ? interval(Math.ceil(range.lo), Math.floor(range.hi)) : range];
    };
    const facts: [Expr, Interval][] = [
      [condition, YES],
      narrowed(a, meet(left, op === "equal" ? right : interval(-Infinity, right.hi - gap))),
      narrowed(b, meet(right, op === "equal" ? left : interval(left.lo + gap, Infinity))),
    ];
    if (b.op !== "constant" && a.op !== "constant") facts.push([arithmetic("subtract", b, a), interval(gap, Infinity)]);
    return facts.filter(([expr, range]) => expr.op !== "constant" && !isEmpty(range));
  }

  private compute(expr: Expr): Interval {
    const { op, type, args, column, value } = expr;
    if (type === "bool" && op === "constant") return value ? YES : NO;
    if (type === "vertex") return interval(0, Math.max(0, this.schema.vertexCount - 1));
    if (type === "edge") return interval(-1, this.schema.arcCount - 1);
    if (type !== "bool" && !isNumber(type)) return EVERYTHING;
    if (op === "column" && column) return this.ofCell(column, args[0]);
    if (op === "if") return this.ofChoice(args[0], args[1], args[2]);
    return type === "bool" ? this.ofCondition(expr) : this.ofNumber(expr);
  }

  /** An empty cell holds 0, or a code of its own, and the planner may read it before the test that guards it. */
  private ofCell(column: ColumnReference, owner: Expr): Interval {
    const { type, min, max, empty } = columnSchema(this.schema, column);
    const filled = min <= max ? interval(min, max) : NO;
    if (!empty || this.isTrue(cell("filled", "bool", column, owner))) return filled;
    return hull(filled, type === "text" ? interval(0, filled.hi + 1) : NO);
  }

  private ofChoice(condition: Expr, whenTrue: Expr, whenFalse: Expr): Interval {
    const { lo, hi } = this.of(condition);
    if (lo === hi) return this.of(lo ? whenTrue : whenFalse);
    if (conditionNesting(condition) > MAX_NARROWED_NESTING) return hull(this.of(whenTrue), this.of(whenFalse));
    const branch = (value: Expr, when: () => Expr): Interval =>
      (value.op === "constant" ? this : this.given(when())).of(value);
    return hull(
      branch(whenTrue, () => condition),
      branch(whenFalse, () => not(condition)),
    );
  }

  private ofCondition({ op, args }: Expr): Interval {
    // Vertices are compared with ends that may be no vertex at all, so their range decides nothing.
    if (args.length === 0 || (args[0].type !== "bool" && !isNumber(args[0].type))) return EITHER;
    const [a, b] = args.map((arg) => this.of(arg));
    switch (op) {
      case "not":
        return interval(1 - a.hi, 1 - a.lo);
      case "and":
        return interval(Math.min(a.lo, b.lo), Math.min(a.hi, b.hi));
      case "or":
        return interval(Math.max(a.lo, b.lo), Math.max(a.hi, b.hi));
      case "less":
        return verdict(a.hi < b.lo, a.lo >= b.hi);
      case "atMost":
        return verdict(a.hi <= b.lo, a.lo > b.hi);
      case "equal":
        return verdict(a.lo === b.hi && a.hi === b.lo, isEmpty(meet(a, b)));
      default:
        return EITHER;
    }
  }

  private ofNumber({ op, type, args, value, table, labels }: Expr): Interval {
    const { ids, edgeCount } = this.schema;
    const [a, b] = args.map((arg) => this.of(arg));
    switch (op) {
      case "constant":
        return point(Number(value));
      case "id":
        return ids.type === "int" ? interval(ids.min, ids.max) : EVERYTHING;
      case "number":
        return interval(1, Math.max(1, edgeCount));
      case "intern":
        return INTERNED_TEXTS;
      case "follow":
        return interval(0, MAX_TRIE_NODE);
      case "lookup":
        return table ? rangeOfEntries(table, a) : EVERYTHING;
      case "classify":
        return interval(0, labels?.length ?? 0);
      case "choice":
        return interval(0, a.hi - 1);
      case "angle":
        return interval(-180, 180);
      case "arrival":
        return interval(b.lo, Infinity);
      case "quickest":
        return interval(0, Number.MAX_VALUE);
      case "unguarded":
        return a;
      case "negate":
        return negated(a);
      case "add":
        return intervals.sum(a, b);
      case "subtract":
        return intervals.sum(a, negated(b));
      case "multiply": {
        const range = intervals.product(a, b);
        return args[0].key === args[1].key ? interval(Math.max(0, range.lo), range.hi) : range;
      }
      case "divide":
        return intervals.quotient(a, b);
      case "modulo":
        return intervals.remainder(b, type === "int");
      case "min":
        return interval(Math.min(a.lo, b.lo), Math.min(a.hi, b.hi));
      case "max":
        return interval(Math.max(a.lo, b.lo), Math.max(a.hi, b.hi));
      default:
        return EVERYTHING;
    }
  }
}
