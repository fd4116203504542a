// One indexed query reads only the blocks that it needs. Nothing is printed until that has worked, so wherever it does
// not, the files can still be read whole.
import { statSync } from "node:fs";
import { OpqError } from "../errors.js";
import type { ContainerFormat } from "../graph/container.js";
import type { Graph } from "../graph/graph.js";
import { BlockFile } from "../graph/on-demand/block-file.js";
import { pagedContainer } from "../graph/on-demand/paged-container.js";
import type { Schema } from "../graph/schema.js";
import { GRAPH_FORMAT, graphOfContainer } from "../graph/storage.js";
import { INDEX_FORMAT, indexOfContainer } from "../hierarchy/index-file.js";
import type { Style } from "../output/formats.js";
import type { Plan } from "../plan/plan.js";
import { snapThrough } from "../search/indexing/query-aids.js";
import { answerQueries } from "./answer.js";
import { holdingMessages, tell } from "./messages.js";
import { queryFile, type QueryFlags } from "./query-options.js";
import { LEAST_GRAPH_BYTES } from "./stored-index.js";
import { writeTo } from "./streams.js";

export interface StoredQuery {
  readonly graphFile: string;
  /** Undefined if the graph will not do. It may be called again for the whole graph, so it must not read a stream twice. */
  planFor(graph: Graph): Plan | undefined | Promise<Plan>;
  indexFileFor(plan: Plan): string | undefined;
}

function isOneQuery(flags: QueryFlags): boolean {
  const { allPairs, shard, resume, explain, index } = flags;
  return queryFile(flags) === undefined && !allPairs && !shard && !resume && !explain && index !== "-";
}

function isLarge(file: string): boolean {
  try {
    return file !== "-" && statSync(file).size >= LEAST_GRAPH_BYTES;
  } catch {
    return false;
  }
}

class Attempt {
  readonly files: BlockFile[] = [];
  readonly messages: string[] = [];
  readonly chunks: (string | Uint8Array)[] = [];

  async answer(query: StoredQuery, flags: QueryFlags, style: () => Style): Promise<boolean> {
    const graphFile = this.open<Schema>(query.graphFile, GRAPH_FORMAT);
    if (!graphFile) return false;
    const graph = graphOfContainer(pagedContainer(graphFile));
    const plan = await query.planFor(graph);
    // An area is tested against every edge, and its file may be a pipe.
    if (!plan || plan.parameters.some(({ type }) => type === "area")) return false;
    const path = query.indexFileFor(plan);
    const indexFile = path !== undefined && this.open<never>(path, INDEX_FORMAT);
    // Version 2 has packed hierarchies, which can be read only from their start.
    if (!indexFile || indexFile.version > 1) return false;
    const index = indexOfContainer(pagedContainer(indexFile));
    if (index.key === "") return false;
    snapThrough(index, graph);
    const output = { write: async (chunk: string | Uint8Array) => void this.chunks.push(chunk) };
    await answerQueries({ graph, index }, plan, flags, style(), (_, produce) =>
      produce({ ...output, commit: async () => {}, discard: () => {} }),
    );
    // Reading on demand slows a long search, which must not cost it its answer.
    return flags.timeout === undefined || !process.exitCode;
  }

  private open<Metadata>(path: string, format: ContainerFormat): BlockFile<Metadata> | undefined {
    const file = BlockFile.open<Metadata>(path, format);
    if (file) this.files.push(file);
    return file;
  }
}

/** False if nothing was done, and the files must be read whole. That is also how damage comes to be reported. */
export async function answerOnDemand(query: StoredQuery, flags: QueryFlags, style: () => Style): Promise<boolean> {
  if (!isOneQuery(flags) || !isLarge(query.graphFile)) return false;
  const attempt = new Attempt();
  const { files, messages, chunks } = attempt;
  const outcome = await holdingMessages(messages, () => attempt.answer(query, flags, style)).catch((error: unknown) =>
    error instanceof OpqError ? error : false,
  );
  for (const file of files) file.close();
  const obstacle = files.find((file) => file.obstacle);
  if (obstacle && flags.stats) tell(`reading the files whole, since ${obstacle.name} ${obstacle.obstacle}`);
  if (obstacle || !outcome) {
    process.exitCode = undefined;
    return false;
  }
  try {
    if (outcome !== true) throw outcome;
    await writeTo(flags.output, async (output) => {
      for (const chunk of chunks) await output.write(chunk);
    });
  } finally {
    messages.forEach(tell);
  }
  return true;
}
