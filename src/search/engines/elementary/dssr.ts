// Decremental state-space relaxation: solves the walk, forbids a second use of what repeats, and solves again.
import type { Graph } from "../../../graph/graph.js";
import type { DssrStep } from "../../../plan/strategy/strategy.js";
import {
  add,
  allOf,
  and,
  call,
  choose,
  compare,
  EDGE,
  equal,
  int,
  node,
  not,
  ONE,
  FALSE,
  parameter,
  PREVIOUS,
  source,
  STARTED,
  VERTEX,
  ZERO,
} from "../../../spec/core/build.js";
import type { Expr, PathFunction, Program } from "../../../spec/core/core.js";
import { neverTurnsBack, partNumberOf, REPEATS_LAST_EDGE } from "../../../spec/core/modes.js";
import type { Parameter } from "../../../spec/core/parameters.js";
import { noteRelaxedBest, type SearchContext } from "../../core/context.js";
import {
  type Declined,
  DECLINED,
  type Engine,
  type SolverFor,
  type SubproblemSolver,
  type SearchTask,
} from "../../core/engine.js";
import { type Found, foundOn, type Walk, walkOf } from "../../core/found.js";
import { type Mode, modeOf, repeatsIn } from "./instance.js";

/** A search has one of these numbers of counters, so that a few kernels serve all queries. */
const SIZES = [2, 8, 24];
export const MAX_WATCHED = SIZES[SIZES.length - 1];
/** Repeats come in runs, and forbidding a few of a run often does away with all of it. */
const ADDED_PER_ROUND = 2;
/** A walk can turn back almost anywhere. Forbidding that everywhere needs a larger product graph, so it comes second. */
const WATCHED_BEFORE_U_TURNS = 4;

/** What one round forbids. All simple paths, or all trails, stay allowed. */
interface Bans {
  watched: number[];
  uTurns: boolean;
  longWalks: boolean;
}

function counter(name: string, label: string, base: Expr, increment: Expr): PathFunction {
  return { name, label, type: "int", base, step: add(call({ name, type: "int" }), increment) };
}

/** Counters with an upper bound are resources to the planner, so dominance, bounds and the index all still apply. */
function usesOf(mode: Mode, { name, type }: Parameter): PathFunction {
  const watched = parameter(name, type);
  const isUse = mode === "trail" ? node("in", "bool", [partNumberOf(EDGE), watched]) : equal(VERTEX, watched);
  const use = choose(isUse, ONE, ZERO);
  return counter(`${name}.uses`, "the uses of what must not repeat", mode === "simple" ? use : ZERO, use);
}

/** The last of these holds if the path never turns back. A cycle may do so after its first edge. */
function onwardFlags(mode: Mode): PathFunction[] {
  const isBack = mode === "trail" ? REPEATS_LAST_EDGE : equal(source(PREVIOUS), VERTEX);
  if (mode !== "cycle") return [neverTurnsBack("@onward", isBack)];
  const isFirst = { name: "@oneEdge", label: "whether the path has one edge", type: "bool" } as const;
  return [{ ...isFirst, base: FALSE, step: not(STARTED) }, neverTurnsBack("@onward", and(isBack, not(call(isFirst))))];
}

function withBans(program: Program, mode: Mode, size: number, bans: Bans, maxHops: number): Program {
  // As a set, an edge number stays opaque to the planner, which would derive a search for each class of integers.
  const type = mode === "trail" ? "edges" : "vertex";
  const parameters = Array.from({ length: size }, (_, i): Parameter => ({ name: `@watched${i}`, type }));
  const limits = parameters.map((watched): [PathFunction, number] => [usesOf(mode, watched), 1]);
  if (bans.longWalks) limits.push([counter("@hops", "the path's edges", ZERO, ONE), maxHops]);
  const flags = bans.uTurns ? onwardFlags(mode) : [];
  const conditions = limits.map(([f, most]) => compare("atMost", call(f), int(most)));
  return {
    ...program,
    mode: undefined,
    parameters: [...program.parameters, ...parameters],
    functions: [...program.functions, ...flags, ...limits.map(([f]) => f)],
    constraint: allOf([program.constraint, ...flags.slice(-1).map(call), ...conditions]),
  };
}

function spreadOver(items: readonly number[], most: number): number[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)]);
}

export class DecrementalRelaxation implements Engine {
  private readonly solvers = new Map<string, SubproblemSolver>();
  private readonly mode: Mode;
  private readonly graph: Graph;

  constructor(
    private readonly context: SearchContext,
    private readonly step: DssrStep,
    private readonly solverFor: SolverFor,
  ) {
    this.graph = context.graph;
    this.mode = modeOf(step.derivation);
  }

  findBest(task: SearchTask): Found | undefined | Declined {
    const bans: Bans = { watched: [], uTurns: false, longWalks: false };
    let route = task.walk && walkOf(task.walk);
    while (this.tighten(bans, route)) {
      const walk = this.bestWalk(task, bans);
      if (!walk) return undefined;
      route = walkOf(walk);
      if (route && repeatsIn(this.graph, this.mode, route).length === 0) return foundOn(this.graph, route, walk.cost);
      noteRelaxedBest(this.context, walk);
    }
    return DECLINED;
  }

  /** Rules out a walk that breaks the mode; false if there is no more room for that. */
  private tighten(bans: Bans, route: Walk | undefined): boolean {
    if (!route) return !bans.longWalks && (bans.longWalks = true);
    if (bans.watched.length >= WATCHED_BEFORE_U_TURNS && !bans.uTurns && this.turnsBack(route)) {
      bans.watched = [];
      return (bans.uTurns = true);
    }
    const room = Math.min(ADDED_PER_ROUND, MAX_WATCHED - bans.watched.length);
    bans.watched.push(...spreadOver(repeatsIn(this.graph, this.mode, route), room));
    return room > 0;
  }

  private turnsBack({ start, arcs }: Walk): boolean {
    const { head, edgeNumber } = this.graph;
    return this.mode !== "trail"
      ? arcs.some((arc, i) => i > 0 && head[arc] === (i > 1 ? head[arcs[i - 2]] : start))
      : arcs.some((arc, i) => i > 0 && edgeNumber[arc] === edgeNumber[arcs[i - 1]]);
  }

  private bestWalk(task: SearchTask, bans: Bans): Found | undefined {
    const { graph, step, mode, solvers } = this;
    const { watched } = bans;
    const size = watched.length && (SIZES.find((room) => room >= watched.length) as number);
    const maxHops = mode === "trail" ? graph.schema.edgeCount : graph.schema.vertexCount - (mode === "simple" ? 1 : 0);
    const key = `${size} ${bans.uTurns} ${bans.longWalks}`;
    const solve = solvers.get(key) ?? this.solverFor([withBans(step.program, mode, size, bans, maxHops)]);
    solvers.set(key, solve);
    // Spare counters repeat the first.
    const items = Array.from({ length: size }, (_, i) => watched[i] ?? watched[0]);
    const values = mode !== "trail" ? items : items.map((edge) => new Set([edge]));
    return solve(task, values);
  }
}
