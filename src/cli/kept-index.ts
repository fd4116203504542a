// The indexes that `opq --keep-index` has built, which later runs find by themselves.
import { join } from "node:path";
import { buildIndex } from "../batch/jobs/index/build-index.js";
import type { Graph } from "../graph/graph.js";
import { BlockFile } from "../graph/on-demand/block-file.js";
import { type Index, INDEX_FORMAT, readIndex } from "../hierarchy/index-file.js";
import { type Plan, planIdentity } from "../plan/plan.js";
import { checkIndex } from "../search/indexing/check-index.js";
import { cacheFolder, entryNames, ignoreFault, markUsed, nameFor, storeEntry, unlessFaulty } from "./cache-folder.js";
import { tell, warn } from "./messages.js";
import { withProgress } from "./progress.js";
import type { QueryFlags } from "./query-options.js";
import { storedIndexChunks } from "./stored-index.js";

export interface KeepFlags extends QueryFlags {
  readonly cache: boolean;
  readonly keepIndex?: boolean;
}

const ownName = (plan: Plan): string => `${plan.schema.fingerprint}-${nameFor(planIdentity(plan))}.idx`;

export const keepsIndexes = (): boolean => entryNames().some((name) => name.endsWith(".idx"));

function suits(path: string, plan: Plan): boolean {
  const file = BlockFile.open<Pick<Index, "graph" | "plan" | "key">>(path, INDEX_FORMAT);
  if (!file) return false;
  file.close();
  const accepts = (): boolean => (checkIndex({ ...file.directory.metadata, hierarchies: new Map() }, plan), true);
  return unlessFaulty(accepts) ?? false;
}

/** Shards must agree on their index, whichever machine's cache they meet, so they take one only on request. */
export function keptIndexFile(plan: Plan, { cache, shard, keepIndex }: KeepFlags): string | undefined {
  if (!cache || (shard && !keepIndex)) return undefined;
  const ofGraph = entryNames().filter((name) => name.startsWith(`${plan.schema.fingerprint}-`));
  const isOwn = (name: string): number => Number(name === ownName(plan));
  const ownFirst = ofGraph.sort().sort((a, b) => isOwn(b) - isOwn(a));
  const found = ownFirst.map((name) => join(cacheFolder(), name)).find((path) => suits(path, plan));
  if (found) markUsed(found);
  return found;
}

/** The cache's index for the plan. If it has none, one is built on request. */
export async function keptIndex(graph: Graph, plan: Plan, flags: KeepFlags): Promise<Index | undefined> {
  const file = keptIndexFile(plan, flags);
  const kept = file === undefined ? undefined : await readIndex(file).catch(ignoreFault);
  if (kept || !flags.keepIndex) return kept;
  const index = await withProgress("nodes", (onProgress) =>
    buildIndex(graph, plan, { threads: flags.jobs, onProgress }),
  );
  if (index.reason !== undefined) return void tell(`no index helps this spec, so none is kept: ${index.reason}`);
  await storeEntry(join(cacheFolder(), ownName(plan)), storedIndexChunks(index, graph, plan)).catch((error: Error) => {
    ignoreFault(error);
    warn(`the index cannot be kept: ${error.message}`);
  });
  return index;
}
