import { around, distance } from "geokdbush";
import KDBush from "kdbush";
import { OpqError } from "../errors.js";
import { type Coordinates, coordinatesOf } from "../graph/geometry.js";
import type { Graph, Point } from "../graph/graph.js";
import { strongComponents } from "../graph/components.js";
import { elementsOf, virtualArray } from "../graph/virtual-array.js";
import { inTenths } from "./distances.js";
import type { Role, Snapped } from "./location.js";

/** A part of the network with this many vertices that all reach each other is a place in its own right, such as an island. */
const LARGE_COMPONENT = 1000;

/**
 * Marks the vertices in large strongly connected components. A car park behind a barrier, or a one-way street that
 * leaves the map, may be nearest to a position, but would give no route. Undefined if no component is large, as in a DAG.
 */
function wellConnected(graph: Graph): Uint8Array | undefined {
  const { vertexCount, arcCount } = graph.schema;
  const { componentOf } = strongComponents({ ...graph, nodeCount: vertexCount }, new Int32Array(arcCount));
  const sizes = new Int32Array(vertexCount);
  let largest = 0;
  for (const component of componentOf) largest = Math.max(largest, ++sizes[component]);
  if (largest < 2 || largest < Math.min(LARGE_COMPONENT, vertexCount / 4)) return undefined;
  const least = Math.min(LARGE_COMPONENT, Math.ceil((largest + 1) / 2));
  return new Uint8Array(vertexCount).map((_, vertex) => Number(sizes[componentOf[vertex]] >= least));
}

/** A k-d tree whose items are the vertices that a position may go to. */
function buildTree(graph: Graph): KDBush {
  const { lon, lat, has } = coordinatesOf(graph)!;
  const usable = wellConnected(graph);
  const all = new Int32Array(graph.schema.vertexCount).map((_, vertex) => vertex);
  const vertices = all.filter((vertex) => usable?.[vertex] !== 0 && has(vertex));
  const tree = new KDBush(vertices.length);
  for (const vertex of vertices) tree.add(lon[vertex], lat[vertex]);
  const items = new Uint32Array(tree.finish().ids);
  return Object.assign(tree, { ids: items.map((item) => vertices[item]) });
}

class VertexSnapper {
  private readonly coordinates: Coordinates;

  constructor(
    private readonly graph: Graph,
    private readonly index: KDBush,
  ) {
    this.coordinates = coordinatesOf(graph)!;
  }

  nearest(point: Point, role: Role): Snapped {
    const [x, y] = point;
    const { firstOut, firstIn } = this.graph;
    const { lon, lat, isProjected } = this.coordinates;
    const hasArcs = (first: Int32Array, item: number): boolean => first[item + 1] > first[item];
    const fits = (item: number): boolean =>
      (role !== "to" && hasArcs(firstOut, item)) || (role !== "from" && hasArcs(firstIn, item));
    const [vertex] =
      this.index.ids.length === 0
        ? []
        : isProjected
          ? this.nearestInPlane(x, y, fits)
          : around(this.index, x, y, 1, Infinity, fits);
    if (vertex === undefined) throw new OpqError("but no vertex with coordinates has an edge to use");
    const away = isProjected
      ? Math.hypot(lon[vertex] - x, lat[vertex] - y)
      : 1000 * distance(x, y, lon[vertex], lat[vertex]);
    return { vertex, position: undefined, point, distance: inTenths(away) };
  }

  private nearestInPlane(x: number, y: number, fits: (item: number) => boolean): number[] {
    const { lon, lat } = this.coordinates;
    const away = (item: number): number => Math.hypot(lon[item] - x, lat[item] - y);
    for (let radius = 1; radius < 1e150; radius *= 2) {
      const near = this.index.within(x, y, radius).filter(fits);
      if (near.length > 0) return [near.reduce((best, item) => (away(item) < away(best) ? item : best))];
    }
    return [];
  }
}

const snappers = new WeakMap<Graph, VertexSnapper>();

/** The tree's vertices in its order, which is all that need be stored of it. */
export function vertexTreeOf(graph: Graph): Uint32Array {
  return buildTree(graph).ids as Uint32Array;
}

/** Takes a stored tree that is read on demand. Its coordinates are looked up in the graph. */
export function adoptVertexTree(graph: Graph, ids: Uint32Array): void {
  const { lon, lat } = coordinatesOf(graph)!;
  const order = elementsOf(ids);
  const giveUp = (): never => order.giveUp("has a tree of vertices that is needed whole");
  const at = (i: number): number => (i % 2 === 0 ? lon : lat)[order.at(Math.floor(i / 2))];
  const coords = virtualArray({ type: Float64Array, length: 2 * ids.length, at, range: giveUp, giveUp });
  snappers.set(graph, new VertexSnapper(graph, Object.assign(new KDBush(0).finish(), { ids, coords })));
}

/** The nearest vertex that a route can use. The graph must have coordinates. */
export function nearestVertex(graph: Graph, point: Point, role: Role): Snapped {
  if (!snappers.has(graph)) snappers.set(graph, new VertexSnapper(graph, buildTree(graph)));
  return snappers.get(graph)!.nearest(point, role);
}
