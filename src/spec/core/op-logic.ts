// Operators that give a condition. Comparisons are here because negating one gives another.
import { type Code, type CodeWriter, infix, invoke, member, prefix } from "./code.js";
import { type Expr, isNumber, isQueryConstant, type LogicOp } from "./core.js";
import { BOTH, DOWN, UP } from "./direction.js";
import { EITHER, type Interval, interval, isEmpty, meet, NO, YES } from "./interval.js";
import { arithmetic } from "./op-arithmetic.js";
import { vertexWithId } from "./op-graph.js";
import { bool, is, TRUE } from "./op-leaves.js";
import {
  always,
  type Fact,
  type Family,
  fromOperands,
  type KnownRanges,
  nodeMaker,
  type Operator,
} from "./operator.js";

/** A cap must lie above its bound, and adding 1 does nothing to one that is huge or infinite. */
const LOWEST_CAP = -(2 ** 48);

export const LOGIC: Family<LogicOp> = {
  not: {
    rebuild: ([a]) => not(a),
    isTotal: always,
    range: fromOperands(([a]) => interval(1 - a.hi, 1 - a.lo)),
    implies: ({ args: [a] }) => [[a, NO]],
    directions: () => [DOWN],
    code: ({ args: [a] }, writer) => (a.op === "equal" ? equality(a, "!==", writer) : prefix("!", writer.of(a))),
  },
  and: connective(and, Math.min, "&&"),
  or: connective(or, Math.max, "||"),
  less: ordering("less", "<", (a, b) => verdict(a.hi < b.lo, a.lo >= b.hi)),
  atMost: ordering("atMost", "<=", (a, b) => verdict(a.hi <= b.lo, a.lo > b.hi)),
  equal: {
    ...comparison((a, b) => verdict(a.lo === b.hi && a.hi === b.lo, isEmpty(meet(a, b)))),
    rebuild: ([a, b]) => equal(a, b),
    code: (expr, writer) => equality(expr, "===", writer),
  },
  /** Whether a vertex, or the number of an edge, is in a set. */
  in: {
    isTotal: always,
    code({ args: [item, set] }, writer) {
      const filtered = invoke(writer.helper("filtered"), writer.of(set));
      const members =
        set.op === "parameter" ? writer.fixed(set, "members", `members ${set.key}`, filtered) : writer.of(set);
      return invoke(member(members, "has"), writer.of(item));
    },
  },
};

const node = nodeMaker(LOGIC);

export function not(operand: Expr): Expr {
  const [a, b] = operand.args;
  switch (operand.op) {
    case "constant":
      return bool(!operand.value);
    case "not":
      return a;
    case "and":
      return or(not(a), not(b));
    case "or":
      return and(not(a), not(b));
    case "less":
      return compare("atMost", b, a);
    case "atMost":
      return compare("less", b, a);
    default:
      return node("not", "bool", [operand]);
  }
}

export function and(a: Expr, b: Expr): Expr {
  if (is(a, true) || is(b, false)) return b;
  return is(b, true) || is(a, false) || a.key === b.key ? a : node("and", "bool", [a, b]);
}

export function or(a: Expr, b: Expr): Expr {
  if (is(a, false) || is(b, true)) return b;
  return is(b, false) || is(a, true) || a.key === b.key ? a : node("or", "bool", [a, b]);
}

export function allOf(conditions: readonly Expr[]): Expr {
  return conditions.reduce(and, TRUE);
}

export function compare(op: "less" | "atMost", a: Expr, b: Expr): Expr {
  if (typeof a.value !== "number" || typeof b.value !== "number") return node(op, "bool", [a, b]);
  return bool(op === "less" ? a.value < b.value : a.value <= b.value);
}

/** Puts the side that is fixed for the query last, and compares vertices rather than their ids. */
export function equal(a: Expr, b: Expr): Expr {
  if (a.op === "constant" && b.op === "constant") return bool(a.value === b.value);
  if (a.op === "constant" || (isQueryConstant(a) && !isQueryConstant(b))) return equal(b, a);
  if (b.op === "constant" && b.type === "bool") return b.value ? a : not(a);
  if (a.op === "id" && b.op === "id") return equal(a.args[0], b.args[0]);
  if (a.op === "id" && isQueryConstant(b)) return equal(a.args[0], vertexWithId(b));
  return node("equal", "bool", [a, b]);
}

