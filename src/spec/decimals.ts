// Makes arithmetic on decimals exact, by rewriting it on whole counts of a unit: 1.10 + 2.20 becomes 110 + 220.
import { isCountOf, MAX_PLACES, placesOf, POWERS_OF_TEN, scale } from "../graph/decimals.js";
import type { Schema } from "../graph/schema.js";
import { withArgs } from "./core/build.js";
import {
  columnSchema,
  directCalls,
  type Expr,
  expressionsOfProgram,
  findAll,
  isQueryConstant,
  type Op,
  type PathFunction,
  type Program,
  Reads,
} from "./core/core.js";
import { arithmetic, multiply, negate } from "./core/op-arithmetic.js";
import { counted } from "./core/op-decimals.js";
import { call, int } from "./core/op-leaves.js";
import { and, equal } from "./core/op-logic.js";
import { quantitiesIn } from "./core/op-quantities.js";

/** Stands for the unit of a number that stays a double. It spreads through arithmetic, as that does. */
const DOUBLE = NaN;
/** A real parameter may have any number of places, and one unit for all lets its queries share an index. */
export const PARAMETER_UNIT = POWERS_OF_TEN[MAX_PLACES];
/** With finer units than these, everyday sums would overflow. */
const MAX_PRODUCT_UNIT = 1e9;
const MAX_UNIT = 1e12;

const KEEP_THEIR_UNIT: readonly Op[] = ["add", "subtract", "negate", "min", "max", "modulo", "if"];

const atMost = (unit: number, most: number): number => (unit <= most ? unit : DOUBLE);
const gcd = (a: number, b: number): number => (b > 0 ? gcd(b, a % b) : a);
const commonUnit = (a: number, b: number): number => atMost((a / gcd(a, b)) * b, MAX_UNIT);
const unitOfPlaces = (places?: number | null): number => POWERS_OF_TEN[places ?? -1] ?? DOUBLE;

/** Those of an expression's operands that its value is made of. */
const operandsOf = ({ op, args }: Expr): readonly Expr[] => (op === "if" ? args.slice(1) : args);

/** Whether a real is already the double nearest to its decimal, so that comparing it needs no counts. */
function isBare(expr: Expr): boolean {
  const { op, type } = expr;
  if (type !== "real" || op === "column" || op === "quantity" || isQueryConstant(expr)) return true;
  return (op === "min" || op === "max" || op === "if" || op === "negate") && operandsOf(expr).every(isBare);
}

/** Whether a step multiplies or divides the function's own value, as that of a `product` does. */
function compounds({ name, step }: PathFunction): boolean {
  const scalesOwnValue = (part: Expr): boolean =>
    (part.op === "multiply" || part.op === "divide") && directCalls(part).some(({ value }) => value === name);
  return findAll([step], scalesOwnValue).length > 0;
}

class Scaler {
  /** By name, for the real functions. */
  readonly units = new Map<string, number>();
  private readonly known = new Map<Expr, number>();

  constructor(
    private readonly schema: Schema,
    private readonly program: Program,
  ) {
    const reals = program.functions.filter(({ type }) => type === "real");
    for (const f of reals) this.units.set(f.name, compounds(f) ? DOUBLE : 1);
    for (let isGrowing = true; isGrowing;) {
      this.known.clear();
      const before = [...this.units.values()];
      for (const { name, base, step } of reals)
        this.units.set(name, [this.unitOf(base), this.unitOf(step)].reduce(commonUnit, this.units.get(name) as number));
      isGrowing = [...this.units.values()].some((unit, i) => !Object.is(unit, before[i]));
    }
  }

  /** The least unit of which the number is always a whole count. */
  unitOf(expr: Expr): number {
    if (expr.type !== "real") return 1;
    if (!this.known.has(expr)) this.known.set(expr, this.findUnit(expr));
    return this.known.get(expr) as number;
  }

  /** The number's count, for any multiple of its own unit. */
  count(expr: Expr, unit: number): Expr {
    const { op, args, value } = expr;
    const [a, b] = args;
    const own = this.unitOf(expr);
    const finer = (count: Expr): Expr =>
      unit === own ? count : { ...multiply(count, int(unit / own)), span: expr.span };
    if (expr.type !== "real") return finer(this.plain(expr));
    if (op === "call") return finer(call({ name: String(value), type: "int" }));
    if (op === "constant" || op === "parameter" || op === "column" || op === "quantity")
      return finer(counted("scale", expr, own));
    if (op === "if") return withArgs(expr, [this.plain(a), ...operandsOf(expr).map((arg) => this.count(arg, unit))]);
    if (op === "divide") return this.count(a, (unit / this.digitsOf(b)) * this.unitOf(b));
    if (op !== "multiply")
      return withArgs(
        expr,
        args.map((arg) => this.count(arg, unit)),
      );
    // A constant takes up a finer unit at no cost.
    const first = isQueryConstant(a) ? unit / this.unitOf(b) : this.unitOf(a);
    return withArgs(expr, [this.count(a, first), this.count(b, unit / first)]);
  }

  /** The expression with its own type, and with exact arithmetic wherever there is some within it. */
  plain(expr: Expr): Expr {
    const { op, args } = expr;
    if ((op === "less" || op === "atMost" || op === "equal") && args.some((arg) => this.needsCount(arg)))
      return { ...this.comparison(expr), span: expr.span };
    if (!this.needsCount(expr))
      return withArgs(
        expr,
        args.map((arg) => this.plain(arg)),
      );
    const unit = this.unitOf(expr);
    const count = this.count(expr, unit);
    return unit === 1 ? count : arithmetic("divide", count, int(unit));
  }

