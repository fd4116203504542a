// The lengths of the legs between a query's stops, each searched when it is first asked for.
import type { PairSearch, Terminals } from "../../../digraph/digraph.js";
import { terminalsAt } from "../../product/product-graph.js";

/** The graph in which one query's legs are shortest paths. */
export interface LegGraph {
  readonly pairs: PairSearch;
  /** Gives a search that is quicker for the legs from one node to so many, if there is one. */
  fan(count: number): PairSearch | undefined;
  /** The empty path. */
  readonly start: { readonly vertex: number; readonly node: number; readonly cost: number };
  nodesAt(vertex: number): number[];
  /** The nodes at the target where some path may be feasible; absent if the path may end anywhere. */
  readonly ends?: readonly number[];
  accepts(node: number, flags: number): boolean;
}

/** A *place* is the start, which is number 0, or one of the nodes of a point. */
export class LegTable {
  readonly nodes: number[];
  readonly vertices: number[];
  /** The places of point p are from `firstPlace[p]` up to `firstPlace[p + 1]`. */
  readonly firstPlace = [1];
  /** How many nodes the searches have expanded. */
  steps = 0;
  private readonly lengths = new Map<number | string, number>();
  private readonly isFilled: boolean[] = [];

  /** No leg that is longer than `most` matters. */
  constructor(
    readonly graph: LegGraph,
    readonly points: readonly number[],
    private readonly most: number,
  ) {
    this.nodes = [graph.start.node];
    this.vertices = [graph.start.vertex];
    for (const vertex of points) {
      for (const node of graph.nodesAt(vertex)) this.vertices[this.nodes.push(node) - 1] = vertex;
      this.firstPlace.push(this.nodes.length);
    }
  }

  placesOf(point: number): number[] {
    const first = this.firstPlace[point];
    return Array.from({ length: this.firstPlace[point + 1] - first }, (_, i) => first + i);
  }

  between(from: number, to: number, search = this.graph.pairs): number {
    const key = from * this.nodes.length + to;
    let length = this.lengths.get(key);
    if (length === undefined) this.lengths.set(key, (length = this.measure(search, from, this.at(to))));
    return length;
  }

  /** To the nearest of some nodes at the target. */
  toEnd(from: number, ends: readonly number[], search = this.graph.pairs): number {
    if (ends.length === 0) return Infinity;
    // No leg leads to the start, so its key is free.
    const key = ends.length === this.graph.ends?.length ? from * this.nodes.length : `${from} ${ends}`;
    let length = this.lengths.get(key);
    if (length === undefined) this.lengths.set(key, (length = this.measure(search, from, terminalsAt(ends))));
    return length;
  }

  /** Says that most legs from this place will be asked for, so that one search may find them all. */
  expectAll(from: number): void {
    const fan = this.isFilled[from] ? undefined : this.graph.fan(this.nodes.length);
    this.isFilled[from] = true;
    if (!fan) return;
    for (let to = 1; to < this.nodes.length; to++) this.between(from, to, fan);
    this.toEnd(from, this.graph.ends ?? [], fan);
  }

  /** The graph's arcs along these places, and on to the nearest of the ends if there are any. */
  arcsAlong(places: readonly number[], ends?: readonly number[]): number[] {
    const { pairs } = this.graph;
    const stages = [...places.map((place) => this.at(place)), ...(ends ? [terminalsAt(ends)] : [])];
    return stages.slice(1).flatMap((to, i) => {
      pairs.distance(stages[i], to);
      return pairs.path().arcs;
    });
  }

  private measure(search: PairSearch, from: number, to: Terminals): number {
    const { steps } = search;
    const length = search.distance(this.at(from), to, this.most);
    this.steps += search.steps - steps;
    return length;
  }

  private at(place: number): Terminals {
    return { nodes: [this.nodes[place]], offsets: [0] };
  }
}
