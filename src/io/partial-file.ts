// An output whose unfinished bytes outlive a killed run, with a log of notes on them. Each run writes only files of its
// own and copies what it takes over, so there is no lock to go stale and two runs cannot mix their bytes.
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { crc32 } from "node:zlib";
import { AtomicFile, explained, openOutput, randomName, type Output } from "./output.js";

/** What a stopped run left, held open in case another run removes it. */
export interface Remains {
  readonly data: number;
  readonly log: number;
}

const LONGEST_NAME_BYTES = 200;
const COPY_BYTES = 1 << 20;

/** Opens a file on which `runBatch` can go on after a stop. Devices and pipes are written directly. */
export function openResumableOutput(target: string): Output {
  const output = openOutput(target);
  return output instanceof AtomicFile ? new PartialFile(target, output.oldMode) : output;
}

export class PartialFile extends AtomicFile {
  /** Whether a failed run leaves its work behind. */
  isWorthKeeping = false;
  private readonly folder: string;
  private readonly id = randomName();
  private log?: number;

  constructor(name: string, oldMode: number | undefined) {
    super(name, oldMode);
    const base = basename(this.destination);
    const stem = Buffer.byteLength(base) > LONGEST_NAME_BYTES ? `${base.slice(0, 50)}.${crc32(base)}` : base;
    this.folder = join(dirname(this.destination), `.${stem}.partial`);
    this.temporary = this.pathOf(this.id, "data");
  }

  /** Adds a line to the log, after handing all that was written to the system. */
  note(line: string): void {
    explained(this.name, () => {
      this.flush();
      this.log ??= this.create(this.pathOf(this.id, "log"));
      fs.writeFileSync(this.log, `${line}\n`);
    });
  }

  /** What other runs left, the longest log first. The caller closes them. */
  openRemains(): Remains[] {
    const found: Remains[] = [];
    for (const entry of this.others().filter((entry) => entry.endsWith(".log"))) {
      const [data, log] = ["data", "log"].map((kind) =>
        attempt(() => fs.openSync(this.pathOf(basename(entry, ".log"), kind), "r")),
      );
      if (data !== undefined && log !== undefined) found.push({ data, log });
      else for (const descriptor of [data, log]) if (descriptor !== undefined) fs.closeSync(descriptor);
    }
    return found.sort((a, b) => fs.fstatSync(b.log).size - fs.fstatSync(a.log).size);
  }

  removeRemains(): void {
    for (const entry of this.others()) attempt(() => fs.unlinkSync(join(this.folder, entry)));
  }

  override async commit(): Promise<void> {
    const descriptor = explained(this.name, () => this.flush());
    try {
      await super.commit();
    } catch (error) {
      if (fs.existsSync(this.temporary)) throw error;
      await this.commitCopy(descriptor);
    }
    this.isWorthKeeping = false;
    this.removeRemains();
    this.discard();
  }

  override discard(): void {
    this.close();
    if (this.log !== undefined) fs.closeSync(this.log);
    this.log = undefined;
    if (this.isWorthKeeping) return;
    for (const kind of ["data", "log"]) attempt(() => fs.unlinkSync(this.pathOf(this.id, kind)));
    attempt(() => fs.rmdirSync(this.folder));
  }

  protected override create(path: string): number {
    // Another run may remove the folder while it is empty.
    for (let triesLeft = 3; ; triesLeft--) {
      try {
        fs.mkdirSync(this.folder, { recursive: true });
        return super.create(path);
      } catch (error) {
        if (triesLeft === 0) throw error;
      }
    }
  }

  /** Another run took this one for dead and removed its file, which is still open here. */
  private async commitCopy(descriptor: number): Promise<void> {
    const copy = openOutput(this.name);
    try {
      const { size } = fs.fstatSync(descriptor);
      for (let at = 0; at < size; at += COPY_BYTES) await copy.write(readAt(descriptor, at, COPY_BYTES));
      await copy.commit();
    } finally {
      copy.discard();
    }
  }

  private others(): string[] {
    return (attempt(() => fs.readdirSync(this.folder)) ?? []).filter((entry) => !entry.startsWith(`${this.id}.`));
  }

  private pathOf(id: string, kind: string): string {
    return join(this.folder, `${id}.${kind}`);
  }
}

/** Short only at the end of the file. */
export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let count = 1; count > 0 && filled < length; filled += count) {
    count = fs.readSync(descriptor, bytes, filled, length - filled, position + filled);
  }
  return bytes.subarray(0, filled);
}

/** For steps whose failure changes no output: another run may have got there first. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
