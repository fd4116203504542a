// Zstandard (RFC 8878). The library cannot wait for input, so the compressed data is held whole.
import type { ZSTDDecoder } from "zstddec/stream";
import { OpqError } from "../errors.js";

const PIECE_BYTES = 1 << 17;
const MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const MAX_BLOCK_BYTES = 1 << 17;
const [RLE_BLOCK, COMPRESSED_BLOCK] = [1, 2];
/** The library streams no frame that may look back further, as those of `zstd --long=28` and up may. */
const STREAMED_WINDOW_LOG = 27;
/** Such a frame and its content must both fit in the library's memory of 2 GiB. */
const MOST_BYTES_AT_ONCE = 1.75 * 2 ** 30;
const DESCRIPTOR_AT = 5;

interface Frame {
  readonly end: number;
  readonly windowBytes: number;
  readonly hasDescriptor: boolean;
  readonly mostContentBytes: number;
}

export async function* unzstd(
  chunks: AsyncIterable<Buffer>,
  { file, checkSize }: { file: string; checkSize(bytes: number): void },
): AsyncIterable<Uint8Array> {
  const decoder = new (await import("zstddec/stream")).ZSTDDecoder();
  await decoder.init();
  const { buffer } = await import("node:stream/consumers");
  const stored = await buffer(chunks);
  let done = 0;
  for (let at = 0, frame; (frame = frameAt(stored, at)); at = frame.end) {
    if (frame.windowBytes <= 2 ** STREAMED_WINDOW_LOG) continue;
    // Nothing looks back past the start of the content, and decoding at once needs no window.
    if (frame.hasDescriptor) stored[at + DESCRIPTOR_AT] = (STREAMED_WINDOW_LOG - 10) << 3;
    if (frame.mostContentBytes <= 2 ** STREAMED_WINDOW_LOG) continue;
    checkSize(frame.mostContentBytes);
    if (frame.mostContentBytes + frame.end - at > MOST_BYTES_AT_ONCE) {
      const mend = "pipe it through zstd -dc --long=31";
      throw new OpqError(`found over 1.75 GiB of zstd data with a window of over 128 MiB; ${mend}`, { file });
    }
    yield* streamed(decoder, stored.subarray(done, at));
    const content = decoder.decode(stored.subarray(at, frame.end), frame.mostContentBytes);
    if (content.length === 0) throw new Error("a block cannot be decoded");
    yield* piecesOf(content);
    done = frame.end;
  }
  yield* streamed(decoder, stored.subarray(done));
}

function* piecesOf(bytes: Uint8Array, onPiece?: () => void): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES, onPiece?.()) yield bytes.subarray(at, at + PIECE_BYTES);
}

function* streamed(decoder: ZSTDDecoder, stored: Buffer): Generator<Uint8Array> {
  let idleSteps = 0;
  for (const bytes of decoder.decodeStreaming(piecesOf(stored, () => (idleSteps = 0)))) {
    if (bytes.length > 0) yield bytes;
    // On bad data the library tries again forever, whereas a sound step takes at least one byte of its piece.
    else if (++idleSteps > Math.min(stored.length, PIECE_BYTES)) throw new Error("a block cannot be decoded");
  }
}

/** Undefined where no whole frame starts. The decoder then says what is wrong. */
function frameAt(bytes: Buffer, start: number): Frame | undefined {
  if (start + 8 > bytes.length) return undefined;
  const magic = bytes.readUInt32LE(start);
  if (magic >>> 4 === SKIPPABLE_MAGIC) {
    return {
      end: start + 8 + bytes.readUInt32LE(start + 4),
      windowBytes: 0,
      hasDescriptor: false,
      mostContentBytes: 0,
    };
  }
  if (magic !== MAGIC) return undefined;
  const flags = bytes[start + 4];
  const hasDescriptor = (flags & 0x20) === 0;
  const sizeAt = start + DESCRIPTOR_AT + Number(hasDescriptor) + [0, 1, 2, 4][flags & 3];
  const sizeBytes = [hasDescriptor ? 0 : 1, 2, 4, 8][flags >> 6];
  let [at, bound] = [sizeAt + sizeBytes, 0];
  for (let isLast = false; !isLast;) {
    if (at + 3 > bytes.length) return undefined;
    const header = bytes.readUIntLE(at, 3);
    const [type, size] = [(header >> 1) & 3, header >> 3];
    isLast = (header & 1) === 1;
    bound += type === COMPRESSED_BLOCK ? MAX_BLOCK_BYTES : size;
    at += 3 + (type === RLE_BLOCK ? 1 : size);
  }
  const mostContentBytes = Math.min(bound, sizeBytes >= 4 ? bytes.readUIntLE(sizeAt, Math.min(sizeBytes, 6)) : bound);
  const descriptor = bytes[start + DESCRIPTOR_AT];
  const windowBytes = hasDescriptor ? 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8) : mostContentBytes;
  return { end: at + (flags & 4 ? 4 : 0), windowBytes, hasDescriptor, mostContentBytes };
}
