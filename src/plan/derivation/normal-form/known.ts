// What a rewriting may rely on: which numbers are exact, and which expressions raise no fault.
import type { Schema } from "../../../graph/schema.js";
import { type Expr, isNumber, type Program } from "../../../spec/core/core.js";
import { interval, isWithin, SAFE_INTEGERS } from "../../../spec/core/interval.js";
import { OPERATORS } from "../../../spec/core/operators.js";
import { Ranges } from "../../../spec/core/ranges.js";
import { unitsIn } from "../../../spec/decimals.js";
import { readsInfinity, withFunctionRanges } from "../function-ranges.js";
import { functionsBehind } from "../model.js";

/** Given for a program whose decimals will be counted exactly. */
export interface Decimals {
  /** The real parameters that every query gives as finite counts. */
  readonly parameters: readonly string[];
}

const FINITE = interval(-Number.MAX_VALUE, Number.MAX_VALUE);

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

export class Known {
  private readonly outer: Ranges;
  /** By the key of a function's call. */
  private readonly finite = new Map<string, boolean>();
  private readonly inner = once(() => withFunctionRanges(this.program.functions, this.outer));
  private readonly units = once(() => unitsIn(this.program, this.outer.schema));

  constructor(
    readonly program: Program,
    schema: Schema,
    private readonly decimals?: Decimals,
  ) {
    this.outer = new Ranges(schema);
  }

  /** For any values of the parameters. */
  get ranges(): Ranges {
    return this.inner();
  }

  /** Whether the number is finite and never rounded, so that its terms may be regrouped. */
  isExact(expr: Expr): boolean {
    const { op, type, args, value } = expr;
    if (!isNumber(type) || (type === "real" && !(this.decimals && this.units()(expr) >= 1))) return false;
    if (op === "parameter") return type === "int" || !!this.decimals?.parameters.includes(String(value));
    if (op === "constant" || op === "column" || op === "quantity") return isWithin(this.outer.of(expr), FINITE);
    if (op !== "call") return args.every((arg) => !isNumber(arg.type) || this.isExact(arg));
    if (!this.finite.has(expr.key)) {
      const clauses = functionsBehind([expr], this.program.functions).flatMap(({ base, step }) => [base, step]);
      this.finite.set(expr.key, !readsInfinity(clauses, this.outer));
    }
    return this.finite.get(expr.key) as boolean;
  }

  isWhole(expr: Expr): boolean {
    return expr.type === "int" || (this.isExact(expr) && this.units()(expr) === 1);
  }

  /** Whether it makes no difference to faults if this is computed or not. */
  isHarmless(expr: Expr): boolean {
    const { op, type, args } = expr;
    if (args.length === 0) return true;
    if (!args.every((arg) => this.isHarmless(arg))) return false;
    if (op === "negate" || OPERATORS[op].isTotal?.(expr)) return true;
    if (op === "add" || op === "subtract")
      return args.some((arg) => this.isExact(arg) || isWithin(this.outer.of(arg), FINITE));
    if (op === "multiply") return type === "real" || isWithin(this.outer.of(expr), SAFE_INTEGERS);
    if (op === "divide") return args[1].op === "constant" && args[1].value !== 0;
    // Some function computes it on every step anyway.
    return op === "arrival" && this.program.functions.some(({ step }) => step.key === expr.key);
  }
}
