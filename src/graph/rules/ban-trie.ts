export const TRIE_ROOT = 0;
export const BANNED_NODE = -1;
/** The root is no child. */
const NONE = TRIE_ROOT;

/** Aho and Corasick's automaton over runs of arcs. A node is the longest end of a path that begins some run. */
export class BanTrie {
  /** By node. */
  readonly lastArc = [-1];
  readonly depth = [0];
  private readonly parent = [TRIE_ROOT];
  private readonly isBanned = [false];
  private readonly fallbacks = new Map<number, number>();
  /** The root's child by arc. Any other node has few, in a list. */
  private readonly firsts: Int32Array;
  private readonly firstChild = [NONE];
  private readonly sibling = [NONE];

  constructor(arcCount: number) {
    this.firsts = new Int32Array(arcCount);
  }

  /** All runs must be added before any is followed. One that is not banned is only remembered. */
  add(arcs: Iterable<number>, isBanned: boolean): void {
    let node = TRIE_ROOT;
    for (const arc of arcs) node = this.child(node, arc) || this.branch(node, arc);
    this.isBanned[node] ||= isBanned;
  }

  /** The arcs that begin a run. */
  firstArcs(): number[] {
    return this.lastArc.filter((_, node) => this.depth[node] === 1);
  }

  /** `BANNED_NODE` if the arc completes a banned run. */
  follow(node: number, arc: number): number {
    const next = this.longest(node, arc);
    for (let end = next; this.depth[end] > 1; end = this.fallback(end)) if (this.isBanned[end]) return BANNED_NODE;
    return next;
  }

  private longest(node: number, arc: number): number {
    return this.child(node, arc) || (node === TRIE_ROOT ? node : this.longest(this.fallback(node), arc));
  }

  private child(node: number, arc: number): number {
    if (node === TRIE_ROOT) return this.firsts[arc];
    let child = this.firstChild[node];
    while (child !== NONE && this.lastArc[child] !== arc) child = this.sibling[child];
    return child;
  }

  private fallback(node: number): number {
    if (this.depth[node] === 1) return TRIE_ROOT;
    if (!this.fallbacks.has(node))
      this.fallbacks.set(node, this.longest(this.fallback(this.parent[node]), this.lastArc[node]));
    return this.fallbacks.get(node) as number;
  }

  private branch(parent: number, arc: number): number {
    const node = this.lastArc.push(arc) - 1;
    this.depth.push(this.depth[parent] + 1);
    this.parent.push(parent);
    this.isBanned.push(false);
    this.firstChild.push(NONE);
    this.sibling.push(this.firstChild[parent]);
    this.firstChild[parent] = node;
    if (parent === TRIE_ROOT) this.firsts[arc] = node;
    return node;
  }
}
