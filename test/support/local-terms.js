// Random terms that do not depend on the path.
//
// A scope lists the `edges` and `vertices` that a term may read. With `ends`, these include `$from` and `$to`.
import { WORDS } from "./worlds.js";
import { binary, choice, constant, e, edgeColumn, idOf, max, min, negated, not, orElse } from "./terms.js";
import { parameter, prev, source, target, v, vertexColumn } from "./terms.js";

export const COMPARISONS = ["<=", "<", ">=", ">", "==", "!="];

export const NOWHERE = { edges: [], vertices: [] };
export const AT_VERTEX = { edges: [], vertices: [v] };
export const ON_EDGE = { edges: [e], vertices: [v, source(e), target(e)] };
export const ON_PAIR = { edges: [prev, e], vertices: [v, source(prev), target(prev)] };

const ofEdge = (d, scope, ...columns) => edgeColumn(d.pick(...scope.edges), d.pick(...columns));
const ofVertex = (d, scope, ...columns) => vertexColumn(d.pick(...scope.vertices), d.pick(...columns));
const offers = (scope) => ({ edge: scope.edges.length > 0, vertex: scope.vertices.length > 0 });

export function namedVertex(d) {
  return parameter(d.readsEnds ? d.pick("from", "to", "via") : d.pick("via", "stop"));
}

export function localVertex(d, scope) {
  return offers(scope).vertex && !d.oneIn(4) ? d.pick(...scope.vertices) : namedVertex(d);
}

export function localText(d, scope) {
  const { edge, vertex } = offers(scope);
  return d.oneOf(
    edge && (() => ofEdge(d, scope, "mode")),
    vertex && (() => ofVertex(d, scope, "kind")),
    () => constant(d.pick(...WORDS, "atm", "unheard of")),
    () => parameter("word"),
    edge && (() => orElse(ofEdge(d, scope, "note"), constant("walk"))),
    vertex && d.world.textIds && (() => idOf(d.pick(...scope.vertices))),
  );
}

function simpleAmount(d, scope, real) {
  const { edge, vertex } = offers(scope);
  return d.oneOf(
    edge && (() => ofEdge(d, scope, "time", "toll")),
    edge && (() => ofEdge(d, scope, real ? "length" : "toll")),
    vertex && (() => ofVertex(d, scope, "wait")),
    () => constant(d.integer(0, 3)),
    () => parameter(real ? "rate" : "k"),
    edge && (() => orElse(ofEdge(d, scope, "fee"), d.pick(constant(0), constant(2), parameter("k")))),
    vertex && real && (() => orElse(ofVertex(d, scope, "rent"), constant(0.5))),
    vertex && !d.world.textIds && (() => binary(idOf(d.pick(...scope.vertices)), "%", constant(3))),
  );
}

/** A small number, never negative; an int unless `real`. */
export function amount(d, scope, real = false, depth = 1) {
  if (depth === 0 || !d.oneIn(3)) return simpleAmount(d, scope, real);
  const part = () => amount(d, scope, real, depth - 1);
  return d.abbreviated(
    d.oneOf(
      () => binary(part(), "+", part()),
      () => choice(localTest(d, scope, 0), part(), part()),
      () => d.pick(min, max)(part(), part()),
      () => binary(part(), "*", amount(d, scope, false, 0)),
      () => binary(signedAmount(d, scope), "%", constant(3)),
      () => max(signedAmount(d, scope), constant(0)),
      real && d.world.admitsDoubles && (() => binary(amount(d, scope, false, 0), "/", constant(d.pick(2, 4)))),
    ),
  );
}

export function signedAmount(d, scope) {
  return d.oneOf(
    offers(scope).edge && (() => ofEdge(d, scope, "climb")),
    () => parameter("shift"),
    () => binary(simpleAmount(d, scope), "-", simpleAmount(d, scope)),
    () => negated(simpleAmount(d, scope)),
  );
}

/** What an objective adds: an amount, or now and then a widely spread one. */
export function weight(d, scope, real) {
  if (!d.oneIn(5)) return amount(d, scope, real, 2);
  return d.oneOf(offers(scope).edge && (() => ofEdge(d, scope, "wide")), () =>
    choice(localTest(d, scope, 0), parameter("huge"), amount(d, scope, real)),
  );
}

/** What a number that depends on the path is compared with. */
export function threshold(d, scope) {
  // Several counters with large limits would multiply into more states than a quick test can visit.
  const large = () => ((d.readsLarge = true), parameter("large"));
  return d.oneOf(
    () => constant(d.integer(0, 9)),
    () => parameter("limit"),
    () => parameter("k"),
    !d.readsLarge && large,
    () => d.pick(parameter("rate"), constant(d.world.grains(d.pick(10, 3, 7))), parameter("shift"), constant(-1)),
    () => binary(parameter("limit"), d.pick("-", "+"), amount(d, scope, true, 0)),
    offers(scope).vertex && (() => ofVertex(d, scope, "closes", "opens")),
  );
}

export const equality = (d, left, right) => binary(left, d.pick("==", "!="), right);

/** Combines tests with the logical operators. */
export function logical(d, part) {
  return d.oneOf(
    () => binary(part(), "&&", part()),
    () => binary(part(), "||", part()),
    () => not(part()),
    () =>
      d.oneOf(
        () => equality(d, part(), part()),
        () => choice(part(), part(), part()),
      ),
  );
}

export function localTest(d, scope, depth = 1) {
  if (depth > 0 && d.oneIn(4)) return d.abbreviated(logical(d, () => localTest(d, scope, depth - 1)));
  const { edge, vertex } = offers(scope);
  const number = () => (d.oneIn(5) ? signedAmount(d, scope) : simpleAmount(d, scope, d.oneIn(3)));
  const set = (usual, other) =>
    d.oneIn(3) ? choice(localTest(d, scope, 0), parameter(usual), parameter(other)) : parameter(usual);
  return d.oneOf(
    edge && (() => ofEdge(d, scope, "lit")),
    vertex && (() => ofVertex(d, scope, "safe")),
    scope === ON_PAIR && (() => equality(d, edgeColumn(e, "mode"), edgeColumn(prev, "mode"))),
    () => binary(number(), d.pick(...COMPARISONS), number()),
    () => equality(d, localText(d, scope), localText(d, scope)),
    vertex && (() => equality(d, d.pick(...scope.vertices), localVertex(d, scope))),
    vertex && (() => binary(d.pick(...scope.vertices), "==", namedVertex(d))),
    vertex && (() => binary(d.pick(...scope.vertices), "in", set("stops", "others"))),
    edge && (() => binary(d.pick(...scope.edges), "in", set("avoid", "closed"))),
    () => d.pick(parameter("flag"), constant(true), constant(false)),
  );
}
