// A family makes `{objective, condition}` in a Draft. The first ones have the shapes that invite a special search;
// the later ones roam the whole language.
import {
  amount,
  AT_VERTEX,
  localTest,
  namedVertex,
  NOWHERE,
  ON_EDGE,
  ON_PAIR,
  threshold,
  weight,
} from "./local-terms.js";
import { additiveFold, compared, defineObjective, mutualFunctions, objectiveFold, pathTest } from "./path-terms.js";
import { binary, choice, constant, e, edgeColumn, joined, max, min, not, parameter, v, vertexColumn } from "./terms.js";

export const allOf = (parts) => (parts.length > 0 ? joined("&&", parts) : undefined);
const travel = (d) => edgeColumn(e, d.pick("time", "length", "wide", "toll"));
export const plainSum = (d) => d.fold("sum", d.oneIn(3) ? weight(d, ON_EDGE, d.oneIn(2)) : travel(d));
export const penalty = (d) => d.pick(constant(3), parameter("k"), constant(1000), parameter("rate"), parameter("huge"));
const someCondition = (d, functions) => allOf(d.several(1, 2, () => pathTest(d, functions, NOWHERE, 2)));

function boarding(d) {
  const rides = localTest(d, ON_EDGE);
  return binary(rides, "&&", not(d.recursive("bool", constant(false), () => rides)));
}

function penalisedSum(d) {
  if (d.oneIn(2)) return binary(plainSum(d), "+", binary(penalty(d), "*", d.fold("count", localTest(d, ON_PAIR))));
  const extra = choice(boarding(d), penalty(d), constant(0));
  return d.recursive("real", constant(0), (self) => joined("+", [self, travel(d), extra]));
}

export function stop(d) {
  const here = d.oneIn(3) ? localTest(d, d.pick(AT_VERTEX, ON_EDGE)) : binary(v, "==", namedVertex(d));
  if (here.mentions.has("e") || !d.oneIn(3)) return d.fold("any", here);
  return d.recursive("bool", here, (self) => binary(self, "||", here));
}

function stopsInOrder(d) {
  const [first, second] = ["via", "stop"].map((name) => binary(v, "==", parameter(name)));
  const passed = d.fold("any", first);
  return d.recursive("bool", constant(false), (self) => binary(self, "||", binary(passed, "&&", second)));
}

function resource(d) {
  return d.oneOf(
    () => d.fold("sum", edgeColumn(e, d.pick("toll", "time", "length", d.world.acyclic ? "wide" : "toll"))),
    () => additiveFold(d),
    () => d.recursive("int", constant(0), (self) => binary(self, "+", choice(boarding(d), constant(1), constant(0)))),
  );
}

export const budget = (d) => binary(resource(d), d.pick("<=", "<"), threshold(d, NOWHERE));
const bindingLimit = (d) =>
  d.pick(parameter("limit"), parameter("k"), binary(parameter("k"), "+", constant(d.integer(2, 6))));

export function tradeOff(d) {
  const within = (total) => binary(total, d.pick("<=", "<"), bindingLimit(d));
  const others = d.several(0, 2, () =>
    d.oneOf(
      () => within(resource(d)),
      () => stop(d),
    ),
  );
  const [time, price] = ["time", "price"].map((name) => d.fold("sum", edgeColumn(e, name)));
  return { objective: time, condition: allOf([within(price), ...others]) };
}

const filter = (d) => d.fold("all", localTest(d, d.pick(ON_EDGE, AT_VERTEX, ON_PAIR)));

/** A flag that may be set on the empty path, by a parameter, and is then the only state that the search needs. */
export function flagAtStart(d) {
  const base = d.oneOf(
    () => binary(v, d.pick("==", "!="), parameter("via")),
    () => binary(v, "in", parameter("stops")),
    () => parameter("flag"),
    () => binary(vertexColumn(v, "wait"), "<", parameter("k")),
  );
  const flag = d.recursive("bool", base, (self) =>
    d.oneIn(3) ? binary(self, d.pick("||", "&&", "!="), localTest(d, ON_EDGE, 0)) : self,
  );
  const held = d.oneIn(4) ? not(flag) : flag;
  const cheap = () => d.fold("all", binary(edgeColumn(e, "toll"), "<=", constant(d.integer(0, 2))));
  const charged = (self) => joined("+", [self, travel(d), choice(held, constant(0), edgeColumn(e, "toll"))]);
  return d.oneOf(
    () => ({ objective: plainSum(d), condition: binary(held, "||", cheap()) }),
    () => ({ objective: plainSum(d), condition: binary(held, d.pick("||", "&&", "=="), d.pick(filter, stop)(d)) }),
    () => ({ objective: plainSum(d), condition: allOf([binary(held, "||", cheap()), d.pick(stop, budget)(d)]) }),
    () => ({ objective: d.recursive("real", constant(0), charged) }),
    () => ({ objective: binary(plainSum(d), "+", choice(held, constant(0), penalty(d))) }),
  );
}

function timeWindows(d) {
  const arrival = (clock) => binary(clock, "+", edgeColumn(e, "time"));
  const clock = d.recursive("int", amount(d, NOWHERE), (self) => max(arrival(self), vertexColumn(v, "opens")));
  const inTime = binary(arrival(clock), d.pick("<=", "<"), vertexColumn(v, "closes"));
  const punctual = d.recursive("bool", constant(true), (self) => binary(self, "&&", inTime));
  return {
    objective: d.oneIn(2) ? plainSum(d) : clock,
    condition: allOf([punctual, ...d.several(0, 1, () => stop(d))]),
  };
}

