// Random goals. An objective is `{term, sign}`, with a sign of -1 if it is maximized. It is `steady` if a cycle that
// improves it once improves every path through it on every lap. Its printed value is its true one over `scale`.
import { allOf, stop } from "./families.js";
import { amount, AT_VERTEX, localTest, ON_EDGE, ON_PAIR, signedAmount } from "./local-terms.js";
import { foldScope } from "./path-terms.js";
import { pattern } from "./patterns.js";
import { binary, choice, constant, e, edgeColumn, max, min, not, parameter, source, v, vertexColumn } from "./terms.js";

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
      () => (d.oneIn(5) ? not(stop(d)) : stop(d)),
      () => d.fold("all", localTest(d, d.pick(ON_EDGE, AT_VERTEX, ON_PAIR))),
      () => d.matches(column(d, "mode"), pattern(d, ["walk", "bus"])),
    );
  const parts = d.several(0, most, one);
  return parts.length === 2 && d.oneIn(4) ? binary(parts[0], "||", parts[1]) : allOf(parts);
}

/** A family whose objectives come from the given makers. */
export const goalsOf =
  (makers, { least = 1, most = least, isPareto = false } = {}) =>
  (d) => ({ goals: d.several(least, most, () => d.pick(...makers)(d)), isPareto, condition: conditions(d) });
