import { call, choose, compare, node, PREVIOUS, source, target, TRUE, ZERO } from "../core/build.js";
import type { Builtin, Checker } from "./check.js";
import { type Expr, type FoldRange, isNumber, Reads } from "../core/core.js";
import { COUNT, type Fold, FOLDS, lowerFold } from "./folds.js";
import { LANGUAGE_BUILTINS } from "./language-builtins.js";
import { lowerAreaTest, lowerNumber } from "./map-builtins.js";
import { Ranges } from "../core/ranges.js";
import { foldScope, rangeOf } from "./scope.js";
import { SpecError, textOf } from "../core/source.js";
import type { SyntaxOf } from "../syntax/syntax.js";
import { TURN_BUILTINS } from "./turns.js";
import { VISIT_BUILTINS } from "./visits.js";

type Call = SyntaxOf<"call">;

function defineFold(checker: Checker, fold: Fold, syntax: Call, argument: Expr, range: FoldRange): Expr {
  const mayBeNegative = fold.hidesNegatives === true && new Ranges(checker.schema).of(argument).lo < 0;
  const identity = `${syntax.name.text} ${range} ${argument.type} ${argument.key}`;
  const label = textOf(syntax.span);
  return call(checker.define(identity, (name) => lowerFold(fold, { name, label, argument, range, mayBeNegative })));
}

function foldBuiltin(fold: Fold): Builtin {
  const lower: Builtin["lower"] = (checker, syntax, scope) => {
    checker.expectPathInScope(syntax, scope);
    const inner = foldScope(scope);
    const argument = checker.typed(syntax.args[0], inner, fold.takes);
    const range = rangeOf(inner);
    if (range === "vertices" && argument.reads & Reads.PATH) {
      const advice = `${syntax.name.text} must then range over edges, so mention e in it`;
      throw new SpecError(`${textOf(argument.span)} depends on the path; ${advice}`, argument.span);
    }
    return defineFold(checker, fold, syntax, argument, range);
  };
  return { parameters: [fold.takes === "bool" ? "condition" : "number"], lower };
}

function unary(takes: "edge" | "vertex", lower: (operand: Expr, checker: Checker) => Expr): Builtin {
  return {
    parameters: [takes[0]],
    lower: (checker, { args }, scope) => lower(checker.typed(args[0], scope, takes), checker),
  };
}

function extremum(op: "min" | "max"): Builtin {
  return {
    parameters: ["a", "b", "..."],
    lower: (checker, { args, span }, scope) =>
      args
        .map((arg) => checker.expression(arg, scope))
        .reduce((a, b) => ({ ...checker.operators.arithmetic(op, a, b, span), span })),
  };
}

const abs: Builtin = {
  parameters: ["number"],
  lower(checker, { args }, scope) {
    const value = checker.typed(args[0], scope, "number");
    return choose(compare("less", value, ZERO), checker.operators.unary("-", value), value);
  },
};

const hops: Builtin = {
  parameters: ["x"],
  lower(checker, syntax, scope) {
    checker.expectPathArgument(syntax, scope);
    return defineFold(checker, COUNT, syntax, TRUE, "edges");
  },
};

const prev: Builtin = {
  parameters: ["e"],
  lower(checker, { args, span }, scope) {
    if (scope.frame.kind !== "fold") {
      const advice =
        'use it as in count(e.line != prev(e).line), or carry the value in a function whose step is "e.line"';
      throw new SpecError(`prev(e) stands only in a fold, since the first edge has none before it; ${advice}`, span);
    }
    if (checker.typed(args[0], scope, "edge").op !== "edge") throw new SpecError("prev takes only e itself", span);
    scope.frame.mentions.add("previous");
    return PREVIOUS;
  },
};

const number: Builtin = {
  parameters: ["text"],
  lower(checker, { args, span }, scope) {
    const value = checker.expression(args[0], scope);
    // A column of tags holds numbers if none has a unit.
    return isNumber(value.type) ? value : lowerNumber(checker.schema, checker.operators.expect(value, "text"), span);
  },
};

const crosses: Builtin = {
  parameters: ["e", "area"],
  lower: (checker, { args }, scope) =>
    lowerAreaTest(checker.schema, checker.typed(args[0], scope, "edge"), checker.typed(args[1], scope, "area")),
};

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ...[...FOLDS].map(([name, fold]): [string, Builtin] => [name, foldBuiltin(fold)]),
  ...LANGUAGE_BUILTINS,
  ...TURN_BUILTINS,
  ...VISIT_BUILTINS,
  ["hops", hops],
  ["prev", prev],
  ["number", number],
  ["crosses", crosses],
  ["abs", abs],
  ["min", extremum("min")],
  ["max", extremum("max")],
  ["source", unary("edge", source)],
  ["target", unary("edge", target)],
  ["id", unary("vertex", (vertex, { schema }) => node("id", schema.ids.type, [vertex]))],
]);
