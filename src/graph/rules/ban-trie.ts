export const TRIE_ROOT = 0;
export const BANNED_NODE = -1;

/** Aho and Corasick's automaton over runs of arcs. A node is the longest end of a path that begins some run. */
export class BanTrie {
  /** By node. */
  readonly lastArc = [-1];
  readonly depth = [0];
  private readonly parent = [TRIE_ROOT];
  private readonly isBanned = [false];
  private readonly fallbacks: number[] = [];
  private readonly children = new Map<number, number>();

  constructor(private readonly arcCount: number) {}

  /** All runs must be added before any is followed. One that is not banned is only remembered. */
  add(arcs: Iterable<number>, isBanned: boolean): void {
    let node = TRIE_ROOT;
    for (const arc of arcs) node = this.children.get(node * this.arcCount + arc) ?? this.branch(node, arc);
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
    const child = this.children.get(node * this.arcCount + arc);
    return child ?? (node === TRIE_ROOT ? node : this.longest(this.fallback(node), arc));
  }

  private fallback(node: number): number {
    if (this.depth[node] === 1) return TRIE_ROOT;
    return (this.fallbacks[node] ??= this.longest(this.fallback(this.parent[node]), this.lastArc[node]));
  }

  private branch(parent: number, arc: number): number {
    const node = this.lastArc.push(arc) - 1;
    this.depth.push(this.depth[parent] + 1);
    this.parent.push(parent);
    this.isBanned.push(false);
    this.children.set(parent * this.arcCount + arc, node);
    return node;
  }
}
