// The parts into which some positions cut their arcs.
import type { Graph, Part } from "../graph.js";
import { tailOf } from "../lookup.js";
import type { EdgePosition } from "../positions.js";
import { twinOf } from "../streets.js";

/** A position may be given on either arc of its street, and 1 - (1 - f) need not be f. */
const SAME_FRACTION = 2 ** -48;

export interface Cuts {
  /** The new vertex of each position. They are numbered after the graph's. */
  readonly vertices: readonly number[];
  /** For each new vertex: a position that it stands for. */
  readonly positions: readonly EdgePosition[];
  /** The first part of each arc that is cut. */
  readonly firstParts: readonly Part[];
  /** The parts that leave new vertices, in the order of their numbers. */
  readonly laterParts: readonly Part[];
}

/** A new vertex on an arc, with the number of the part that leaves it. */
type Stop = readonly [fraction: number, vertex: number, arc: number];

function partsOf(graph: Graph, whole: number, stops: Stop[], laterParts: Part[]): Part[] {
  const parts: Part[] = [];
  let [from, tail, arc] = [0, tailOf(graph, whole), whole];
  stops.sort((a, b) => a[0] - b[0]).push([1, graph.head[whole], -1]);
  for (const stop of stops) {
    const part = { arc, whole, tail, head: stop[1], from, to: stop[0], next: undefined, opposite: undefined };
    if (parts.length > 0) laterParts[arc - graph.schema.arcCount] = parts[parts.length - 1].next = part;
    parts.push(part);
    [from, tail, arc] = stop;
  }
  return parts;
}

export function cutsAt(graph: Graph, given: readonly EdgePosition[]): Cuts {
  const { vertexCount, arcCount } = graph.schema;
  const arcs = new Map<number, { twin: number; stops: Stop[] }>();
  const positions: EdgePosition[] = [];
  let nextArc = arcCount;
  const vertices = given.map((position) => {
    const { arc, fraction } = position;
    if (!arcs.has(arc)) {
      const twin = twinOf(graph, arc);
      arcs.set(arc, { twin, stops: [] });
      if (twin >= 0) arcs.set(twin, { twin: arc, stops: [] });
    }
    const { twin, stops } = arcs.get(arc)!;
    const known = stops.find(([other]) => Math.abs(other - fraction) <= SAME_FRACTION);
    if (known) return known[1];
    const vertex = vertexCount + positions.push(position) - 1;
    stops.push([fraction, vertex, nextArc++]);
    arcs.get(twin)?.stops.push([1 - fraction, vertex, nextArc++]);
    return vertex;
  });
  const [firstParts, laterParts] = [new Array<Part>(), new Array<Part>(nextArc - arcCount)];
  let earlier: Part[] = [];
  for (const [whole, { twin, stops }] of arcs) {
    const parts = partsOf(graph, whole, stops, laterParts);
    firstParts.push(parts[0]);
    // An arc comes just after its twin.
    if (earlier[0]?.whole === twin)
      parts.forEach((part, i) => ((part.opposite = earlier[parts.length - 1 - i]).opposite = part));
    earlier = parts;
  }
  return { vertices, positions, firstParts, laterParts };
}
