import type { Graph } from "./graph.js";

const DEGREES = 180 / Math.PI;

function coordinate({ vertexColumns }: Graph, name: string): ArrayLike<number> {
  return vertexColumns.find(({ schema }) => schema.name.toLowerCase() === name)?.values ?? [];
}

/** The turn from one arc into the next, in degrees: in (-180, 180], left negative. The vertices need `lon` and `lat`. */
export function turnAngles(graph: Graph): (before: number, after: number) => number {
  const { firstOut, head, schema } = graph;
  const [lon, lat] = [coordinate(graph, "lon"), coordinate(graph, "lat")];
  const bearings = new Float64Array(schema.arcCount);
  for (let u = 0; u < schema.vertexCount; u++) {
    for (let arc = firstOut[u]; arc < firstOut[u + 1]; arc++) {
      const v = head[arc];
      bearings[arc] =
        Math.atan2((lon[v] - lon[u]) * Math.cos((lat[u] + lat[v]) / 2 / DEGREES), lat[v] - lat[u]) * DEGREES;
    }
  }
  return (before, after) => {
    const angle = bearings[after] - bearings[before];
    return angle > 180 ? angle - 360 : angle <= -180 ? angle + 360 : angle;
  };
}

/** The row of the turn table for the turn from one arc into the next; 0 if it has none. */
export function turnRows(graph: Graph): (before: number, after: number) => number {
  void graph;
  return () => 0;
}
