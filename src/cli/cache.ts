// Keeps the graphs that `opq` loads from large inputs, so that the next query on one starts at once.
import { mkdirSync, readdirSync, realpathSync, rmSync, statSync, utimesSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { OpqError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { graphChunks, isGraphFile, readGraph } from "../graph/storage.js";
import { loadedFiles, loadFlagValues, loadFromFlags, type LoadFlags } from "./load-options.js";
import { writeTo } from "./streams.js";

const LEAST_INPUT_BYTES = 2 ** 18;
const MOST_CACHE_BYTES = 2 ** 32;
const ENTRY = /^[0-9a-f]{40}\.csr$/;

function cacheFolder(): string {
  const { OPQ_CACHE_DIR, XDG_CACHE_HOME = "" } = process.env;
  return OPQ_CACHE_DIR || join(isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), ".cache"), "opq");
}

/** The time of the last change to a file's inode cannot be set back, so it also shows an edit that keeps size and date. */
function identityOf(file: string): { stamp: string; bytes: number } | undefined {
  const stats = file === "-" ? undefined : statSync(file, { bigint: true });
  if (!stats?.isFile()) return undefined;
  return {
    stamp: [realpathSync(file), stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join(),
    bytes: Number(stats.size),
  };
}

/** All that decides what loading gives, this program included; undefined if the inputs are small or not files. */
function keyOf(file: string, flags: LoadFlags): string | undefined {
  const inputs = loadedFiles(file, flags).flatMap((name) => (name === undefined ? [] : [identityOf(name)]));
  if (!inputs.every((input) => input !== undefined)) return undefined;
  if (inputs.reduce((sum, { bytes }) => sum + bytes, 0) < LEAST_INPUT_BYTES) return undefined;
  // In a tool's bundle, the module's URL is its path.
  return JSON.stringify([identityOf(import.meta.url)?.stamp, inputs.map(({ stamp }) => stamp), loadFlagValues(flags)]);
}

/** The cache is a convenience: a missing, damaged, full or read-only one must not stop a query. */
async function unlessFaulty<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof OpqError || (error as NodeJS.ErrnoException).syscall) return undefined;
    throw error;
  }
}

function removeLeastRecent(folder: string): void {
  const entries = readdirSync(folder)
    .filter((name) => ENTRY.test(name))
    .map((name) => join(folder, name));
  const newestFirst = entries
    .map((path) => ({ path, stats: statSync(path) }))
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let bytes = 0;
  newestFirst.forEach(({ path, stats }, i) => {
    if ((bytes += stats.size) > MOST_CACHE_BYTES && i > 0) rmSync(path, { force: true });
  });
}

async function store(graph: Graph, folder: string, entry: string): Promise<void> {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  await writeTo(entry, async (output) => {
    for (const chunk of graphChunks(graph)) await output.write(chunk);
  });
  removeLeastRecent(folder);
}

export async function loadThroughCache(file: string, flags: LoadFlags): Promise<Graph> {
  const key = await unlessFaulty(() => keyOf(file, flags));
  if (key === undefined || (await isGraphFile(file))) return loadFromFlags(file, flags);
  const { createHash } = await import("node:crypto");
  const folder = cacheFolder();
  const entry = join(folder, `${createHash("sha1").update(key).digest("hex")}.csr`);
  const cached = await unlessFaulty(() => readGraph(entry));
  if (cached) await unlessFaulty(() => utimesSync(entry, new Date(), new Date()));
  const graph = cached ?? (await loadFromFlags(file, flags));
  // An input that changed while it was read must not be remembered under either key.
  if (!cached) await unlessFaulty(() => (keyOf(file, flags) === key ? store(graph, folder, entry) : undefined));
  return graph;
}
