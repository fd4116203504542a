// One-to-many distances by RPHAST (Delling, Goldberg and Werneck): climb from the sources, then sweep down once
// over the part of the hierarchy that lies above the targets.
import type { ManySearch, Terminals } from "../network/digraph.js";
import { Heap } from "../search/queues.js";
import type { Hierarchy } from "./hierarchy.js";
import { selectAbove, type Selection } from "./many-search-selection.js";

export class HierarchyManySearch implements ManySearch {
  private readonly heap = new Heap();
  /** By rank; infinite between searches. */
  private readonly climbed: Float64Array;
  private readonly reached: number[] = [];
  private targets = new Int32Array(0);
  private selection?: Selection;
  /** By place in the selection. */
  private swept = new Float64Array(0);
  private distances = new Float64Array(0);

  constructor(private readonly hierarchy: Hierarchy) {
    this.climbed = new Float64Array(hierarchy.nodeCount).fill(Infinity);
  }

  /** Selecting the same targets again costs only their comparison. */
  select(targets: Int32Array): void {
    if (this.selection && areEqual(targets, this.targets)) return;
    this.selection = selectAbove(this.hierarchy, targets);
    this.targets = targets.slice();
    this.swept = new Float64Array(this.selection.firstIn.length - 1);
    this.distances = new Float64Array(targets.length);
  }

  distancesFrom(sources: Terminals): Float64Array {
    const { selection, swept, distances } = this;
    if (!selection) return distances;
    this.climb(sources);
    this.seedSweep(selection);
    sweep(selection, swept);
    gather(swept, selection.targetPlaces, distances);
    return distances;
  }

  /** Dijkstra over the upward arcs, which also covers the core. */
  private climb({ nodes, offsets }: Terminals): void {
    const { climbed, heap } = this;
    const { rank, upFirst, upHead, upWeight } = this.hierarchy;
    nodes.forEach((node, i) => this.reach(rank[node], offsets[i]));
    for (let node = heap.pop(); node >= 0; node = heap.pop()) {
      const distance = climbed[node];
      if (heap.key > distance || this.isStalled(node)) continue;
      for (let arc = upFirst[node], end = upFirst[node + 1]; arc < end; arc++) {
        const further = distance + upWeight[arc];
        if (further < climbed[upHead[arc]]) this.reach(upHead[arc], further);
      }
    }
  }

  private reach(node: number, distance: number): void {
    if (this.climbed[node] === Infinity) this.reached.push(node);
    this.climbed[node] = distance;
    this.heap.push(distance, node);
  }

  /** A node that is nearer by way of a higher one lies on no shortest climb. */
  private isStalled(node: number): boolean {
    const { climbed } = this;
    const { downFirst, downTail, downWeight } = this.hierarchy;
    for (let arc = downFirst[node], end = downFirst[node + 1]; arc < end; arc++) {
      if (climbed[downTail[arc]] + downWeight[arc] < climbed[node]) return true;
    }
    return false;
  }

  private seedSweep({ placeAfter }: Selection): void {
    const { climbed, reached, swept } = this;
    swept.fill(Infinity);
    for (const node of reached) {
      if (placeAfter[node] > 0) swept[placeAfter[node] - 1] = climbed[node];
      climbed[node] = Infinity;
    }
    reached.length = 0;
  }
}

function sweep({ firstIn, tail, weight }: Selection, swept: Float64Array): void {
  for (let place = 0, arc = 0; place < swept.length; place++) {
    let least = swept[place];
    for (const end = firstIn[place + 1]; arc < end; arc++) {
      const distance = swept[tail[arc]] + weight[arc];
      if (distance < least) least = distance;
    }
    swept[place] = least;
  }
}

function gather(values: Float64Array, places: Int32Array, into: Float64Array): void {
  for (let i = 0; i < places.length; i++) into[i] = values[places[i]];
}

function areEqual(a: Int32Array, b: Int32Array): boolean {
  const bytes = ({ buffer, byteOffset, byteLength }: Int32Array): Buffer => Buffer.from(buffer, byteOffset, byteLength);
  return bytes(a).equals(bytes(b));
}
