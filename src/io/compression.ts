// Each kind of compression, known by its first bytes. Libraries are loaded only for the kind that is met.
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { OpqError } from "../errors.js";
import { unzip } from "./zip.js";
import { unzstd } from "./zstd.js";

type Chunks = AsyncIterable<Buffer>;

interface Wanted {
  readonly file: string;
  readonly member?: string;
  /** Throws if so many bytes are too many. For a decoder that makes many pieces before it gives one. */
  checkSize(bytes: number): void;
}

export interface Compression {
  readonly name: string;
  /** Tests the first bytes, as Latin-1 text. */
  readonly magic: RegExp;
  /** Throws on data that is damaged or cut short. Only an archive heeds `member`. */
  expand(chunks: Chunks, wanted: Wanted): AsyncIterable<Uint8Array>;
}

export const MAGIC_BYTES = 10;
const XZ_UNSUPPORTED = /error code 6$/;
const PIECE_BYTES = 1 << 17;

/* eslint-disable no-control-regex -- these are bytes */
const COMPRESSIONS: readonly Compression[] = [
  { name: "gzip", magic: /^\x1f\x8b/, expand: gunzip },
  { name: "bzip2", magic: /^BZh[1-9](?:1AY&SY|\x17rE8P\x90)/, expand: bunzip2 },
  { name: "xz", magic: /^\xfd7zXZ\0/, expand: unxz },
  { name: "zstd", magic: /^(?:\(\xb5\/\xfd|[P-_]\*M\x18)/, expand: unzstd },
  { name: "zip", magic: /^PK(?:\x03\x04|\x05\x06)/, expand: unzip },
];
/* eslint-enable no-control-regex */

export function compressionOf(head: Buffer): Compression | undefined {
  const text = head.toString("latin1", 0, MAGIC_BYTES);
  return COMPRESSIONS.find(({ magic }) => magic.test(text));
}

function gunzip(chunks: Chunks): Chunks {
  // A fault in either stream reaches whoever reads the last one.
  return pipeline(chunks, createGunzip({ chunkSize: PIECE_BYTES }), () => {});
}

async function* bunzip2(chunks: Chunks, { checkSize }: Wanted): Chunks {
  const { default: createDecoder } = await import("unbzip2-stream");
  const blocks: Buffer[] = [];
  let total = 0;
  // An old-style stream, which does its work, and throws, within `write` and `end`.
  const decoder = createDecoder().on("data", (block: Buffer) => {
    checkSize((total += block.length));
    blocks.push(block);
  });
  for await (const chunk of chunks) {
    decoder.write(chunk);
    yield* blocks.splice(0);
  }
  decoder.end();
  yield* blocks;
}

let lastXzOpening: Promise<unknown> = Promise.resolve();

/**
 * The library keeps one WebAssembly memory for all streams, under a lock that would make edges wait forever on their
 * vertices. So each stream gets a memory of its own, which it takes from the class as it starts.
 */
async function openXz(chunks: Chunks): Promise<globalThis.ReadableStream<Uint8Array>> {
  const { XzReadableStream } = (await import("xz-decompress")).default;
  const { ReadableStream } = await import("node:stream/web");
  Object.assign(XzReadableStream, { _contextMutex: { acquire() {}, release() {} } });
  const opening = lastXzOpening.then(async () => {
    await (XzReadableStream as unknown as { _getModuleInstance(): Promise<void> })._getModuleInstance();
    return new XzReadableStream(ReadableStream.from(chunks) as globalThis.ReadableStream);
  });
  lastXzOpening = opening.catch(() => {});
  return opening;
}

async function* unxz(chunks: Chunks, { file }: Wanted): AsyncIterable<Uint8Array> {
  const reader = (await openXz(chunks)).getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } catch (error) {
    if (!XZ_UNSUPPORTED.test(String(error))) throw error;
    throw new OpqError("found xz data with a SHA-256 check or a special filter; pipe it through xzcat", { file });
  }
}
