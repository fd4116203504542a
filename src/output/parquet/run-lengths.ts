// Parquet's hybrid of run-length encoding and bit packing, for codes and for the marks of filled cells.

/** Values are packed in groups of this many, and a shorter run is not worth its header. */
const GROUP = 8;
const LONGEST_HEADER = 5;

/** How many bits the codes of a dictionary of this size take. Some readers cannot cope with none. */
export function widthFor(size: number): number {
  return Math.max(1, 32 - Math.clz32(size - 1));
}

/** The values must fit the width, which is at most 24 bits. */
export function encodeRuns(values: Int32Array, width: number): Uint8Array {
  const { length } = values;
  const out = Buffer.allocUnsafe(Math.ceil(length / GROUP) * (width + LONGEST_HEADER));
  let [at, packedFrom] = [0, 0];
  for (let start = 0; start < length;) {
    const value = values[start];
    let end = start + 1;
    while (end < length && values[end] === value) end++;
    if (end - start < GROUP) {
      start += GROUP;
      continue;
    }
    at = putPacked(out, at, values.subarray(packedFrom, start), width);
    at = out.writeUIntLE(value, putVarint(out, at, (end - start) << 1), Math.ceil(width / 8));
    packedFrom = start = end;
  }
  return out.subarray(0, putPacked(out, at, values.subarray(packedFrom), width));
}

function putPacked(out: Buffer, start: number, values: Int32Array, width: number): number {
  if (values.length === 0) return start;
  const groups = Math.ceil(values.length / GROUP);
  const at = putVarint(out, start, (groups << 1) | 1);
  out.fill(0, packBits(out, at, values, width), at + groups * width);
  return at + groups * width;
}

/** Puts each value's lowest bit first. Gives where the bytes end. */
export function packBits(out: Uint8Array, start: number, values: Int32Array, width: number): number {
  let at = start;
  let bits = 0;
  let held = 0;
  for (let i = 0; i < values.length; i++) {
    bits |= values[i] << held;
    for (held += width; held >= 8; held -= 8, bits >>>= 8) out[at++] = bits;
  }
  if (held > 0) out[at++] = bits;
  return at;
}

function putVarint(out: Buffer, start: number, value: number): number {
  let [at, rest] = [start, value];
  for (; rest > 0x7f; rest >>>= 7) out[at++] = rest | 0x80;
  out[at] = rest;
  return at + 1;
}
