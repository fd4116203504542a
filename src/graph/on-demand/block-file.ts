// A container file whose blocks are read, and checked, when they are first needed.
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { crc32 } from "node:zlib";
import {
  type ContainerFormat,
  type Directory,
  HEADER_BYTES,
  parseDirectory,
  parseHeader,
  type SectionPlace,
} from "../container.js";

/** The work cannot be done on demand, or a block is damaged. Reading the files whole then gives the answer, or the error. */
export class NeedsWhole extends Error {
  override readonly name: string = "NeedsWhole";
}

/** Memory is taken only as blocks arrive. */
const POOL_BYTES = 48 << 20;
/** A read on demand costs as much as a few hundred bytes of a whole file do, so giving up wastes a part of that time. */
const BYTES_PER_READ = 500;
const LEAST_READS = 100_000;
const MOST_DIRECTORY_BYTES = 1 << 22;
const SUMS_PER_READ = 1024;

export class BlockFile<Metadata = unknown> {
  readonly version: number;
  readonly directory: Directory<Metadata>;
  readonly blockBytes: number;
  readonly pool: SharedArrayBuffer;
  /** Why it must be read whole. This stays set, in case the error is caught on its way. */
  obstacle?: string;
  private readonly table: SectionPlace;
  private readonly bytes: Uint8Array;
  /** By block: where it lies in the pool, in blocks from 1; or 0. */
  private readonly slots: Int32Array;
  private slotCount = 0;
  private readonly sums = new Map<number, Uint32Array>();
  private readonly salt: number;
  private readsLeft: number;

  private constructor(
    private readonly descriptor: number,
    readonly name: string,
    format: ContainerFormat,
  ) {
    const head = Buffer.alloc(HEADER_BYTES);
    this.read(head, 0);
    const { version, directoryBytes, bodyBytes } = parseHeader(head, HEADER_BYTES, name, format);
    if (fstatSync(descriptor).size !== HEADER_BYTES + bodyBytes || directoryBytes > MOST_DIRECTORY_BYTES)
      this.giveUp("has the wrong size");
    const text = Buffer.alloc(directoryBytes);
    this.read(text, HEADER_BYTES);
    this.version = version;
    this.directory = parseDirectory(text);
    const { bytes, table } = this.directory.blocks ?? this.giveUp("has no checksums for its blocks");
    const blockCount = Math.ceil(table.start / bytes);
    const endsBefore = ({ start, length, type }: SectionPlace): boolean =>
      start + length * type.BYTES_PER_ELEMENT <= table.start;
    const isSound = Number.isInteger(Math.log2(bytes)) && bytes >= 8 && table.length === blockCount + 1;
    if (!isSound || table.start > bodyBytes || !this.directory.places.every(endsBefore))
      this.giveUp("is laid out wrongly");
    this.blockBytes = bytes;
    this.table = table;
    this.pool = new SharedArrayBuffer(Math.min(POOL_BYTES, blockCount * bytes));
    this.bytes = new Uint8Array(this.pool);
    this.slots = new Int32Array(blockCount);
    this.salt = this.sumAt(0);
    this.readsLeft = Math.max(LEAST_READS, bodyBytes / BYTES_PER_READ);
    // Only now can the directory, which said where the checksums are, be checked itself.
    for (let at = 0; at < directoryBytes; at += bytes) {
      const [piece, from] = [text.subarray(at, at + bytes), this.locate(at)];
      if (!piece.equals(this.bytes.subarray(from, from + piece.length))) this.giveUp("has changed");
    }
  }

  /** Undefined unless it is a plain file of this kind with checksums for its blocks, and a sound directory. */
  static open<Metadata>(path: string, format: ContainerFormat): BlockFile<Metadata> | undefined {
    let descriptor: number | undefined;
    try {
      // Even opening a pipe would disturb its writer.
      if (!statSync(path).isFile()) return undefined;
      descriptor = openSync(path, "r");
      return new BlockFile<Metadata>(descriptor, path, format);
    } catch {
      if (descriptor !== undefined) closeSync(descriptor);
      return undefined;
    }
  }

  /** Where in the pool a byte of the file's body is. The rest of its block follows it there. */
  locate(byte: number): number {
    if (--this.readsLeft < 0) this.giveUp("is read too often");
    const { blockBytes } = this;
    const block = Math.floor(byte / blockBytes);
    return ((this.slots[block] || this.load(block)) - 1 - block) * blockBytes + byte;
  }

  giveUp(why: string): never {
    this.obstacle ??= why;
    throw new NeedsWhole(`${this.name} ${why}`);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private load(block: number): number {
    const { blockBytes, salt } = this;
    const from = this.slotCount * blockBytes;
    if (from >= this.bytes.length) this.giveUp("is read in too many places");
    const target = new Uint8Array(this.pool, from, Math.min(blockBytes, this.table.start - block * blockBytes));
    this.read(target, HEADER_BYTES + block * blockBytes);
    const sum = crc32(target, (this.sumAt(block) ^ salt) >>> 0);
    if ((sum ^ salt) !== (this.sumAt(block + 1) | 0)) this.giveUp("has a damaged block");
    return (this.slots[block] = ++this.slotCount);
  }

  /** The table needs no checksum of its own: damage there makes a block fail its check. */
  private sumAt(entry: number): number {
    const first = entry - (entry % SUMS_PER_READ);
    let sums = this.sums.get(first);
    if (!sums) {
      sums = new Uint32Array(Math.min(SUMS_PER_READ, this.table.length - first));
      this.read(sums, HEADER_BYTES + this.table.start + first * sums.BYTES_PER_ELEMENT);
      this.sums.set(first, sums);
    }
    return sums[entry - first];
  }

  private read(target: Uint8Array | Uint32Array, position: number): void {
    let count = 0;
    try {
      count = readSync(this.descriptor, target, 0, target.byteLength, position);
    } catch {
      // The whole read reports it.
    }
    if (count < target.byteLength) this.giveUp("cannot be read");
  }
}
