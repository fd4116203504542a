import { OpqError } from "../errors.js";
import { asUtf8, NOT_UTF8, withDeclaredEncoding } from "./encoding.js";
import type { Input } from "./input.js";

const LF = 10;
const CR = 13;
const BYTE_ORDER_MARK = Buffer.from("\ufeff");

export const MAX_LINE_BYTES = 1 << 26;

export function withoutByteOrderMark(bytes: Buffer): Buffer {
  return bytes.subarray(bytes.subarray(0, 3).equals(BYTE_ORDER_MARK) ? 3 : 0);
}

/**
 * The input as blocks of whole lines in UTF-8, each as soon as it arrives, with no byte-order mark.
 * Every block ends in a line feed, except the last if the input does not. It is valid only until the next.
 */
export async function* lineBlocks(input: Input): AsyncGenerator<Buffer> {
  let partial: Buffer[] = [];
  let partialBytes = 0;
  let isFirst = true;
  let endsLinesWithCr: boolean | undefined;
  const block = (parts: Buffer[]): Buffer => {
    const joined = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    const bytes = isFirst ? withoutByteOrderMark(joined) : joined;
    isFirst = false;
    return bytes;
  };
  for await (const read of utf8Chunks(input)) {
    endsLinesWithCr ??= firstLineEndsWithCr(read);
    const chunk = endsLinesWithCr ? Buffer.from(read.map((byte) => (byte === CR ? LF : byte))) : read;
    const end = chunk.lastIndexOf(LF) + 1;
    if (end > 0) {
      // Only the line that straddles two chunks is copied.
      const start = partialBytes > 0 ? chunk.indexOf(LF) + 1 : 0;
      if (start > 0) yield block([...partial, chunk.subarray(0, start)]);
      if (end > start) yield block([chunk.subarray(start, end)]);
      partial = [];
      partialBytes = 0;
    }
    partial.push(Buffer.from(chunk.subarray(end)));
    partialBytes += chunk.length - end;
    if (partialBytes > MAX_LINE_BYTES) {
      throw new OpqError("found a line of over 64 MiB, expected one record on each line", { file: input.name });
    }
  }
  if (partialBytes > 0) yield block(partial);
}

/** The input as UTF-8 text with no byte-order mark, in pieces that may end within a line. */
export function textChunks(input: Input): AsyncGenerator<string> {
  return decoded(utf8Chunks(input), input);
}

/** The same for XML, which may declare its encoding. */
export async function* xmlChunks(input: Input): AsyncGenerator<string> {
  input.text = withDeclaredEncoding(await input.peek(256), input.text, input.name);
  yield* textChunks(input);
}

/** The input as text in pieces of whole lines, whose length is bounded. */
export function lineTexts(input: Input): AsyncGenerator<string> {
  return decoded(lineBlocks(input), input);
}

async function* decoded(chunks: AsyncIterable<Buffer>, input: Input): AsyncGenerator<string> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const decode = (chunk?: Buffer): string => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new OpqError(NOT_UTF8, { file: input.name });
    }
  };
  for await (const chunk of chunks) yield decode(chunk);
  decode();
}

function utf8Chunks(input: Input): AsyncIterable<Buffer> {
  return asUtf8(input.chunks({ reuse: true }), input.text, input.name);
}

/** Old Mac files end lines with a lone carriage return. Undefined if this chunk does not tell. */
function firstLineEndsWithCr(chunk: Buffer): boolean | undefined {
  let at = chunk.findIndex((byte) => byte === CR || byte === LF);
  while (chunk[at] === CR) at++;
  return at < 0 || at === chunk.length ? undefined : chunk[at] !== LF;
}
