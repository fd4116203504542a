// Which arcs and vertices of a graph lie in an area. Each is tested when a search first asks, and only once.
import type { Area } from "./area.js";
import { coordinatesOf, shapeOf } from "./geometry.js";
import type { Graph, Point } from "./graph.js";
import { tailOf } from "./lookup.js";
import { shapeBetween } from "./positions.js";

type Test = (arcOrVertex: number) => boolean;

const [NO, YES] = [1, 2];
const [WEST, SOUTH, EAST, NORTH] = [1, 2, 4, 8];

const wholeArcsCrossing = remembered("arcCount", (graph, area) => {
  const { isProjected } = coordinatesOf(graph)!;
  const staysAside = asideTest(graph, area);
  return (arc) => arc >= 0 && !staysAside(arc) && meets(shapeOf(graph, arc), area, isProjected);
});

const givenVerticesWithin = remembered("vertexCount", (graph, area) => {
  const { lon, lat } = coordinatesOf(graph)!;
  return (vertex) => area.has([lon[vertex], lat[vertex]]);
});

export function arcsCrossing(graph: Graph, area: Area): Test {
  const { split } = graph;
  const crosses = wholeArcsCrossing(split?.whole ?? graph, area);
  if (!split) return crosses;
  const { isProjected } = coordinatesOf(split.whole)!;
  return (arc) => {
    const part = split.partOf(arc);
    return part ? meets(shapeBetween(split.whole, part.whole, part.from, part.to), area, isProjected) : crosses(arc);
  };
}

export function verticesWithin(graph: Graph, area: Area): Test {
  const { split } = graph;
  const isWithin = givenVerticesWithin(split?.whole ?? graph, area);
  if (!split) return isWithin;
  return (vertex) => {
    if (!split.isNew(vertex)) return isWithin(vertex);
    const { arc, fraction } = split.positions[vertex - split.whole.schema.vertexCount];
    return area.has(shapeBetween(split.whole, arc, fraction, fraction)[0]);
  };
}

function remembered(
  count: "arcCount" | "vertexCount",
  create: (graph: Graph, area: Area) => Test,
): (graph: Graph, area: Area) => Test {
  const known = new WeakMap<Area, WeakMap<Graph, Test>>();
  return (graph, area) => {
    let ofArea = known.get(area);
    if (!ofArea) known.set(area, (ofArea = new WeakMap()));
    if (!ofArea.has(graph)) {
      const [test, results] = [create(graph, area), new Uint8Array(graph.schema[count])];
      ofArea.set(graph, (i) => (results[i] || (results[i] = test(i) ? YES : NO)) === YES);
    }
    return ofArea.get(graph)!;
  };
}

function meets(line: readonly Point[], area: Area, isProjected: boolean): boolean {
  for (let i = 1; i < line.length; i++) {
    const [from, to] = [line[i - 1], line[i]];
    const shift = isProjected || Math.abs(to[0] - from[0]) <= 180 ? 0 : Math.sign(from[0] - to[0]) * 360;
    if (
      shift === 0
        ? area.meetsRim(from, to)
        : area.meetsRim(from, [to[0] + shift, to[1]]) || area.meetsRim([from[0] - shift, from[1]], to)
    )
      return true;
    if (shift !== 0 && area.has(to)) return true;
  }
  return area.has(line[0]);
}

/** Whether all of a stored arc lies to one side of the area's box. Most do, and this makes no list of their points. */
function asideTest(graph: Graph, { box: [west, south, east, north] }: Area): Test {
  const { head, shapes } = graph;
  const { lon, lat, isProjected } = coordinatesOf(graph)!;
  // Points that lie far apart may be joined across the date line, where east and west tell nothing.
  const near = isProjected ? Infinity : 90;
  const sidesOf = (x: number, y: number, startX: number): number =>
    (y < south ? SOUTH : y > north ? NORTH : 0) |
    (Math.abs(x - startX) > near ? 0 : x < west ? WEST : x > east ? EAST : 0);
  return (arc) => {
    const from = tailOf(graph, arc);
    const x = lon[from];
    let sides = sidesOf(x, lat[from], x) & sidesOf(lon[head[arc]], lat[head[arc]], x);
    const shape = Math.abs(shapes?.ofArc[arc] ?? 0);
    if (shapes && shape > 0) {
      const { first, points } = shapes;
      for (let i = first[shape - 1]; i < first[shape] && sides !== 0; i++)
        sides &= sidesOf(points[2 * i], points[2 * i + 1], x);
    }
    return sides !== 0;
  };
}
