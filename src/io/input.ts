import { open, type FileHandle } from "node:fs/promises";
import { Readable } from "node:stream";
import { getSystemErrorMap } from "node:util";
import { OpqError, UsageError } from "../errors.js";
import { compressionOf, MAGIC_BYTES, type Compression } from "./compression.js";
import { fromWide, wideEncodingOf, type TextOptions } from "./encoding.js";

/** A file's path, or a stream such as standard input. */
export type Source = string | AsyncIterable<Uint8Array | string>;

const CHUNK_BYTES = 1 << 17;
/** A compressed file in an archive is common; an archive that holds itself must end somewhere. */
const MOST_LAYERS = 3;
/** Real graphs shrink to between a half and a fiftieth. */
const MAX_EXPANSION = 200;
const EXPANDED_FREELY = 1 << 28;
const SUSPECT_EXPANSION = 25;
const SUSPECT_BYTES = 1 << 20;

export interface InputOptions extends TextOptions {
  /** Which file of a zip archive to read. */
  readonly member?: string;
  /** How many times its stored size a compressed input may grow to, once it is past 256 MiB; 200 by default. */
  readonly maxExpansion?: number;
}

interface Reader {
  /** Undefined at the end. */
  next(reuse?: boolean): Promise<Buffer | undefined>;
  /** Reads straight into the target, saving a copy. */
  read?(target: Uint8Array): Promise<number>;
  /** The same, but several calls may be under way at once, and each fills its target unless the input ends. */
  readAhead?(target: Uint8Array): Promise<number>;
  close(): Promise<void>;
}

/** Progress through the source as it is stored, before decompression. `size` is unknown for a pipe. */
export interface InputProgress {
  bytesRead: number;
  readonly size?: number;
}

/** Bytes that are read once, from start to end, with look-ahead. */
export class Input {
  /** Called as `chunks` goes. */
  onProgress?: (bytesRead: number, size?: number) => void;
  /** How to read it, if it is text. */
  text: TextOptions = {};
  private ahead: Buffer = Buffer.alloc(0);

  constructor(
    readonly name: string,
    readonly progress: InputProgress,
    private readonly reader: Reader,
  ) {}

  /** The count of all its bytes, if it is a plain file. */
  get size(): number | undefined {
    return this.reader.readAhead && this.progress.size;
  }

  /** The next bytes, left unread. Waits only until there are `enough` (a count, or a test) or the input ends. */
  async peek(enough: number | ((head: Buffer) => boolean)): Promise<Buffer> {
    while (typeof enough === "number" ? this.ahead.length < enough : !enough(this.ahead)) {
      const chunk = await this.guarded(this.reader.next());
      if (!chunk) break;
      this.ahead = this.ahead.length === 0 ? chunk : Buffer.concat([this.ahead, chunk]);
    }
    return this.ahead;
  }

  /**
   * The rest of the input, each piece as soon as it arrives. Closes the input when the loop ends.
   * With `reuse`, a piece may be overwritten by the next, which saves the cost of fresh memory.
   */
  async *chunks({ reuse = false } = {}): AsyncGenerator<Buffer> {
    try {
      for (
        let chunk: Buffer | undefined = this.take(Infinity);
        chunk;
        chunk = await this.guarded(this.reader.next(reuse))
      ) {
        this.onProgress?.(this.progress.bytesRead, this.progress.size);
        if (chunk.length > 0) yield chunk;
      }
    } finally {
      await this.close();
    }
  }

  /** Fills a target of under 2 GiB. Returns the count of bytes, which is short only at the end of the input. */
  async readInto(target: Uint8Array): Promise<number> {
    let filled = 0;
    while (filled < target.length) {
      const count = await this.readSome(target.subarray(filled));
      if (count === 0) break;
      filled += count;
    }
    return filled;
  }

  /** Fills the targets in turn, and gives each one's count of bytes. From a file, other threads read them all at once. */
  fillAll(targets: readonly Uint8Array[]): Promise<number>[] {
    let turn = Promise.resolve(0);
    const fill = async (target: Uint8Array): Promise<number> => {
      if (!this.reader.readAhead) return (turn = turn.then(() => this.readInto(target)));
      const held = this.take(target.length);
      target.set(held);
      return held.length + (await this.guarded(this.reader.readAhead(target.subarray(held.length))));
    };
    const counts = targets.map(fill);
    // The caller stops at the first fault, so those of later reads must not count as unhandled.
    for (const count of counts) count.catch(() => {});
    return counts;
  }

  close(): Promise<void> {
    return this.reader.close();
  }

  private async readSome(target: Uint8Array): Promise<number> {
    if (this.ahead.length === 0 && this.reader.read) return this.guarded(this.reader.read(target));
    await this.peek(1);
    const bytes = this.take(target.length);
    target.set(bytes);
    return bytes.length;
  }

  private take(most: number): Buffer {
    const bytes = this.ahead.subarray(0, most);
    this.ahead = this.ahead.subarray(bytes.length);
    return bytes;
  }

  private async guarded<T>(reading: Promise<T>): Promise<T> {
    try {
      return await reading;
    } catch (error) {
      await this.close();
      throw readError(error, this.name);
    }
  }
}

