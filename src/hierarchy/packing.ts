// A small form for the files of hierarchies that give only distances. opq-formats(5) gives the layout.
import type { Weights } from "../digraph/digraph.js";
import { sharedArray } from "../graph/arrays.js";

/** One direction of a hierarchy. */
export interface Arcs {
  readonly first: Int32Array;
  readonly other: Int32Array;
  readonly weight: Weights;
}

const MAX_SCALE = 1024;
const MAX_BYTES_PER_NUMBER = 5;

/** The least power of 2 that makes all weights whole and less than 2^31; 0 if there is none. Multipliers are binary fractions. */
export function scaleOf(weights: readonly Weights[], heaviest: number): number {
  let scale = 1;
  for (const array of weights) {
    for (let arc = 0; arc < array.length; arc++)
      while (!Number.isInteger(array[arc] * scale)) if ((scale *= 2) > MAX_SCALE) return 0;
  }
  return heaviest * scale < 2 ** 31 ? scale : 0;
}

/** With a scale of 0, the weights are left out. */
export function packArcs({ first, other, weight }: Arcs, scale: number): Uint8Array {
  const bytes = new Uint8Array(MAX_BYTES_PER_NUMBER * (first.length + 2 * other.length));
  let length = 0;
  const put = (value: number): void => {
    for (; value >>> 7 !== 0; value >>>= 7) bytes[length++] = value | 0x80;
    bytes[length++] = value;
  };
  for (let rank = 0; rank + 1 < first.length; rank++) {
    put(first[rank + 1] - first[rank]);
    for (let arc = first[rank]; arc < first[rank + 1]; arc++) {
      put(other[arc] - rank);
      if (scale > 0) put(weight[arc] * scale);
    }
  }
  return bytes.slice(0, length);
}

class Unpacker {
  at = 0;
  private readonly view: DataView;
  private readonly lastWord: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly arcs: Arcs,
    private readonly scale: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.lastWord = bytes.length - 4;
  }

  /** False if the rank has more arcs than are left. */
  unpack(rank: number): boolean {
    const { first, other, weight } = this.arcs;
    const { scale } = this;
    const end = first[rank] + this.take();
    if (end < first[rank] || end > other.length) return false;
    for (let arc = first[rank]; arc < end; arc++) {
      other[arc] = rank + this.take();
      if (scale > 0) weight[arc] = this.take() / scale;
    }
    first[rank + 1] = end;
    return true;
  }

  /** Lengths are hard to predict, so a number of up to four bytes is read with no branch on its length. */
  private take(): number {
    const word = this.at <= this.lastWord ? this.view.getInt32(this.at, true) : -1;
    const stops = ~word & 0x80808080;
    if (stops === 0) return this.takeByBytes();
    const mask = stops ^ ((stops - 1) | 0);
    const own = word & mask;
    this.at += (32 - Math.clz32(mask)) >> 3;
    return (own & 0x7f) | ((own >> 1) & 0x3f80) | ((own >> 2) & 0x1fc000) | ((own >> 3) & 0xfe00000);
  }

  private takeByBytes(): number {
    let byte = this.bytes[this.at++];
    let value = byte & 0x7f;
    for (let shift = 7; byte >= 0x80; shift += 7) value |= ((byte = this.bytes[this.at++]) & 0x7f) << shift;
    return value;
  }
}

/** Fills in `weight` too, unless the scale is 0. Undefined if the bytes do not hold just that many ranks and arcs. */
export function unpackArcs(bytes: Uint8Array, nodeCount: number, weight: Weights, scale: number): Arcs | undefined {
  const arcs = { first: sharedArray(Int32Array, nodeCount + 1), other: sharedArray(Int32Array, weight.length), weight };
  const unpacker = new Unpacker(bytes, arcs, scale);
  for (let rank = 0; rank < nodeCount; rank++) if (!unpacker.unpack(rank)) return undefined;
  return unpacker.at === bytes.length && arcs.first[nodeCount] === weight.length ? arcs : undefined;
}