  private needsCount(expr: Expr): boolean {
    return !isBare(expr) && this.unitOf(expr) >= 1;
  }

  private digitsOf(divisor: Expr): number {
    return scale(Number(divisor.value), this.unitOf(divisor));
  }

  private findUnit(expr: Expr): number {
    const { op, args, value, column } = expr;
    const [a, b] = args;
    switch (op) {
      case "constant":
        return unitOfPlaces(placesOf(Number(value)));
      case "parameter": {
        const usual = this.program.parameters.find(({ name }) => name === value)?.default ?? 0;
        return isCountOf(Number(usual), PARAMETER_UNIT) ? PARAMETER_UNIT : DOUBLE;
      }
      case "column":
        return unitOfPlaces(column && columnSchema(this.schema, column).places);
      case "quantity":
        return unitOfPlaces(quantitiesIn(a, this.schema)?.places);
      case "call":
        return this.units.get(String(value)) as number;
      case "multiply":
        return atMost(this.unitOf(a) * this.unitOf(b), MAX_PRODUCT_UNIT);
      case "divide": {
        // A total over a constant is a count of finer parts. Any other quotient is a double.
        const isByConstant = a.reads & Reads.NUMBER && b.op === "constant" && Number(b.value) > 0;
        return isByConstant ? atMost(this.unitOf(a) * this.digitsOf(b), MAX_UNIT) : DOUBLE;
      }
      default:
        return KEEP_THEIR_UNIT.includes(op)
          ? operandsOf(expr)
              .map((arg) => this.unitOf(arg))
              .reduce(commonUnit)
          : DOUBLE;
    }
  }

  private comparison(expr: Expr): Expr {
    const { op, args } = expr;
    const common = args.some(isQueryConstant) ? DOUBLE : commonUnit(this.unitOf(args[0]), this.unitOf(args[1]));
    if (common >= 1)
      return withArgs(
        expr,
        args.map((arg) => this.count(arg, common)),
      );
    // The other side is rounded to the unit, so a limit of any precision leaves the weights, and so the index, as they are.
    const at = args.findIndex((arg, i) => this.needsCount(arg) && !(args[1 - i].reads & Reads.NUMBER));
    if (at < 0)
      return withArgs(
        expr,
        args.map((arg) => this.plain(arg)),
      );
    const unit = this.unitOf(args[at]);
    const [count, other] = [this.count(args[at], unit), this.plain(args[1 - at])];
    const [floor, ceiling] = [counted("floorScaled", other, unit), negate(counted("floorScaled", negate(other), unit))];
    if (op === "equal") return and(equal(floor, ceiling), equal(count, floor));
    const bound = (op === "atMost") === (at === 0) ? floor : ceiling;
    return withArgs(expr, at === 0 ? [count, bound] : [bound, count]);
  }
}

/** For each number in the program, the least unit of which it is a whole count; NaN for one that stays a double. */
export function unitsIn(program: Program, schema: Schema): (expr: Expr) => number {
  const scaler = new Scaler(schema, program);
  return (expr) => scaler.unitOf(expr);
}

export interface ScaledProgram {
  readonly program: Program;
  /** For each objective: how many of its counts make one. */
  readonly units: readonly number[];
}

/** The program itself if it has no arithmetic on decimals. */
export function scaleDecimals(program: Program, schema: Schema): ScaledProgram {
  const scaler = new Scaler(schema, program);
  const functions = program.functions.map((f): PathFunction => {
    const unit = scaler.units.get(f.name) ?? DOUBLE;
    return unit >= 1
      ? { ...f, type: "int", unit, base: scaler.count(f.base, unit), step: scaler.count(f.step, unit) }
      : { ...f, base: scaler.plain(f.base), step: scaler.plain(f.step) };
  });
  const written = [program.objective, ...program.laterObjectives];
  const units = written.map((objective) => scaler.unitOf(objective));
  const [objective, ...laterObjectives] = written.map((each, i) =>
    units[i] >= 1 ? scaler.count(each, units[i]) : scaler.plain(each),
  );
  const grammar = program.grammar && {
    ...program.grammar,
    symbols: { base: scaler.plain(program.grammar.symbols.base), step: scaler.plain(program.grammar.symbols.step) },
  };
  const scaled = {
    ...program,
    functions,
    objective,
    laterObjectives,
    constraint: scaler.plain(program.constraint),
    grammar,
  };
  const [before, after] = [program, scaled].map(expressionsOfProgram);
  const isSame = after.every((expr, i) => expr === before[i]);
  return { program: isSame ? program : scaled, units: units.map((unit) => unit || 1) };
}

/** The positions of the parameters whose values must be whole counts of `PARAMETER_UNIT`. */
export function scaledParameters(cases: readonly Program[]): number[] {
  const scaled = findAll(cases.flatMap(expressionsOfProgram), ({ op }) => op === "scale").map(({ args }) => args[0]);
  return cases[0].parameters.flatMap(({ name }, i) =>
    scaled.some(({ op, value }) => op === "parameter" && value === name) ? [i] : [],
  );
}
