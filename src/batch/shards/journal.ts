// Notes each run of answers that reaches a partial file, and plays back those of a stopped run that still hold.
import { closeSync } from "node:fs";
import { crc32 } from "node:zlib";
import { type PartialFile, readAt, type Remains } from "../../io/partial-file.js";
import type { Format } from "../../output/core/format.js";
import { emptyStats } from "../../search/core/stats.js";
import type { QueryRow } from "../queries/rows.js";
import { type Faults, sliceTask, type Task, type TaskResult } from "../run/tasks.js";
import { CheckedLog, type RunKey } from "./checked-log.js";
import { checksumOfRows } from "./identity.js";

/** Less work than this is quicker done again than a stray folder is explained. */
export const WORTH_KEEPING_SECONDS = 1;

type Note = readonly [done: number, asked: number, bytes: number, checksum: number, faults?: Faults];

export class Journal {
  private readonly log: CheckedLog;
  private seconds = 0;
  private hasOwnWork = false;
  private isPlayingBack = false;

  constructor(
    private readonly file: PartialFile,
    key: RunKey,
    private readonly format: Format,
  ) {
    this.log = new CheckedLog(file, key);
  }

  /** Call it once the result's entries are written. */
  record({ done, asked = 0, entries, faults, seconds }: TaskResult): void {
    this.log.append([done, asked, entries.length, crc32(entries), ...(faults.count > 0 ? [faults] : [])]);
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

  private *finished(all: readonly Remains[], tell: (cause: string) => void): Generator<TaskResult> {
    const found = this.log.findAmong(all, tell);
    if (found) yield* this.results(found.data, found.notes as Iterable<Note>, tell);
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
