import type { Graph } from "../../../graph/graph.js";
import type { Plan } from "../../../plan/plan.js";
import type { Solver, SolverOptions } from "../../../search/core/answers.js";
import { ArcFlows } from "../../../search/core/arc-flows.js";
import { loadPaths } from "../../../search/core/one-to-many.js";
import { addStats, takeStats } from "../../../search/core/stats.js";
import { createSolver } from "../../../search/solver.js";
import { Binder, type BindOptions } from "../../queries/binder.js";
import { addFault, type Faults, type Shard, type Task, type TaskResult } from "../../run/tasks.js";
import { positionInBatch } from "../../shards/shard.js";
import { MatrixSolver, type SourceAnswers } from "../answers/matrix-solver.js";
import type { Demand, DemandTable } from "./demand.js";
import { FlowSums } from "./flow-sums.js";

/** A task ends by listing every arc that it has loaded, so it should be long. */
export const FLOW_TASK_SECONDS = 1;
/** An origin with this share of its table's destinations goes to them all, since the work on those can then be kept. */
const SHARE_FOR_ALL = 1 / 2;

/** What all tasks of a run have in common. They count the groups of the shard. */
export interface FlowJob extends BindOptions {
  readonly demand: Demand;
  readonly solver: SolverOptions;
  readonly shard?: Shard;
}

/** Loads groups of demand onto the arcs, on whichever thread it is made. */
export class FlowRunner {
  private readonly solver: Solver;
  private readonly binder: Binder;
  private readonly flows: readonly ArcFlows[];
  private spareSolver?: Solver;
  private latest?: { readonly table: DemandTable; readonly matrix: MatrixSolver };

  constructor(
    private readonly graph: Graph,
    private readonly plan: Plan,
    private readonly job: FlowJob,
  ) {
    this.solver = createSolver(graph, plan, job.solver);
    this.binder = new Binder(graph, plan, job);
    this.flows = job.demand.planes.map(() => new ArcFlows(graph.schema.arcCount));
  }

  run({ first, count }: Task): TaskResult {
    const started = performance.now();
    const sums = new FlowSums(this.flows.map((flows) => flows.loadsIn().fill(0)));
    const faults: Faults = { count: 0, examples: [] };
    let done = 0;
    do this.load(positionInBatch(first + done, this.job.shard), sums, faults);
    while (++done < count && performance.now() - started < 2000 * FLOW_TASK_SECONDS);
    for (const flows of this.flows) flows.settle();
    if (this.spareSolver) addStats(this.solver.stats, takeStats(this.spareSolver.stats));
    const seconds = (performance.now() - started) / 1000;
    return { done, seconds, entries: sums.pack(), faults, stats: takeStats(this.solver.stats), trees: [] };
  }

  private load(group: number, sums: FlowSums, faults: Faults): void {
    const { groups, query, planes } = this.job.demand;
    const [start, end] = [groups.first[group], groups.first[group + 1]];
    const { row, targetOf } = this.search(group, this.job.demand.destination.subarray(start, end));
    const demand = planes.map(() => new Float64Array(row.costs.length));
    for (let i = start; i < end; i++) {
      const target = targetOf[i - start];
      const [answer] = Number.isNaN(row.costs[target]) ? (row.moved.get(target)?.answers ?? row.answers(target)) : [];
      // A message on an answer that is ok says why it has no path to load.
      if (!answer || (answer.status === "ok" && !answer.message)) {
        for (let k = 0; k < planes.length; k++) demand[k][target] += planes[k][i];
        continue;
      }
      sums.addLost(
        1,
        query[i],
        planes.map((plane) => plane[i]),
      );
      if (answer.status !== "none")
        addFault(faults, query[i], "message" in answer ? answer.message : "no path is the best");
    }
    demand.forEach((amounts, k) => loadPaths(row, amounts, this.flows[k]));
  }

  /** Also gives the place in the row of each of the group's destinations. */
  private search(group: number, destinations: Int32Array): { row: SourceAnswers; targetOf: Int32Array } {
    const { tables, groups } = this.job.demand;
    const [table, origin] = [tables[groups.table[group]], groups.origin[group]];
    if (destinations.length >= SHARE_FOR_ALL * table.destinations.length) {
      if (this.latest?.table !== table) this.latest = { table, matrix: this.matrixOf(table) };
      return { row: this.latest.matrix.from(origin), targetOf: destinations };
    }
    const places = new Map([...new Set(destinations)].map((destination, i) => [destination, i]));
    const own = {
      row: table.row,
      origins: [table.origins[origin]],
      destinations: [...places.keys()].map((i) => table.destinations[i]),
    };
    return { row: this.matrixOf(own).from(0), targetOf: destinations.map((each) => places.get(each) as number) };
  }

  private matrixOf({ row, origins, destinations }: DemandTable): MatrixSolver {
    const { graph, plan, job, binder } = this;
    const [sources, targets] = [origins, destinations].map((ends) => Int32Array.from(ends, ({ vertex }) => vertex));
    const [sourceEnds, targetEnds] = [origins, destinations].map((ends) =>
      ends.some(({ point }) => point) ? ends : undefined,
    );
    // The pairs whose places are moved are loaded by their paths.
    const spare = (): Solver => (this.spareSolver ??= createSolver(graph, plan, { ...job.solver, loadsFlows: false }));
    return new MatrixSolver(
      graph,
      { sources, targets, sourceEnds, targetEnds },
      binder,
      this.solver,
      spare,
      binder.values(row),
    );
  }
}
