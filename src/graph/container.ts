// The binary file that holds a graph, an index or a tree. opq-formats(5) gives the layout.
import { totalmem } from "node:os";
import { crc32 } from "node:zlib";
import { OpqError } from "../errors.js";
import { openInput, type Input, type Source } from "../io/input.js";
import { byteWindows } from "./arrays.js";

const ARRAY_TYPES = {
  u8: Uint8Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
};

export type Section = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** One kind of container file. */
export interface ContainerFormat {
  /** At most 8 ASCII letters: `graph`, `index`, `tree`. */
  readonly kind: string;
  /** The version that is written, and the newest that is read. */
  readonly version: number;
  /** The command that writes such files, for messages: `opq-load`. */
  readonly madeBy: string;
  /** If set, a power of two from 8 up: each block of this size gets a checksum, so that it can be read by itself. */
  readonly blockBytes?: number;
}

export interface Content<Metadata> {
  /** Anything that JSON can hold. */
  readonly metadata: Metadata;
  readonly sections: Readonly<Record<string, Section>>;
}

export interface Container<Metadata> extends Content<Metadata> {
  /** The file's name, for messages. */
  readonly file: string;
  readonly version: number;
}

interface SectionEntry {
  readonly name: string;
  readonly type: string;
  /** In bytes from the first section. */
  readonly offset: number;
  readonly length: number;
}

interface StoredDirectory<Metadata> {
  readonly metadata: Metadata;
  readonly sections: readonly SectionEntry[];
  readonly blockBytes?: number;
}

export interface SectionType {
  new (length: number): Section;
  new (buffer: SharedArrayBuffer, offset?: number, length?: number): Section;
  readonly prototype: Section;
  readonly BYTES_PER_ELEMENT: number;
}

export interface SectionPlace {
  readonly name: string;
  readonly type: SectionType;
  /** In bytes from the header's end. */
  readonly start: number;
  readonly length: number;
}

export interface Directory<Metadata> {
  readonly metadata: Metadata;
  readonly places: readonly SectionPlace[];
  readonly blocks?: { readonly bytes: number; readonly table: SectionPlace };
}

export interface Header {
  readonly version: number;
  readonly directoryBytes: number;
  readonly bodyBytes: number;
  readonly bodyChecksum: number;
}

export const HEADER_BYTES = 40;
export const BLOCK_BYTES = 4096;
const BLOCK_TABLE = "blocks";
const MAGIC = Buffer.from("\x89OPQ\r\n\x1a\n", "latin1");
const AT = { kind: 8, version: 16, directoryBytes: 20, bodyBytes: 24, bodyChecksum: 32, headerChecksum: 36 };
const READ_BYTES = 1 << 21;

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** Whether a file's first 8 or more bytes are those of a container. */
export function isContainer(head: Buffer): boolean {
  return head.subarray(0, MAGIC.length).equals(MAGIC);
}

/** The directory's text. The table of blocks covers the directory too, so its length is found by trial. */
function directoryOf<Metadata>({ metadata, sections }: Content<Metadata>, blockBytes?: number): Buffer {
  let offset = 0;
  const entries = Object.entries(sections).map(([name, array]): SectionEntry => {
    const [type] = Object.entries(ARRAY_TYPES).find(([, arrayType]) => array instanceof arrayType)!;
    const entry = { name, type, offset, length: array.length };
    offset += aligned(array.byteLength);
    return entry;
  });
  if (!blockBytes) return Buffer.from(JSON.stringify({ metadata, sections: entries }));
  for (let length = 0; ;) {
    const table = { name: BLOCK_TABLE, type: "u32", offset, length };
    const text = Buffer.from(JSON.stringify({ metadata, sections: [...entries, table], blockBytes }));
    length = Math.ceil((aligned(text.length) + offset) / blockBytes) + 1;
    if (length === table.length) return text;
  }
}

function padded(array: Section): Uint8Array[] {
  const chunks = [...byteWindows(array), new Uint8Array(aligned(array.byteLength) - array.byteLength)];
  return chunks.filter((chunk) => chunk.length > 0);
}

function checksum(chunks: readonly Uint8Array[], earlier = 0): number {
  return chunks.reduce((sum, chunk) => crc32(chunk, sum), earlier);
}

/** The running checksum at each block's edge. All are mixed with the last, so that no block of another file fits. */
function blockTable(chunks: readonly Uint8Array[], blockBytes: number): Uint32Array {
  const sums = [0];
  let [sum, room] = [0, blockBytes];
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      const piece = chunk.subarray(at, at + room);
      sum = crc32(piece, sum);
      at += piece.length;
      room -= piece.length;
      if (room === 0) sums.push(sum);
      room ||= blockBytes;
    }
  }
  if (room < blockBytes) sums.push(sum);
  return Uint32Array.from(sums).map((each) => each ^ sum);
}

/** The bytes of a container file, as views of the sections rather than copies. */
export function containerChunks<Metadata>(format: ContainerFormat, content: Content<Metadata>): Uint8Array[] {
  const { blockBytes } = format;
  const directory = directoryOf(content, blockBytes);
  const data = [directory, ...Object.values(content.sections)].flatMap(padded);
  const table = blockBytes ? blockTable(data, blockBytes) : undefined;
  const tail = table ? padded(table) : [];
  const body = [...data, ...tail];

  const header = Buffer.alloc(HEADER_BYTES);
  MAGIC.copy(header);
  header.write(format.kind, AT.kind, AT.version - AT.kind, "latin1");
  header.writeUInt32LE(format.version, AT.version);
  header.writeUInt32LE(directory.length, AT.directoryBytes);
  header.writeBigUInt64LE(BigInt(body.reduce((bytes, chunk) => bytes + chunk.length, 0)), AT.bodyBytes);
  header.writeUInt32LE(checksum(tail, table ? table[0] : checksum(data)), AT.bodyChecksum);
  header.writeUInt32LE(crc32(header.subarray(0, AT.headerChecksum)), AT.headerChecksum);
  return [header, ...body];
}

