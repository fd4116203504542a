import { setImmediate } from "node:timers/promises";
import { sliceTask, type Task, type TaskResult } from "./tasks.js";

export interface Executor {
  readonly threads: number;
  run(task: Task): Promise<TaskResult>;
  close(): Promise<void>;
}

export interface Schedule {
  readonly tasks: AsyncIterator<Task> | Iterator<Task>;
  /** Tasks are cut only at multiples of this many queries. */
  readonly grain: number;
  /** How long a task should take, if each has a large cost of its own. */
  readonly taskSeconds?: number;
  /** Work begins here, and moves to the pool, if there is one, once it proves long; at 0 seconds, at once. */
  readonly local: Executor;
  readonly pool?: { readonly start: () => Promise<Executor>; readonly afterSeconds: number };
  /** Receives the results in the order of the queries, each after the one before has been taken. */
  readonly deliver: (result: TaskResult) => Promise<void>;
}

/** Long enough to hide the cost of passing a task to a thread, short enough to share the work evenly. */
const TASK_SECONDS = 0.025;

/** A first source that takes longer than this is taken for a slow search. */
const LONGEST_SET_UP_SECONDS = 1;

/** How far work may run ahead of the reader, or of one slow query. */
const AHEAD = { bytes: 1 << 25, pieces: 1 << 12 };
const READ_AHEAD_QUERIES = 1 << 12;

interface Piece {
  task: Task;
  started: boolean;
  result?: TaskResult;
}

/** The runner is made when the first task comes. */
export function onThisThread(create: () => { run(task: Task): TaskResult }): Executor {
  let runner: ReturnType<typeof create> | undefined;
  return {
    threads: 1,
    async run(task) {
      // Between tasks, output is flushed and signals are seen.
      await setImmediate();
      return (runner ??= create()).run(task);
    },
    close: async () => (runner = undefined),
  };
}

/** Runs the tasks, cut to a size that suits their speed. Returns the number of threads that it came to use. */
export async function runInOrder(schedule: Schedule): Promise<number> {
  return new Scheduler(schedule).run();
}

class Scheduler {
  /** All that is read and not yet delivered, in order. */
  private readonly pieces: Piece[] = [];
  private readonly tasks: Schedule["tasks"];
  private readonly grain: number;
  private readonly taskSeconds: number;
  private readonly deliver: Schedule["deliver"];
  private executor: Executor;
  private pool: Schedule["pool"];
  /** The pool from when it is asked for until it takes over, and once it is ready. */
  private starting?: Promise<Executor>;
  private ready?: Executor;
  private input: "idle" | "reading" | "ended" = "idle";
  private inputError?: unknown;
  private failure?: unknown;
  private waitsForPool = false;
  private delivering = false;
  private running = 0;
  private waitingQueries = 0;
  private heldBytes = 0;
  private spentSeconds = 0;
  /** A matrix's first source also prepares the targets, which every new thread would have to do again. */
  private setUpSeconds = 0;
  /** Decaying sums, whose ratio is the recent time per query. */
  private recent = { seconds: 0, queries: 0 };
  private wake = (): void => {};

  constructor(schedule: Schedule) {
    ({ tasks: this.tasks, grain: this.grain, deliver: this.deliver, local: this.executor, pool: this.pool } = schedule);
    this.taskSeconds = schedule.taskSeconds ?? TASK_SECONDS;
  }

  async run(): Promise<number> {
    try {
      while (this.input !== "ended" || this.pieces.length > 0 || this.delivering) {
        const changed = new Promise<void>((resolve) => (this.wake = resolve));
        this.deliverNext();
        this.startPoolIfLong();
        if (this.starting) await this.moveToPoolIfReady();
        this.readMore();
        this.startTasks();
        await changed;
        if (this.failure) throw this.failure;
      }
      // The queries before a fault in the input have been answered by now.
      if (this.inputError) throw this.inputError;
      return this.executor.threads;
    } finally {
      await this.executor.close();
      await (await this.starting?.catch(() => undefined))?.close();
    }
  }

  /** Wakes the loop when the work ends, one way or the other. */
  private watch(work: Promise<void>): void {
    void work.catch((error: unknown) => (this.failure ??= error)).then(() => this.wake());
  }

