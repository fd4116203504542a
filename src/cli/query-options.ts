import { type Command, InvalidArgumentError, Option } from "commander";
import type { Shard } from "../batch/run/tasks.js";
import { UsageError } from "../errors.js";
import { SNAP_KINDS, type SnapOptions } from "../places/locator.js";
import { addNames } from "./path-options.js";
import { checkOneStandardInput, isStandardOutput } from "./streams.js";
import { addTextOptions, type TextFlags } from "./text-options.js";

export interface QueryFlags extends TextFlags, SnapOptions {
  readonly queries?: string;
  readonly from?: string;
  readonly to?: string;
  readonly once?: boolean;
  readonly allPairs?: boolean;
  readonly sources?: string;
  readonly targets?: string;
  readonly nearest?: number;
  readonly totals?: readonly string[];
  readonly tree?: string;
  readonly index?: string;
  readonly autoIndex?: boolean;
  readonly maxCost?: number;
  readonly epsilon?: number;
  readonly k?: number;
  readonly allOptimal?: boolean;
  readonly alternatives?: number;
  readonly overlap?: number;
  readonly reachable?: boolean;
  readonly format?: string;
  readonly costOnly?: boolean;
  readonly jobs?: number;
  readonly timeout?: number;
  readonly bestFound?: boolean;
  readonly maxMemory?: number;
  readonly shard?: Shard;
  readonly resume?: boolean;
  readonly verify?: boolean;
  readonly explain?: boolean;
  readonly stats?: boolean;
  readonly output?: string;
  readonly define?: ReadonlyMap<string, string>;
}

const MOST_THREADS = 1024;

export function addJobsOption(command: Command): Command {
  return command.option("-j, --jobs <count>", "worker threads; by default one per core", parseThreads);
}

export function addSnapOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--snap <kind>", "what a position is moved to; by default an edge, if edges have lines").choices(
        SNAP_KINDS,
      ),
    )
    .option(
      "--max-snap <metres>",
      "refuse a position further than this from the network; by default 10000",
      parseMetres,
    );
}

export function addLimitOptions(command: Command): Command {
  return command
    .option("--timeout <seconds>", "give up on a query after this long", parseSeconds)
    .option("--max-memory <size>", "give up on a query whose search needs more, such as 512M or 2G", parseSize);
}

export function addQueryOptions(command: Command): Command {
  const exclusive = (flags: string, description: string, others: string[]): Option =>
    new Option(flags, description).conflicts(others);
  command
    .addOption(
      exclusive("--queries <file>", "a table, JSON Lines or DIMACS .p2p; by default standard input", [
        "from",
        "to",
        "once",
        "allPairs",
      ]),
    )
    .option("--from <id>", "one query, from this id, @lon,lat or column=value")
    .option("--to <id>", "one query, to this id, @lon,lat or column=value")
    .addOption(exclusive("--once", "one query with both ends free", ["from", "to", "allPairs"]))
    .option("--all-pairs", "every pair, narrowed by --from, --to, --sources and --targets")
    .addOption(exclusive("--sources <file>", "with --all-pairs: the sources, as ids or positions", ["from"]))
    .addOption(exclusive("--targets <file>", "with --all-pairs: the targets, as ids or positions", ["to"]))
    .option("--nearest <count>", "with --all-pairs: only each source's cheapest targets, this many", parseCount)
    .option("--totals <columns>", "sum these edge columns along each path, such as length,toll", addNames);
  addSnapOptions(command)
    .option("--tree <file>", "with --all-pairs: store the paths, for opq-path --tree")
    .option("--index <file>", "an index from opq-index")
    .option("--no-auto-index", "do not let a long batch build an index for itself")
    .option("--max-cost <cost>", "count only paths that cost at most this", parseCost)
    .option(
      "--epsilon <error>",
      "accept paths that cost up to 1 + this times the best; limits are still kept",
      parseEpsilon,
    )
    .option("--k <count>", "list this many of the best paths", parseCount)
    .option("--all-optimal", "list every path that ties for best, up to --k or 1000")
    .option("--alternatives <count>", "list the best path and routes that really differ, this many in all", parseCount)
    .option("--overlap <share>", "how much of an earlier route an alternative may share; by default 0.7", parseShare)
    .option("--reachable", "leave out the queries that have no path")
    .option("--verify", "replay every path on the spec, also where that slows a batch down")
    .option("--cost-only", "leave out the paths");
  return addLimitOptions(addJobsOption(addTextOptions(command)))
    .option("--best-found", "when a query gives up, print its best path so far and a bound on the optimum")
    .option("--shard <i/n>", "answer the i-th of n parts of the queries, for opq-merge", parseShard)
    .option("--resume", "with -o: go on from what a stopped run finished")
    .option("--explain", "describe the plan and the engines for these queries on standard error first")
    .option("--stats", "print timings, and counts of labels and engines, on standard error")
    .option("-o, --output <file>", "write here, all or nothing; by default standard output");
}

