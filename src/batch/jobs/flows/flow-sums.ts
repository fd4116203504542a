/** The numbers before the arcs in a packed form: see `FlowSums`. Then comes one for each plane. */
const HEAD = 2;

/** What some groups of demand add up to. Its packed form lists only the arcs that have flow. */
export class FlowSums {
  /** The queries that have no path: how many, the position of the first, and their demand in each plane. */
  readonly lost: { count: number; first: number; readonly counts: number[] };

  /** Each plane is by arc. */
  constructor(readonly planes: readonly Float64Array[]) {
    this.lost = { count: 0, first: Infinity, counts: planes.map(() => 0) };
  }

  addLost(count: number, first: number, counts: ArrayLike<number>): void {
    const { lost } = this;
    lost.count += count;
    lost.first = Math.min(lost.first, first);
    lost.counts.forEach((_, k) => (lost.counts[k] += counts[k]));
  }

  arcs(): number[] {
    const [counts, rests = counts] = this.planes;
    const arcs: number[] = [];
    for (let arc = 0; arc < counts.length; arc++) if (counts[arc] !== 0 || rests[arc] !== 0) arcs.push(arc);
    return arcs;
  }

  pack(): Uint8Array {
    const { planes, lost } = this;
    const arcs = this.arcs();
    const packed = new Float64Array(HEAD + planes.length + arcs.length * (1 + planes.length));
    packed.set([lost.count, lost.first, ...lost.counts]);
    let at = HEAD + planes.length;
    for (const arc of arcs) {
      packed[at++] = arc;
      for (let k = 0; k < planes.length; k++) packed[at++] = planes[k][arc];
    }
    return new Uint8Array(packed.buffer);
  }

  addPacked(bytes: Uint8Array): void {
    const { planes } = this;
    const packed = new Float64Array(new Uint8Array(bytes).buffer);
    this.addLost(packed[0], packed[1], packed.subarray(HEAD));
    for (let at = HEAD + planes.length; at < packed.length;) {
      const arc = packed[at++];
      for (let k = 0; k < planes.length; k++) planes[k][arc] += packed[at++];
    }
  }
}
