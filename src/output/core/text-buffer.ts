const ZERO = 0x30;
const LARGEST_INT32 = 2 ** 31 - 1;
const LONGEST_COPIED_BY_HAND = 32;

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
    this.reserve(10);
    const { bytes } = this;
    let end = this.length + 1;
    for (let bound = 10; value >= bound; bound *= 10) end++;
    for (let at = end - 1, rest = value | 0; at >= this.length; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = ZERO + rest - tens * 10;
      rest = tens;
    }
    this.length = end;
  }

  float64(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  append(entry: string | Uint8Array): void {
    if (typeof entry === "string") return this.text(entry);
    this.reserve(entry.length);
    this.bytes.set(entry, this.length);
    this.length += entry.length;
  }

  /** Empties the buffer and returns a copy of what it held. */
  take(): Uint8Array {
    const copy = new Uint8Array(this.bytes.subarray(0, this.length));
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
