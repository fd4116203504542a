import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Writable } from "node:stream";
import { getSystemErrorMap } from "node:util";
import { OpqError } from "../errors.js";

export interface Output {
  /** Resolves when the reader is ready for more. The chunk must not be changed afterwards. */
  write(chunk: string | Uint8Array): Promise<void>;
  /** Makes a file appear under its name. A stream is left open. */
  commit(): Promise<void>;
  /** Leaves the old file, or none. Does nothing after `commit`. */
  discard(): void;
}

/** Called when a temporary file comes into being, with the means to remove it. Returns what to call once it is gone. */
export type TemporaryFileGuard = (remove: () => void) => () => void;

/** The reader of a pipe has gone away, which is no fault. */
export class ClosedPipe extends Error {
  override readonly name: string = "ClosedPipe";
}

const BUFFER_BYTES = 1 << 18;
const LARGEST_WRITE = 1 << 30;
const OPEN_DESCRIPTOR = /^\/(dev\/(stdout$|stderr$|fd\/)|proc\/)/;

/** Opens a stream, or a file that changes all at once on `commit`. Devices and pipes are written directly. */
export function openOutput(target: string | Writable, guard?: TemporaryFileGuard): Output {
  if (typeof target !== "string") return streamOutput(target, "standard output");
  return explained(target, () => {
    const old = fs.statSync(target, { throwIfNoEntry: false });
    if (old?.isDirectory() || target.endsWith("/")) {
      throw new OpqError("is a folder; name a file to write", { file: target });
    }
    if (old && (!old.isFile() || OPEN_DESCRIPTOR.test(target))) return deviceOutput(target);
    return new AtomicFile(target, old?.mode, guard);
  });
}

/** Commits the output if `produce` succeeds, and discards it otherwise. */
export async function withOutput<T>(output: Output, produce: (output: Output) => Promise<T>): Promise<T> {
  try {
    const result = await produce(output);
    await output.commit();
    return result;
  } finally {
    output.discard();
  }
}

function streamOutput(stream: Writable, name: string): Output {
  // Each write's callback reports its error; the event would report it again, as a crash.
  stream.on("error", () => {});
  return {
    write: (chunk) =>
      new Promise((resolve, reject) => {
        stream.write(chunk, (error) => (error ? reject(writeError(stream.errored ?? error, name)) : resolve()));
      }),
    commit: async () => {},
    discard: () => {},
  };
}

function deviceOutput(path: string): Output {
  const stream = fs.createWriteStream(path, { flags: "a" });
  return {
    ...streamOutput(stream, path),
    commit: () => new Promise((resolve) => stream.end(resolve)),
    discard: () => void stream.destroy(),
  };
}

/** The temporary file is made as late as possible, so that most of a run can be killed without leaving a trace. */
export class AtomicFile implements Output {
  protected readonly destination: string;
  protected temporary: string;
  private pending: Uint8Array[] = [];
  private pendingBytes = 0;
  private descriptor?: number;
  private release?: () => void;

  constructor(
    readonly name: string,
    readonly oldMode: number | undefined,
    private readonly guard?: TemporaryFileGuard,
  ) {
    this.destination = oldMode === undefined ? name : fs.realpathSync(name);
    const folder = dirname(this.destination);
    fs.accessSync(folder, fs.constants.W_OK);
    const stem = basename(this.destination).slice(0, 50);
    this.temporary = join(folder, `.${stem}.${randomName()}.tmp`);
  }

  async write(chunk: string | Uint8Array): Promise<void> {
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    this.pending.push(bytes);
    this.pendingBytes += bytes.length;
    if (this.pendingBytes >= BUFFER_BYTES) explained(this.name, () => this.flush());
  }

  /** Whether it still holds a chunk that it was given. */
  get isHolding(): boolean {
    return this.pending.length > 0;
  }

  async commit(): Promise<void> {
    explained(this.name, () => {
      const descriptor = this.flush();
      if (this.oldMode !== undefined) fs.fchmodSync(descriptor, this.oldMode & 0o777);
      fs.fsyncSync(descriptor);
      fs.renameSync(this.temporary, this.destination);
    });
    this.discard();
  }

  discard(): void {
    this.close();
    fs.rmSync(this.temporary, { force: true });
    this.release?.();
    this.release = undefined;
  }

  protected close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  protected create(path: string): number {
    return fs.openSync(path, "wx+");
  }

  protected flush(): number {
    this.release ??= this.guard?.(() => this.discard());
    this.descriptor ??= this.create(this.temporary);
    for (const bytes of this.pending.splice(0)) {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(this.descriptor, bytes, done, Math.min(bytes.length - done, LARGEST_WRITE));
      }
    }
    this.pendingBytes = 0;
    return this.descriptor;
  }
}

export function randomName(): string {
  return Math.random().toString(36).slice(2);
}

export function explained<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw writeError(error as Error, file);
  }
}

function writeError(error: NodeJS.ErrnoException, file: string): Error {
  if (error.code === "EPIPE" || error.code === "ECONNRESET") return new ClosedPipe(`${file}: the reader has gone`);
  if (error.errno === undefined) return error;
  const causes: Record<string, string> = {
    ENOSPC: "the disk is full; free some space or write elsewhere",
    EDQUOT: "the disk quota is used up; free some space or write elsewhere",
    EFBIG: "the file is larger than the system allows; raise ulimit -f or write elsewhere",
    ENOENT: "its folder does not exist; create it first",
  };
  const cause = causes[error.code ?? ""] ?? getSystemErrorMap().get(error.errno)?.[1] ?? error.message;
  return new OpqError(`cannot write: ${cause}`, { file });
}
