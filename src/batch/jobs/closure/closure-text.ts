import { createRecipe, type Recipe } from "../../../algebra/recipe.js";
import { OpqError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import { tsvCell } from "../../../output/core/format.js";
import { TextBuffer } from "../../../output/core/text-buffer.js";
import { emptyStats } from "../../../search/core/stats.js";
import type { Task, TaskResult } from "../../run/tasks.js";
import { type ClosureJob, createRows, type Rows } from "./closure-rows.js";

const CHUNK_BYTES = 1 << 18;
const TASK_MILLISECONDS = 100;
const TASK_BYTES = 1 << 21;

/** The text of a closure, on whichever thread it is made. */
export class ClosureText {
  readonly recipe: Recipe;
  readonly rows: Rows;
  private readonly out = new TextBuffer();
  private readonly ids: string[];

  constructor(
    graph: Graph,
    private readonly job: ClosureJob,
  ) {
    this.recipe = createRecipe(graph, job.factors, job.weights, job.maxLength);
    this.rows = createRows(graph, this.recipe, job);
    this.ids = Array.from({ length: graph.schema.vertexCount }, (_, vertex) => tsvCell(graph.ids.id(vertex)));
  }

  header(): string {
    return `${["from", ...(this.job.format === "matrix" ? this.ids : ["to", "value"])].join("\t")}\n`;
  }

  *chunks(source: number, row = this.rows(source)): Generator<Uint8Array> {
    const { out, ids } = this;
    const isMatrix = this.job.format === "matrix";
    if (isMatrix) out.text(ids[source]);
    for (let target = 0; target < ids.length; target++) {
      let before = isMatrix ? "" : `${ids[source]}\t${ids[target]}\t`;
      if (isMatrix) out.text("\t");
      for (const value of row(target)) {
        out.text(before);
        out.text(tsvCell(value));
        if (isMatrix) before = " ";
        else out.text("\n");
        if (out.length >= CHUNK_BYTES) yield out.take();
      }
    }
    if (isMatrix) out.text("\n");
    yield out.take();
  }

  /** Whole rows for the task's sources. A refusal comes back as a fault, so that it is raised in its turn. */
  run({ first, count }: Task): TaskResult {
    const started = performance.now();
    const [text, examples] = [new TextBuffer(), [] as string[]];
    let done = 0;
    try {
      do for (const chunk of this.chunks(first + done++)) text.append(chunk);
      while (done < count && text.length < TASK_BYTES && performance.now() < started + TASK_MILLISECONDS);
    } catch (error) {
      if (!(error instanceof OpqError)) throw error;
      examples.push(error.message);
    }
    const seconds = (performance.now() - started) / 1000;
    const faults = { count: examples.length, examples };
    return { done, seconds, entries: text.take(), faults, stats: { ...emptyStats(), searches: done }, trees: [] };
  }
}
