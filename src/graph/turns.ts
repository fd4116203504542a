// What a search asks about the turn from one arc into the next.
import type { Graph } from "./graph.js";
import { tailOf } from "./lookup.js";

type OfTurn = (before: number, after: number) => number;

const DEGREES = 180 / Math.PI;
/** Bearings are whole numbers of this part of a degree, so that right angles, U-turns and sums of angles are exact. */
const GRAIN = 2 ** 20;
const HALF_TURN = 180 * GRAIN;
const NO_BEARING = 2 ** 30 - 1;

const knownBearings = new WeakMap<Graph, Int32Array>();

function coordinate({ vertexColumns }: Graph, name: string): { values: ArrayLike<number>; reach: number } {
  const { values, schema } = vertexColumns.find(
    ({ schema }) => schema.name.toLowerCase() === name && (schema.type === "int" || schema.type === "real"),
  )!;
  return { values, reach: Math.max(-schema.min, schema.max) };
}

/** Clockwise from north. Opposite directions differ by exactly half a turn. */
function bearing(east: number, north: number): number {
  if (east === 0) return north === 0 ? NO_BEARING : north > 0 ? 0 : HALF_TURN;
  const eastward = Math.round(Math.atan2(Math.abs(east), east > 0 ? north : -north) * DEGREES * GRAIN);
  return east > 0 ? eastward : eastward - HALF_TURN;
}

function bearingsOf(graph: Graph): Int32Array {
  const { firstOut, head } = graph;
  const [{ values: lon, reach: lonReach }, { values: lat, reach: latReach }] = [
    coordinate(graph, "lon"),
    coordinate(graph, "lat"),
  ];
  const isProjected = lonReach > 360 || latReach > 90;
  const bearings = new Int32Array(head.length);
  for (let u = 0; u < firstOut.length - 1; u++) {
    for (let arc = firstOut[u]; arc < firstOut[u + 1]; arc++) {
      const v = head[arc];
      let east = lon[v] - lon[u];
      if (!isProjected) {
        if (Math.abs(east) > 180) east -= Math.sign(east) * 360;
        east *= Math.cos((lat[u] + lat[v]) / 2 / DEGREES);
      }
      bearings[arc] = bearing(east, lat[v] - lat[u]);
    }
  }
  return bearings;
}

/** The turn in degrees: in (-180, 180], left negative. The vertices need `lon` and `lat`. */
export function turnAngles(graph: Graph): OfTurn {
  const { head } = graph;
  const bearings = knownBearings.get(graph) ?? bearingsOf(graph);
  knownBearings.set(graph, bearings);
  return (before, after) => {
    if (bearings[before] === NO_BEARING || bearings[after] === NO_BEARING) {
      return head[after] !== head[before] && head[after] === tailOf(graph, before) ? 180 : 0;
    }
    const angle = (bearings[after] - bearings[before]) / GRAIN;
    return angle > 180 ? angle - 360 : angle <= -180 ? angle + 360 : angle;
  };
}

/** The turn's row in the turn table; 0 if it has none. */
export function turnRows({ turns }: Graph): OfTurn {
  const { first, next, row } = turns!;
  return (before, after) => {
    let low = first[before];
    let end = first[before + 1];
    while (low < end) {
      const middle = (low + end) >>> 1;
      if (next[middle] === after) return row[middle];
      if (next[middle] < after) low = middle + 1;
      else end = middle;
    }
    return 0;
  };
}
