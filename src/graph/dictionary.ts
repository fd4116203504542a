// Strings in typed arrays, with their hash table: a Map holds only 2^24 keys and cannot be stored or shared.
import { OpqError } from "../errors.js";
import { sharedCopy, withRoom } from "./arrays.js";
import type { Dictionary } from "./graph.js";
import { isVirtual } from "./virtual-array.js";

export interface DictionaryArrays {
  /** UTF-8; string i is `bytes[offsets[i]]` up to `bytes[offsets[i + 1]]`. */
  readonly bytes: Uint8Array;
  readonly offsets: Uint32Array;
  /** Open addressing by FNV-1a with linear probing; a slot holds a code plus 1, or 0. */
  readonly slots: Int32Array;
}

const MAX_TEXT_BYTES = 2 ** 31 - 1;
const encoder = new TextEncoder();
let key = new Uint8Array(256);

/** Writes the text to `key` as UTF-8 and returns its length. */
function encodeKey(text: string): number {
  key = withRoom(key, 3 * text.length);
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 127) return encoder.encodeInto(text, key).written;
    key[i] = unit;
  }
  return text.length;
}

function hash(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0x811c9dc5 | 0;
  for (let i = start; i < end; i++) sum = Math.imul(sum ^ bytes[i], 0x01000193);
  return sum ^ (sum >>> 15);
}

/** A list of strings that only grows. */
export class TextList {
  constructor(
    protected bytes: Uint8Array = new Uint8Array(64),
    protected offsets: Uint32Array = new Uint32Array(16),
    public size = 0,
  ) {}

  text(code: number): string {
    const { bytes, offsets } = this;
    const start = offsets[code];
    if (isVirtual(bytes)) return Buffer.from(bytes.subarray(start, offsets[code + 1])).toString();
    return Buffer.from(bytes.buffer, bytes.byteOffset + start, offsets[code + 1] - start).toString();
  }

  push(text: string): void {
    this.pushKey(encodeKey(text));
  }

  protected pushKey(length: number): void {
    const start = this.offsets[this.size];
    if (start + length > MAX_TEXT_BYTES) throw new OpqError("a column holds over 2 GiB of text; leave it out");
    const bytes = (this.bytes = withRoom(this.bytes, start + length));
    for (let i = 0; i < length; i++) bytes[start + i] = key[i];
    this.offsets = withRoom(this.offsets, this.size + 2);
    this.offsets[++this.size] = start + length;
  }
}

export class TextDictionary extends TextList implements Dictionary {
  private slots: Int32Array;

  /** Empty, or a view of stored arrays that must not be added to. */
  constructor(stored?: DictionaryArrays) {
    super(stored?.bytes, stored?.offsets, stored && stored.offsets.length - 1);
    this.slots = stored?.slots ?? new Int32Array(16);
  }

  find(text: string): number {
    return this.slots[this.slotOfKey(encodeKey(text))] - 1;
  }

  /** The text's code, which is new if the text is. */
  intern(text: string): number {
    const length = encodeKey(text);
    const slot = this.slotOfKey(length);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.pushKey(length);
    this.slots[slot] = this.size;
    if (2 * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  toArrays(): DictionaryArrays {
    return {
      bytes: sharedCopy(this.bytes.subarray(0, this.offsets[this.size])),
      offsets: sharedCopy(this.offsets.subarray(0, this.size + 1)),
      slots: sharedCopy(this.slots),
    };
  }

  private slotOfKey(length: number): number {
    const { bytes, offsets, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash(key, 0, length) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      const start = offsets[entry - 1];
      if (offsets[entry] - start !== length) continue;
      let same = 0;
      while (same < length && bytes[start + same] === key[same]) same++;
      if (same === length) return slot;
    }
  }

  private rehash(): void {
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    for (let code = 0; code < this.size; code++) {
      let slot = hash(this.bytes, this.offsets[code], this.offsets[code + 1]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = code + 1;
    }
    this.slots = slots;
  }
}
