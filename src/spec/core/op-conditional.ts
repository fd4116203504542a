// `if`, the one operator whose operands are read under a condition.
import { conditional } from "./code.js";
import type { Expr } from "./core.js";
import { BOTH, UP } from "./direction.js";
import { hull, type Interval } from "./interval.js";
import { arithmetic, widerType } from "./op-arithmetic.js";
import { and, not, or } from "./op-logic.js";
import { always, type Family, type KnownRanges, nodeMaker } from "./operator.js";

/** Narrowing by a condition bounds it twice more, so the time triples with each `if` inside a condition. */
const MAX_NARROWED_NESTING = 3;

export const CONDITIONAL: Family<"if"> = {
  if: {
    rebuild: ([a, b, c]) => choose(a, b, c),
    isTotal: always,
    range: rangeOfChoice,
    directions: () => [BOTH, UP, UP],
    relax({ type, args: [condition, ...branches] }, side, { bound, isKnown }) {
      const [whenTrue, whenFalse] = branches.map((branch) => bound(branch, side));
      if (isKnown(condition)) return choose(condition, whenTrue, whenFalse);
      const either =
        type === "bool"
          ? (side === "lo" ? and : or)(whenTrue, whenFalse)
          : arithmetic(side === "lo" ? "min" : "max", whenTrue, whenFalse);
      return choose(bound(condition, "lo"), whenTrue, choose(bound(condition, "hi"), either, whenFalse));
    },
    movement: ({ args: [a, b, c] }, of, ranges) => of(b, ranges.given(a)) | of(c, ranges.given(not(a))),
    gain({ args: [condition, ...branches] }, of) {
      const [first, second] = branches.map(of);
      return first && second && choose(condition, first, second);
    },
    caps: (_, cap) => [cap, cap, cap],
    code: ({ args: [a, b, c] }, writer) => conditional(writer.of(a), writer.of(b), writer.of(c)),
  },
};

const node = nodeMaker(CONDITIONAL);

export function choose(condition: Expr, whenTrue: Expr, whenFalse: Expr): Expr {
  if (condition.op === "constant") return condition.value ? whenTrue : whenFalse;
  if (whenTrue.key === whenFalse.key) return whenTrue;
  if (whenTrue.type === "bool" && whenTrue.op === "constant") {
    return whenTrue.value ? or(condition, whenFalse) : and(not(condition), whenFalse);
  }
  if (whenFalse.type === "bool" && whenFalse.op === "constant") {
    return whenFalse.value ? or(not(condition), whenTrue) : and(condition, whenTrue);
  }
  return node("if", widerType(whenTrue, whenFalse), [condition, whenTrue, whenFalse]);
}

function conditionNesting({ op, args }: Expr): number {
  return args.reduce((most, arg, i) => Math.max(most, conditionNesting(arg) + (op === "if" && i === 0 ? 1 : 0)), 0);
}

function rangeOfChoice({ args: [condition, whenTrue, whenFalse] }: Expr, ranges: KnownRanges): Interval {
  const { lo, hi } = ranges.of(condition);
  if (lo === hi) return ranges.of(lo ? whenTrue : whenFalse);
  if (conditionNesting(condition) > MAX_NARROWED_NESTING) return hull(ranges.of(whenTrue), ranges.of(whenFalse));
  const branch = (value: Expr, when: () => Expr): Interval =>
    (value.op === "constant" ? ranges : ranges.given(when())).of(value);
  return hull(
    branch(whenTrue, () => condition),
    branch(whenFalse, () => not(condition)),
  );
}
