import { OpqError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { checkIndex } from "../hierarchy/index-file.js";
import { assumptionFor, assumptionKey } from "../plan/assumptions.js";
import { derive } from "../plan/derive.js";
import { guidedEngine } from "../plan/engine.js";
import { networkUse } from "../plan/network-use.js";
import { type Plan, usualDerivation } from "../plan/plan.js";
import { FROM } from "../spec/core.js";
import {
  type Answer,
  type Failure,
  type Fan,
  FREE,
  type Query,
  type SearchStats,
  type Solver,
  type SolverOptions,
} from "./answers.js";
import { QueryFault } from "./budget.js";
import { fanOfAnswers } from "./fans.js";
import { generateKernel } from "./kernel/generate.js";
import { Recent } from "./recent.js";
import { Strategy } from "./strategy.js";
import { Workshop } from "./workshop.js";

const KEPT_STRATEGIES = 256;

function failureOf(error: unknown): Failure {
  if (error instanceof QueryFault) return { status: error.status, message: error.message };
  if (error instanceof OpqError) return { status: "error", message: error.message.split("\n")[0] };
  if (error instanceof RangeError && /allocation failed|Invalid typed array length/.test(error.message)) {
    return { status: "limit", message: "the machine has no more memory for the search" };
  }
  throw error;
}

/** Derives a strategy for each class of parameter values that it meets, and turns faults into answers. */
class DerivingSolver implements Solver {
  readonly stats: SearchStats;
  private readonly strategies = new Recent<Strategy>(KEPT_STRATEGIES);

  constructor(private readonly workshop: Workshop) {
    this.stats = workshop.stats;
  }

  solve(query: Query): Answer[] {
    try {
      return this.strategyFor(query).solve(query);
    } catch (error) {
      return [failureOf(error)];
    }
  }

  solveFrom(query: Query, targets: Int32Array): Fan {
    const oneByOne = (): Fan => fanOfAnswers(Array.from(targets, (to) => this.solve({ ...query, to })));
    if (targets.length < 2) return oneByOne();
    try {
      const first = { ...query, to: targets[0] };
      return this.strategyFor(first).solveFrom(first, targets) ?? oneByOne();
    } catch (error) {
      const failure = failureOf(error);
      // A fault on the way to one target need not concern the others.
      return failure.status === "error" ? oneByOne() : fanOfAnswers(Array.from(targets, () => [failure]));
    }
  }

  private strategyFor(query: Query): Strategy {
    const { workshop } = this;
    const { program, schema, parameters, options } = workshop.plan;
    for (const end of program.ownedEnds) {
      const name = end === FROM ? "from" : "to";
      if (query[name] === FREE)
        throw new QueryFault("error", `the spec reads $${name}, but the query gives no "${name}"`);
    }
    const assumptions = parameters.map((parameter, i) => assumptionFor(parameter, query.parameters[i]));
    return this.strategies.get(assumptions.map(assumptionKey).join(), () => {
      const limits = { store: workshop.options.store, maxMemoryBytes: workshop.budget.maxBytes };
      return new Strategy(workshop, derive(program, schema, assumptions, { ...limits, without: options.without }));
    });
  }
}

export function createSolver(graph: Graph, plan: Plan, options: SolverOptions = {}): Solver {
  if (plan.schema.fingerprint !== graph.schema.fingerprint) {
    throw new OpqError("the plan was made for another graph; make one for this graph with createPlan");
  }
  if (options.index) checkIndex(options.index, plan);
  return new DerivingSolver(new Workshop(graph, plan, options));
}

/** The source of the plan's search: the one that follows bounds, if a query with a target does. */
export function emitKernel(plan: Plan): string {
  const derivation = usualDerivation(plan);
  const { guidance, engine } = derivation;
  const use = guidance && networkUse(derivation, guidance, false, plan.options.without);
  if (!use?.bounds || use.legs) return generateKernel(derivation).code;
  return generateKernel({ ...derivation, engine: guidedEngine(engine) }, guidance).code;
}
