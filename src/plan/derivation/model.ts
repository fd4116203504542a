import { call, parameter, rewrite, TRUE, withArgs, ZERO } from "../../spec/core/build.js";
import {
  directCalls,
  type Expr,
  findAll,
  FROM,
  isCallOf,
  namesOf,
  type PathFunction,
  type Program,
  Reads,
  type Symbols,
  TO,
} from "../../spec/core/core.js";

/** The name of the number that the search minimizes. */
export const COST = "@cost";

export interface Dropped {
  readonly label: string;
  readonly reason: string;
}

/** A spec as a machine that reads a path edge by edge. The planner's passes each turn one model into a leaner one. */
export interface Model {
  readonly cost: PathFunction;
  /** The objective, given the cost and the other functions of a whole path. */
  readonly finish: Expr;
  readonly functions: readonly PathFunction[];
  /** The other objectives of a Pareto front, given a whole path. */
  readonly later: readonly Expr[];
  /** The function that the cost was copied from, while conditions still read it. */
  readonly costOriginal?: string;
  /** Vertices, fixed for the query, where a path must start and end. A free end gives none. */
  readonly startsAt: readonly Expr[];
  readonly endsAt: readonly Expr[];
  /** Conditions on the first vertex, and on each edge given the functions before it. */
  readonly canStart: Expr;
  readonly canStep: Expr;
  /** False on a path that no extension can make feasible. */
  readonly alive: Expr;
  readonly accept: Expr;
  /** The word that the path spells, if a grammar reads it. */
  readonly symbols?: Symbols;
  readonly dropped: readonly Dropped[];
}

/** Where an expression stands: on the empty path, on a step (calls give the values before it) or on a whole path. */
export type Moment = "base" | "step" | "end";

export function mapModel(model: Model, map: (expr: Expr, moment: Moment) => Expr): Model {
  const mapFunction = (f: PathFunction): PathFunction => ({
    ...f,
    base: map(f.base, "base"),
    step: map(f.step, "step"),
  });
  return {
    ...model,
    cost: mapFunction(model.cost),
    functions: model.functions.map(mapFunction),
    finish: map(model.finish, "end"),
    later: model.later.map((objective) => map(objective, "end")),
    canStart: map(model.canStart, "base"),
    canStep: map(model.canStep, "step"),
    alive: map(model.alive, "end"),
    accept: map(model.accept, "end"),
    symbols: model.symbols && { base: map(model.symbols.base, "base"), step: map(model.symbols.step, "step") },
  };
}

/** Everything that the search evaluates. */
export function expressionsOf({
  cost,
  functions,
  finish,
  canStart,
  canStep,
  alive,
  accept,
  symbols,
  later,
}: Model): Expr[] {
  const clauses = [cost, ...functions, ...(symbols ? [symbols] : [])].flatMap(({ base, step }) => [base, step]);
  return [finish, canStart, canStep, alive, accept, ...later, ...clauses];
}

/** The guesses that a step makes. */
export function choicesOf({ functions }: Model): Expr[] {
  return findAll(
    functions.map(({ step }) => step),
    ({ op }) => op === "choice",
  );
}

/** Removes a function, putting `value` wherever it was called. */
export function eliminate(model: Model, f: PathFunction, value: (moment: Moment) => Expr, reason: string): Model {
  const rest = { ...model, functions: model.functions.filter(({ name }) => name !== f.name) };
  return {
    ...mapModel(rest, (expr, moment) => rewrite(expr, (part) => (isCallOf(part, f.name) ? value(moment) : undefined))),
    dropped: [...model.dropped, { label: f.label, reason }],
  };
}

/** The functions that these expressions depend on, however indirectly. */
export function functionsBehind(exprs: readonly Expr[], functions: readonly PathFunction[]): PathFunction[] {
  const names = new Set(namesOf("call", exprs));
  for (const name of names) {
    const step = functions.find((f) => f.name === name)?.step;
    for (const called of step ? namesOf("call", [step]) : []) names.add(called);
  }
  return functions.filter(({ name }) => names.has(name));
}

export function withoutUnusedFunctions(model: Model): Model {
  return { ...model, functions: functionsBehind(expressionsOf({ ...model, functions: [] }), model.functions) };
}

/** Points the calls outside conditions at a copy. Those in conditions need the value as state, so they keep the original. */
function redirect(expr: Expr, name: string, copy: string): Expr {
  if (!(expr.reads & Reads.NUMBER)) return expr;
  if (isCallOf(expr, name)) return call({ name: copy, type: expr.type });
  return withArgs(
    expr,
    expr.args.map((arg) => redirect(arg, name, copy)),
  );
}

/** Gives the later objectives a copy of this function, as the first has the cost. */
export function withLaterCopy(model: Model, f: PathFunction): Model {
  const name = `@later ${f.name}`;
  return {
    ...model,
    functions: [...model.functions, { ...f, name, step: redirect(f.step, f.name, name) }],
    later: model.later.map((objective) => redirect(objective, f.name, name)),
  };
}

export function modelOf({
  functions,
  objective,
  constraint,
  ownedEnds,
  grammar,
  laterObjectives,
  isFront,
}: Program): Model {
  const original = functions.find(({ name }) => name === directCalls(objective)[0]?.value);
  const pins = (end: string): Expr[] => (ownedEnds.includes(end) ? [] : [parameter(end, "vertex")]);
  return withoutUnusedFunctions({
    cost: original
      ? { ...original, name: COST, step: redirect(original.step, original.name, COST) }
      : { name: COST, label: "0", type: "int", base: ZERO, step: call({ name: COST, type: "int" }) },
    finish: original ? redirect(objective, original.name, COST) : objective,
    functions,
    later: isFront ? laterObjectives : [],
    costOriginal: original?.name,
    startsAt: pins(FROM),
    endsAt: pins(TO),
    canStart: TRUE,
    canStep: TRUE,
    alive: TRUE,
    accept: constraint,
    symbols: grammar?.symbols,
    dropped: [],
  });
}
