// Solves the walk, forbids a second use of what repeats, and solves again.
import type { Graph } from "../../graph/graph.js";
import {
  add,
  allOf,
  call,
  choose,
  compare,
  EDGE,
  equal,
  int,
  node,
  ONE,
  parameter,
  VERTEX,
  ZERO,
} from "../../spec/build.js";
import type { Expr, PathFunction, Program } from "../../spec/core.js";
import type { Parameter } from "../../spec/parameters.js";
import type { Query } from "../answers.js";
import type { SearchFor } from "../finders.js";
import { type Found, PathTooLong } from "../found.js";
import { foundOn, GAVE_UP, type Mode, type Outcome, repeatsIn, type Route } from "./route.js";

/** A search has one of these numbers of counters, so that a few kernels serve all queries. */
const SIZES = [2, 8, 24];
export const MAX_WATCHED = SIZES[SIZES.length - 1];
/** Repeats come in runs, and forbidding a few of a run often does away with all of it. */
const ADDED_PER_ROUND = 2;

function counter(name: string, label: string, base: Expr, increment: Expr): PathFunction {
  return { name, label, type: "int", base, step: add(call({ name, type: "int" }), increment) };
}

/** Counters with an upper bound are resources to the planner, so dominance, bounds and the index all still apply. */
function usesOf(mode: Mode, { name, type }: Parameter): PathFunction {
  const watched = parameter(name, type);
  const isUse =
    mode === "simple" ? equal(VERTEX, watched) : node("in", "bool", [node("number", "int", [EDGE]), watched]);
  const use = choose(isUse, ONE, ZERO);
  return counter(`${name}.uses`, "the uses of what must not repeat", mode === "simple" ? use : ZERO, use);
}

function watching(program: Program, mode: Mode, size: number, maxHops?: number): Program {
  // As a set, an edge number stays opaque to the planner, which would derive a search for each class of integers.
  const type = mode === "simple" ? "vertex" : "edges";
  const parameters = Array.from({ length: size }, (_, i): Parameter => ({ name: `@watched${i}`, type }));
  const limits = parameters.map((watched): [PathFunction, number] => [usesOf(mode, watched), 1]);
  if (maxHops !== undefined) limits.push([counter("@hops", "the path's edges", ZERO, ONE), maxHops]);
  return {
    ...program,
    mode: undefined,
    parameters: [...program.parameters, ...parameters],
    functions: [...program.functions, ...limits.map(([f]) => f)],
    constraint: allOf([program.constraint, ...limits.map(([f, most]) => compare("atMost", call(f), int(most)))]),
  };
}

function spreadOver(items: readonly number[], most: number): number[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)]);
}

/** Undefined for a walk that is too long to write out, as a grammar's can be. */
export function routeOf(walk: Found): Route | undefined {
  try {
    return walk.path();
  } catch (error) {
    if (error instanceof PathTooLong) return undefined;
    throw error;
  }
}

export class WatchSearch {
  private readonly searches = new Map<string, ReturnType<SearchFor>>();

  constructor(
    private readonly graph: Graph,
    private readonly program: Program,
    private readonly mode: Mode,
    private readonly searchFor: SearchFor,
  ) {}

  /** `first` is the route of the best walk. */
  search(query: Query, first: Route | undefined): Outcome {
    const watched: number[] = [];
    let limitsHops = false;
    let repeats = first && repeatsIn(this.graph, this.mode, first);
    while (repeats ? watched.length < MAX_WATCHED : !limitsHops) {
      if (repeats) watched.push(...spreadOver(repeats, Math.min(ADDED_PER_ROUND, MAX_WATCHED - watched.length)));
      else limitsHops = true;
      const walk = this.bestWalk(query, watched, limitsHops);
      if (!walk) return undefined;
      const route = routeOf(walk);
      repeats = route && repeatsIn(this.graph, this.mode, route);
      if (route && repeats?.length === 0) return foundOn(this.graph, route, walk.cost);
    }
    return GAVE_UP;
  }

  private bestWalk(query: Query, watched: readonly number[], limitsHops: boolean): Found | undefined {
    const { graph, program, mode, searches } = this;
    const size = watched.length && (SIZES.find((room) => room >= watched.length) as number);
    const maxHops = mode === "simple" ? graph.schema.vertexCount - 1 : graph.schema.edgeCount;
    const key = `${size} ${limitsHops}`;
    const search = searches.get(key) ?? this.searchFor(watching(program, mode, size, limitsHops ? maxHops : undefined));
    searches.set(key, search);
    // Spare counters repeat the first.
    const items = Array.from({ length: size }, (_, i) => watched[i] ?? watched[0]);
    const values = mode === "simple" ? items : items.map((edge) => new Set([edge]));
    return search.find({ ...query, parameters: [...query.parameters, ...values] });
  }
}
