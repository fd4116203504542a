// Passes that take functions out of the state, or make them smaller, without knowing any ranges.
import { allOf, and, call, compare, EDGE, or, rewrite, source, substitute, VERTEX } from "../../spec/core/build.js";
import {
  conjuncts,
  type Expr,
  findAll,
  isCallOf,
  isQueryConstant,
  namesOf,
  type PathFunction,
  Reads,
} from "../../spec/core/core.js";
import { eliminate, expressionsOf, mapModel, type Model } from "./model.js";

/** Replaces each function that depends only on where the path ends by its formula. */
export function dropVertexFixed(model: Model): Model {
  const isFixed = ({ name, base, step }: PathFunction): boolean =>
    step.key === base.key || (isQueryConstant(base) && isCallOf(step, name));
  const fixed = model.functions.find(isFixed);
  if (!fixed) return model;
  const beforeStep = substitute(fixed.base, VERTEX, source(EDGE));
  const reason = isQueryConstant(fixed.base) ? "it never changes" : "the vertex where the path ends fixes it";
  return dropVertexFixed(eliminate(model, fixed, (moment) => (moment === "step" ? beforeStep : fixed.base), reason));
}

function isThresholdTest({ op, args }: Expr, name: string): boolean {
  return (op === "less" || op === "atMost") && args.some((arg) => isCallOf(arg, name)) && args.some(isQueryConstant);
}

/** The flag that stands for one test of a running extremum: `largest(n) <= 5` is `all(n <= 5)`. */
function flagFor(f: PathFunction, item: Expr, test: Expr, position: number): PathFunction {
  const isOnLeft = isCallOf(test.args[0], f.name);
  const op = test.op === "less" ? "less" : "atMost";
  const passes = (value: Expr): Expr =>
    isOnLeft ? compare(op, value, test.args[1]) : compare(op, test.args[0], value);
  const combine = (f.step.op === "max") === isOnLeft ? and : or;
  const flag = { name: `${f.name}.test${position}`, label: `a test of ${f.label}`, type: "bool" } as const;
  return { ...flag, base: passes(f.base), step: combine(call(flag), passes(item)) };
}

/** Replaces a running minimum or maximum that is only compared with fixed values by one bit per comparison. */
export function extremaToFlags(model: Model): Model {
  for (const f of model.functions) {
    const { op, args } = f.step;
    const item = args.find((arg) => !(arg.reads & Reads.NUMBER) && !namesOf("call", [arg]).includes(f.name));
    if ((op !== "min" && op !== "max") || !item || !args.some((arg) => isCallOf(arg, f.name))) continue;
    const others = { ...model, functions: model.functions.filter((other) => other !== f) };
    const uses = findAll(expressionsOf(others), (part) => isThresholdTest(part, f.name) || isCallOf(part, f.name));
    if (uses.some((use) => use.op === "call")) continue;
    const flags = new Map(uses.map((test, position) => [test.key, flagFor(f, item, test, position)]));
    const replaced = mapModel(others, (expr) =>
      rewrite(expr, (part) => {
        const flag = flags.get(part.key);
        return flag && call(flag);
      }),
    );
    return extremaToFlags({ ...replaced, functions: [...replaced.functions, ...flags.values()] });
  }
  return model;
}

/** The vertex in a test such as `v == $to`. */
export function pinnedVertex({ op, args }: Expr): Expr | undefined {
  return op === "equal" && args[0].op === "vertex" && isQueryConstant(args[1]) ? args[1] : undefined;
}

/** Moves conditions such as `v == $to` out of the search, which then starts and stops there. */
export function extractEnds(model: Model): Model {
  const pins = (condition: Expr): Expr[] => conjuncts(condition).flatMap((part) => pinnedVertex(part) ?? []);
  const rest = (condition: Expr): Expr => allOf(conjuncts(condition).filter((part) => !pinnedVertex(part)));
  return {
    ...model,
    startsAt: [...model.startsAt, ...pins(model.canStart)],
    endsAt: [...model.endsAt, ...pins(model.accept)],
    canStart: rest(model.canStart),
    accept: rest(model.accept),
  };
}
