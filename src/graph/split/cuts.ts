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
interface Stop {
  readonly fraction: number;
  readonly vertex: number;
  readonly arc: number;
}

interface CutArc {
  readonly whole: number;
  /** In their order along it. */
  readonly stops: Stop[];
  twin?: CutArc;
}

function addStop({ stops }: CutArc, stop: Stop): void {
  let i = stops.length;
  for (; i > 0 && stops[i - 1].fraction > stop.fraction; i--) stops[i] = stops[i - 1];
  stops[i] = stop;
}

function partsOf(graph: Graph, { whole, stops, twin }: CutArc, laterParts: Part[]): Part[] {
  const parts: Part[] = [];
  let before: Stop = { fraction: 0, vertex: twin ? graph.head[twin.whole] : tailOf(graph, whole), arc: whole };
  for (let i = 0; i <= stops.length; i++) {
    const stop = i < stops.length ? stops[i] : { fraction: 1, vertex: graph.head[whole], arc: -1 };
    const { arc, vertex: tail, fraction: from } = before;
    parts.push({ arc, whole, tail, head: stop.vertex, from, to: stop.fraction, next: undefined, opposite: undefined });
    if (i > 0) laterParts[arc - graph.schema.arcCount] = parts[i - 1].next = parts[i];
    before = stop;
  }
  return parts;
}

/** The arc in the list, to which it is added, with its twin just after it, if it is not there yet. */
function listed(graph: Graph, arcs: CutArc[], whole: number): CutArc {
  for (const known of arcs) if (known.whole === whole) return known;
  const arc: CutArc = { whole, stops: [], twin: undefined };
  const twin = twinOf(graph, whole);
  arcs.push(arc);
  if (twin >= 0) arcs.push((arc.twin = { whole: twin, stops: [], twin: arc }));
  return arc;
}

export function cutsAt(graph: Graph, given: readonly EdgePosition[]): Cuts {
  const { vertexCount, arcCount } = graph.schema;
  const arcs: CutArc[] = [];
  const positions: EdgePosition[] = [];
  let nextArc = arcCount;
  const vertices = given.map((position) => {
    const { fraction } = position;
    const arc = listed(graph, arcs, position.arc);
    for (const known of arc.stops) if (Math.abs(known.fraction - fraction) <= SAME_FRACTION) return known.vertex;
    const vertex = vertexCount + positions.push(position) - 1;
    addStop(arc, { fraction, vertex, arc: nextArc++ });
    if (arc.twin) addStop(arc.twin, { fraction: 1 - fraction, vertex, arc: nextArc++ });
    return vertex;
  });
  const firstParts: Part[] = [];
  const laterParts = new Array<Part>(nextArc - arcCount);
  let earlier: Part[] = [];
  for (const arc of arcs) {
    const parts = partsOf(graph, arc, laterParts);
    firstParts.push(parts[0]);
    if (arc.twin && earlier[0]?.whole === arc.twin.whole)
      for (let i = 0; i < parts.length; i++) (parts[i].opposite = earlier[parts.length - 1 - i]).opposite = parts[i];
    earlier = parts;
  }
  return { vertices, positions, firstParts, laterParts };
}
