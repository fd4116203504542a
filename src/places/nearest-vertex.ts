import { around, distance } from "geokdbush";
import KDBush from "kdbush";
import { OpqError } from "../errors.js";
import { type Coordinates, coordinatesOf } from "../graph/geometry.js";
import type { Graph, Point } from "../graph/graph.js";
import { strongComponents } from "../graph/components.js";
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

class VertexSnapper {
  private readonly coordinates: Coordinates;
  private readonly index: KDBush;
  private readonly vertices: Int32Array;

  constructor(private readonly graph: Graph) {
    const coordinates = coordinatesOf(graph)!;
    const { lon, lat } = (this.coordinates = coordinates);
    const usable = wellConnected(graph);
    const all = new Int32Array(graph.schema.vertexCount).map((_, vertex) => vertex);
    this.vertices = all.filter((vertex) => usable?.[vertex] !== 0 && coordinates.has(vertex));
    this.index = new KDBush(this.vertices.length);
    for (const vertex of this.vertices) this.index.add(lon[vertex], lat[vertex]);
    this.index.finish();
  }

  nearest(point: Point, role: Role): Snapped {
    const [x, y] = point;
    const { firstOut, firstIn } = this.graph;
    const { lon, lat, isProjected } = this.coordinates;
    const hasArcs = (first: Int32Array, item: number): boolean =>
      first[this.vertices[item] + 1] > first[this.vertices[item]];
    const fits = (item: number): boolean =>
      (role !== "to" && hasArcs(firstOut, item)) || (role !== "from" && hasArcs(firstIn, item));
    const [item] =
      this.vertices.length === 0
        ? []
        : isProjected
          ? this.nearestInPlane(x, y, fits)
          : around(this.index, x, y, 1, Infinity, fits);
    if (item === undefined) throw new OpqError("but no vertex with coordinates has an edge to use");
    const vertex = this.vertices[item];
    const away = isProjected
      ? Math.hypot(lon[vertex] - x, lat[vertex] - y)
      : 1000 * distance(x, y, lon[vertex], lat[vertex]);
    return { vertex, position: undefined, point, distance: inTenths(away) };
  }

  private nearestInPlane(x: number, y: number, fits: (item: number) => boolean): number[] {
    const { lon, lat } = this.coordinates;
    const away = (item: number): number => Math.hypot(lon[this.vertices[item]] - x, lat[this.vertices[item]] - y);
    for (let radius = 1; radius < 1e150; radius *= 2) {
      const near = this.index.within(x, y, radius).filter(fits);
      if (near.length > 0) return [near.reduce((best, item) => (away(item) < away(best) ? item : best))];
    }
    return [];
  }
}

const snappers = new WeakMap<Graph, VertexSnapper>();

/** The nearest vertex that a route can use. The graph must have coordinates. */
export function nearestVertex(graph: Graph, point: Point, role: Role): Snapped {
  if (!snappers.has(graph)) snappers.set(graph, new VertexSnapper(graph));
  return snappers.get(graph)!.nearest(point, role);
}
