// Operators on numbers.
import { type DecimalOperation, onDecimals } from "../../graph/decimals.js";
import { checkedCode } from "./checked-code.js";
import { infix, invoke, literal, primary } from "./code.js";
import { type ArithmeticOp, type Expr, isQueryConstant, Reads, type Type } from "./core.js";
import { BOTH, DOWN, flipped, signOf, UP } from "./direction.js";
import { holds, interval, type Interval, isWithin, negated } from "./interval.js";
import { constant, is } from "./op-leaves.js";
import { always, type Family, fromOperands, type KnownRanges, nodeMaker, type Operator } from "./operator.js";
import * as intervals from "./interval.js";

export type Arithmetic = Exclude<ArithmeticOp, "negate">;

/** An operator on two numbers. */
interface Binary extends Operator {
  /** Its value on constants. */
  readonly evaluate: (a: number, b: number) => number;
  /** The right operand that changes nothing. */
  readonly identity?: number;
  readonly commutes?: boolean;
  /** The result's type, if not the wider of the operands'. */
  readonly type?: Type;
}

const isUnbounded = ({ lo, hi }: Interval): boolean => lo === -Infinity || hi === Infinity;

/** The remainder, with the sign of the divisor. */
export const modulo = (a: number, b: number): number => (a % b) + (a % b !== 0 && a < 0 !== b < 0 ? b : 0);

const BINARY: Readonly<Record<Arithmetic, Binary>> = {
  add: {
    evaluate: (a, b) => a + b,
    identity: 0,
    commutes: true,
    range: fromOperands(([a, b]) => intervals.sum(a, b)),
    directions: () => [UP, UP],
    movement: ({ args: [a, b] }, of, ranges) =>
      (of(a, ranges) | signOf(ranges.of(b))) & (of(b, ranges) | signOf(ranges.of(a))),
    gain({ args: [a, b] }, of) {
      const [first, second] = [of(a), of(b)];
      return first ? add(first, b) : second && add(a, second);
    },
    caps: ({ type, args: [a, b] }, cap, ranges) => [b, a].map((other) => shiftedCap(cap, -ranges.of(other).lo, type)),
    code: checkedCode(
      ({ a, b, left, right, checked, exactly }) => {
        const mayCancel = isUnbounded(left) && isUnbounded(right) && (left.lo < 0 || right.lo < 0);
        return exactly(mayCancel ? checked("defined", infix(a, "+", b)) : infix(a, "+", b));
      },
      { mayOutgrow: true },
    ),
  },
  subtract: {
    evaluate: (a, b) => a - b,
    identity: 0,
    range: fromOperands(([a, b]) => intervals.sum(a, negated(b))),
    directions: () => [UP, DOWN],
    movement: ({ args: [a, b] }, of, ranges) => of(a, ranges) | flipped(signOf(ranges.of(b))),
    gain({ args: [a, b] }, of) {
      const first = of(a);
      return first && arithmetic("subtract", first, b);
    },
    caps: ({ type, args }, cap, ranges) => [shiftedCap(cap, ranges.of(args[1]).hi, type), Infinity],
    code: checkedCode(({ a, b, left, right, checked, exactly }) =>
      exactly(isUnbounded(left) && isUnbounded(right) ? checked("defined", infix(a, "-", b)) : infix(a, "-", b)),
    ),
  },
  multiply: {
    evaluate: (a, b) => a * b + 0,
    identity: 1,
    commutes: true,
    range: fromOperands(([a, b], { args }) => {
      const range = intervals.product(a, b);
      return args[0].key === args[1].key ? interval(Math.max(0, range.lo), range.hi) : range;
    }),
    directionsWithin: ({ args: [a, b] }, ranges) =>
      [ranges.of(b), ranges.of(a)].map(({ lo, hi }) => (lo >= 0 ? UP : hi <= 0 ? DOWN : BOTH)),
    relax({ args }, side, { bound, isKnown, ranges }) {
      const isPositive = (part: Expr): boolean => ranges.of(part).lo >= 0;
      const [a, b] = args.map((arg) => bound(arg, side));
      const keepsOrder = args.some((arg) => isKnown(arg) && isPositive(arg)) || [...args, a, b].every(isPositive);
      return keepsOrder ? multiply(a, b) : undefined;
    },
    movement: ({ args: [a, b] }, of, ranges) =>
      (of(a, ranges) | scaling(a, b, ranges)) & (of(b, ranges) | scaling(b, a, ranges)),
    caps: ({ args: [a, b] }, cap, ranges) => [b, a].map((factor) => scaledCap(cap, factor, ranges)),
    code: checkedCode(
      ({ a, b, left, right, exactly }, _, writer) => {
        const mayBeUndefined = (isUnbounded(left) && holds(right, 0)) || (isUnbounded(right) && holds(left, 0));
        return exactly(mayBeUndefined ? invoke(writer.helper("times"), a, b) : infix(a, "*", b));
      },
      { mayOutgrow: true },
    ),
  },
  divide: {
    evaluate: (a, b) => a / b + 0,
    type: "real",
    range: fromOperands(([a, b]) => intervals.quotient(a, b)),
    directions: ({ args: [, { value }] }) => [typeof value === "number" && value > 0 ? UP : BOTH, BOTH],
    directionsWithin({ args: [, b] }, ranges) {
      const { lo, hi } = ranges.of(b);
      return [lo >= 0 ? UP : hi <= 0 ? DOWN : BOTH, BOTH];
    },
    // Released indexes have the keys of weaker bounds on other quotients.
    relax: ({ args: [a, b] }, side, { bound, isKnown, ranges }) =>
      a.reads & Reads.NUMBER && isKnown(b) && ranges.of(b).lo > 0 ? arithmetic("divide", bound(a, side), b) : undefined,
    caps({ args: [, b] }, cap, ranges) {
      const { lo, hi } = ranges.of(b);
      return [lo > 0 ? Math.ceil(Math.max(cap, 1) * hi) + 1 : Infinity, Infinity];
    },
    code: checkedCode(({ a, b, right, checked }) => (holds(right, 0) ? checked("divide", a, b) : infix(a, "/", b))),
  },
  modulo: {
    evaluate: modulo,
    isTotal: ({ args: [, { value }] }) => typeof value === "number" && value !== 0,
    range: ({ type, args }, ranges) => intervals.remainder(ranges.of(args[1]), type === "int"),
    code: checkedCode(({ a, b, left, right, checked }, { type }) =>
      type === "int" && left.lo >= 0 && right.lo > 0 ? infix(a, "%", b) : checked("modulo", a, b),
    ),
  },
  min: extremum("min", DOWN),
  max: extremum("max", UP),
};

