// Keeps the graphs that `opq` loads from large inputs, so that the next query on one starts at once.
import { existsSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { containerChunks } from "../graph/container.js";
import type { Graph } from "../graph/graph.js";
import { GRAPH_FORMAT, isGraphFile, readGraph, shareGraph, storedGraph } from "../graph/storage.js";
import { cacheFolder, ignoreFault, markUsed, nameFor, storeEntry, unlessFaulty } from "./cache-folder.js";
import { loadedFiles, loadFlagValues, loadFromFlags, type LoadFlags } from "./load-options.js";
import { warn } from "./messages.js";

const LEAST_INPUT_BYTES = 2 ** 18;
/** The section that an entry has beside the graph's. */
const NOTES = "cache.notes";

interface Notes {
  readonly key: string;
  readonly warnings: readonly string[];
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

/** The place in the cache for one input and its flags. */
export class CachedGraph {
  readonly path: string;

  private constructor(
    private readonly file: string,
    private readonly flags: LoadFlags,
    private readonly key: string,
  ) {
    this.path = join(cacheFolder(), `${nameFor(key)}.csr`);
  }

  /** Undefined for inputs that are not cached. */
  static async of(file: string, flags: LoadFlags): Promise<CachedGraph | undefined> {
    const key = unlessFaulty(() => keyOf(file, flags));
    const entry = key === undefined ? undefined : new CachedGraph(file, flags, key);
    return entry && (existsSync(entry.path) || !(await isGraphFile(file))) ? entry : undefined;
  }

  /** Whether a graph that was read from `path` is this input's. If so, the warnings of its loading are given again. */
  accept(graph: Graph): boolean {
    const bytes = shareGraph(graph).sections[NOTES];
    const notes = bytes && (JSON.parse(Buffer.from(bytes.subarray() as Uint8Array).toString()) as Notes);
    if (notes?.key !== this.key) return false;
    markUsed(this.path);
    notes.warnings.forEach(warn);
    return true;
  }

  async load(): Promise<Graph> {
    const { file, flags, key, path } = this;
    const cached = await readGraph(path).catch(ignoreFault);
    if (cached && this.accept(cached)) return cached;
    const warnings: string[] = [];
    const graph = await loadFromFlags(file, flags, (message) => {
      warnings.push(message);
      warn(message);
    });
    // An input that changed while it was read must not be remembered under either key.
    if (unlessFaulty(() => keyOf(file, flags)) !== key) return graph;
    const { metadata, sections } = storedGraph(graph);
    const notes = Buffer.from(JSON.stringify({ key, warnings } satisfies Notes));
    const chunks = containerChunks(GRAPH_FORMAT, { metadata, sections: { ...sections, [NOTES]: notes } });
    await storeEntry(path, chunks).catch(ignoreFault);
    return graph;
  }
}
