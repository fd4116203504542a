import { OpqError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { checkIndex } from "../hierarchy/index-file.js";
import { guidedEngine } from "../plan/engine.js";
import { networkUse } from "../plan/network-use.js";
import { type Plan, usualDerivation } from "../plan/plan.js";
import {
  type Answer,
  type Failure,
  type Fan,
  type Query,
  type SearchStats,
  type Solver,
  type SolverOptions,
} from "./answers.js";
import { QueryFault } from "./budget.js";
import { fanOfAnswers } from "./fans.js";
import { generateKernel } from "./kernel/generate.js";
import { ProgramSearch } from "./program-search.js";
import { Reporter } from "./reporter.js";
import { Workshop } from "./workshop.js";

function failureOf(error: unknown): Failure {
  if (error instanceof QueryFault) return { status: error.status, message: error.message };
  if (error instanceof OpqError) return { status: "error", message: error.message.split("\n")[0] };
  if (error instanceof RangeError && /allocation failed|Invalid typed array length/.test(error.message)) {
    return { status: "limit", message: "the machine has no more memory for the search" };
  }
  throw error;
}

/** A fault in any case leaves the best path unknown. */
function bestOf(answers: readonly Answer[]): Answer {
  const rank = (answer: Answer): number =>
    answer.status === "ok" ? answer.cost : answer.status === "none" ? NaN : -Infinity;
  return answers.reduce((best, answer) => (best.status === "none" || rank(answer) < rank(best) ? answer : best));
}

/** Searches each case of a plan, and turns faults into answers. */
class PlanSolver implements Solver {
  readonly stats: SearchStats;
  private readonly cases: readonly ProgramSearch[];
  private readonly reporter: Reporter;

  constructor(private readonly workshop: Workshop) {
    const { plan, options, stats } = workshop;
    this.stats = stats;
    this.cases = plan.cases.map((program) => new ProgramSearch(workshop, program));
    this.reporter = new Reporter(plan.objectiveType, options);
  }

  solve(query: Query): Answer[] {
    this.workshop.budget.restart();
    try {
      const answers = this.cases.map((search) => this.reporter.answer(search.find(query), search.derivationFor(query)));
      return answers.length === 1 ? answers : [bestOf(answers)];
    } catch (error) {
      return [failureOf(error)];
    }
  }

  solveFrom(query: Query, targets: Int32Array): Fan {
    const oneByOne = (): Fan => fanOfAnswers(Array.from(targets, (to) => this.solve({ ...query, to })));
    if (targets.length < 2 || this.cases.length > 1) return oneByOne();
    this.workshop.budget.restart();
    try {
      const [search, first] = [this.cases[0], { ...query, to: targets[0] }];
      const many = search.findMany(first, targets);
      return many ? this.reporter.fan(many, search.derivationFor(first)) : oneByOne();
    } catch (error) {
      const failure = failureOf(error);
      // A fault on the way to one target need not concern the others.
      return failure.status === "error" ? oneByOne() : fanOfAnswers(Array.from(targets, () => [failure]));
    }
  }
}

export function createSolver(graph: Graph, plan: Plan, options: SolverOptions = {}): Solver {
  if (plan.schema.fingerprint !== graph.schema.fingerprint) {
    throw new OpqError("the plan was made for another graph; make one for this graph with createPlan");
  }
  if (options.index) checkIndex(options.index, plan);
  return new PlanSolver(new Workshop(graph, plan, options));
}

/** The source of the plan's search: the one that follows bounds, if a query with a target does. */
export function emitKernel(plan: Plan): string {
  const derivation = usualDerivation(plan);
  const { guidance, engine } = derivation;
  const use = guidance && networkUse(derivation, guidance, false, plan.options.without);
  if (!use?.bounds || use.legs) return generateKernel(derivation).code;
  return generateKernel({ ...derivation, engine: guidedEngine(engine) }, guidance).code;
}
