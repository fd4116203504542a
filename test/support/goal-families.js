// Random goals. An objective is `{term, sign}`, with a sign of -1 if it is maximized. It is `steady` if a cycle that
// improves it once improves every path through it on every lap. Its printed value is its true one over `scale`.
import { decimalAmount, decimalLimit, roundedSum } from "./decimal-families.js";
import { allOf, stop } from "./families.js";
import { linearForm, quotient } from "./linear-families.js";
import { amount, AT_VERTEX, localTest, ON_EDGE, ON_PAIR, signedAmount } from "./local-terms.js";
import { foldScope } from "./path-terms.js";
import { pattern } from "./patterns.js";
import {
  binary,
  choice,
  constant,
  e,
  edgeColumn,
  max,
  min,
  not,
  parameter,
  prev,
  source,
  v,
  vertexColumn,
} from "./terms.js";

const column = (d, ...names) => edgeColumn(e, d.pick(...names));
const anySign = (d) => d.pick(1, -1);
const steady = (term, sign) => ({ term, sign, steady: true });

/** Often negative, though no cycle is. */
const sloped = (d) =>
  binary(binary(column(d, "toll", "time"), "+", vertexColumn(source(e), "opens")), "-", vertexColumn(v, "opens"));

const signed = (d, scope = foldScope(d)) =>
  d.oneOf(
    () => sloped(d),
    () => binary(column(d, "time", "length"), "+", column(d, "climb")),
    () => binary(column(d, "time"), d.pick("+", "*"), parameter("shift")),
    () => binary(column(d, "time"), "-", constant(1)),
    () => signedAmount(d, scope),
  );

export const plain = (d) => steady(d.fold("sum", column(d, "time", "price", "toll", "length")), 1);
export const levelled = (d) => steady(d.fold("sum", sloped(d)), 1);
export const negative = (d) => steady(d.fold("sum", signed(d)), d.oneIn(5) ? -1 : 1);
export const longest = (d) =>
  steady(
    d.oneOf(
      () => d.fold("sum", amount(d, foldScope(d), d.oneIn(3))),
      () => d.fold("count", localTest(d, foldScope(d))),
      () => d.hops(),
    ),
    -1,
  );
export const widest = (d) => steady(d.fold("smallest", column(d, "time", "toll", "climb")), -1);
export const extreme = (d) => steady(d.fold(d.pick("largest", "smallest"), amount(d, foldScope(d), true)), anySign(d));
export const reliable = (d) => steady(d.fold("product", min(column(d, "share"), constant(1))), -1);
export const compounding = (d) => steady(d.fold("product", column(d, "share")), anySign(d));

export const decimal = (d) => steady(d.fold("sum", decimalAmount(d)), 1);
export const rounded = (d) => ({ ...roundedSum(d), sign: 1, steady: true });
export const divided = (d) => steady(quotient(d), 1);
export const linear = (d) => steady(linearForm(d), anySign(d));

/** Cycles of these often come to nothing, but not in doubles. */
export const signedDecimal = (d) =>
  steady(
    d.fold("sum", d.oneIn(2) ? column(d, "slope") : binary(column(d, "slope"), "+", column(d, "fare"))),
    anySign(d),
  );

/** Infinite on a path without edges, or through the cells of `width`. */
export function infinite(d) {
  if (d.oneIn(4)) {
    const fold = d.pick("sum", "largest");
    return steady(d.fold(fold, column(d, "width")), fold === "sum" ? 1 : anySign(d));
  }
  const least = d.fold("smallest", d.oneIn(4) ? edgeColumn(prev, "time") : column(d, "time", "width", "climb"));
  const term = d.oneOf(
    () => binary(least, d.pick("-", "+"), d.pick(constant(1), parameter("rate"))),
    () => binary(constant(d.pick(2, 0.7)), "*", least),
    () => binary(least, "/", constant(60)),
    () => least,
  );
  return steady(term, d.oneIn(4) ? 1 : -1);
}

export function wiped(d) {
  const factor = d.oneIn(2)
    ? column(d, "share")
    : binary(constant(1), "+", binary(column(d, "toll"), "%", constant(2)));
  return { term: d.fold("product", choice(localTest(d, ON_EDGE), factor, constant(0))), sign: anySign(d) };
}

export function tenths(d) {
  const slope = binary(vertexColumn(source(e), "opens"), "-", vertexColumn(v, "opens"));
  const whole = d.oneIn(3)
    ? column(d, "climb")
    : choice(binary(column(d, "time"), "==", constant(0)), constant(-9), slope);
  const item = { ...binary(whole, "/", constant(10)), value: whole.value };
  return { ...steady(d.fold("sum", item), 1), scale: 10 };
}

export function recursive(d) {
  const term = d.recursive("real", amount(d, AT_VERTEX), (self) => {
    const moved = binary(self, d.pick("+", "-"), d.oneIn(2) ? signed(d, ON_EDGE) : amount(d, ON_EDGE));
    return d.oneOf(
      () => max(moved, constant(d.integer(-9, 0))),
      () => min(moved, constant(d.integer(0, 9))),
      () => max(min(moved, constant(9)), signedAmount(d, ON_EDGE)),
      () => choice(localTest(d, ON_EDGE), moved, amount(d, ON_EDGE)),
      () => moved,
    );
  });
  return { term, sign: anySign(d) };
}

function decimalBudget(d) {
  const total = d.fold("sum", column(d, "fare", "length"));
  d.accumulators.at(-1).cap = d.world.grains(15);
  return binary(total, d.pick("<=", "<", "=="), decimalLimit(d));
}

/** Conditions with few states. */
export function conditions(d, most = 2) {
  const one = () =>
    d.oneOf(
      () =>
        binary(
          d.fold("sum", column(d, "toll", "price")),
          d.pick("<=", "<=", "==", ">="),
          parameter(d.pick("k", "limit")),
        ),
      () => decimalBudget(d),
      () => (d.oneIn(5) ? not(stop(d)) : stop(d)),
      () => d.fold("all", localTest(d, d.pick(ON_EDGE, AT_VERTEX, ON_PAIR))),
      () => d.matches(column(d, "mode"), pattern(d, ["walk", "bus"])),
    );
  const parts = d.several(0, most, one);
  return parts.length === 2 && d.oneIn(4) ? binary(parts[0], "||", parts[1]) : allOf(parts);
}

/** The condition bounds one of the objectives, perhaps from the side that the goal does not want. */
export const withBoundedObjective = (isPareto) => (d) => {
  const first = d.pick(plain, widest, reliable)(d);
  const item = column(d, "toll", "price");
  const goals = [first, steady(d.fold("sum", item), 1)];
  const goalSlots = d.accumulators.length;
  const bound = binary(d.fold("sum", item), d.pick(">=", ">=", "!=", "=="), parameter("limit"));
  return { goals, goalSlots, isPareto, condition: allOf([bound, conditions(d, 1)].filter(Boolean)) };
};

/** A family whose objectives come from the given makers. */
export const goalsOf =
  (makers, { least = 1, most = least, isPareto = false } = {}) =>
  (d) => {
    const goals = d.several(least, most, () => d.pick(...makers)(d));
    return { goals, goalSlots: d.accumulators.length, isPareto, condition: conditions(d) };
  };
