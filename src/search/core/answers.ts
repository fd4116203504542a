import type { PathTree } from "../../digraph/trees.js";
import type { Area } from "../../graph/area.js";
import type { EdgePosition, PartEdges } from "../../graph/positions.js";
import type { Index } from "../../hierarchy/index-file.js";
import type { ArcFlows } from "./arc-flows.js";

/** A parameter's value as engines read it: a vertex is its index; `vertices` and `edges` are sets of indexes and numbers. */
export type ParameterValue = number | boolean | string | ReadonlySet<number> | Area;

/** An end that the query leaves free. */
export const FREE = -1;

export interface Query {
  readonly from: number;
  readonly to: number;
  /** One value for each of the plan's parameters, in their order. */
  readonly parameters: readonly ParameterValue[];
  /**
   * Wherever a query or a list of targets has a vertex, `vertexCount + i` stands for the i-th of these. Only those that
   * a query has as its ends or in its parameters split their edges for it.
   */
  readonly positions?: readonly EdgePosition[];
}

/** One number for each objective, in an array if there are several. */
export type Cost = number | readonly number[];

export interface Path extends PartEdges {
  readonly status: "ok";
  readonly cost: Cost;
  /**
   * The path's own ends, which differ from the query's where those are free or the spec takes charge of them.
   * For an end on an edge this is that edge's outer vertex; with `costOnly`, it may be the position itself.
   */
  readonly start: number;
  readonly end: number;
  /** From start to end; absent when only costs were asked for, or when `message` says why. */
  readonly arcs?: readonly number[];
  readonly message?: string;
  /** Set if the cost is only known to be within `epsilon` of the best. */
  readonly approximate?: true;
  /** From 1, for a path of a Pareto front, or one listed for `k`, `allOptimal` or `alternatives`. */
  readonly rank?: number;
  /** The sum along the path of each column of the option `totals`. */
  readonly totals?: Readonly<Record<string, number>>;
}

export type Failure =
  { readonly status: "none" | "unbounded" } | { readonly status: "limit" | "error"; readonly message: string };

/** A `limit` with what `bestFound` adds, each part if it is known. */
export interface Unfinished {
  readonly status: "limit";
  readonly message: string;
  /** The best feasible path so far. */
  readonly best?: Path;
  /** No path is better than this in the first objective. */
  readonly bound?: number;
}

export type Answer = Path | Failure | Unfinished;

/** The path that an answer has, be it the best or only the best so far. */
export function pathOf(answer: Answer): Path | undefined {
  return answer.status === "ok" ? answer : "best" in answer ? answer.best : undefined;
}

/** The answer with that path changed. */
export function mapPath(answer: Answer, change: (path: Path) => Path): Answer {
  if (answer.status === "ok") return change(answer);
  return "best" in answer && answer.best ? { ...answer, best: change(answer.best) } : answer;
}

/** The answers from one source to many targets. It is valid until its solver's next call. */
export interface OneToMany {
  /** For each target, the cost of its best path; NaN where the status is not `ok`, or one number does not say it all. */
  readonly costs: Float64Array;
  /** What `solve` would give for the i-th target. */
  answers(i: number): Answer[];
  /** Needs a solver that keeps paths. */
  tree(): PathTree;
  /** For each column of the option `totals`, its sum by target, if those were found all at once. */
  readonly totals?: readonly Float64Array[];
  /** @internal Adds each target's demand to the arcs of its path. Without it, the answers have the paths. */
  load?(demand: Float64Array, flows: ArcFlows): void;
}

export interface SolverOptions {
  readonly costOnly?: boolean;
  /** A query whose best path costs more has the status `none`. */
  readonly maxCost?: number;
  readonly index?: Index;
  /** Accepts a path that costs up to 1 + epsilon times the best. The constraint is still kept exactly. */
  readonly epsilon?: number;
  /** Lists this many of the best paths, or all if there are fewer. */
  readonly k?: number;
  /** Lists the paths that tie for best. If there are more than `k`, by default 1,000, a `limit` follows them. */
  readonly allOptimal?: boolean;
  /** Lists up to this many paths, each the best that shares little with every one before it. */
  readonly alternatives?: number;
  /** The most that an alternative may share with an earlier path, as a part of that one's cost; by default 0.7. */
  readonly overlap?: number;
  /** Edge columns to sum along each path, also with `costOnly`. */
  readonly totals?: readonly string[];
  /** @internal Set if the paths to many targets are only to carry demand. */
  readonly loadsFlows?: boolean;
  /** Per query; past either, its status is `limit`. */
  readonly timeoutSeconds?: number;
  readonly maxMemoryBytes?: number;
  /** Makes a `limit` carry the best feasible path so far, and a bound on the optimum. */
  readonly bestFound?: boolean;
  /** @internal A limit per query that, unlike time, is the same on every machine. Searches notice it every few thousand steps. */
  readonly maxSteps?: number;
  /** @internal Set if only one query will come, so that work which pays only over many is left out. */
  readonly isBrief?: boolean;
  /** Replays every path on the spec, also where that takes longer than a twentieth of finding it. */
  readonly verify?: boolean;
  /** Keeps states in a hash table even where dense arrays would do. */
  readonly store?: "hashed";
  /** @internal Searches as WebAssembly however small the graph is, so that tests reach that. */
  readonly prefersWasm?: boolean;
  /** @internal Gives the local search this many steps before the exact one, so that tests reach it on small graphs. */
  readonly headStart?: number;
  /** @internal Makes the search for simple paths and trails go straight to one method. */
  readonly modeMethod?: "tables" | "watch" | "branches";
}

export interface SearchStats {
  searches: number;
  /** Partial paths that were kept for extension. */
  labels: number;
  /** How many queries each engine answered. */
  readonly engines: Record<string, number>;
  /** How many were answered without the index that was given, by the reason. */
  readonly unindexed: Record<string, number>;
}

/** Answers queries for one graph and plan on the calling thread. An answer never depends on the queries before it. */
export interface Solver {
  /** The query's paths in rank order, then a failure if there is none or the list was cut short. Faults of a query are answers, not exceptions. */
  solve(query: Query): Answer[];
  /** `solve` for each of the targets in place of `query.to`, with one search wherever the spec allows. */
  solveFrom(query: Query, targets: Int32Array): OneToMany;
  /** Running totals. */
  readonly stats: SearchStats;
}
