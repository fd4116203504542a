// Flows are written only at the end, so a run that may be resumed logs its sums now and then.
import { closeSync } from "node:fs";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { PartialFile } from "../../../io/partial-file.js";
import { addFaults, type Faults } from "../../run/tasks.js";
import { CheckedLog, type RunKey } from "../../shards/checked-log.js";
import { WORTH_KEEPING_SECONDS } from "../../shards/journal.js";
import type { FlowSums } from "./flow-sums.js";

/** Each is as large as the output, so they come ever more seldom: a stop loses at most this share of the work. */
const SHARE_AT_RISK = 1 / 5;

export interface FlowProgress {
  /** How many groups the sums hold. */
  done: number;
  readonly sums: FlowSums;
  readonly faults: Faults;
}

type Note = readonly [done: number, faults: Faults, sums: string];

export class Checkpoints {
  private readonly log: CheckedLog;
  private seconds = 0;
  private dueAt = WORTH_KEEPING_SECONDS;

  constructor(
    private readonly file: PartialFile,
    key: RunKey,
    private readonly progress: FlowProgress,
  ) {
    this.log = new CheckedLog(file, key);
  }

  /** Takes up the last whole checkpoint of a stopped run. */
  resume(warn: (message: string) => void): void {
    const { file, progress } = this;
    const all = file.openRemains();
    let last: Note | undefined;
    try {
      for (const note of this.log.findAmong(all, (cause) => warn(`${file.name}: ${cause}`))?.notes ?? [])
        last = note as Note;
    } finally {
      for (const { data, log } of all) [data, log].forEach((descriptor) => closeSync(descriptor));
    }
    if (!last) return;
    progress.done = last[0];
    addFaults(progress.faults, last[1]);
    progress.sums.addPacked(inflateRawSync(Buffer.from(last[2], "base64")));
    this.save();
  }

  /** Call it once a task's result is in the progress. */
  record(seconds: number): void {
    if ((this.seconds += seconds) < this.dueAt) return;
    this.dueAt = this.seconds + Math.max(WORTH_KEEPING_SECONDS, SHARE_AT_RISK * this.seconds);
    this.save();
  }

  private save(): void {
    const { done, faults, sums } = this.progress;
    this.log.append([done, faults, deflateRawSync(sums.pack(), { level: 1 }).toString("base64")] satisfies Note);
    this.file.isWorthKeeping = true;
    this.file.removeRemains();
  }
}
