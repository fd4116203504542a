import type { Graph } from "../../../graph/graph.js";
import type { CostWriter, VertexId } from "../../../output/format.js";
import type { Plan } from "../../../plan/plan.js";
import { FREE, type OneToMany, type Solver } from "../../../search/core/answers.js";
import { takeStats } from "../../../search/core/stats.js";
import { createSolver } from "../../../search/solver.js";
import { Binder } from "../../queries/binder.js";
import type { Pairs } from "../../queries/pairs.js";
import type { QueryRow } from "../../queries/rows.js";
import type { Job, SourceTree, Task, TaskResult } from "../../run/tasks.js";
import { checksumOfRows } from "../../shards/identity.js";
import { formatOfJob, positionInBatch } from "../../shards/shard.js";
import { Printer } from "./printer.js";
import { reportAnswers, rowAnswerer } from "./summaries.js";
import { treeOfSource } from "./trees.js";

/** Past either limit a task hands back what it has, so that answers flow and the rest can be shared out again. */
const TASK_MILLISECONDS = 100;
const TASK_BYTES = 1 << 21;

/** Stopping within one source's answers may repeat its search on another thread, so costs alone never do it. */
const SOURCE_BYTES = { least: 1 << 24, perTarget: 128, most: 1 << 30 };

/** Answers tasks and formats the answers, on whichever thread it is made. */
export class Runner {
  private readonly solver: Solver;
  private readonly binder: Binder;
  private readonly printer: Printer;
  private readonly answerRow: ReturnType<typeof rowAnswerer>;
  private readonly costWriterFrom?: (source: VertexId) => CostWriter;
  private latest?: { readonly position: number; readonly many: OneToMany };
  private trees: SourceTree[] = [];
  private deadline = 0;

  constructor(
    private readonly graph: Graph,
    plan: Plan,
    private readonly job: Job,
  ) {
    const format = formatOfJob(graph, job);
    this.solver = createSolver(graph, plan, job.solver);
    this.binder = new Binder(graph, plan.parameters, job.defines);
    this.printer = new Printer(format, job);
    this.answerRow = rowAnswerer(graph, this.binder, (query) => this.solver.solve(query), job.file);
    if (job.pairs && !job.printPaths && !job.hasEpsilon) {
      const { targets } = job.pairs;
      this.costWriterFrom = format.costWriters?.((target) => graph.ids.id(targets[target]));
    }
  }

  run(task: Task): TaskResult {
    const started = performance.now();
    this.deadline = started + TASK_MILLISECONDS;
    const done = this.job.pairs ? this.runPairs(task, this.job.pairs) : this.runRows(task.first, task.rows ?? []);
    return {
      ...this.printer.take(),
      done,
      asked: this.job.checksRows ? checksumOfRows(task.rows?.slice(0, done) ?? []) : undefined,
      seconds: (performance.now() - started) / 1000,
      stats: takeStats(this.solver.stats),
      trees: this.trees.splice(0),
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

  private runPairs({ first, count }: Task, pairs: Pairs): number {
    let next = first;
    do next = this.runSource(next, pairs);
    while (next < first + count && this.hasRoom());
    return next - first;
  }

  /** Answers from the given query to the last of its source. Returns the query that comes next. */
  private runSource(first: number, { sources, targets }: Pairs): number {
    const { graph, printer } = this;
    const position = Math.floor(first / targets.length);
    const base = position * targets.length;
    const firstQuery = positionInBatch(position, this.job.shard) * targets.length + 1;
    const from = sources[position];
    const many = this.answersFrom(position, from, targets);
    if (this.job.keepTrees && first === base) this.trees.push(treeOfSource(many));
    const writeCost = this.costWriterFrom?.(graph.ids.id(from));
    const byteLimit = Math.min(SOURCE_BYTES.least + SOURCE_BYTES.perTarget * targets.length, SOURCE_BYTES.most);
    const { costs } = many;
    let i = first - base;
    for (; i < targets.length && printer.out.length < byteLimit; i++) {
      const query = firstQuery + i;
      if (writeCost && Number.isFinite(costs[i])) writeCost(printer.out, query, i, costs[i]);
      else {
        const answers = many.answers(i);
        const hasNoPath = answers[0].status === "none";
        if (hasNoPath && this.job.reachable) continue;
        if (hasNoPath && writeCost) writeCost(printer.out, query, i, Infinity);
        else reportAnswers(graph, { query, from, to: targets[i] }, answers, printer.report);
      }
    }
    return base + i;
  }

  private answersFrom(position: number, from: number, targets: Int32Array): OneToMany {
    if (this.latest?.position !== position) {
      const query = { from, to: FREE, parameters: this.binder.defaults() };
      this.latest = { position, many: this.solver.solveFrom(query, targets) };
    }
    return this.latest.many;
  }
}