function battery(d) {
  const after = (charge) => binary(charge, "-", edgeColumn(e, "toll"));
  const capacity = parameter("limit");
  const charge = d.recursive("int", capacity, (self) =>
    min(binary(after(self), "+", vertexColumn(v, "wait")), capacity),
  );
  const alive = d.recursive("bool", constant(true), (self) =>
    binary(self, "&&", binary(after(charge), ">=", constant(0))),
  );
  return d.marked("uncapped", { objective: plainSum(d), condition: alive });
}

export function mixture(d) {
  const part = () => d.pick(stop, budget, filter, stopsInOrder, budget)(d);
  const either = () => (d.oneIn(6) ? binary(part(), "||", part()) : d.oneIn(10) ? not(part()) : part());
  return { objective: d.pick(plainSum, penalisedSum)(d), condition: allOf(d.several(1, 3, either)) };
}

function anyObjective(d, readsItself) {
  const objective = d.declare(d.pick("int", "real"));
  const functions = mutualFunctions(d, readsItself ? 0 : 1, readsItself ? 2 : 3, readsItself ? [objective] : []);
  const readable = readsItself ? [objective, ...functions] : functions;
  defineObjective(d, objective, readable, !d.oneIn(2));
  return { objective, condition: d.oneIn(6) ? undefined : someCondition(d, readable) };
}

function summedGoal(d) {
  const functions = mutualFunctions(d, 0, 2);
  const additive = () => (d.oneIn(3) ? defineObjective(d, d.declare("int"), functions, true) : additiveFold(d));
  // A real parameter counts as six decimals, and a product with more than nine is a double.
  const factor = () =>
    d.world.admitsDoubles ? amount(d, NOWHERE, d.oneIn(3), 0) : d.pick(constant(0.7), parameter("k"));
  const part = () =>
    d.oneOf(
      additive,
      () => binary(factor(), "*", additive()),
      () => choice(pathTest(d, functions, NOWHERE, 1), amount(d, NOWHERE), constant(d.integer(0, 9))),
      () => amount(d, NOWHERE),
    );
  const objective = joined("+", [additive(), ...d.several(1, 2, part)]);
  return { objective, condition: d.oneIn(2) ? pathTest(d, functions, NOWHERE, 1) : undefined };
}

function ownEnds(d) {
  d.readsEnds = true;
  const [atFrom, atTo] = ["from", "to"].map((name) => binary(v, "==", parameter(name)));
  const leaves = () => d.recursive("bool", atFrom, (self) => self);
  const arrives = () => d.recursive("bool", atTo, () => atTo);
  const ends = d.pick([leaves, arrives], [leaves], [arrives], []).map((make) => make());
  const { objective, condition } = d.oneOf(
    () => ({ objective: plainSum(d) }),
    () => mixture(d),
    () => anyObjective(d, false),
  );
  return {
    objective,
    condition:
      d.oneIn(5) && condition ? joined("||", [...ends, condition]) : allOf([...ends, condition].filter(Boolean)),
  };
}

function fallingValues(d) {
  d.mayFall = true;
  return d.oneOf(
    () => folds(d),
    () => anyObjective(d, d.oneIn(3)),
    () => battery(d),
  );
}

/** Every lap of a cycle may make a new state, so only the target's being found ends a search. */
function fallingTotal(d) {
  const item = d.pick(edgeColumn(e, "climb"), binary(edgeColumn(e, "toll"), "-", constant(2)));
  const total = d.marked("uncapped", d.fold("sum", item));
  return {
    objective: plainSum(d),
    condition: binary(total, d.pick("<=", ">="), d.pick(constant(0), parameter("shift"))),
  };
}

function folds(d) {
  return { objective: objectiveFold(d), condition: d.oneIn(6) ? undefined : someCondition(d, []) };
}

export const COMMON_SHAPES = {
  "plain sums": (d) => ({ objective: plainSum(d), condition: d.oneIn(3) ? filter(d) : undefined }),
  "transfer penalties": (d) => ({ objective: penalisedSum(d) }),
  "required stops": (d) => ({
    objective: plainSum(d),
    condition: allOf(d.several(1, 3, () => (d.oneIn(5) ? stopsInOrder(d) : stop(d)))),
  }),
  budgets: (d) => ({ objective: plainSum(d), condition: allOf(d.several(1, 3, () => budget(d))) }),
  "trades of time against price": tradeOff,
  "flags that a parameter sets at the start": flagAtStart,
  "mixtures of penalties, stops and budgets": mixture,
};

export const WHOLE_LANGUAGE = {
  "lower bounds and exact totals": (d) => {
    const total = resource(d);
    const bounds = d.several(1, 2, () => compared(d, total, NOWHERE));
    return { objective: plainSum(d), condition: allOf([...bounds, ...d.several(0, 1, () => budget(d))]) };
  },
  "time windows": timeWindows,
  folds,
  "mutually recursive functions": (d) => anyObjective(d, false),
  "objectives read in conditions": (d) => anyObjective(d, true),
  "goals that add up several parts": summedGoal,
  "specs that read $from and $to": ownEnds,
  "limits on totals that can fall": fallingTotal,
  "subtraction and negative values": fallingValues,
};