/** The file that the queries are read from, unless the flags themselves say what to ask. */
export function queryFile({ queries, from, to, once, allPairs }: QueryFlags): string | undefined {
  return once || allPairs || from !== undefined || to !== undefined ? undefined : (queries ?? "-");
}

/** `inputs` are the tool's other input files. */
export function checkQueryFlags(flags: QueryFlags, ...inputs: (string | undefined)[]): void {
  const stray = (["sources", "targets", "tree", "nearest"] as const).find((name) => flags[name] !== undefined);
  if (stray && !flags.allPairs) throw new UsageError(`--${stray} needs --all-pairs`);
  if (flags.format === "npy" && !flags.allPairs) throw new UsageError("--format npy needs --all-pairs");
  if (flags.resume && isStandardOutput(flags.output)) throw new UsageError("--resume needs -o FILE");
  if (flags.tree !== undefined && flags.tree === (flags.output ?? "-")) {
    throw new UsageError("the tree and the answers cannot go to the same place; give --tree a file of its own");
  }
  checkOneStandardInput(...inputs, queryFile(flags), flags.sources, flags.targets, flags.index);
}

function parseThreads(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_THREADS) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${MOST_THREADS}.`);
}

export function parseShard(text: string): Shard {
  const [, part, of] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (part >= 1 && part <= of) return { part, of };
  throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/8.");
}

function parseCount(text: string): number {
  if (/^\d{1,15}$/.test(text) && Number(text) >= 1) return Number(text);
  throw new InvalidArgumentError("Expected a whole number that is 1 or more.");
}

export function parseCost(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a number, such as 900 or 12.5.");
}

function parseEpsilon(text: string): number {
  const epsilon = /^[\d.]/.test(text) ? Number(text) : NaN;
  if (Number.isFinite(epsilon)) return epsilon;
  throw new InvalidArgumentError("Expected a number that is 0 or more, such as 0.05 for 5%.");
}

function parseShare(text: string): number {
  const share = /^[\d.]/.test(text) ? Number(text) : NaN;
  if (share <= 1) return share;
  throw new InvalidArgumentError("Expected a number from 0 to 1, such as 0.5 for half.");
}

function parseMetres(text: string): number {
  const metres = /^[\d.]/.test(text) ? Number(text.replace(/ ?m$/, "")) : NaN;
  if (metres >= 0) return metres;
  throw new InvalidArgumentError("Expected a number of metres, such as 250.");
}

function parseSeconds(text: string): number {
  const seconds = Number(text.replace(/s$/, ""));
  if (seconds > 0) return seconds;
  throw new InvalidArgumentError("Expected a positive number of seconds, such as 0.5 or 60.");
}

export function parseSize(text: string): number {
  const [, count, unit = ""] = /^([\d.]+) ?(?:([KMGT])i?)?B?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(count) * 1024 ** ["", "K", "M", "G", "T"].indexOf(unit.toUpperCase()));
  if (bytes > 0) return bytes;
  throw new InvalidArgumentError("Expected a size such as 512M or 2G.");
}