  private startPoolIfLong(): void {
    const { pool, spentSeconds, waitingQueries, recent } = this;
    if (!pool || this.running > 0 || waitingQueries <= this.grain || spentSeconds < pool.afterSeconds) return;
    const knownSeconds = recent.queries > 0 ? (waitingQueries * recent.seconds) / recent.queries : 0;
    // An input that has kept us busy and has not ended is likely to go on as long again.
    const expectedSeconds = this.input === "ended" ? knownSeconds : Math.max(knownSeconds, spentSeconds);
    if (expectedSeconds < 3 * (pool.afterSeconds + this.setUpSeconds)) return;
    this.pool = undefined;
    this.starting = pool.start();
    this.watch(this.starting.then((ready) => void (this.ready = ready)));
    this.waitsForPool = pool.afterSeconds === 0;
  }

  /** Until then this thread goes on answering, and pauses between tasks so that the pool's messages get through. */
  private async moveToPoolIfReady(): Promise<void> {
    await (this.waitsForPool ? this.starting : setImmediate());
    if (!this.ready || this.running > 0) return;
    await this.executor.close();
    [this.executor, this.starting] = [this.ready, undefined];
  }

  private readMore(): void {
    if (this.input !== "idle" || this.waitingQueries >= READ_AHEAD_QUERIES * this.grain) return;
    if (this.pieces.length >= AHEAD.pieces) return;
    this.input = "reading";
    this.watch(this.read());
  }

  private async read(): Promise<void> {
    try {
      const next = await this.tasks.next();
      this.input = next.done ? "ended" : "idle";
      if (next.done || next.value.count === 0) return;
      this.pieces.push({ task: next.value, started: false });
      this.waitingQueries += next.value.count;
    } catch (error) {
      this.input = "ended";
      this.inputError = error;
    }
  }

  private startTasks(): void {
    while (this.running < this.executor.threads) {
      const at = this.pieces.findIndex(({ started }) => !started);
      if (at < 0 || at >= AHEAD.pieces) return;
      // The first piece must always run, since everything held is waiting for it.
      if (this.heldBytes >= AHEAD.bytes && (at > 0 || this.delivering)) return;
      this.watch(this.start(this.pieces[at]));
    }
  }

  private async start(piece: Piece): Promise<void> {
    piece.started = true;
    this.waitingQueries -= piece.task.count;
    this.putBackAfter(piece, this.taskSize(piece.task));
    this.running++;
    const result = await this.executor.run(piece.task);
    this.running--;
    this.putBackAfter(piece, result.done);
    // The rows take far more memory than their answers, which may wait long for the reader.
    piece.task = { ...piece.task, rows: undefined };
    piece.result = result;
    this.heldBytes += result.entries.length;
    if (this.grain > 1 && piece.task.first === 0 && result.seconds < LONGEST_SET_UP_SECONDS) {
      this.setUpSeconds = result.seconds;
    } else this.addTiming(result);
  }

  private addTiming(result: TaskResult): void {
    this.spentSeconds += result.seconds;
    const { seconds, queries } = this.recent;
    this.recent = { seconds: seconds * 0.75 + result.seconds, queries: queries * 0.75 + result.done };
  }

  private taskSize({ first }: Task): number {
    const { grain, recent } = this;
    const fitting = recent.seconds > 0 ? (this.taskSeconds * recent.queries) / recent.seconds : 0;
    return Math.max(1, Math.floor(fitting / grain)) * grain - (first % grain);
  }

  /** Keeps the piece's first queries in it, and lets the rest wait right behind it. */
  private putBackAfter(piece: Piece, count: number): void {
    const { task } = piece;
    if (count >= task.count) return;
    piece.task = sliceTask(task, 0, count);
    this.pieces.splice(this.pieces.indexOf(piece) + 1, 0, { task: sliceTask(task, count), started: false });
    this.waitingQueries += task.count - count;
  }

  private deliverNext(): void {
    const result = this.pieces[0]?.result;
    if (!result || this.delivering) return;
    this.pieces.shift();
    this.delivering = true;
    this.watch(
      this.deliver(result).then(() => {
        this.heldBytes -= result.entries.length;
        this.delivering = false;
      }),
    );
  }
}