function connective(join: (a: Expr, b: Expr) => Expr, pick: (a: number, b: number) => number, sign: string): Operator {
  return {
    rebuild: ([a, b]) => join(a, b),
    isTotal: always,
    range: fromOperands(([a, b]) => interval(pick(a.lo, b.lo), pick(a.hi, b.hi))),
    directions: () => [UP, UP],
    code: ({ args: [a, b] }, writer) => infix(writer.of(a), sign, writer.of(b)),
  };
}

type Decision = (a: Interval, b: Interval) => Interval;

function verdict(isSure: boolean, isImpossible: boolean): Interval {
  return isSure ? YES : isImpossible ? NO : EITHER;
}

function ordering(op: "less" | "atMost", sign: string, decide: Decision): Operator {
  return {
    ...comparison(decide),
    rebuild: ([a, b]) => compare(op, a, b),
    directions: ({ args: [a] }) => (isNumber(a.type) ? [DOWN, UP] : [BOTH, BOTH]),
    code: ({ args: [a, b] }, writer) => infix(writer.of(a), sign, writer.of(b)),
  };
}

function comparison(decide: Decision): Omit<Operator, "code"> {
  return {
    isTotal: always,
    // Vertices are compared with ends that may be no vertex at all, so their range decides nothing.
    range: ({ args: [a, b] }, ranges) =>
      a.type === "bool" || isNumber(a.type) ? decide(ranges.of(a), ranges.of(b)) : EITHER,
    implies: (expr, ranges) => (isNumber(expr.args[0].type) ? narrowedSides(expr, ranges) : undefined),
    // `a < 5` needs a cap of 5 to be decided, and `a <= 5` a cap of 6.
    caps: ({ op, args }, _, ranges) =>
      args.map((_, i) => {
        if (!isNumber(args[0].type)) return Infinity;
        const { hi } = ranges.of(args[1 - i]);
        const includesBound = op === "equal" || (op === "atMost") === (i === 0);
        return Math.max(LOWEST_CAP, includesBound ? Math.floor(hi) + 1 : Math.ceil(hi));
      }),
  };
}

function narrowedSides(condition: Expr, ranges: KnownRanges): Fact[] {
  const { op, args } = condition;
  const [a, b] = args;
  const [left, right] = [ranges.of(a), ranges.of(b)];
  const gap = op === "less" && a.type === "int" && b.type === "int" ? 1 : 0;
  const narrowed = (expr: Expr, range: Interval): Fact => {
    return [expr, expr.type === "int" ? interval(Math.ceil(range.lo), Math.floor(range.hi)) : range];
  };
  const facts: Fact[] = [
    [condition, YES],
    narrowed(a, meet(left, op === "equal" ? right : interval(-Infinity, right.hi - gap))),
    narrowed(b, meet(right, op === "equal" ? left : interval(left.lo + gap, Infinity))),
  ];
  if (b.op !== "constant" && a.op !== "constant") facts.push([arithmetic("subtract", b, a), interval(gap, Infinity)]);
  return facts.filter(([expr, range]) => expr.op !== "constant" && !isEmpty(range));
}

/** Text from a column is compared by its code. */
function equality({ args: [a, b] }: Expr, sign: string, writer: CodeWriter): Code {
  const against = (left: Expr, right: Code): Code => infix(writer.of(left), sign, right);
  if (a.op === "decode" && b.op === "decode" && writer.columnName(a) === writer.columnName(b)) {
    return against(a.args[0], writer.of(b.args[0]));
  }
  if (a.op !== "decode" || !isQueryConstant(b)) return against(a, writer.of(b));
  const find = invoke(member(writer.column(a, "dictionary"), "find"), writer.of(b));
  return against(a.args[0], writer.fixed(b, "code", find.text, find));
}
