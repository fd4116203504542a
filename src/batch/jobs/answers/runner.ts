import { OpqError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import type { Format } from "../../../output/core/format.js";
import type { Plan } from "../../../plan/plan.js";
import type { Solver } from "../../../search/core/answers.js";
import { addStats, takeStats } from "../../../search/core/stats.js";
import { createSolver, createTableSolver } from "../../../search/solver.js";
import type { TableSolver } from "../../../search/tables/table-solver.js";
import { Binder } from "../../queries/binder.js";
import { type LocatedPairs, sourceAt, targetAt } from "../../queries/located-pairs.js";
import type { QueryRow } from "../../queries/rows.js";
import { cutsEdges, type Trip } from "../../queries/trip.js";
import type { Job, SourceTree, Task, TaskResult } from "../../run/tasks.js";
import { addWarning } from "../../run/warnings.js";
import { checksumOfRows } from "../../shards/identity.js";
import { formatOfJob, positionInBatch } from "../../shards/shard.js";
import { BackwardMatrix, tableShapeOf } from "./backward-matrix.js";
import { MatrixSolver, type SourceAnswers } from "./matrix-solver.js";
import { nearestInRow } from "./nearest.js";
import { Printer } from "./printer.js";
import { type Outcome, reportPair, rowAnswerer } from "./summaries.js";
import { treeOfSource } from "./trees.js";
import { solveTrip } from "./trips.js";

/** Past either limit a task hands back what it has, so that answers flow and the rest can be shared out again. */
const TASK_MILLISECONDS = 100;
const TASK_BYTES = 1 << 21;

/** Stopping within one source's answers may repeat its search on another thread, so costs alone never do it. */
const SOURCE_BYTES = { least: 1 << 24, perTarget: 128, most: 1 << 30 };

/** Answers tasks and formats the answers, on whichever thread it is made. */
export class Runner {
  private readonly solver: TableSolver;
  private readonly binder: Binder;
  private readonly printer: Printer;
  private readonly answerRow: ReturnType<typeof rowAnswerer>;
  private readonly costWriterFrom?: ReturnType<Required<Format>["costWriters"]>;
  private readonly warnings = new Set<string>();
  private spareSolver?: Solver;
  private matrix?: MatrixSolver;
  private backward?: BackwardMatrix;
  private unreached = 0;
  private latest?: { readonly position: number; readonly many: SourceAnswers };
  private cutsEdges = false;
  private trees: SourceTree[] = [];
  private deadline = 0;

  constructor(
    private readonly graph: Graph,
    private readonly plan: Plan,
    private readonly job: Job,
  ) {
    const format = formatOfJob(graph, job);
    this.solver = createTableSolver(graph, plan, job.solver);
    this.binder = new Binder(graph, plan, job);
    this.printer = new Printer(format, job);
    this.answerRow = rowAnswerer(graph, (row) => this.outcomeOf(row), job.file);
    if (job.pairs && !job.printPaths && !job.hasEpsilon && !job.hasBounds && !job.nearest) {
      const { targets, targetEnds } = job.pairs;
      this.costWriterFrom = format.costWriters?.((target) => graph.ids.id(targets[target]), targetEnds);
    }
  }

  run(task: Task): TaskResult {
    const started = performance.now();
    this.deadline = started + TASK_MILLISECONDS;
    const done = this.job.pairs ? this.runPairs(task, this.job.pairs) : this.runRows(task.first, task.rows ?? []);
    if (this.spareSolver) addStats(this.solver.stats, takeStats(this.spareSolver.stats));
    const warnings = [...this.warnings];
    const { unreached } = this;
    this.warnings.clear();
    this.unreached = 0;
    return {
      ...this.printer.take(),
      done,
      asked: this.job.checksRows ? checksumOfRows(task.rows?.slice(0, done) ?? []) : undefined,
      seconds: (performance.now() - started) / 1000,
      stats: takeStats(this.solver.stats),
      trees: this.trees.splice(0),
      warnings,
      cutsEdges: this.cutsEdges,
      unreached,
    };
  }

  private hasRoom(): boolean {
    return this.printer.out.length < TASK_BYTES && performance.now() < this.deadline;
  }

  private runRows(first: number, rows: readonly QueryRow[]): number {
    let done = 0;
    do this.answerRow(rows[done], positionInBatch(first + done, this.job.shard) + 1, this.printer.report);
    while (++done < rows.length && this.hasRoom());
    return done;
  }

  private outcomeOf(row: QueryRow): Outcome {
    const trip = this.binder.trip(row);
    if (trip.from.point || trip.to.point || trip.hasPoints) this.notePlaces(trip, row[0]);
    return solveTrip(this.graph, this.solver, this.binder, trip);
  }

  private notePlaces(trip: Trip, line?: number): void {
    const { binder, warnings } = this;
    const { file } = this.job;
    for (const doubt of binder.doubtsOnEnds(trip))
      addWarning(warnings, new OpqError(doubt, file === undefined ? undefined : { file, line }).message);
    for (const doubt of binder.doubtsOn(trip)) addWarning(warnings, doubt);
    this.cutsEdges ||= cutsEdges(trip);
  }

  private runPairs({ first, count }: Task, pairs: LocatedPairs): number {
    let next = first;
    do next = this.job.nearest ? this.runNearest(next, pairs, this.job.nearest) : this.runSource(next, pairs);
    while (next < first + count && this.hasRoom());
    return next - first;
  }

  /** Answers from the given query to the last of its source. Returns the query that comes next. */
  private runSource(first: number, pairs: LocatedPairs): number {
    const { graph, printer } = this;
    const { targets } = pairs;
    const position = Math.floor(first / targets.length);
    const base = position * targets.length;
    const firstQuery = positionInBatch(position, this.job.shard) * targets.length + 1;
    const from = sourceAt(pairs, position);
    const many = this.answersFrom(position, pairs);
    if (this.job.keepTrees && first === base) this.trees.push(treeOfSource(many));
    const hasAllCells = !this.job.totals || many.totals;
    const writeCost = hasAllCells ? this.costWriterFrom?.(graph.ids.id(from.vertex), from, many.totals) : undefined;
    const byteLimit = Math.min(SOURCE_BYTES.least + SOURCE_BYTES.perTarget * targets.length, SOURCE_BYTES.most);
    const { costs } = many;
    let i = first - base;
    if (writeCost && i === 0 && printer.format.writeRow?.(printer.out, costs, many.totals)) i = targets.length;
    for (; i < targets.length && printer.out.length < byteLimit; i++) {
      const query = firstQuery + i;
      if (writeCost && Number.isFinite(costs[i])) writeCost(printer.out, query, i, costs[i]);
      else {
        const moved = many.moved.get(i);
        const answers = moved?.answers ?? many.answers(i);
        const hasNoPath = answers[0].status === "none";
        if (hasNoPath && this.job.reachable) continue;
        if (hasNoPath && writeCost) writeCost(printer.out, query, i, Infinity);
        else {
          const to = targetAt(pairs, i);
          reportPair(graph, query, [from, to], moved ?? { from, to, answers }, printer.report, this.job.printPaths);
        }
      }
    }
    return base + i;
  }

  /** Answers the whole source that the query begins. Each answer keeps the number of its pair. */
  private runNearest(first: number, pairs: LocatedPairs, most: number): number {
    const { graph, plan, printer, job } = this;
    const width = pairs.targets.length;
    const position = first / width;
    const from = sourceAt(pairs, position);
    const pairings =
      this.backwardFor(pairs).nearestTo(position) ??
      nearestInRow(this.answersFrom(position, pairs), from, pairs, most, plan);
    if (pairings.length === 0) this.unreached++;
    // A source that has no place is one error. A target that has none is told by each source.
    pairings.slice(0, from.fault ? 1 : Infinity).forEach(({ target, from: start, to, answers: found }, i) => {
      const query = positionInBatch(position, job.shard) * width + target + 1;
      const answers = found.map((answer) => (answer.status === "ok" ? Object.assign({ rank: i + 1 }, answer) : answer));
      reportPair(
        graph,
        query,
        [from, targetAt(pairs, target)],
        { from: start, to, answers },
        printer.report,
        job.printPaths,
      );
    });
    return first + width;
  }

  private backwardFor(pairs: LocatedPairs): BackwardMatrix {
    return (this.backward ??= new BackwardMatrix(this.graph, pairs, this.binder, this.solver, tableShapeOf(this.job)));
  }

  private answersFrom(position: number, pairs: LocatedPairs): SourceAnswers {
    const { graph, plan, job } = this;
    const spare = (): Solver => (this.spareSolver ??= createSolver(graph, plan, job.solver));
    this.matrix ??= new MatrixSolver(graph, pairs, this.binder, this.solver, spare);
    if (this.latest?.position === position) return this.latest.many;
    const known = job.nearest ? undefined : this.backwardFor(pairs).rowFrom(position);
    return (this.latest = { position, many: this.matrix.from(position, known) }).many;
  }
}
