// Families whose answers turn on the last digit of a decimal. Totals and limits are counts of the world's grain, so
// they often meet exactly.
import { allOf, stop } from "./families.js";
import { COMPARISONS, localTest, ON_EDGE } from "./local-terms.js";
import { binary, choice, constant, e, edgeColumn, max, min, orElse, parameter, v, vertexColumn } from "./terms.js";

const column = (d, ...names) => edgeColumn(e, d.pick(...names));
const grains = (d, least, most) => constant(d.world.grains(d.integer(least, most)));

/** Never negative. */
export function decimalAmount(d) {
  const cell = () => column(d, "length", "fare");
  if (!d.oneIn(3)) return cell();
  return d.oneOf(
    () => binary(cell(), "+", d.pick(grains(d, 0, 2), parameter("rate"))),
    () => binary(column(d, "toll"), "*", d.pick(grains(d, 1, 2), parameter("rate"))),
    () => binary(cell(), "*", d.pick(constant(0.7), constant(3), parameter("k"))),
    () => max(binary(cell(), "-", grains(d, 1, 3)), constant(0)),
    () => min(cell(), parameter("rate")),
    () => binary(binary(cell(), "+", column(d, "slope")), "%", grains(d, 2, 4)),
    () => choice(binary(binary(column(d, "length"), "+", column(d, "fare")), "<=", grains(d, 2, 9)), cell(), cell()),
    () => choice(localTest(d, ON_EDGE), cell(), grains(d, 0, 3)),
    () => orElse(vertexColumn(v, "rent"), grains(d, 0, 1)),
  );
}

export const decimalSum = (d) => d.fold("sum", decimalAmount(d));

/** `$near` may have any number of decimals, so it stands alone. */
export function decimalLimit(d) {
  return d.oneOf(
    () => parameter("most"),
    () => grains(d, 2, 12),
    () => parameter("near"),
    () => binary(parameter("most"), d.pick("-", "+"), grains(d, 1, 2)),
  );
}

function within(d, total, operator = d.pick("<=", "<")) {
  const flipped = { "<=": ">=", "<": ">" }[operator];
  return flipped && d.oneIn(4) ? binary(decimalLimit(d), flipped, total) : binary(total, operator, decimalLimit(d));
}

const objective = (d) => (d.oneIn(3) ? d.fold("sum", column(d, "time")) : decimalSum(d));

function countedDown(d) {
  const spent = column(d, "fare", "length");
  const left = d.recursive("real", parameter("most"), (self) => binary(self, "-", spent));
  return { objective: objective(d), condition: binary(left, d.pick(">=", ">"), d.pick(constant(0), grains(d, 1, 2))) };
}

function negativeDecimals(d) {
  const total = d.marked("uncapped", d.fold("sum", column(d, "slope")));
  const bound = d.pick(constant(0), grains(d, -3, 3), parameter("rate"));
  return { objective: objective(d), condition: binary(total, d.pick(...COMPARISONS), bound) };
}

export const DECIMAL_SHAPES = {
  "plain sums of decimals": (d) => ({ objective: decimalSum(d), condition: d.oneIn(3) ? stop(d) : undefined }),
  "decimal budgets": (d) => ({
    objective: objective(d),
    condition: allOf([...d.several(1, 2, () => within(d, decimalSum(d))), ...d.several(0, 1, () => stop(d))]),
  }),
  "decimal totals that must be met or passed": (d) => ({
    objective: objective(d),
    condition: within(d, decimalSum(d), d.pick("==", ">=", "==", ">", "!=")),
  }),
  "budgets counted down from a real parameter": countedDown,
  "totals of negative decimals": negativeDecimals,
};

/**
 * A sum of doubles that are sevenths or tenths but for rounding, so that equal totals differ in their last digits.
 * Its value is in whole units, `scale` to one.
 */
export function roundedSum(d) {
  const whole = column(d, "time", "toll");
  const [item, scale] = d.oneIn(2)
    ? [{ ...edgeColumn(e, "seventh"), value: edgeColumn(e, "time").value }, 7]
    : [{ ...binary(whole, "/", constant(10)), value: whole.value }, 10];
  return { term: d.fold("sum", item), scale };
}