function extremum(op: "min" | "max", toward: number): Binary {
  const pick = Math[op];
  return {
    evaluate: pick,
    isTotal: always,
    range: fromOperands(([a, b]) => interval(pick(a.lo, b.lo), pick(a.hi, b.hi))),
    directions: () => [UP, UP],
    movement({ args }, of, ranges) {
      const [first, second] = args.map((arg) => of(arg, ranges));
      return ((first | second) & toward) | (first & second);
    },
    gain({ args }, of) {
      const [first, second] = args.map(of);
      if (first && second) return arithmetic(op, first, second);
      return toward === UP ? (first ?? second) : undefined;
    },
    caps: (_, cap) => [cap, cap],
    code: ({ args }, writer) => invoke(primary(`Math.${op}`), ...args.map(writer.of)),
  };
}

const rebuild: Operator["rebuild"] = ([a, b], { op }) => arithmetic(op as Arithmetic, a, b);
const binaries = Object.entries(BINARY).map(([op, operator]): [string, Operator] => [
  op,
  { rebuild, ...operator, ...(isDecimalOperation(op) && onFixedDecimals(op, operator)) },
]);

function isDecimalOperation(op: string): op is DecimalOperation {
  return op === "add" || op === "subtract" || op === "multiply" || op === "modulo";
}

/** The value of an operation on two numbers. Where both are decimals, it is the double nearest to the exact one. */
export function decimalResult(op: Arithmetic, a: number, b: number): number {
  const { evaluate } = BINARY[op];
  return isDecimalOperation(op) ? onDecimals(op, evaluate, a, b) : evaluate(a, b);
}

