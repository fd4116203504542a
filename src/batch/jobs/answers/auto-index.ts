// Decides where a batch goes over to an index of its own. An index may choose another path among equals, so the place
// follows only from the graph, the plan and the whole batch's first rows, which every shard and resumed run reads.
import type { Graph } from "../../../graph/graph.js";
import type { Index } from "../../../hierarchy/index-file.js";
import type { Plan } from "../../../plan/plan.js";
import type { SearchStats } from "../../../search/core/answers.js";
import { rankingFlag } from "../../../search/options.js";
import type { LocatedPairs } from "../../queries/located-pairs.js";
import type { QueryRow } from "../../queries/rows.js";
import { type Job, sliceTask, type Task } from "../../run/tasks.js";
import { positionInBatch } from "../../shards/shard.js";
import { labelsToIndex } from "../index/build-cost.js";
import { buildIndex } from "../index/build-index.js";
import { Runner } from "./runner.js";

export interface IndexListener {
  /** Told the number of the first query that the index is for. */
  onStart(query: number): void;
  onBuilt(index: Index): void;
}

/** With no more searches than these, even one that covers the graph each time leaves too little to gain. */
const FEW = { rows: 1000, sources: 128 };
const SAMPLE = { everyRows: 83, sources: 2 };

export class AutoIndex {
  /** Whether the output could tell which engine answered. If not, the place may follow what suits this process. */
  readonly mayShow: boolean;
  private readonly sample: Task[] = [];
  private knownBreakEven?: number;
  private firstIndexed?: Task;

  constructor(
    private readonly graph: Graph,
    private readonly plan: Plan,
    private readonly job: Job,
    private readonly threads: number,
    /** Those of all shards. */
    private readonly pairs: LocatedPairs | undefined,
    private readonly listener: IndexListener,
  ) {
    const { costOnly, epsilon, maxMemoryBytes } = job.solver;
    const isExact = !epsilon && plan.cases.every(({ objective }) => objective.type === "int");
    this.mayShow = !costOnly || !!job.totals || !isExact || maxMemoryBytes !== undefined || job.snap === "edge";
  }

  /** Takes the rows of all shards as they are read. */
  sampleFrom(rows: readonly QueryRow[], first: number): void {
    for (let i = 0; i < rows.length && first + i < FEW.rows; i++)
      if ((first + i) % SAMPLE.everyRows === 0) this.sample.push({ first: first + i, count: 1, rows: [rows[i]] });
  }

  /** The tasks to answer with no index. It never waits for a later row, as the writer may be waiting for an answer. */
  async *tasksBefore(tasks: AsyncIterator<Task>): AsyncGenerator<Task> {
    for (let next = await tasks.next(); !next.done; next = await tasks.next()) {
      const task = next.value;
      const count = this.unindexedIn(task);
      if (count > 0) yield count === task.count ? task : sliceTask(task, 0, count);
      if (count === task.count) continue;
      this.firstIndexed = sliceTask(task, count);
      return;
    }
  }

  /** Whether `tasksBefore` left some for an index. */
  get isDue(): boolean {
    return this.firstIndexed !== undefined;
  }

  /** Undefined if the graph proves too tangled. */
  async build(): Promise<Index | undefined> {
    const first = this.firstIndexed?.first ?? 0;
    const width = this.pairs?.targets.length ?? 1;
    this.listener.onStart(positionInBatch(Math.floor(first / width), this.job.shard) * width + (first % width) + 1);
    const index = await buildIndex(this.graph, this.plan, { threads: 1 });
    if (index.reason !== undefined) return undefined;
    this.listener.onBuilt(index);
    return index;
  }

  async *tasksAfter(tasks: AsyncIterator<Task>): AsyncGenerator<Task> {
    if (this.firstIndexed) yield this.firstIndexed;
    for (let next = await tasks.next(); !next.done; next = await tasks.next()) yield next.value;
  }

  /** Whether an index may have shaped the output of any shard of a batch with this many rows or sources. */
  showsWithin(units: number): boolean {
    return this.mayShow && this.paysFor(units);
  }

  private unindexedIn({ first, count }: Task): number {
    const { job, pairs } = this;
    if (count === 0) return 0;
    if (!this.mayShow) {
      // One thread builds, while all could have searched.
      const units = job.pairs ? job.pairs.sources.length : first + count;
      return this.paysFor(units / this.threads) ? 0 : count;
    }
    if (pairs) return this.paysFor(pairs.sources.length) ? 0 : count;
    let unindexed = count;
    while (unindexed > 0 && this.paysFor(positionInBatch(first + unindexed - 1, job.shard) + 1)) unindexed--;
    return unindexed;
  }

  private paysFor(units: number): boolean {
    const { pairs, job } = this;
    // Only costs are read from an index for many targets at once.
    if (pairs && !job.solver.costOnly) return false;
    return units > (pairs ? FEW.sources : FEW.rows) && units > (this.knownBreakEven ??= this.breakEven());
  }

  /** How many rows or sources take as long as building does. Infinite if there should be no index. */
  private breakEven(): number {
    const { graph, plan, job } = this;
    const labels = rankingFlag(job.solver) ? Infinity : labelsToIndex(graph, plan, job.solver.maxMemoryBytes);
    return labels < Infinity ? labels / this.meanLabels() : labels;
  }

  private meanLabels(): number {
    const { pairs } = this;
    const runner = new Runner(this.graph, this.plan, { ...this.job, shard: undefined, pairs });
    const tasks = pairs ? sampleOfSources(pairs) : this.sample;
    // The labels of A* leave out its backward search, which covers half the graph on average.
    const workOf = ({ labels, engines }: SearchStats): number =>
      Object.entries(engines).reduce(
        (sum, [name, count]) =>
          sum + (name.endsWith("constrained-astar") ? (count * this.graph.schema.vertexCount) / 2 : 0),
        labels,
      );
    return tasks.reduce((sum, task) => sum + workOf(runner.run(task).stats), 0) / tasks.length;
  }
}

function sampleOfSources({ sources, targets }: LocatedPairs): Task[] {
  return Array.from({ length: SAMPLE.sources }, (_, i) => ({
    first: Math.floor((i * sources.length) / SAMPLE.sources) * targets.length,
    count: targets.length,
  }));
}
