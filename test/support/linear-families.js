// Linear arithmetic on additive functions. It is exact only in worlds of decimals, where nothing is divided locally.
import { allOf, budget, plainSum, stop } from "./families.js";
import { amount, AT_VERTEX, COMPARISONS, localTest, NOWHERE, ON_EDGE, threshold } from "./local-terms.js";
import { additiveFold } from "./path-terms.js";
import { binary, choice, constant, e, edgeColumn, negated, not, parameter } from "./terms.js";

function additive(d, real = d.oneIn(2)) {
  return d.oneOf(
    () => d.fold("sum", edgeColumn(e, real ? d.pick("length", "fare") : d.pick("time", "toll"))),
    () => additiveFold(d, real),
    () => d.fold("count", localTest(d, ON_EDGE)),
    () =>
      d.recursive(real ? "real" : "int", amount(d, AT_VERTEX, real, 0), (self) =>
        binary(self, "+", amount(d, ON_EDGE, real)),
      ),
  );
}

const divided = (d, number) => binary(number, "/", constant(d.pick(60, 7, 3, 10, 2.5)));

function multiple(d) {
  return d.oneOf(
    () => additive(d),
    () => additive(d),
    () => binary(constant(d.pick(0.7, 2, 1.1)), "*", additive(d)),
    () => binary(additive(d), "*", parameter(d.pick("k", "shift"))),
    () => binary(parameter("rate"), "*", additive(d, false)),
  );
}

const part = (d) => (d.oneIn(4) ? divided(d, multiple(d)) : multiple(d));

/** May fall along a path. */
export function linearForm(d) {
  return d.oneOf(
    () => binary(part(d), "-", part(d)),
    () => negated(part(d)),
    () => divided(d, binary(multiple(d), d.pick("-", "+"), multiple(d))),
    () => binary(amount(d, NOWHERE, true, 0), "-", part(d)),
    () => binary(binary(part(d), "+", part(d)), "-", binary(part(d), "-", amount(d, NOWHERE, true, 0))),
    () => binary(multiple(d), "/", constant(-3)),
  );
}

/** Never falls. */
export function quotient(d) {
  return d.oneOf(
    () => divided(d, additive(d)),
    () => binary(divided(d, additive(d)), "+", d.oneIn(2) ? divided(d, additive(d)) : additive(d)),
    () => divided(d, binary(additive(d), "+", amount(d, NOWHERE, true, 0))),
  );
}

function quotientLimit(d) {
  const limit = d.pick(constant(d.pick(0.1, 0.05, 0.3, 1, 2)), parameter("rate"), parameter("near"));
  return binary(divided(d, additive(d)), d.pick("<=", ...COMPARISONS), limit);
}

function remainderTest(d) {
  const whole = () => additive(d, false);
  const [dividend, divisor] = d.oneOf(
    () => [d.hops(), constant(2)],
    () => [whole(), d.pick(constant(3), constant(-3), binary(parameter("k"), "+", constant(1)))],
    () => [binary(whole(), d.pick("-", "+"), d.oneIn(2) ? whole() : parameter("shift")), constant(d.integer(2, 4))],
    () => [d.fold("sum", edgeColumn(e, d.pick("length", "slope"))), constant(d.world.grains(3))],
  );
  return binary(binary(dividend, "%", divisor), d.pick("==", "!=", "<="), constant(d.pick(0, 1, d.world.grains(1))));
}

function comparison(d) {
  const count = () => d.fold("count", localTest(d, ON_EDGE));
  const [left, right] = d.oneOf(
    () => [count(), count()],
    () => [additive(d), binary(constant(0.7), "*", additive(d))],
    () => [part(d), binary(part(d), d.pick("+", "-"), amount(d, NOWHERE, true, 0))],
    () => [linearForm(d), threshold(d, NOWHERE)],
  );
  return d.marked("uncapped", binary(left, d.pick(...COMPARISONS), right));
}

const linearTest = (d) => d.pick(comparison, remainderTest, quotientLimit)(d);
const andOthers = (d, test) =>
  allOf([d.oneIn(6) ? not(test) : test, ...d.several(0, 1, () => d.pick(stop, budget)(d))]);

function inSteps(d) {
  const test = linearTest(d);
  if (d.oneIn(2)) {
    const added = choice(test, amount(d, ON_EDGE), edgeColumn(e, "time"));
    return { objective: d.recursive("int", constant(0), (self) => binary(self, "+", added)) };
  }
  const isAlways = d.oneIn(2);
  const held = d.recursive("bool", constant(isAlways), (self) => binary(self, isAlways ? "&&" : "||", test));
  return { objective: plainSum(d), condition: held };
}

export const LINEAR_SHAPES = {
  quotients: (d) => ({ objective: quotient(d), condition: d.oneIn(3) ? undefined : andOthers(d, quotientLimit(d)) }),
  remainders: (d) => ({ objective: plainSum(d), condition: andOthers(d, remainderTest(d)) }),
  "totals compared with each other": (d) => ({ objective: plainSum(d), condition: andOthers(d, comparison(d)) }),
  "linear tests in the step of a function": inSteps,
};
