// Random terms that depend on the path, within the rules of opq-spec(5). `functions` are those they may call.
import { amount, AT_VERTEX, COMPARISONS, equality, localTest, localText, localVertex } from "./local-terms.js";
import { logical, ON_EDGE, ON_PAIR, signedAmount, threshold, weight } from "./local-terms.js";
import { binary, choice, constant, e, edgeColumn, max, min } from "./terms.js";

export const foldScope = (d) => d.pick(ON_EDGE, AT_VERTEX, ON_EDGE, ON_PAIR);
const ofType = (functions, ...types) => functions.filter(({ type }) => types.includes(type));
const factor = (d) => d.pick(constant(2), edgeColumn(e, "toll"), binary(edgeColumn(e, "toll"), "+", constant(1)));

/** A real that is multiplied at each step, or grows too large to scale, is a double. */
const mayCompound = (d, real) => !real || d.world.admitsDoubles;

export function additiveFold(d, real = d.oneIn(3)) {
  return d.oneOf(
    () => d.fold("sum", amount(d, foldScope(d), real)),
    () => d.fold("count", localTest(d, foldScope(d))),
    () => d.fold("sum", amount(d, ON_EDGE, real)),
    () => d.hops(),
  );
}

function numberFold(d, real) {
  return d.oneOf(
    () => additiveFold(d, real),
    () => additiveFold(d, real),
    () => d.fold("largest", amount(d, foldScope(d), real)),
    mayCompound(d, real) && (() => d.marked("multiplies", d.fold("product", factor(d)))),
    d.mayFall && (() => d.marked("uncapped", d.fold("sum", signedAmount(d, foldScope(d))))),
    d.mayFall &&
      real &&
      d.world.admitsDoubles &&
      (() => d.marked("uncapped", d.fold("product", edgeColumn(e, "share")))),
    d.world.acyclic && (() => d.fold("sum", edgeColumn(e, "wide"))),
  );
}

function pathNumber(d, functions, scope, real, depth) {
  if (depth > 0 && d.oneIn(4)) {
    return changed(d, pathNumber(d, functions, scope, real, depth - 1), functions, scope, real, 0);
  }
  const numbers = ofType(functions, "int", real && "real");
  return numbers.length > 0 && !d.oneIn(8) ? d.pick(...numbers) : numberFold(d, real);
}

/** One more operation on a number. */
function changed(d, number, functions, scope, real, depth) {
  const local = () => amount(d, scope, real);
  const other = () => pathNumber(d, functions, scope, real, 0);
  // A real may be below 1, and then the other factor has no sound cap.
  const pathFactor = () => {
    const factor = pathNumber(d, functions, scope, false, 0);
    return real ? d.marked("uncapped", factor) : factor;
  };
  const again = () => (depth > 0 ? changed(d, number, functions, scope, real, depth - 1) : number);
  return d.oneOf(
    () => binary(number, "+", local()),
    () => binary(local(), "+", again()),
    () => binary(number, "+", choice(pathTest(d, functions, scope, 0), local(), constant(0))),
    () => choice(d.oneIn(2) ? pathTest(d, functions, scope, 0) : localTest(d, scope), again(), local()),
    () => d.pick(max, min)(again(), d.oneIn(2) ? constant(d.integer(0, 9)) : local()),
    () => d.pick(max, min)(again(), other()),
    mayCompound(d, real) && (() => d.marked("multiplies", binary(again(), "+", other()))),
    mayCompound(d, real) &&
      (() => d.marked("multiplies", binary(again(), "*", d.oneIn(3) ? pathFactor() : amount(d, scope)))),
    d.mayFall && (() => d.marked("uncapped", binary(again(), "-", local()))),
    d.mayFall && (() => d.marked("uncapped", max(binary(again(), "-", local()), constant(0)))),
    d.mayFall && (() => d.marked("uncapped", binary(number, "+", signedAmount(d, scope)))),
  );
}

export function compared(d, number, scope) {
  const [operator, limit] = [d.pick(...COMPARISONS), threshold(d, scope)];
  return d.oneIn(4) ? binary(limit, operator, number) : binary(number, operator, limit);
}

function testOf(d, called, functions, scope) {
  if (called.type === "bool") return called;
  if (called.type === "int" || called.type === "real") return compared(d, called, scope);
  const local = () => (called.type === "text" ? localText : localVertex)(d, scope);
  return equality(d, called, d.oneIn(5) ? d.pick(...ofType(functions, called.type)) : local());
}

