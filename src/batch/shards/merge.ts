import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OpqError } from "../../errors.js";
import { openInput, type Source } from "../../io/input.js";
import { openOutput, type Output, withOutput } from "../../io/output.js";
import type { Faults } from "../run/tasks.js";
import { lostWarning, mergeFlows } from "./flow-shards.js";
import { type Piece, shardPieces } from "./shard-reader.js";
import { readTrailer, type Trailer } from "./trailer.js";

interface ShardFile {
  /** For messages. */
  readonly file: string;
  readonly path: string;
  readonly trailer: Trailer;
}

export interface MergeOptions {
  /** Called before anything is written, if the output is not text. */
  readonly onBinary?: () => void;
  /** Told of demand that has no path. */
  readonly onWarning?: (message: string) => void;
}

const FLUSH_BYTES = 1 << 16;

const DIFFERENCES = {
  graph: "another graph",
  plan: "another plan",
  index: "another index",
  format: "another format",
  flags: "other flags",
  queries: "other queries",
  units: "other queries",
  width: "other queries",
  of: "another number of shards",
} as const;

/** Writes what one run would have, given all its shards in any order. Nothing is written until all are checked. */
export async function mergeShards(
  sources: readonly Source[],
  output: Output,
  { onBinary, onWarning }: MergeOptions = {},
): Promise<Faults> {
  let scratch: string | undefined;
  const shards: ShardFile[] = [];
  const blanks: string[] = [];
  try {
    for (const [i, source] of sources.entries()) {
      const file = typeof source === "string" ? source : "standard input";
      let path = file;
      if (typeof source !== "string" || isPipe(source)) {
        // A shard is read twice, and a pipe cannot be.
        path = join((scratch ??= mkdtempSync(join(tmpdir(), "opq-merge-"))), String(i));
        await copyTo(path, source);
      }
      const trailer = await readTrailer(path, file);
      if (trailer) shards.push({ file, path, trailer });
      else blanks.push(file);
    }
    const ordered = inOrder(shards, blanks);
    if (ordered[0].trailer.format === "npy") onBinary?.();
    if (ordered[0].trailer.format === "flows") {
      const warning = lostWarning(await mergeFlows(ordered, output));
      if (warning) onWarning?.(warning);
    } else await interleave(ordered, output);
    return { count: shards.reduce((count, { trailer }) => count + trailer.faults, 0), examples: [] };
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}

function copyTo(path: string, source: Source): Promise<void> {
  return withOutput(openOutput(path), async (copy) => {
    for await (const chunk of (await openInput(source)).chunks()) await copy.write(chunk);
  });
}

function isPipe(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && (stats.isFIFO() || stats.isSocket());
}

/** Refuses any set of files but the whole of one batch. */
function inOrder(shards: readonly ShardFile[], blanks: readonly string[]): ShardFile[] {
  const unfinished = (file: string | undefined, more = ""): OpqError =>
    new OpqError(`this shard is unfinished: it holds no answers${more}; run it again`, { file: file ?? "opq-merge" });
  if (shards.length === 0) throw unfinished(blanks[0]);
  const parts = new Map<number, ShardFile>();
  for (const shard of shards) {
    checkSameBatch(shard, shards[0]);
    const { part, of } = shard.trailer;
    const twin = parts.get(part)?.file;
    if (twin) throw new OpqError(`shard ${part}/${of} is repeated: ${twin} is it too; give each once`, shard);
    parts.set(part, shard);
  }
  const { of, units } = shards[0].trailer;
  const twice = blanks.find((file, i) => blanks.indexOf(file) !== i);
  if (twice) throw new OpqError("this shard is repeated; give each once", { file: twice });
  const spare = [...blanks];
  for (let part = 1; part <= of; part++) {
    if (parts.has(part) || (part > Math.max(units, 1) && spare.pop() !== undefined)) continue;
    if (spare.length > 0) throw unfinished(spare[0], `, and shard ${part}/${of} is missing`);
    throw new OpqError(`shard ${part}/${of} is missing; give all ${of} files, or make it with --shard ${part}/${of}`);
  }
  if (spare.length > 0)
    throw new OpqError(`this empty file is not one of the ${of} shards; leave it out`, { file: spare[0] });
  return shards.toSorted((a, b) => a.trailer.part - b.trailer.part);
}

function checkSameBatch({ file, trailer }: ShardFile, first: ShardFile): void {
  const names = Object.keys(DIFFERENCES) as (keyof typeof DIFFERENCES)[];
  const name = names.find((name) => trailer[name] !== first.trailer[name]);
  if (!name) return;
  const cause = `this shard was made with ${DIFFERENCES[name]} than ${first.file}`;
  throw new OpqError(`${cause}; run all shards with the same inputs and flags`, { file });
}

/** Takes a row's or source's answers from each shard in turn, as they were dealt out. */
async function interleave(shards: readonly ShardFile[], output: Output): Promise<void> {
  const { units, width, of } = shards[0].trailer;
  const readers = shards.map(({ path, trailer }) => ({ runs: shardPieces(path, trailer), run: [] as Piece[], at: 0 }));
  let text = "";
  try {
    for (let unit = 0; unit < Math.max(units, 1); unit++) {
      const reader = readers[unit % of];
      for (;;) {
        if (reader.at === reader.run.length) {
          const next = await reader.runs.next();
          if (next.done) break;
          [reader.run, reader.at] = [next.value, 0];
          continue;
        }
        const [query, piece] = reader.run[reader.at];
        if (query > (unit + 1) * width) break;
        reader.at++;
        if (query > 0 || unit === 0) text += piece;
        if (text.length < FLUSH_BYTES) continue;
        await output.write(Buffer.from(text, "latin1"));
        text = "";
      }
    }
    await output.write(Buffer.from(text, "latin1"));
  } finally {
    for (const { runs } of readers) await runs.return(undefined);
  }
}
