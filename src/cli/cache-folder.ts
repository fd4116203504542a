// The folder in which `opq` keeps graphs and indexes.
import { mkdirSync, readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { crc32 } from "node:zlib";
import { OpqError } from "../errors.js";
import { writeTo } from "./streams.js";

const MOST_CACHE_BYTES = 2 ** 32;
/** However large, a graph and its index must not push each other out. */
const LEAST_ENTRIES = 2;
const ENTRY = /^(?:[0-9a-f]{16}|[0-9a-f]{40})\.csr$|^[0-9a-f]{32}-[0-9a-f]{16}\.idx$/;

export function cacheFolder(): string {
  const { OPQ_CACHE_DIR, XDG_CACHE_HOME = "" } = process.env;
  return OPQ_CACHE_DIR || join(isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), ".cache"), "opq");
}

/** Names may clash, so each entry also says what it is for. A stronger hash would take milliseconds to load. */
export function nameFor(key: string): string {
  const bytes = Buffer.from(key);
  return [crc32(bytes), crc32(bytes.reverse())].map((sum) => sum.toString(16).padStart(8, "0")).join("");
}

/** The cache is a convenience: a missing, damaged, full or read-only one must not stop a query. */
export function ignoreFault(error: unknown): undefined {
  if (error instanceof OpqError || (error as NodeJS.ErrnoException).syscall) return undefined;
  throw error;
}

export function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    return ignoreFault(error);
  }
}

export function entryNames(): string[] {
  return unlessFaulty(() => readdirSync(cacheFolder()).filter((name) => ENTRY.test(name))) ?? [];
}

export function markUsed(entry: string): void {
  unlessFaulty(() => utimesSync(entry, new Date(), new Date()));
}

function removeLeastRecent(): void {
  const newestFirst = entryNames()
    .map((name) => join(cacheFolder(), name))
    .map((path) => ({ path, stats: statSync(path) }))
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let bytes = 0;
  newestFirst.forEach(({ path, stats }, i) => {
    if ((bytes += stats.size) > MOST_CACHE_BYTES && i >= LEAST_ENTRIES) rmSync(path, { force: true });
  });
}

export async function storeEntry(entry: string, chunks: Iterable<Uint8Array>): Promise<void> {
  mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
  await writeTo(entry, async (output) => {
    for (const chunk of chunks) await output.write(chunk);
  });
  removeLeastRecent();
}
