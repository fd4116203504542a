import { OpqError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { assumptionFor, assumptionKey } from "../plan/assumptions.js";
import { type Derivation, derive } from "../plan/derive.js";
import { expressionsOf } from "../plan/model.js";
import { type Plan, usualDerivation } from "../plan/plan.js";
import { FROM, namesOf, TO } from "../spec/core.js";
import { type Answer, type Failure, type Fan, FREE, type Query, type Solver, type SolverOptions } from "./answers.js";
import { Budget, QueryFault } from "./budget.js";
import { fanOfAnswers } from "./fans.js";
import { BestPath, BestPaths } from "./goals.js";
import { generateConstants, generateKernel, type KernelSource } from "./kernel/generate.js";
import { evaluate, type Kernel, loadKernel } from "./kernel/load.js";
import { NOWHERE, OVERFLOW } from "./kernel/runtime.js";
import { Recent } from "./recent.js";
import { followTrail, type Trail, treeOfTrail } from "./trail.js";

const KEPT_DERIVATIONS = 256;
/** Each kernel holds arrays as large as the graph. */
const KEPT_KERNELS = 4;

const NONE: Answer[] = [{ status: "none" }];

/** The search for one class of parameter values. */
interface Prepared {
  readonly derivation: Derivation;
  readonly source: KernelSource;
  readonly kernelKey: string;
  /** The vertices that the start is pinned to, then those for the end. */
  readonly pins: (query: Query) => number[];
  /** Whether `to` does nothing but pin the end, so that one search serves all targets. */
  readonly servesManyTargets: boolean;
}

function agreedVertex(pins: readonly number[], first: number, end: number): number {
  let agreed = FREE;
  for (let i = first; i < end; i++) {
    if (pins[i] !== FREE) agreed = agreed === FREE || agreed === pins[i] ? pins[i] : NOWHERE;
  }
  return agreed;
}

function failureOf(error: unknown): Failure {
  if (error instanceof QueryFault) return { status: error.status, message: error.message };
  if (error instanceof OpqError) return { status: "error", message: error.message.split("\n")[0] };
  if (error instanceof RangeError && /allocation failed|Invalid typed array length/.test(error.message)) {
    return { status: "limit", message: "the machine has no more memory for the search" };
  }
  throw error;
}

class KernelSolver implements Solver {
  readonly stats = { searches: 0, labels: 0 };
  private readonly budget: Budget;
  private readonly prepared = new Recent<Prepared>(KEPT_DERIVATIONS);
  private readonly kernels = new Recent<Kernel>(KEPT_KERNELS);
  private manyTargets?: BestPaths;

  constructor(
    private readonly graph: Graph,
    private readonly plan: Plan,
    private readonly options: SolverOptions,
  ) {
    this.budget = new Budget(options);
  }

  solve(query: Query): Answer[] {
    try {
      const prepared = this.prepare(query);
      const { start, end } = this.endsOf(prepared, query);
      if (start === NOWHERE || end === NOWHERE) return NONE;
      const goal = new BestPath(end);
      const trail = this.search(prepared, query, start, goal);
      return this.answersAt(prepared.derivation, trail, goal.node, goal.bound, start);
    } catch (error) {
      return [failureOf(error)];
    }
  }

  solveFrom(query: Query, targets: Int32Array): Fan {
    const oneByOne = (): Fan => fanOfAnswers(Array.from(targets, (to) => this.solve({ ...query, to })));
    if (targets.length < 2) return oneByOne();
    try {
      const first = { ...query, to: targets[0] };
      const prepared = this.prepare(first);
      const { start } = this.endsOf(prepared, first);
      return prepared.servesManyTargets && start !== NOWHERE
        ? this.searchMany(prepared, first, start, targets)
        : oneByOne();
    } catch (error) {
      const failure = failureOf(error);
      // A fault on the way to one target need not concern the others.
      return failure.status === "error" ? oneByOne() : fanOfAnswers(Array.from(targets, () => [failure]));
    }
  }

  private searchMany(prepared: Prepared, query: Query, start: number, targets: Int32Array): Fan {
    const goal = (this.manyTargets ??= new BestPaths(this.graph.schema.vertexCount));
    goal.want(targets);
    const trail = this.search(prepared, query, start, goal);
    const { derivation } = prepared;
    const costs = new Float64Array(targets.length);
    for (let i = 0; i < targets.length; i++) {
      const cost = goal.costs[targets[i]];
      costs[i] = goal.nodes[targets[i]] >= 0 && this.isExact(derivation, cost) ? cost + 0 : NaN;
    }
    return {
      costs,
      answers: (i) => this.answersAt(derivation, trail, goal.nodes[targets[i]], goal.costs[targets[i]], start),
      tree: () =>
        treeOfTrail(
          trail,
          targets.map((target, i) => (Number.isNaN(costs[i]) ? -1 : goal.nodes[target])),
        ),
    };
  }

  private prepare(query: Query): Prepared {
    const { program, schema, parameters } = this.plan;
    for (const end of program.ownedEnds) {
      const name = end === FROM ? "from" : "to";
      if (query[name] === FREE)
        throw new QueryFault("error", `the spec reads $${name}, but the query gives no "${name}"`);
    }
    const assumptions = parameters.map((parameter, i) => assumptionFor(parameter, query.parameters[i]));
    return this.prepared.get(assumptions.map(assumptionKey).join(), () => {
      const derivation = derive(program, schema, assumptions, {
        store: this.options.store,
        maxMemoryBytes: this.budget.maxBytes,
      });
      const { model } = derivation;
      const source = generateKernel(derivation);
      const readsTo = namesOf("parameter", [...expressionsOf(model), ...model.startsAt]).includes(TO);
      return {
        derivation,
        source,
        kernelKey: source.code + JSON.stringify(source.data),
        pins: evaluate(generateConstants(derivation, [...model.startsAt, ...model.endsAt]), this.graph),
        servesManyTargets:
          !readsTo && model.endsAt.length === 1 && model.endsAt[0].op === "parameter" && model.endsAt[0].value === TO,
      };
    });
  }

  private endsOf({ pins, derivation }: Prepared, query: Query): { start: number; end: number } {
    const vertices = pins(query);
    const split = derivation.model.startsAt.length;
    return { start: agreedVertex(vertices, 0, split), end: agreedVertex(vertices, split, vertices.length) };
  }

  private search(
    { source, derivation, kernelKey }: Prepared,
    query: Query,
    start: number,
    goal: BestPath | BestPaths,
  ): Trail {
    const kernel = this.kernels.get(kernelKey, () => loadKernel(source, this.graph, derivation));
    this.budget.restart();
    this.stats.searches++;
    this.stats.labels += kernel.search(query, start, goal, this.budget);
    return kernel.trail;
  }

  private isExact({ mayBeInfinite }: Derivation, cost: number): boolean {
    if (!Number.isFinite(cost)) return mayBeInfinite;
    return this.plan.objectiveType === "real" || Math.abs(cost) <= Number.MAX_SAFE_INTEGER;
  }

  private answersAt(derivation: Derivation, trail: Trail, node: number, cost: number, start: number): Answer[] {
    if (node < 0) return NONE;
    if (!this.isExact(derivation, cost)) {
      return [
        {
          status: "error",
          message: `the cost ${this.plan.objectiveType === "int" ? OVERFLOW : "is too large for a real"}`,
        },
      ];
    }
    const found = { status: "ok", cost: cost + 0, start, end: trail.vertex(node) } as const;
    if (!this.options.costOnly) return [{ ...found, ...followTrail(trail, node) }];
    return [start === FREE ? { ...found, start: followTrail(trail, node).start } : found];
  }
}

export function createSolver(graph: Graph, plan: Plan, options: SolverOptions = {}): Solver {
  if (plan.schema.fingerprint !== graph.schema.fingerprint) {
    throw new OpqError("the plan was made for another graph; make one for this graph with createPlan");
  }
  return new KernelSolver(graph, plan, options);
}

/** The source of the search that the plan runs. */
export function emitKernel(plan: Plan): string {
  return generateKernel(usualDerivation(plan)).code;
}
