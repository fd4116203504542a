// Turns what is not a number or a bool (the previous edge, text) into functions that can be part of the state.
import {
  call,
  constant,
  EDGE,
  FALSE,
  node,
  PREVIOUS,
  rewrite,
  STARTED,
  substitute,
  TRUE,
} from "../../spec/core/build.js";
import { columnSchema, type Expr, findAll, type PathFunction, Reads } from "../../spec/core/core.js";
import { mayFail } from "../../spec/core/operators.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { expressionsOf, mapModel, type Model } from "./model.js";

/** The function whose value is the path's last arc, or -1. */
export const LAST_ARC = "@lastArc";

/** With more combinations of remembered values than this, remembering the arc itself gives fewer states. */
const MAX_CARRIED_COMBINATIONS = 64;

function isAboutPreviousEdgeAlone(expr: Expr): boolean {
  const isPlain = expr.type !== "text" && !mayFail(expr);
  return isPlain && (expr.reads & ~Reads.PARAMETER) === Reads.PREVIOUS;
}

function carrier(part: Expr, position: number, ranges: Ranges): PathFunction {
  const what = part.op === "column" && part.column ? columnSchema(ranges.schema, part.column).name : "test";
  return {
    name: `@previous${position}`,
    label: `the last edge's ${what}`,
    type: part.type,
    base: part.type === "bool" ? FALSE : constant("int", ranges.of(part).lo),
    step: substitute(part, PREVIOUS, EDGE),
  };
}

function combinations(parts: readonly Expr[], ranges: Ranges): number {
  const counts = parts.map((part) =>
    part.type === "int" || part.type === "bool" ? ranges.of(part).hi - ranges.of(part).lo + 1 : Infinity,
  );
  return counts.reduce((a, b) => a * b, 1);
}

function withFunctions(model: Model, added: readonly PathFunction[], replace: (part: Expr) => Expr | undefined): Model {
  const replaced = mapModel(model, (expr) => rewrite(expr, replace));
  return { ...replaced, functions: [...replaced.functions, ...added] };
}

/** Remembers the few values that the spec reads of `prev(e)`, or else the edge itself. */
export function carryPreviousEdge(model: Model, ranges: Ranges): Model {
  const exprs = expressionsOf(model);
  if (findAll(exprs, ({ op }) => op === "started" || op === "previous").length === 0) return model;
  const parts = findAll(exprs, isAboutPreviousEdgeAlone);
  if (combinations(parts, ranges) <= MAX_CARRIED_COMBINATIONS) {
    const started: PathFunction = {
      name: "@started",
      label: "whether the path has an edge",
      type: "bool",
      base: FALSE,
      step: TRUE,
    };
    const carriers = parts.map((part, position) => carrier(part, position, ranges));
    const calls = new Map(parts.map((part, position) => [part.key, call(carriers[position])]));
    calls.set(STARTED.key, call(started));
    return withFunctions(model, [started, ...carriers], (part) => calls.get(part.key));
  }
  const last: PathFunction = {
    name: LAST_ARC,
    label: "the last edge",
    type: "edge",
    base: constant("edge", -1),
    step: EDGE,
  };
  const hasLast = node("not", "bool", [node("equal", "bool", [call(last), last.base])]);
  return withFunctions(model, [last], ({ op }) =>
    op === "previous" ? call(last) : op === "started" ? hasLast : undefined,
  );
}

/** Gives each text that a function takes on a number. */
export function carryText(model: Model): Model {
  if (model.functions.every(({ type }) => type !== "text")) return model;
  const spelled = withFunctions(model, [], ({ op, type, value }) =>
    op === "call" && type === "text" ? node("spell", "text", [call({ name: String(value), type: "int" })]) : undefined,
  );
  const intern = (text: Expr): Expr => node("intern", "int", [text]);
  const functions = spelled.functions.map((f): PathFunction =>
    f.type === "text" ? { ...f, type: "int", base: intern(f.base), step: intern(f.step) } : f,
  );
  return { ...spelled, functions };
}
