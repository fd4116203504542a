import type { Schema } from "../../graph/schema.js";
import { conjuncts, type Expr, isNumber } from "./core.js";
import { EITHER, EVERYTHING, type Interval, interval, isEmpty, meet, YES } from "./interval.js";
import type { Fact, KnownRanges } from "./operator.js";
import { OPERATORS } from "./operators.js";

/** Bounds on the values of expressions, from the schema's ranges and from facts about their parts. */
export class Ranges implements KnownRanges {
  constructor(
    readonly schema: Schema,
    /** By expression key. */
    private readonly facts: ReadonlyMap<string, Interval> = new Map(),
  ) {}

  /** These ranges, where the given facts replace any earlier ones about the same expressions. */
  with(facts: Iterable<Fact>): Ranges {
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

  private consequences(condition: Expr): Fact[] {
    return OPERATORS[condition.op].implies?.(condition, this) ?? [[condition, YES]];
  }

  private compute(expr: Expr): Interval {
    const { op, type } = expr;
    if (type === "vertex") return interval(0, Math.max(0, this.schema.vertexCount - 1));
    if (type === "edge") return interval(-1, this.schema.arcCount - 1);
    if (type !== "bool" && !isNumber(type)) return EVERYTHING;
    return OPERATORS[op].range?.(expr, this) ?? (type === "bool" ? EITHER : EVERYTHING);
  }
}
