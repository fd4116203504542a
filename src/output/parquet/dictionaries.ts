// The distinct values of one column in one row group, in order of first appearance, laid out as a dictionary page.
import { withRoom } from "../../graph/arrays.js";

const GOLDEN_RATIO = 0x9e3779b1;
const FIRST_SLOTS = 1 << 8;
const LENGTH_BYTES = 4;

export interface Dictionary {
  readonly size: number;
  readonly page: Uint8Array;
}

/** Codes values of 8 bytes, each as two words. Undefined if more than `most` are distinct. */
export function codeNumbers(words: Int32Array, codes: Int32Array, most: number): Dictionary | undefined {
  const bits = 33 - Math.clz32(most);
  const slots = new Int32Array(1 << bits);
  const entries = new Int32Array(2 * most);
  let size = 0;
  for (let i = 0; 2 * i < words.length; i++) {
    const low = words[2 * i];
    const high = words[2 * i + 1];
    let slot = Math.imul(low ^ Math.imul(high ^ (high >>> 16), GOLDEN_RATIO), GOLDEN_RATIO) >>> (32 - bits);
    let code = slots[slot] - 1;
    while (code >= 0 && (entries[2 * code] !== low || entries[2 * code + 1] !== high)) {
      slot = (slot + 1) & (slots.length - 1);
      code = slots[slot] - 1;
    }
    if (code < 0) {
      if (size === most) return undefined;
      code = size++;
      slots[slot] = size;
      entries[2 * code] = low;
      entries[2 * code + 1] = high;
    }
    codes[i] = code;
  }
  return { size, page: new Uint8Array(entries.buffer, 0, 8 * size) };
}

/** Takes texts as UTF-8, since making a string of each would cost more than all the rest. */
export class TextCodes implements Dictionary {
  size = 0;
  private bytes = new Uint8Array(1 << 10);
  /** Where each entry starts, with its length, and where the last one ends. */
  private offsets = new Int32Array(FIRST_SLOTS);
  private slots = new Int32Array(FIRST_SLOTS);
  private latest = -1;

  get byteLength(): number {
    return this.offsets[this.size];
  }

  get page(): Uint8Array {
    return this.bytes.subarray(0, this.byteLength);
  }

  codeOf(text: Uint8Array, start: number, end: number): number {
    if (this.latest >= 0 && this.holds(this.latest, text, start, end)) return this.latest;
    const slot = this.slotOf(text, start, end);
    this.latest = this.slots[slot] > 0 ? this.slots[slot] - 1 : this.add(slot, text.subarray(start, end));
    return this.latest;
  }

  private holds(code: number, text: Uint8Array, start: number, end: number): boolean {
    const { bytes, offsets } = this;
    const shift = offsets[code] + LENGTH_BYTES - start;
    if (offsets[code + 1] !== end + shift) return false;
    for (let at = start; at < end; at++) if (bytes[at + shift] !== text[at]) return false;
    return true;
  }

  private slotOf(text: Uint8Array, start: number, end: number): number {
    const { slots } = this;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash + text[at] + 1, GOLDEN_RATIO);
    let slot = hash >>> (Math.clz32(slots.length) + 1);
    while (slots[slot] > 0 && !this.holds(slots[slot] - 1, text, start, end)) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private add(slot: number, text: Uint8Array): number {
    const start = this.byteLength;
    const end = start + LENGTH_BYTES + text.length;
    this.bytes = withRoom(this.bytes, end);
    for (let i = 0; i < LENGTH_BYTES; i++) this.bytes[start + i] = text.length >>> (8 * i);
    this.bytes.set(text, start + LENGTH_BYTES);
    this.slots[slot] = ++this.size;
    this.offsets = withRoom(this.offsets, this.size + 1);
    this.offsets[this.size] = end;
    if (2 * this.size > this.slots.length) this.growSlots();
    return this.size - 1;
  }

  private growSlots(): void {
    const { bytes, offsets } = this;
    this.slots = new Int32Array(4 * this.slots.length);
    for (let code = 0; code < this.size; code++)
      this.slots[this.slotOf(bytes, offsets[code] + LENGTH_BYTES, offsets[code + 1])] = code + 1;
  }
}
