// Families whose state changes only at named vertices, in many wordings.
import { allOf, budget, plainSum } from "./families.js";
import { COMPARISONS, localTest, namedVertex, ON_EDGE } from "./local-terms.js";
import { binary, call, choice, constant, e, idOf, joined, not, parameter, target, v } from "./terms.js";

/** What is left of the list after a visit. */
const LEFT_AFTER = {
  visits: (left, vertex) => left.filter((stop) => stop !== vertex),
  visitsInOrder: (left, vertex) => (left[0] === vertex ? LEFT_AFTER.visitsInOrder(left.slice(1), vertex) : left),
};

export function visiting(d, name = d.pick("visits", "visitsInOrder"), list = d.pick("stops", "others")) {
  const slot = d.accumulators.length;
  d.accumulators.push({
    start: (at) => LEFT_AFTER[name]([...at.parameters[list]], at.v),
    step: (at) => LEFT_AFTER[name](at.x[slot], at.v),
  });
  return { ...call(name, [parameter(list)], (at) => at.x[slot].length === 0), mentions: new Set(["fold"]) };
}

function isAtStop(d, here = v) {
  return d.oneOf(
    () => binary(here, "==", namedVertex(d)),
    () => binary(idOf(here), "==", constant(d.pick(...d.world.vertices).id)),
    () => binary(namedVertex(d), "==", here),
    () => binary(here, "in", parameter("stops")),
  );
}

const is = (number, value) => binary(number, "==", constant(value));

/** Counts through some stops in turn. */
function counter(d) {
  const tests = d.several(1, 3, () => isAtStop(d, d.pick(v, v, target(e))));
  const chain = (link, last) => tests.reduceRight((rest, test, i) => link(test, i, rest), last);
  const stepOf = (self) =>
    d.oneOf(
      () => chain((test, i, rest) => choice(binary(is(self, i), "&&", test), constant(i + 1), rest), self),
      () =>
        chain(
          (test, i, rest) => choice(is(self, i), choice(test, constant(i + 1), constant(i)), rest),
          constant(tests.length),
        ),
      // Any stop out of turn undoes all.
      () => chain((test, i, rest) => choice(test, choice(is(self, i), constant(i + 1), constant(0)), rest), self),
    );
  return binary(d.recursive("int", constant(0), stepOf), d.pick("==", ">=", "==", "!="), constant(tests.length));
}

function countdown(d) {
  const next = (self) => choice(is(self, 2), parameter("via"), parameter("stop"));
  const isDue = (self) => binary(binary(self, ">", constant(0)), "&&", binary(v, "==", next(self)));
  return is(
    d.recursive("int", constant(2), (self) => choice(isDue(self), binary(self, "-", constant(1)), self)),
    0,
  );
}

const counted = (d) =>
  binary(d.fold("count", isAtStop(d)), d.pick(">=", ">=", ...COMPARISONS), constant(d.integer(1, 2)));

function summed(d) {
  const prizes = [1, 2].map((prize) => choice(isAtStop(d), constant(prize), constant(0)));
  return binary(d.fold("sum", joined("+", prizes)), d.pick("==", ">="), constant(3));
}

/** A bit for each stop, read by remainders. With bits so far apart, the remainders outgrow a word. */
function masked(d) {
  const bits = d.pick([1, 2], [1, 2 ** 12, 2 ** 13]);
  const isClear = (self, bit) => binary(binary(self, "%", constant(2 * bit)), "<", constant(bit));
  const gain = (self, bit) => choice(binary(isAtStop(d), "&&", isClear(self, bit)), constant(bit), constant(0));
  const mask = d.recursive("int", constant(0), (self) => joined("+", [self, ...bits.map((bit) => gain(self, bit))]));
  return is(
    mask,
    bits.reduce((a, b) => a + b),
  );
}

function staged(d) {
  const moves = (self, from, to, rest) => choice(binary(is(self, from), "&&", isAtStop(d)), constant(to), rest);
  return is(
    d.recursive("text", constant("out"), (self) => moves(self, "out", "in", moves(self, "in", "done", self))),
    "done",
  );
}

const toggled = (d) => d.recursive("bool", constant(false), (self) => binary(self, "!=", isAtStop(d)));
const flagged = (d) => d.fold("any", isAtStop(d));

function someStops(d) {
  const part = () =>
    d.pick(visiting, counter, counted, flagged, visiting, counter, countdown, summed, toggled, masked, staged)(d);
  return d.oneIn(8) ? binary(part(), "||", part()) : d.oneIn(12) ? not(part()) : part();
}

export const stopsAlone = (d) => ({ objective: plainSum(d), condition: allOf(d.several(1, 2, () => someStops(d))) });

export const stopsAndBudget = (d) => ({ objective: plainSum(d), condition: allOf([someStops(d), budget(d)]) });

/** More stops than bounds can go by way of, perhaps on edges that the query chooses. */
export function manyStops(d) {
  const stops = [
    visiting(d, "visits", "stops"),
    visiting(d, undefined, "others"),
    flagged(d),
    d.pick(flagged, counter)(d),
  ];
  const filters = d.several(0, 1, () =>
    d.fold("all", d.oneIn(2) ? not(binary(e, "in", parameter("closed"))) : localTest(d, ON_EDGE)),
  );
  return { objective: plainSum(d), condition: allOf([...stops, ...filters]) };
}
