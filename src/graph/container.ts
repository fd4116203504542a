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

const MAGIC = Buffer.from("\x89OPQ\r\n\x1a\n", "latin1");
const AT = { kind: 8, version: 16, directoryBytes: 20, bodyBytes: 24, bodyChecksum: 32, headerChecksum: 36 };
const HEADER_BYTES = 40;
const READ_BYTES = 1 << 21;

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** Whether a file's first 8 or more bytes are those of a container. */
export function isContainer(head: Buffer): boolean {
  return head.subarray(0, MAGIC.length).equals(MAGIC);
}

/** The bytes of a container file, as views of the sections rather than copies. */
export function containerChunks<Metadata>(format: ContainerFormat, content: Content<Metadata>): Uint8Array[] {
  let offset = 0;
  const sections = Object.entries(content.sections).map(([name, array]): SectionEntry => {
    const [type] = Object.entries(ARRAY_TYPES).find(([, arrayType]) => array instanceof arrayType)!;
    const entry = { name, type, offset, length: array.length };
    offset += aligned(array.byteLength);
    return entry;
  });
  const directory = Buffer.from(JSON.stringify({ metadata: content.metadata, sections }));
  const body = [directory, ...Object.values(content.sections)]
    .flatMap((array) => [...byteWindows(array), new Uint8Array(aligned(array.byteLength) - array.byteLength)])
    .filter((chunk) => chunk.length > 0);

  const header = Buffer.alloc(HEADER_BYTES);
  MAGIC.copy(header);
  header.write(format.kind, AT.kind, AT.version - AT.kind, "latin1");
  header.writeUInt32LE(format.version, AT.version);
  header.writeUInt32LE(directory.length, AT.directoryBytes);
  header.writeBigUInt64LE(BigInt(aligned(directory.length) + offset), AT.bodyBytes);
  header.writeUInt32LE(checksum(body), AT.bodyChecksum);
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
    const header = await readHeader(input, format);
    const body = await readBody(input, header, format);
    const content = viewContent<Metadata>(body, header.readUInt32LE(AT.directoryBytes));
    if (!content) throw damaged(input.name, format, "its table of sections cannot be read");
    return { ...content, file: input.name, version: header.readUInt32LE(AT.version) };
  } finally {
    await input.close();
  }
}

export function damaged(file: string, format: ContainerFormat, how: string): OpqError {
  return new OpqError(`this ${format.kind} file is damaged: ${how}; make it again with ${format.madeBy}`, { file });
}

async function readHeader(input: Input, format: ContainerFormat): Promise<Buffer> {
  const header = Buffer.alloc(HEADER_BYTES);
  const count = await input.readInto(header);
  const place = { file: input.name };
  const expected = `expected an opq ${format.kind} file; make one with ${format.madeBy}`;
  if (!isContainer(header)) {
    throw new OpqError(`found ${count === 0 ? "an empty file" : "a file of another format"}, ${expected}`, place);
  }
  if (count < HEADER_BYTES) throw damaged(input.name, format, `it is cut short after ${count} bytes`);
  if (crc32(header.subarray(0, AT.headerChecksum)) !== header.readUInt32LE(AT.headerChecksum)) {
    throw damaged(input.name, format, "its header's checksum does not match");
  }
  const kind = header.toString("latin1", AT.kind, AT.version).replaceAll("\0", "");
  if (kind !== format.kind) throw new OpqError(`found an opq ${kind} file, ${expected}`, place);
  const version = header.readUInt32LE(AT.version);
  if (version > format.version) {
    const mend = `upgrade opq, or make the file again with this ${format.madeBy}`;
    throw new OpqError(`found ${kind} format version ${version}, expected at most ${format.version}; ${mend}`, place);
  }
  return header;
}

async function readBody(input: Input, header: Buffer, format: ContainerFormat): Promise<SharedArrayBuffer> {
  const byteLength = Number(header.readBigUInt64LE(AT.bodyBytes));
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
  if (sum !== header.readUInt32LE(AT.bodyChecksum)) {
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

function checksum(chunks: readonly Uint8Array[]): number {
  return chunks.reduce((sum, chunk) => crc32(chunk, sum), 0);
}

function viewContent<Metadata>(body: SharedArrayBuffer, directoryBytes: number): Content<Metadata> | undefined {
  try {
    const text = Buffer.from(body, 0, directoryBytes).toString();
    const directory = JSON.parse(text) as { metadata: Metadata; sections: SectionEntry[] };
    let end = 0;
    const views = directory.sections
      .filter(({ type }) => Object.hasOwn(ARRAY_TYPES, type))
      .map(({ name, type, offset, length }): [string, Section] => {
        const arrayType: new (buffer: SharedArrayBuffer, offset: number, length: number) => Section =
          ARRAY_TYPES[type as keyof typeof ARRAY_TYPES];
        if (![offset, length].every(Number.isSafeInteger) || offset < end) throw new RangeError("misplaced section");
        const view = new arrayType(body, aligned(directoryBytes) + offset, length);
        end = offset + view.byteLength;
        return [name, view];
      });
    return { metadata: directory.metadata, sections: Object.fromEntries(views) };
  } catch {
    return undefined;
  }
}
