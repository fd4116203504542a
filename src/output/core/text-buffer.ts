const ZEROS = 0x30303030;
const COMMA = 0x2c;
const MAX_DIGITS = 10;
const LARGEST_INT32 = 2 ** 31 - 1;
const LONGEST_COPIED_BY_HAND = 32;

/** Smaller pieces may lie in the pool that all small Buffers share. */
const LEAST_RECYCLED_BYTES = 1 << 18;

let spare: ArrayBufferLike | undefined;

/** Lets the next `take` use the memory of an earlier one, which nothing may read any more. Fresh pages cost more than a matrix's cells. */
export function recycle({ buffer }: Uint8Array): void {
  if (buffer.byteLength >= LEAST_RECYCLED_BYTES) spare = buffer;
}

/** Collects UTF-8 text, or binary numbers. Millions of short lines go in without a string being made for each. */
export class TextBuffer {
  length = 0;
  private bytes = Buffer.allocUnsafeSlow(1 << 12);
  private view = new DataView(this.bytes.buffer);

  text(text: string): void {
    this.reserve(text.length * 3);
    if (text.length > LONGEST_COPIED_BY_HAND || !this.ascii(text)) this.length += this.bytes.write(text, this.length);
  }

  number(value: number): void {
    if (!(value >= 0 && value <= LARGEST_INT32 && Number.isInteger(value))) return this.text(String(value));
    this.reserve(MAX_DIGITS);
    this.length = putDigits(this.view, this.length, value | 0);
  }

  /** The first so many values, last first, between commas. None may be negative. */
  reversedList(values: Int32Array, count: number): void {
    if (count === 0) return;
    this.reserve((MAX_DIGITS + 1) * count);
    const { view } = this;
    let at = this.length;
    for (let i = count - 1; i >= 0; i--) {
      at = putDigits(view, at, values[i]);
      view.setUint8(at++, COMMA);
    }
    this.length = at - 1;
  }

  float64(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  /** The first of each, then the second of each, and so on. */
  interleaved(planes: readonly Float64Array[]): void {
    if (planes.length === 1)
      return this.append(new Uint8Array(planes[0].buffer, planes[0].byteOffset, planes[0].byteLength));
    const stride = 8 * planes.length;
    this.reserve(stride * planes[0].length);
    const { view, length } = this;
    planes.forEach((plane, k) => {
      for (let i = 0, at = length + 8 * k; i < plane.length; i++, at += stride) view.setFloat64(at, plane[i], true);
    });
    this.length += stride * planes[0].length;
  }

  append(entry: string | Uint8Array): void {
    if (typeof entry === "string") return this.text(entry);
    this.reserve(entry.length);
    this.bytes.set(entry, this.length);
    this.length += entry.length;
  }

  /** Empties the buffer and returns a copy of what it held. */
  take(): Uint8Array {
    const { length } = this;
    const fits = spare && length <= spare.byteLength && 2 * length > spare.byteLength;
    const copy = fits ? new Uint8Array(spare!, 0, length) : new Uint8Array(length);
    if (fits) spare = undefined;
    copy.set(this.bytes.subarray(0, length));
    this.length = 0;
    return copy;
  }

  private ascii(text: string): boolean {
    const { bytes, length } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) return false;
      bytes[length + i] = code;
    }
    this.length += text.length;
    return true;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(this.length + count, this.bytes.length * 2));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

/** The four digits of a number under 10,000, the first in the lowest byte. Both pairs are divided by 10 at once. */
function fourDigits(value: number): number {
  const hundreds = (value * 5243) >> 19;
  const pairs = hundreds | ((value - 100 * hundreds) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - 10 * tens) << 8) | ZEROS;
}

/** Gives where the digits end. It writes four bytes at a time, so at least four. */
function putDigits(view: DataView, start: number, value: number): number {
  const high = (value / 10_000) | 0;
  const top = (high / 10_000) | 0;
  const lead = top > 0 ? top : high > 0 ? high : value;
  const blanks = lead < 100 ? (lead < 10 ? 3 : 2) : lead < 1000 ? 1 : 0;
  view.setInt32(start, fourDigits(lead) >> (8 * blanks), true);
  let at = start + 4 - blanks;
  if (high === 0) return at;
  if (top > 0) {
    view.setInt32(at, fourDigits(high - 10_000 * top), true);
    at += 4;
  }
  view.setInt32(at, fourDigits(value - 10_000 * high), true);
  return at + 4;
}
