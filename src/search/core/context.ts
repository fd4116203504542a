import type { Graph } from "../../graph/graph.js";
import type { Plan } from "../../plan/plan.js";
import { allot } from "./allotment.js";
import type { SolverOptions } from "./answers.js";
import { BestPaths } from "./incumbent.js";
import { QueryLimits } from "./limits.js";
import { emptyStats } from "./stats.js";

/** What the engines of one solver share, whatever the values of the parameters. */
export class SearchContext {
  readonly limits: QueryLimits;
  /** The name of the engine that is answering the present query, and whether the index has been read for it. */
  engine = "";
  hasReadIndex = false;
  /** Whether its last search was too quick to be worth a replay. */
  outranReplay = false;

  constructor(
    readonly graph: Graph,
    readonly plan: Plan,
    readonly options: SolverOptions,
    readonly stats = emptyStats(),
  ) {
    const maxBytes = options.maxMemoryBytes ?? allot(graph, options.index).searchBytes;
    this.limits = new QueryLimits(maxBytes, options.timeoutSeconds, options.maxSteps);
  }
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