export function pathTest(d, functions, scope, depth) {
  if (depth > 0 && d.oneIn(2)) {
    const part = () => (d.oneIn(5) ? localTest(d, scope) : pathTest(d, functions, scope, depth - 1));
    return d.abbreviated(logical(d, part));
  }
  if (functions.length > 0 && !d.oneIn(4)) return testOf(d, d.pick(...functions), functions, scope);
  return d.oneOf(
    () => compared(d, pathNumber(d, functions, scope, d.oneIn(3), depth), scope),
    () => d.fold(d.pick("any", "all"), localTest(d, foldScope(d))),
    () => compared(d, pathNumber(d, functions, scope, d.oneIn(3), depth), scope),
    () =>
      compared(
        d,
        d.fold("smallest", d.oneIn(4) ? signedAmount(d, foldScope(d)) : amount(d, foldScope(d), true)),
        scope,
      ),
  );
}

function keptOrReplaced(d, self, functions, local) {
  const kept = () => d.pick(self, ...ofType(functions, self.type));
  const step = d.oneOf(
    () => local(d, ON_EDGE),
    kept,
    () => choice(localTest(d, ON_EDGE), local(d, ON_EDGE), kept()),
    () => choice(pathTest(d, functions, ON_EDGE, 0), kept(), local(d, ON_EDGE)),
  );
  return [local(d, AT_VERTEX), step];
}

function equations(d, self, functions) {
  if (self.type === "text") return keptOrReplaced(d, self, functions, localText);
  if (self.type === "vertex") return keptOrReplaced(d, self, functions, localVertex);
  if (self.type === "bool") {
    if (d.oneIn(3)) return keptOrReplaced(d, self, functions, localTest);
    const test = d.oneIn(2) ? localTest(d, ON_EDGE) : pathTest(d, functions, ON_EDGE, 1);
    return [localTest(d, AT_VERTEX), d.oneIn(4) ? test : binary(self, d.pick("||", "&&", "!="), test)];
  }
  const real = self.type === "real";
  const carried = d.oneIn(5) ? pathNumber(d, functions, ON_EDGE, real, 0) : self;
  return [startingAmount(d, real), changed(d, carried, functions, ON_EDGE, real, 1)];
}

const startingAmount = (d, real) => (d.oneIn(2) ? amount(d, AT_VERTEX, real) : constant(0));

/** Functions of all types that call one another, and also the `others`. */
export function mutualFunctions(d, least, most, others = []) {
  const functions = d.several(least, most, () =>
    d.declare(d.pick("int", "bool", "int", "real", "bool", "text", "vertex")),
  );
  for (const self of functions) d.define(self, ...equations(d, self, [...functions, ...others]));
  return functions;
}

/** Defines `self` as an objective, which reads other functions only in conditions. Unless `additive`, it may fall. */
export function defineObjective(d, self, functions, additive) {
  const real = self.type === "real";
  const added = () => weight(d, ON_EDGE, real);
  const test = () => pathTest(d, functions, ON_EDGE, 1);
  const grown = () =>
    binary(self, "+", functions.length > 0 && d.oneIn(2) ? choice(test(), added(), added()) : added());
  if (additive) return d.define(self, startingAmount(d, real), grown());
  const step = d.oneOf(
    () => choice(test(), grown(), grown()),
    () => max(grown(), added()),
    () => max(self, added()),
    () => min(grown(), binary(added(), "+", constant(d.integer(0, 9)))),
    () => min(self, added()),
    () => choice(d.oneIn(2) ? test() : localTest(d, ON_EDGE), added(), grown()),
    mayCompound(d, real) &&
      (() => d.marked("multiplies", binary(binary(self, "*", factor(d)), "+", amount(d, ON_EDGE, real)))),
    d.mayFall && (() => d.marked("uncapped", max(binary(grown(), "-", amount(d, ON_EDGE)), constant(0)))),
  );
  return d.define(self, binary(startingAmount(d, real), "+", constant(d.integer(0, 9))), step);
}

export function objectiveFold(d) {
  const item = () => weight(d, foldScope(d), d.oneIn(3));
  return d.oneOf(
    () => d.fold("sum", item()),
    () => additiveFold(d),
    () => d.fold(d.pick("largest", "smallest"), item()),
    () => d.marked("multiplies", d.fold("product", factor(d))),
  );
}
