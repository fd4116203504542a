// Edmonds' algorithm on a small complete digraph. Cycles are contracted until one node is left, so it serves every root.

/** Nodes are numbered from 0, and the cycles that are contracted from `count` on. */
export class Arborescences {
  private count = 0;
  private total = 0;
  /** From each node into each node or cycle: the least reduced length, and the node that the arc leads to. */
  private readonly lengths: Float64Array;
  private readonly heads: Int32Array;
  /** For each node or cycle: the reduced length and the tail of its cheapest arc, and the cycle that it is part of. */
  private readonly duals: Float64Array;
  private readonly tails: Int32Array;
  private readonly parents: Int32Array;
  private readonly outermost: Int32Array;
  private readonly path: Int32Array;
  private last = 0;

  constructor(private readonly capacity: number) {
    this.lengths = new Float64Array(2 * capacity * capacity);
    this.heads = new Int32Array(2 * capacity * capacity);
    this.duals = new Float64Array(2 * capacity);
    [this.tails, this.parents, this.outermost, this.path] = [0, 1, 2, 3].map(() => new Int32Array(2 * capacity));
  }

  /** Takes up the digraph among some members, where the arc from a to b has the finite length `matrix[a * capacity + b]`. */
  solve(matrix: Float64Array, members: Int32Array, count: number): void {
    const { capacity, lengths, heads, duals, tails, parents, outermost, path } = this;
    for (let to = 0; to < count; to++) {
      outermost[to] = to;
      for (let from = 0; from < count; from++)
        lengths[to * count + from] = matrix[members[from] * capacity + members[to]];
      heads.fill(to, to * count, (to + 1) * count);
    }
    tails.fill(-1);
    parents.fill(-1);
    this.count = count;
    this.last = count - 1;
    this.total = path[0] = 0;
    for (let depth = 0; ;) {
      const part = path[depth];
      let tail = -1;
      for (let from = 0, row = part * count; from < count; from++)
        if (outermost[from] !== part && (tail < 0 || lengths[row + from] < lengths[row + tail])) tail = from;
      if (tail < 0) return;
      tails[part] = tail;
      this.total += duals[part] = lengths[part * count + tail];
      if (tails[outermost[tail]] < 0) path[++depth] = outermost[tail];
      else depth = this.contract(path.indexOf(outermost[tail]), depth);
    }
  }

  /** The least length of an arborescence out of this node. */
  lengthFrom(root: number): number {
    let length = this.total;
    for (let part = root; part !== this.last; part = this.parents[part]) length -= this.duals[part];
    return length;
  }

  forEachArc(root: number, visit: (from: number, to: number) => void): void {
    const { count, heads, tails, parents } = this;
    const isEntered = new Uint8Array(this.last + 1);
    const enter = (node: number): void => {
      for (let part = node; part >= 0 && !isEntered[part]; part = parents[part]) isEntered[part] = 1;
    };
    enter(root);
    for (let part = this.last; part >= 0; part--) {
      if (isEntered[part]) continue;
      const head = heads[part * count + tails[part]];
      visit(tails[part], head);
      enter(head);
    }
  }

  /** Makes one cycle of a stretch at the end of the path, and gives its depth. */
  private contract(first: number, last: number): number {
    const { count, lengths, heads, duals, parents, outermost, path } = this;
    const cycle = ++this.last;
    lengths.fill(Infinity, cycle * count, (cycle + 1) * count);
    for (let depth = first; depth <= last; depth++) {
      const part = path[depth];
      parents[part] = cycle;
      for (let from = 0; from < count; from++) {
        if (outermost[from] === part) outermost[from] = cycle;
        const length = lengths[part * count + from] - duals[part];
        if (length >= lengths[cycle * count + from]) continue;
        lengths[cycle * count + from] = length;
        heads[cycle * count + from] = heads[part * count + from];
      }
    }
    path[first] = cycle;
    return first;
  }
}
