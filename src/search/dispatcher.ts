import type { Index } from "../hierarchy/index-file.js";
import { type Problem, problemOf } from "../plan/derivation/problem.js";
import { isOverEdges } from "../plan/derivation/product-model.js";
import {
  type Specialization,
  specializationKey,
  specializer,
  withoutMagnitude,
} from "../plan/derivation/specialization.js";
import { chooseStrategy } from "../plan/strategy/choose.js";
import { whyIndexIsUnused } from "../plan/strategy/index-use.js";
import { type AtHand, type QueryShape, servesAnyMagnitude } from "../plan/strategy/strategy.js";
import { FROM, type Program } from "../spec/core/core.js";
import { buildStrategy } from "./build.js";
import { FREE, type Query, type SolverOptions } from "./core/answers.js";
import type { SearchContext } from "./core/context.js";
import { DECLINED, decliningOnFault, type Fallbacks, settled, type SubproblemSolver } from "./core/engine.js";
import { QueryFault } from "./core/limits.js";
import { LruCache } from "./core/lru-cache.js";
import { mostRanked } from "./goals/k-best.js";
import { overlapOf } from "./options.js";
import { johnsonPotentials } from "./product/potentials.js";
import { totalsIn } from "./product/totals.js";

const KEPT_STRATEGIES = 256;

export function indexAtHand(index?: Index): Pick<AtHand, "hasIndexFor" | "hasIndexOverEdges"> {
  return {
    hasIndexFor: ({ key }) => index?.key === key || index?.pareto?.key === key,
    hasIndexOverEdges: index && isOverEdges(index.key),
  };
}

export function atHandIn(context: SearchContext): AtHand {
  const isSplit = context.graph.split !== undefined;
  const { index, store, modeMethod, timeoutSeconds } = context.options;
  return {
    maxBytes: context.limits.maxBytes,
    hasTimeout: timeoutSeconds !== undefined,
    isSplit,
    ...indexAtHand(index),
    knowsAllDodges: ({ key }) => key === context.dodgeFreeKey,
    // Parts may close a negative cycle that the whole graph does not have.
    potentialsOf: (derivation, signed) =>
      isSplit ? undefined : johnsonPotentials(context, derivation, signed)?.values,
    totalOf: totalsIn(context.graph),
    store,
    modeMethod,
  };
}

export function whyEmpty({ reason }: Index): string | undefined {
  return reason && `it is empty, since ${reason}`;
}

export interface Prepared {
  readonly engine: Fallbacks;
  readonly servesAnyMagnitude: boolean;
  /** For a query that was answered without the index. */
  whyUnindexed(): string;
}

/** The shape of queries with these ends, under a solver's options. `count` is that of the targets, if there are many. */
export function queryShapeOf(
  wants: QueryShape["wants"],
  ends: Pick<QueryShape, "hasFrom" | "hasTo" | "hasPositionTargets">,
  options: SolverOptions,
  count?: number,
): QueryShape {
  const { maxCost = Infinity, epsilon, bestFound, allOptimal, totals, loadsFlows } = options;
  const carries = loadsFlows ? "flows" : totals?.length ? "totals" : undefined;
  const costOnly = options.costOnly || (loadsFlows && wants === "many");
  const ranking = wants === "ranked" && {
    count: mostRanked(options),
    tellsTies: allOptimal,
    overlap: overlapOf(options),
  };
  return { wants, ...ends, hasMaxCost: maxCost < Infinity, epsilon, costOnly, carries, bestFound, count, ...ranking };
}

/** Gives each query its engines. It chooses a strategy once for each shape and class of parameter values that it meets. */
export class Dispatcher {
  private readonly prepared = new LruCache<Prepared>(KEPT_STRATEGIES);
  private specialize?: ReturnType<typeof specializer>;

  constructor(
    private readonly context: SearchContext,
    private readonly cases: readonly Program[],
  ) {}

  prepare(wants: QueryShape["wants"], query: Query, targetCount?: number): Prepared {
    const { context, cases } = this;
    const [{ ownedEnds }] = cases;
    for (const end of ownedEnds) {
      const name = end === FROM ? "from" : "to";
      if (query[name] === FREE)
        throw new QueryFault("error", `the spec reads $${name}, but the query gives no "${name}"`);
    }
    const [hasFrom, hasTo] = [query.from !== FREE, query.to !== FREE];
    const specializations = (this.specialize ??= specializer(cases))(query.parameters);
    const hasPositionTargets = wants === "many" && query.positions !== undefined && context.graph.split !== undefined;
    const ends = { hasFrom, hasTo, hasPositionTargets };
    const prepareFor = (assumed: readonly Specialization[]): Prepared => {
      const key = `${wants}${+hasFrom}${+hasTo}${+hasPositionTargets}${targetCount ?? ""} ${assumed.map(specializationKey).join()}`;
      return this.prepared.get(key, () =>
        this.create(assumed, queryShapeOf(wants, ends, context.options, targetCount)),
      );
    };
    // Each class of values takes as long to derive as an indexed query does to answer.
    const wide = specializations.map(withoutMagnitude);
    if (wide.some((each, i) => each !== specializations[i])) {
      const general = decliningOnFault(() => prepareFor(wide));
      if (general !== DECLINED && general.servesAnyMagnitude) return general;
    }
    return prepareFor(specializations);
  }

  /** For engines that serve whole tables, which are chosen anew for each. */
  problemFor({ parameters }: Query): Problem {
    const { plan } = this.context;
    const specializations = (this.specialize ??= specializer(this.cases))(parameters);
    return problemOf(plan.schema, this.cases, specializations, plan.options.without);
  }

  private create(specializations: readonly Specialization[], shape: QueryShape): Prepared {
    const { context } = this;
    const { plan, options } = context;
    const problem = problemOf(plan.schema, this.cases, specializations, plan.options.without);
    const atHand = atHandIn(context);
    const strategy = chooseStrategy(problem, shape, atHand);
    let reason = options.index && whyEmpty(options.index);
    return {
      engine: buildStrategy(strategy, context, (others) => subproblemSolver(context, others)),
      servesAnyMagnitude: servesAnyMagnitude(strategy),
      whyUnindexed: () => (reason ||= whyIndexIsUnused(problem, shape, atHand)),
    };
  }
}

function subproblemSolver(context: SearchContext, cases: readonly Program[]): SubproblemSolver {
  const dispatcher = new Dispatcher(
    context,
    cases.map((program) => ({ ...program, isSubproblem: true })),
  );
  return (task, more) => {
    const query = { ...task.query, parameters: [...task.query.parameters, ...more] };
    const { engine } = dispatcher.prepare("best", query);
    return settled(context.progress.aside(() => engine.findBest({ ...task, query, walk: undefined })));
  };
}