/** Opens a file or stream, undoing compression and UTF-16. An input that is already open is returned as it is. */
export async function openInput(
  source: Source | Input,
  options: InputOptions = {},
  content?: "binary",
): Promise<Input> {
  if (source instanceof Input) return source;
  let input = typeof source === "string" ? await openFile(source) : openStream(source, "standard input");
  const file = input.name;
  let { member } = options;
  try {
    for (let layer = 0, kind; layer < MOST_LAYERS && (kind = compressionOf(await firstBytes(input))); layer++) {
      input = derived(input, expanded(input, kind, { ...options, member }));
      if (kind.name === "zip") member = undefined;
    }
    if (member !== undefined) throw new UsageError("--member applies only to a zip archive; leave it out", { file });
    const wide = content !== "binary" && wideEncodingOf(await firstBytes(input), options, file);
    if (wide) input = derived(input, fromWide(input.chunks(), wide, file));
  } catch (error) {
    await input.close();
    throw error;
  }
  input.text = options;
  return input;
}

/** Does not wait past a short first line, which may be a query that wants its answer. */
function firstBytes(input: Input): Promise<Buffer> {
  return input.peek((bytes) => bytes.length >= MAGIC_BYTES || bytes.includes("\n"));
}

async function openFile(path: string): Promise<Input> {
  const file: FileHandle = await open(path).catch((error: unknown) => Promise.reject(readError(error, path)));
  const stats = await file.stat();
  const progress: InputProgress = { bytesRead: 0, size: stats.isFile() ? stats.size : undefined };
  let position = 0;
  const readAt = async (target: Uint8Array, at: number | null): Promise<number> => {
    const { bytesRead } = await file.read(target, 0, target.length, at);
    progress.bytesRead += bytesRead;
    return bytesRead;
  };
  const readAhead = async (target: Uint8Array): Promise<number> => {
    const start = position;
    position += target.length;
    let filled = 0;
    for (let count = 1; count > 0 && filled < target.length; filled += count) {
      count = await readAt(target.subarray(filled), start + filled);
    }
    return filled;
  };
  const read = stats.isFile() ? readAhead : (target: Uint8Array): Promise<number> => readAt(target, null);
  let reused: Buffer | undefined;
  const next = async (reuse?: boolean): Promise<Buffer | undefined> => {
    const chunk = reuse ? (reused ??= Buffer.allocUnsafe(CHUNK_BYTES)) : Buffer.allocUnsafe(CHUNK_BYTES);
    const count = await read(chunk);
    return count > 0 ? chunk.subarray(0, count) : undefined;
  };
  return new Input(path, progress, {
    next,
    read,
    readAhead: stats.isFile() ? readAhead : undefined,
    close: () => file.close(),
  });
}

function openStream(stream: Exclude<Source, string>, name: string): Input {
  const progress = { bytesRead: 0 };
  return new Input(name, progress, streamReader(stream, progress));
}

function streamReader(stream: Exclude<Source, string>, progress?: InputProgress): Reader {
  const iterator = stream[Symbol.asyncIterator]();
  return {
    async next() {
      const { done, value } = await iterator.next();
      if (done) return undefined;
      const chunk =
        typeof value === "string" ? Buffer.from(value) : Buffer.from(value.buffer, value.byteOffset, value.length);
      if (progress) progress.bytesRead += chunk.length;
      return chunk;
    },
    async close() {
      // Destroying does not wait for a read that is blocked on a silent pipe.
      if (stream instanceof Readable) stream.destroy();
      else await iterator.return?.();
    },
  };
}

async function* expanded(stored: Input, kind: Compression, options: InputOptions): AsyncIterable<Uint8Array> {
  const { name: file, progress } = stored;
  const { member, maxExpansion = MAX_EXPANSION } = options;
  const checkSize = (bytes: number): void => {
    if (bytes <= EXPANDED_FREELY || bytes <= maxExpansion * progress.bytesRead) return;
    const mend = "if that is right, unpack it first, or load the graph with a higher --max-expansion";
    throw new OpqError(`the ${kind.name} data grows to over ${maxExpansion} times its size; ${mend}`, { file });
  };
  let total = 0;
  const held: Uint8Array[] = [];
  try {
    for await (const chunk of kind.expand(stored.chunks(), { file, member, checkSize })) {
      checkSize((total += chunk.length));
      held.push(chunk);
      // Parsing takes far longer than expanding, so data that is heading for the limit waits until that is decided.
      const isSuspect = total > Math.max(SUSPECT_BYTES, SUSPECT_EXPANSION * progress.bytesRead);
      if (!isSuspect || total > EXPANDED_FREELY) while (held.length > 0) yield held.shift()!;
    }
    while (held.length > 0) yield held.shift()!;
  } catch (error) {
    if (error instanceof OpqError) throw error;
    const cause = error instanceof TypeError ? "" : ` (${(error as Error).message})`;
    throw new OpqError(`the ${kind.name} data is damaged or cut short${cause}; fetch or compress it again`, { file });
  }
}

/** An input whose bytes are made from another's. */
function derived(stored: Input, bytes: AsyncIterable<Uint8Array>): Input {
  return new Input(stored.name, stored.progress, { next: streamReader(bytes).next, close: () => stored.close() });
}

export function readError(error: unknown, file: string): unknown {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return new OpqError("found a directory, expected a file", { file });
  if (errno === undefined) return error;
  return new OpqError(`cannot read it: ${getSystemErrorMap().get(errno)?.[1] ?? message}`, { file });
}
