import type { PathTree } from "../../digraph/trees.js";
import type { Asking, Style } from "../../output/formats.js";
import type { Location } from "../../places/location.js";
import type { Answer, SearchStats, SolverOptions } from "../../search/core/answers.js";
import type { BindOptions } from "../queries/binder.js";
import type { LocatedPairs } from "../queries/located-pairs.js";
import type { QueryRow } from "../queries/rows.js";

/** One of the parts of a batch, counted from 1. */
export interface Shard {
  readonly part: number;
  readonly of: number;
}

/** What all tasks of a batch have in common, beside the graph and plan. It is plain data, so workers can be sent it. */
export interface Job extends Asking, BindOptions {
  readonly style: Style;
  readonly solver: SolverOptions;
  readonly file?: string;
  /** Tasks count only the queries of the shard, and `pairs` holds only its sources. */
  readonly shard?: Shard;
  readonly pairs?: LocatedPairs;
  /** How many sources all shards have. */
  readonly sourceCount?: number;
  readonly nearest?: number;
  readonly printPaths: boolean;
  readonly reachable?: boolean;
  readonly keepTrees: boolean;
  /** Whether results say which rows they answer. */
  readonly checksRows?: boolean;
}

/** Consecutive queries, counted from 0: the given rows, or else pairs of the job. */
export interface Task {
  readonly first: number;
  readonly count: number;
  readonly rows?: readonly QueryRow[];
}

/** The answers that ended in `error` or `limit`. */
export interface Faults {
  count: number;
  /** The messages of the first few. */
  readonly examples: string[];
}

/** One answer with no path, or all of a pair's answers, whole, where costs are arrays. */
export type Apart = Answer | Answer[];

/** Where the ends of a pair lay, if they were moved. */
export type Move = readonly [target: number, from: Location, to: Location];

/** The paths from one source. A negative end stands for `failures[-1 - end]`, an answer that is not in the tree. */
export interface SourceTree extends PathTree {
  readonly costs: Float64Array;
  readonly failures: readonly Apart[];
  /** Present if there are positions. For each target, its path's `fromFraction` and `toFraction`, or 0 for none. */
  readonly fractions?: Float64Array;
  readonly moves?: readonly Move[];
}

export interface TaskResult {
  /** At least one query. It is fewer than asked if they proved slow or their answers long. */
  readonly done: number;
  /** The checksum of the rows that were answered. */
  readonly asked?: number;
  readonly seconds: number;
  readonly entries: Uint8Array;
  readonly faults: Faults;
  readonly stats: SearchStats;
  readonly trees: readonly SourceTree[];
  /** The first few on positions that lie far from the network. */
  readonly warnings?: readonly string[];
  /** Whether a query so far had a place on an edge. */
  readonly cutsEdges?: boolean;
  /** How many sources have no nearest target. */
  readonly unreached?: number;
}

export const EXAMPLES = 5;

export function addFault(faults: Faults, query: number, message: string | undefined): void {
  if (faults.count++ < EXAMPLES) faults.examples.push(`query ${query}: ${message}`);
}

export function addFaults(faults: Faults, more: Faults): void {
  faults.count += more.count;
  faults.examples.push(...more.examples.slice(0, EXAMPLES - faults.examples.length));
}

export function sliceTask({ first, count, rows }: Task, start: number, end = count): Task {
  return { first: first + start, count: end - start, rows: rows?.slice(start, end) };
}