/** Reads and checks a container. Its sections are views of one SharedArrayBuffer. */
export async function readContainer<Metadata>(
  source: Source | Input,
  format: ContainerFormat,
): Promise<Container<Metadata>> {
  const input = await openInput(source);
  try {
    const head = Buffer.alloc(HEADER_BYTES);
    const header = parseHeader(head, await input.readInto(head), input.name, format);
    const body = await readBody(input, header, format);
    const content = viewContent<Metadata>(body, header.directoryBytes);
    if (!content) throw damaged(input.name, format, "its table of sections cannot be read");
    return { ...content, file: input.name, version: header.version };
  } finally {
    await input.close();
  }
}

export function damaged(file: string, format: ContainerFormat, how: string): OpqError {
  return new OpqError(`this ${format.kind} file is damaged: ${how}; make it again with ${format.madeBy}`, { file });
}

/** `count` is how many of the header's bytes the file had. */
export function parseHeader(header: Buffer, count: number, file: string, format: ContainerFormat): Header {
  const place = { file };
  const expected = `expected an opq ${format.kind} file; make one with ${format.madeBy}`;
  if (!isContainer(header)) {
    throw new OpqError(`found ${count === 0 ? "an empty file" : "a file of another format"}, ${expected}`, place);
  }
  if (count < HEADER_BYTES) throw damaged(file, format, `it is cut short after ${count} bytes`);
  if (crc32(header.subarray(0, AT.headerChecksum)) !== header.readUInt32LE(AT.headerChecksum)) {
    throw damaged(file, format, "its header's checksum does not match");
  }
  const kind = header.toString("latin1", AT.kind, AT.version).replaceAll("\0", "");
  if (kind !== format.kind) throw new OpqError(`found an opq ${kind} file, ${expected}`, place);
  const version = header.readUInt32LE(AT.version);
  if (version > format.version) {
    const mend = `upgrade opq, or make the file again with this ${format.madeBy}`;
    throw new OpqError(`found ${kind} format version ${version}, expected at most ${format.version}; ${mend}`, place);
  }
  return {
    version,
    directoryBytes: header.readUInt32LE(AT.directoryBytes),
    bodyBytes: Number(header.readBigUInt64LE(AT.bodyBytes)),
    bodyChecksum: header.readUInt32LE(AT.bodyChecksum),
  };
}

async function readBody(input: Input, header: Header, format: ContainerFormat): Promise<SharedArrayBuffer> {
  const byteLength = header.bodyBytes;
  const cutShort = (after: number): OpqError =>
    damaged(input.name, format, `it is cut short after ${after} of ${HEADER_BYTES + byteLength} bytes`);
  if (input.size !== undefined && input.size < HEADER_BYTES + byteLength) throw cutShort(input.size);
  const buffer = allocate(byteLength, input.name);
  let count = 0;
  let sum = 0;
  const windows = [...byteWindows({ buffer, byteOffset: 0, byteLength }, READ_BYTES)];
  // Each piece is checked while other threads read the next ones.
  for (const [i, reading] of input.fillAll(windows).entries()) {
    const filled = await reading;
    count += filled;
    if (filled < windows[i].length) break;
    sum = crc32(windows[i], sum);
  }
  if (count < byteLength) throw cutShort(HEADER_BYTES + count);
  if ((await input.peek(1)).length > 0) throw damaged(input.name, format, "more bytes follow its end");
  if (sum !== header.bodyChecksum) {
    throw damaged(input.name, format, "its checksum does not match");
  }
  return buffer;
}

function allocate(byteLength: number, file: string): SharedArrayBuffer {
  try {
    if (byteLength <= totalmem()) return new SharedArrayBuffer(byteLength);
  } catch {
    // The same message serves.
  }
  throw new OpqError(`its ${byteLength} bytes do not fit in memory`, { file });
}

function viewContent<Metadata>(body: SharedArrayBuffer, directoryBytes: number): Content<Metadata> | undefined {
  try {
    const { metadata, places } = parseDirectory<Metadata>(Buffer.from(body, 0, directoryBytes));
    const views = places.map(({ name, type, start, length }) => [name, new type(body, start, length)]);
    return { metadata, sections: Object.fromEntries(views) };
  } catch {
    return undefined;
  }
}

/** Throws if it is malformed. */
export function parseDirectory<Metadata>(text: Buffer): Directory<Metadata> {
  const { metadata, sections, blockBytes } = JSON.parse(text.toString()) as StoredDirectory<Metadata>;
  let end = 0;
  const all = sections
    .filter(({ type }) => Object.hasOwn(ARRAY_TYPES, type))
    .map(({ name, type: typeName, offset, length }): SectionPlace => {
      const type = ARRAY_TYPES[typeName as keyof typeof ARRAY_TYPES];
      const isPlaced = [offset, length].every(Number.isSafeInteger) && offset >= end && length >= 0;
      if (!isPlaced || offset % type.BYTES_PER_ELEMENT !== 0) throw new RangeError("misplaced section");
      end = offset + length * type.BYTES_PER_ELEMENT;
      return { name, type, start: aligned(text.length) + offset, length };
    });
  const table = all.find(({ name }) => name === BLOCK_TABLE);
  const blocks = table && blockBytes ? { bytes: blockBytes, table } : undefined;
  return { metadata, places: all.filter((place) => place !== table), blocks };
}