/** Arithmetic on real parameters and constants alone is done on the decimals that they stand for, once for each query. */
function onFixedDecimals(op: DecimalOperation, { range, code }: Operator): Pick<Operator, "range" | "code"> {
  const isFixedReal = (expr: Expr): boolean => expr.type === "real" && isQueryConstant(expr);
  // The exact result may lie a rounding error beyond that of doubles, but never beyond a whole number.
  const outward = (end: number, sign: number, size: number): number =>
    Number.isFinite(end) && Number.isFinite(size)
      ? sign * Math.min(Math.ceil(sign * end), sign * end + size * 2 ** -50)
      : end;
  return {
    range(expr, ranges) {
      const { lo, hi } = range?.(expr, ranges) ?? intervals.EVERYTHING;
      if (!isFixedReal(expr)) return interval(lo, hi);
      const ends = [lo, hi, ...expr.args.flatMap((arg) => Object.values(ranges.of(arg)))].filter(Number.isFinite);
      const size = Math.max(0, ...ends.map(Math.abs));
      return interval(outward(lo, -1, size), outward(hi, 1, size));
    },
    code(expr, writer, ranges) {
      const plain = (code as NonNullable<Operator["code"]>)(expr, writer, ranges);
      if (!isFixedReal(expr)) return plain;
      return writer.lazily(
        expr,
        invoke(writer.helper("onDecimals"), primary(`"${op}"`), ...expr.args.map(writer.of), plain),
      );
    },
  };
}

export const ARITHMETIC: Family<ArithmeticOp> = {
  ...(Object.fromEntries(binaries) as Family<Arithmetic>),
  negate: {
    rebuild: ([a]) => negate(a),
    range: fromOperands(([a]) => negated(a)),
    directions: () => [DOWN],
    code: ({ args: [a] }, writer) => infix(literal(0), "-", writer.of(a)),
  },
};

const node = nodeMaker(ARITHMETIC);

export function widerType(a: Expr, b: Expr): Type {
  return a.type === "real" ? a.type : b.type;
}

export function negate(operand: Expr): Expr {
  if (typeof operand.value === "number") return constant(operand.type, 0 - operand.value);
  return operand.op === "negate" ? operand.args[0] : node("negate", operand.type, [operand]);
}

export function arithmetic(op: Arithmetic, a: Expr, b: Expr): Expr {
  const { identity, commutes, type = widerType(a, b) } = BINARY[op];
  if (typeof a.value === "number" && typeof b.value === "number") {
    const value = type === "real" ? decimalResult(op, a.value, b.value) : BINARY[op].evaluate(a.value, b.value);
    // Faults are left for the query that meets them to report.
    const isExact = type === "int" ? Number.isSafeInteger(value) : Number.isFinite(value);
    const isInfinite = Math.abs(value) === Infinity && op !== "divide" && ![a.value, b.value].every(Number.isFinite);
    if (isExact || isInfinite) return constant(type, value);
  }
  if (identity !== undefined && is(b, identity) && a.type === type) return a;
  if (identity !== undefined && is(a, identity) && b.type === type && commutes) return b;
  return node(op, type, [a, b]);
}

export const add = (a: Expr, b: Expr): Expr => arithmetic("add", a, b);
export const multiply = (a: Expr, b: Expr): Expr => arithmetic("multiply", a, b);

/** The direction in which multiplying by the factor can move a value. */
function scaling(value: Expr, factor: Expr, ranges: KnownRanges): number {
  const [{ lo, hi }, range] = [ranges.of(value), ranges.of(factor)];
  const outward = range.lo >= 1 ? UP : isWithin(range, interval(0, 1)) ? DOWN : BOTH;
  return lo >= 0 ? outward : hi <= 0 ? flipped(outward) : BOTH;
}

/** The cap for a value that may yet fall by `fall`; reals get room for rounding. */
function shiftedCap(cap: number, fall: number, type: Type): number {
  return fall <= 0 ? cap : fall === Infinity ? fall : cap + Math.ceil(fall) + (type === "real" ? 1 : 0);
}

function scaledCap(cap: number, factor: Expr, ranges: KnownRanges): number {
  const { lo } = ranges.of(factor);
  if (lo >= 1 || (lo >= 0 && factor.type === "int")) return Math.max(cap, 1);
  return lo > 0 ? Math.ceil(Math.max(cap, 1) / lo) + 1 : Infinity;
}
