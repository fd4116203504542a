import { getHeapStatistics } from "node:v8";
import { OpqError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { repeatsRing } from "../graph/rings.js";
import { minimumDegreeOrder } from "./ordering.js";
import type { Algebra } from "./semiring.js";
import type { Subgraph } from "./subgraph.js";

const BYTES_PER_ENTRY = 160;
const BYTES_PER_KEPT_PRODUCT = 200;
const USABLE_HEAP = 0.6;

/** A vertex's row and column, over the vertices of its component that are eliminated later. */
interface Pivot<T> {
  readonly vertex: number;
  /** Its cycles through earlier vertices; starred once it is eliminated. */
  loops: T;
  readonly into: Map<number, T>;
  readonly outOf: Map<number, T>;
}

function checkMemory(bytes: number, maxBytes: number, heapBytes: number, hasSource: boolean): void {
  if (bytes <= Math.min(maxBytes, heapBytes)) return;
  const size = Number((Math.min(maxBytes, heapBytes) / 2 ** 20).toPrecision(4));
  const mend = maxBytes < heapBytes ? "--max-memory" : "--max-memory, and --max-old-space-size in NODE_OPTIONS";
  const otherwise = hasSource ? "use a smaller graph" : "keep to what one source reaches with --from";
  throw new OpqError(`the closure needs more than ${size} MiB; raise ${mend}, or ${otherwise}`);
}

/** Gaussian elimination within each strong component, after which a row of the closure is two substitutions. */
export class Elimination<T> {
  /** By component, in the order of elimination. Components with no cycle are absent. */
  private readonly pivots = new Map<number, Pivot<T>[]>();
  private readonly heapBytes = USABLE_HEAP * getHeapStatistics().heap_size_limit;
  private bytes = 0;

  constructor(
    private readonly subgraph: Subgraph,
    private readonly algebra: Algebra<T>,
    private readonly maxBytes: number,
  ) {
    if (algebra.onCycle === undefined) this.factorize();
    else for (const [tail] of subgraph.cyclicArcs()) this.pivots.set(subgraph.components.componentOf[tail], []);
  }

  /** The value of all paths from the source to each vertex. */
  row(source: number): T[] {
    const { nodes, componentOf } = this.subgraph.components;
    const { algebra, bytes } = this;
    const row = new Array<T>(nodes.length).fill(algebra.zero);
    row[source] = algebra.one;
    for (let start = componentOf[source], end = start; start < nodes.length; start = end) {
      while (end < nodes.length && componentOf[nodes[end]] === start) end++;
      const pivots = this.pivots.get(start);
      if (pivots && algebra.onCycle !== undefined) this.saturate(row, nodes.subarray(start, end), algebra.onCycle);
      else if (pivots) this.substitute(row, pivots);
      for (let at = start; at < end; at++) this.leaveComponent(row, nodes[at]);
    }
    this.bytes = bytes;
    return row;
  }

  private spend(bytes: number): void {
    checkMemory((this.bytes += bytes), this.maxBytes, this.heapBytes, this.subgraph.source !== undefined);
  }

  private factorize(): void {
    const { subgraph, algebra } = this;
    const perProduct = algebra.keepsOperands ? BYTES_PER_KEPT_PRODUCT : 0;
    const order = minimumDegreeOrder(subgraph, (entries, products) =>
      this.spend(entries * BYTES_PER_ENTRY + products * perProduct),
    );
    const pivotOf: Pivot<T>[] = new Array(order.length && subgraph.graph.schema.vertexCount);
    for (const vertex of order) pivotOf[vertex] = { vertex, loops: algebra.zero, into: new Map(), outOf: new Map() };
    for (const [tail, arc] of subgraph.cyclicArcs()) {
      this.addEntry(pivotOf[tail], pivotOf[subgraph.graph.head[arc]], algebra.ofArc(arc));
    }
    for (const vertex of order) {
      this.eliminate(pivotOf[vertex], pivotOf);
      const component = subgraph.components.componentOf[vertex];
      if (!this.pivots.get(component)?.push(pivotOf[vertex])) this.pivots.set(component, [pivotOf[vertex]]);
    }
  }

  private addEntry(from: Pivot<T>, to: Pivot<T>, value: T): void {
    if (from === to) return void (from.loops = this.algebra.plus(from.loops, value));
    const old = from.outOf.get(to.vertex);
    const sum = old === undefined ? value : this.algebra.plus(old, value);
    from.outOf.set(to.vertex, sum);
    to.into.set(from.vertex, sum);
  }

  private eliminate(pivot: Pivot<T>, pivotOf: readonly Pivot<T>[]): void {
    const { algebra } = this;
    const { vertex, into, outOf } = pivot;
    pivot.loops = algebra.star(pivot.loops);
    for (const [head, value] of outOf) {
      this.spend(2 * (algebra.weigh?.(value) ?? 0));
      outOf.set(head, algebra.times(pivot.loops, value));
      pivotOf[head].into.delete(vertex);
    }
    for (const [tail, before] of into) {
      pivotOf[tail].outOf.delete(vertex);
      for (const [head, after] of outOf) this.addEntry(pivotOf[tail], pivotOf[head], algebra.times(before, after));
    }
  }

  private substitute(row: T[], pivots: readonly Pivot<T>[]): void {
    const { plus, times, isZero } = this.algebra;
    for (const { vertex, outOf } of pivots) {
      if (isZero(row[vertex])) continue;
      for (const [head, value] of outOf) row[head] = plus(row[head], times(row[vertex], value));
    }
    for (const { vertex, into, loops } of pivots.toReversed()) {
      let sum = row[vertex];
      for (const [tail, value] of into) if (!isZero(row[tail])) sum = plus(sum, times(row[tail], value));
      row[vertex] = times(sum, loops);
    }
  }

  private saturate(row: T[], members: Int32Array, onCycle: T): void {
    const { plus, times, zero } = this.algebra;
    const entering = members.reduce((sum, vertex) => plus(sum, row[vertex]), zero);
    for (const vertex of members) row[vertex] = times(entering, onCycle);
  }

  private leaveComponent(row: T[], tail: number): void {
    const { subgraph, algebra } = this;
    const { firstOut, head } = subgraph.graph;
    if (algebra.isZero(row[tail])) return;
    if (algebra.weigh) this.spend(algebra.weigh(row[tail]));
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++) {
      if (!subgraph.has(arc) || subgraph.isOnCycle(tail, arc)) continue;
      row[head[arc]] = algebra.plus(row[head[arc]], algebra.times(row[tail], algebra.ofArc(arc)));
    }
  }
}

/** The value of the cycles through a row's source, which is the one cell where the plus differs from the star. */
export function cyclesThrough<T>(
  graph: Graph,
  algebra: Pick<Algebra<T>, "zero" | "plus" | "times" | "ofArc" | "isZero">,
  row: ArrayLike<T>,
  source: number,
): T {
  const { firstIn, tail, inArc } = graph;
  let sum = algebra.zero;
  for (let i = firstIn[source]; i < firstIn[source + 1]; i++) {
    if (!algebra.isZero(row[tail[i]]) && !repeatsRing(graph, inArc[i]))
      sum = algebra.plus(sum, algebra.times(row[tail[i]], algebra.ofArc(inArc[i])));
  }
  return sum;
}
