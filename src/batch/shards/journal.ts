// Notes each run of answers that reaches a partial file, and plays back those of a stopped run that still hold.
import { closeSync } from "node:fs";
import { crc32 } from "node:zlib";
import { type PartialFile, readAt, type Remains } from "../../io/partial-file.js";
import type { Format } from "../../output/core/format.js";
import { emptyStats } from "../../search/core/stats.js";
import type { QueryRow } from "../queries/rows.js";
import { type Faults, sliceTask, type Task, type TaskResult } from "../run/tasks.js";
import { checksumOfRows, hex } from "./identity.js";

const VERSION = "1";
const LOG_BLOCK_BYTES = 1 << 16;

/** Less work than this is quicker done again than a stray folder is explained. */
const WORTH_KEEPING_SECONDS = 1;

type Note = readonly [done: number, asked: number, bytes: number, checksum: number, faults?: Faults];

/** What a batch depends on beside its rows, by the names that messages use. */
export type Key = Readonly<Record<string, string>>;

export class Journal {
  /** Of all lines so far, so that none can be dropped or moved unseen. */
  private sum?: number;
  private seconds = 0;
  private hasOwnWork = false;
  private isPlayingBack = false;

  constructor(
    private readonly file: PartialFile,
    private readonly key: Key,
    private readonly format: Format,
  ) {}

  /** Call it once the result's entries are written. */
  record({ done, asked = 0, entries, faults, seconds }: TaskResult): void {
    if (this.sum === undefined) this.append({ version: VERSION, ...this.key });
    this.append([done, asked, entries.length, crc32(entries), ...(faults.count > 0 ? [faults] : [])]);
    this.seconds += seconds;
    if (this.seconds >= WORTH_KEEPING_SECONDS) this.file.isWorthKeeping = true;
    if (this.isPlayingBack || this.hasOwnWork) return;
    this.hasOwnWork = true;
    this.file.removeRemains();
  }

  /** Delivers what a stopped run finished, as far as it is whole and was asked for. Gives the tasks that remain. */
  async resume(
    tasks: AsyncIterator<Task>,
    deliver: (result: TaskResult) => Promise<void>,
    warn: (message: string) => void,
  ): Promise<AsyncIterator<Task>> {
    const queue = new TaskQueue(tasks);
    const all = this.file.openRemains();
    const tell = (cause: string): void => warn(`${this.file.name}: ${cause}`);
    this.isPlayingBack = true;
    try {
      for (const result of this.finished(all, tell)) {
        if (!(await queue.skip(result))) {
          tell("the queries have changed since the stopped run; going on from the last that are the same");
          break;
        }
        await deliver(result);
      }
    } finally {
      for (const { data, log } of all) [data, log].forEach((descriptor) => closeSync(descriptor));
    }
    this.isPlayingBack = false;
    this.file.isWorthKeeping = true;
    return queue;
  }

  private append(value: unknown): void {
    const text = JSON.stringify(value);
    this.sum = crc32(text, this.sum);
    this.file.note(`${hex(this.sum)} ${text}`);
  }

  private *finished(all: readonly Remains[], tell: (cause: string) => void): Generator<TaskResult> {
    let changed: string | undefined;
    for (const { data, log } of all) {
      const lines = checkedLines(log);
      const key = lines.next().value as Key | undefined;
      if (!key) continue;
      changed = Object.entries({ version: VERSION, ...this.key }).find(([name, value]) => key[name] !== value)?.[0];
      if (!changed) return yield* this.results(data, lines as Iterable<Note>, tell);
    }
    if (changed) tell(`the ${changed} changed since the stopped run; starting again`);
  }

  private *results(data: number, notes: Iterable<Note>, tell: (cause: string) => void): Generator<TaskResult> {
    let position = Buffer.byteLength(this.format.header ?? "");
    // The first entry was written without its separator.
    let dropped = Buffer.from(this.format.separator ?? "");
    for (const [done, asked, bytes, checksum, faults = { count: 0, examples: [] }] of notes) {
      let entries: Buffer = Buffer.alloc(0);
      if (bytes > 0) {
        const stored = readAt(data, position, bytes - dropped.length);
        entries = dropped.length > 0 ? Buffer.concat([dropped, stored]) : stored;
        position += stored.length;
        dropped = Buffer.alloc(0);
      }
      if (entries.length !== bytes || crc32(entries) !== checksum) {
        return tell("the stopped run's answers are damaged; going on from the last that are whole");
      }
      yield { done, asked, entries, faults, seconds: 0, stats: emptyStats(), trees: [] };
    }
  }
}

/** The values in a log, up to the first line that is torn or altered. */
function* checkedLines(log: number): Generator<unknown, undefined> {
  let sum = 0;
  let rest = "";
  for (let position = 0; ; position += LOG_BLOCK_BYTES) {
    const block = readAt(log, position, LOG_BLOCK_BYTES);
    if (block.length === 0) return;
    const lines = (rest + block.toString("latin1")).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      const text = Buffer.from(line.slice(line.indexOf(" ") + 1), "latin1");
      sum = crc32(text, sum);
      if (!line.startsWith(`${hex(sum)} `)) return;
      yield JSON.parse(text.toString());
    }
  }
}

/** Tasks with look-ahead, since rows from a pipe cannot be read again if they prove to be new. */
class TaskQueue implements AsyncIterator<Task> {
  private ahead: Task[] = [];

  constructor(private readonly tasks: AsyncIterator<Task>) {}

  async next(): Promise<IteratorResult<Task>> {
    const value = this.ahead.shift();
    return value ? { value } : this.tasks.next();
  }

  /** Drops the next queries if they are the ones that the result answers. */
  async skip({ done, asked }: TaskResult): Promise<boolean> {
    const taken: Task[] = [];
    let left = done;
    while (left > 0) {
      const next = await this.next();
      if (next.done) break;
      const count = Math.min(left, next.value.count);
      taken.push(sliceTask(next.value, 0, count));
      if (count < next.value.count) this.ahead.unshift(sliceTask(next.value, count));
      left -= count;
    }
    const rows = taken.flatMap(({ rows }): readonly QueryRow[] => rows ?? []);
    if (left === 0 && checksumOfRows(rows) === asked) return true;
    this.ahead = [...taken, ...this.ahead];
    return false;
  }
}
