import type { Graph } from "../../graph/graph.js";
import type { Plan } from "../../plan/plan.js";
import type { SearchStats, SolverOptions } from "./answers.js";
import type { Found } from "./found.js";
import { BestPaths } from "./incumbent.js";
import { QueryLimits } from "./limits.js";
import { Progress } from "./progress.js";
import { emptyStats } from "./stats.js";

/** What the engines of one solver share, whatever the values of the parameters. */
export class SearchContext {
  readonly limits: QueryLimits;
  readonly progress: Progress;
  /** The name of the engine that is answering the present query, and whether the index has been read for it. */
  engine = "";
  hasReadIndex = false;
  /** Whether its last search was too quick to be worth a replay. */
  outranReplay = false;

  /** The context of the graph as it is before it is split. Its product graphs serve this one. */
  readonly whole: SearchContext;
  /** The key of the product graph in which the junction automaton forbids every U-turn that could lower a distance. */
  readonly dodgeFreeKey?: string;
  readonly stats: SearchStats;

  /** It shares its limits and totals with `parent`, of which it is a variant. */
  constructor(
    readonly graph: Graph,
    readonly plan: Plan,
    readonly options: SolverOptions,
    parent: SearchContext | { readonly dodgeFreeKey?: string; readonly maxBytes: number },
  ) {
    const isRoot = "maxBytes" in parent;
    this.limits = isRoot ? new QueryLimits(parent.maxBytes, options.timeoutSeconds, options.maxSteps) : parent.limits;
    this.progress = isRoot ? new Progress() : parent.progress;
    this.stats = isRoot ? emptyStats() : parent.stats;
    this.whole = !isRoot && graph.split ? parent.whole : this;
    this.dodgeFreeKey = parent.dodgeFreeKey;
  }
}

/** The best path under fewer conditions bounds the query, unless it may be off by `epsilon`. */
export function noteRelaxedBest({ options, progress }: SearchContext, { cost }: Found): void {
  if (!options.epsilon) progress.raise(cost);
}

/** Gives each solver one value, made when first asked for. A solver may have hundreds of engines, but runs one at a time. */
export function perContext<Value>(create: (context: SearchContext) => Value): (context: SearchContext) => Value {
  const values = new WeakMap<SearchContext, Value>();
  return (context) => {
    if (!values.has(context)) values.set(context, create(context));
    return values.get(context) as Value;
  };
}

const costBuffers = perContext(() => ({ costs: new Float64Array(0) }));

/** Room for the costs to many targets, which is valid only until the next call. */
export function costsBuffer(context: SearchContext, length: number): Float64Array {
  const buffer = costBuffers(context);
  if (buffer.costs.length !== length) buffer.costs = new Float64Array(length);
  return buffer.costs;
}

export const incumbentsOf = perContext(({ graph }) => new BestPaths(graph.schema.vertexCount));
