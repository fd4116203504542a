// Families for patterns, turns and time, each mixed with stops and budgets.
import { allOf, budget, penalty, plainSum, stop } from "./families.js";
import { amount, AT_VERTEX, COMPARISONS, localTest, localText, NOWHERE, ON_EDGE, ON_PAIR } from "./local-terms.js";
import { explodingPattern, pattern } from "./patterns.js";
import { binary, call, choice, constant, e, edgeColumn, idOf, not, parameter, prev } from "./terms.js";
import { term, v, vertexColumn } from "./terms.js";
import { WORDS } from "./worlds.js";

const TRUTHS = ["true", "false"];
const DIGITS = ["0", "1", "2", "3"];

/** An expression and labels that it may give. The first of them is a plain word. */
function labelling(d) {
  return d.oneOf(
    () => [edgeColumn(e, "mode"), WORDS],
    () => [vertexColumn(v, "kind"), ["atm", "walk", "home", "unheard of"]],
    () => [edgeColumn(e, "toll"), DIGITS],
    () => [localTest(d, d.pick(ON_PAIR, ON_EDGE, AT_VERTEX)), TRUTHS],
    () => [localText(d, d.pick(ON_EDGE, ON_PAIR)), [...WORDS, "atm"]],
    () => [amount(d, d.pick(ON_EDGE, ON_PAIR), d.oneIn(2)), [...DIGITS, "0.5"]],
    () => [idOf(v), d.world.vertices.slice(0, 4).map(({ id }) => String(id))],
    () => [binary(edgeColumn(e, "mode"), "==", edgeColumn(prev, "mode")), TRUTHS],
  );
}

function matching(d, makePattern = pattern) {
  const [item, labels] = labelling(d);
  return d.matches(item, makePattern(d, labels));
}

const extras = (d) => d.several(0, 2, () => d.pick(stop, budget)(d));

export function patterns(d) {
  const part = () => (d.oneIn(3) ? not(matching(d)) : matching(d));
  const condition = d.oneOf(
    () => matching(d),
    () => binary(part(), "&&", part()),
    () => not(matching(d)),
    () => binary(part(), "||", d.pick(part, stop, budget)(d)),
  );
  const objective = d.oneIn(6) ? binary(plainSum(d), "+", choice(part(), penalty(d), constant(0))) : plainSum(d);
  return { objective, condition: allOf([condition, ...extras(d)]) };
}

export function explodingPatterns(d) {
  const others = d.several(0, 1, () => d.pick(stop, budget, matching)(d));
  return { objective: plainSum(d), condition: allOf([matching(d, explodingPattern), ...others]) };
}

/** From the cross and dot products, to well within what tells two directions of the lattice apart. */
const angle = call("angle", [prev, e], ({ prev, e, vertices }) => {
  if (e.target === prev.source && e.target !== e.source) return 180;
  const [a, b] = [prev, e].map(({ source, target }) => ({
    x: vertices[target].lon - vertices[source].lon,
    y: vertices[target].lat - vertices[source].lat,
  }));
  const [rightward, onward] = [a.y * b.x - a.x * b.y, a.x * b.x + a.y * b.y];
  if (rightward === 0) return onward < 0 ? 180 : 0;
  return Number(((Math.atan2(rightward, onward) * 180) / Math.PI).toFixed(4));
});

function turnColumn({ world }, name, absent) {
  const print = (names) => `turn(${names.prev}, ${names.e}).${name}`;
  return term([prev, e], print, (at) => world.turnAt(at.prev, at.e)?.[name] ?? absent);
}

export function turning(d) {
  const hasTable = d.world.turns.length > 0;
  const test = () =>
    d.oneOf(
      () => binary(angle, d.pick(...COMPARISONS), constant(d.pick(-45, 0, 30, 90, 180))),
      hasTable && (() => binary(turnColumn(d, "sign", ""), d.pick("==", "!="), constant(d.pick("stop", "")))),
      hasTable && (() => binary(turnColumn(d, "delay", 0), ">", parameter("k"))),
    );
  const readsBans = hasTable && d.oneIn(6);
  const banned = turnColumn(d, "banned", false);
  const surcharge = d.oneOf(
    () => constant(0),
    () => binary(penalty(d), "*", d.fold("count", test())),
    hasTable && (() => d.fold("sum", turnColumn(d, "delay", 0))),
  );
  const limits = d.several(0, 1, () =>
    d.oneOf(
      () => binary(d.fold("count", test()), "<=", parameter("k")),
      () => d.fold(d.pick("all", "any"), test()),
      () => d.matches(test(), pattern(d, TRUTHS)),
      () => matching(d),
    ),
  );
  const objective = binary(plainSum(d), "+", readsBans ? d.fold("count", banned) : surcharge);
  const unspoken = readsBans ? undefined : d.fold("all", not(banned));
  return { objective, condition: allOf([...limits, ...extras(d)]), unspoken };
}

/** The best of leaving at once and waiting for each later point. */
function earliestArrival(profile, ready) {
  const points = profile.split(" ").map((point) => point.split(":").map(Number));
  const later = points.filter(([time]) => time > ready);
  const [t0, d0] = points.findLast(([time]) => time <= ready) ?? later[0];
  const [t1, d1] = later[0] ?? points.at(-1);
  const now = t0 === t1 ? d0 : d0 + ((d1 - d0) * (ready - t0)) / (t1 - t0);
  return Math.min(ready + now, ...later.map(([time, duration]) => time + duration));
}

export function arrival(time) {
  const profile = edgeColumn(e, "profile");
  return call("arrival", [profile, time], (at) => earliestArrival(profile.value(at), time.value(at)));
}

export function timed(d) {
  const clock = d.recursive("real", amount(d, NOWHERE, true), (self) =>
    d.oneOf(
      () => arrival(self),
      () => arrival(binary(self, "+", amount(d, ON_EDGE))),
      () => choice(localTest(d, ON_EDGE), arrival(self), binary(self, "+", edgeColumn(e, "time"))),
    ),
  );
  const isObjective = !d.oneIn(3);
  const deadline = binary(clock, d.pick("<=", "<"), binary(parameter("limit"), "+", constant(d.integer(0, 12))));
  const conditions = [...(isObjective && !d.oneIn(4) ? [] : [deadline]), ...d.several(0, 1, () => matching(d))];
  return { objective: isObjective ? clock : plainSum(d), condition: allOf([...conditions, ...extras(d)]) };
}

/** Large costs under a limit that binds. */
export function roughBudgets(d) {
  const limit = binary(
    d.fold("sum", edgeColumn(e, "price")),
    "<=",
    d.pick(parameter("limit"), constant(9), binary(parameter("limit"), "+", constant(3))),
  );
  const others = d.several(0, 1, () => d.pick(matching, matching, stop, budget)(d));
  return {
    objective: d.fold("sum", edgeColumn(e, d.pick("far", "far", "wide"))),
    condition: allOf([limit, ...others]),
  };
}
