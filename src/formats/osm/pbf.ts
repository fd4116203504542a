// The framing of a PBF file: a length, a BlobHeader and a Blob, again and again (OSM-binary's fileformat.proto).
import { promisify } from "node:util";
import { inflate } from "node:zlib";
import { distance } from "fastest-levenshtein";
import { PbfReader } from "pbf";
import { OpqError, placed } from "../../errors.js";
import type { Input } from "../../io/input.js";
import type { Extract } from "./extract.js";
import { readBlock } from "./pbf-block.js";

const MAX_HEADER_BYTES = 1 << 16;
const MAX_BLOB_BYTES = 1 << 25;
/** Blocks that other threads inflate while this one decodes. */
const AHEAD = 3;
const BLOCK_TYPES = ["OSMHeader", "OSMData"];
const BLOB_HEADER = { type: 1, dataSize: 3 };
const BLOB = { raw: 1, rawSize: 2, zlib: 3 };
const OTHER_COMPRESSIONS: Record<number, string | undefined> = { 4: "LZMA", 5: "bzip2", 6: "LZ4", 7: "zstd" };
const REQUIRED_FEATURES = 4;
const KNOWN_FEATURES = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

interface Block {
  readonly type: string;
  readonly offset: number;
  readonly content: Promise<Uint8Array>;
}

export async function readPbf(input: Input, extract: Extract): Promise<void> {
  const queue: Block[] = [];
  const decode = async ({ type, offset, content }: Block): Promise<void> => {
    try {
      if (type === "OSMHeader") checkFeatures(await content);
      else readBlock(await content, extract);
    } catch (error) {
      placed({ file: input.name }, () => {
        throw error instanceof OpqError ? error : damaged(`the block at byte ${offset} cannot be decoded`);
      });
    }
  };
  for await (const block of blocksOf(input)) if (queue.push(block) > AHEAD) await decode(queue.shift()!);
  for (const block of queue) await decode(block);
}

function damaged(how: string, file?: string): OpqError {
  return new OpqError(`this PBF file is damaged: ${how}; fetch or make it again`, file ? { file } : undefined);
}

async function* blocksOf(input: Input): AsyncGenerator<Block> {
  let position = 0;
  let hasHeader = false;
  const skipped = new Set<string>();
  const take = async (length: number): Promise<Buffer> => {
    const bytes = Buffer.allocUnsafe(length);
    const count = await input.readInto(bytes);
    position += count;
    if (count < length) throw damaged(`it is cut short after ${position} bytes`, input.name);
    return bytes;
  };
  do {
    const offset = position;
    const headerBytes = (await take(4)).readUInt32BE();
    const header = headerBytes < MAX_HEADER_BYTES ? blobHeader(await take(headerBytes)) : undefined;
    if (!header || (!hasHeader && header.type === "OSMData")) {
      throw damaged(`the block at byte ${offset} has no valid header`, input.name);
    }
    const blob = await take(header.size);
    if (!BLOCK_TYPES.includes(header.type)) {
      skipped.add(JSON.stringify(header.type));
      continue;
    }
    hasHeader = true;
    const content = unpack(blob);
    // A fault is reported when its block's turn comes.
    content.catch(() => {});
    input.onProgress?.(input.progress.bytesRead, input.progress.size);
    yield { type: header.type, offset, content };
  } while ((await input.peek(1)).length > 0);
  if (skipped.size === 0) return;
  input.text.onWarning?.(`${input.name}: skipped blocks of unknown type: ${[...skipped].slice(0, 5).join(", ")}`);
}

function blobHeader(bytes: Uint8Array): { type: string; size: number } | undefined {
  const reader = new PbfReader(bytes);
  let [type, size] = ["", -1];
  try {
    for (let field; (field = reader.nextField());) {
      if (field === BLOB_HEADER.type) type = reader.readString();
      else if (field === BLOB_HEADER.dataSize) size = reader.readVarint();
    }
  } catch {
    return undefined;
  }
  return !isGarbled(type) && size >= 0 && size <= MAX_BLOB_BYTES ? { type, size } : undefined;
}

/** Headers have no checksum, and to skip a block whose type is merely garbled would lose roads. */
function isGarbled(type: string): boolean {
  if (BLOCK_TYPES.includes(type)) return false;
  return (
    !/^[ -~]+$/.test(type) || BLOCK_TYPES.some((known) => known.length === type.length && distance(type, known) <= 2)
  );
}

async function unpack(blob: Uint8Array): Promise<Uint8Array> {
  const reader = new PbfReader(blob);
  let packed: Uint8Array | undefined;
  let size = 0;
  for (let field; (field = reader.nextField());) {
    if (field === BLOB.raw) return reader.readBytes();
    if (field === BLOB.rawSize) size = reader.readVarint();
    else if (field === BLOB.zlib) packed = reader.readBytes();
    else if (OTHER_COMPRESSIONS[field]) {
      throw new OpqError(
        `found blocks packed with ${OTHER_COMPRESSIONS[field]}, expected zlib; rewrite it with osmium cat`,
      );
    }
  }
  if (!packed) throw new RangeError("no data");
  // One chunk for the whole block saves joining the pieces.
  const chunkSize = Math.min(size, MAX_BLOB_BYTES) + 1024;
  return promisify(inflate)(packed, { chunkSize, maxOutputLength: MAX_BLOB_BYTES });
}

function checkFeatures(header: Uint8Array): void {
  const reader = new PbfReader(header);
  for (let field; (field = reader.nextField());) {
    if (field !== REQUIRED_FEATURES) continue;
    const feature = reader.readString();
    if (KNOWN_FEATURES.includes(feature)) continue;
    throw new OpqError(
      feature === "HistoricalInformation"
        ? "found a history file, expected the map at one time; use osmium time-filter"
        : `found that it requires the feature ${JSON.stringify(feature)}, which opq lacks; rewrite it with osmium cat`,
    );
  }
}
