// What a search asks about the turn from one arc into the next.
import { coordinatesOf, shapeOf } from "./geometry.js";
import type { Graph, Split } from "./graph.js";
import { tailOf } from "./lookup.js";
import { turnsBackMidStreet } from "./streets.js";

type OfTurn = (before: number, after: number) => number;

const DEGREES = 180 / Math.PI;
/** Bearings are whole numbers of this part of a degree, so that right angles, U-turns and sums of angles are exact. */
const GRAIN = 2 ** 20;
const HALF_TURN = 180 * GRAIN;
const NO_BEARING = 2 ** 30 - 1;

/** The direction in which each arc leaves its tail, and that in which it reaches its head. */
interface Bearings {
  readonly leaving: Int32Array;
  readonly arriving: Int32Array;
}

const knownBearings = new WeakMap<Graph, Bearings>();

/** Clockwise from north. Opposite directions differ by exactly half a turn. */
function bearing(east: number, north: number): number {
  if (east === 0) return north === 0 ? NO_BEARING : north > 0 ? 0 : HALF_TURN;
  const eastward = Math.round(Math.atan2(Math.abs(east), east > 0 ? north : -north) * DEGREES * GRAIN);
  return east > 0 ? eastward : eastward - HALF_TURN;
}

function bearingsOf(graph: Graph): Bearings {
  const { firstOut, head, shapes } = graph;
  const { lon, lat, isProjected } = coordinatesOf(graph)!;
  const ofSegment = (fromLon: number, fromLat: number, toLon: number, toLat: number): number => {
    let east = toLon - fromLon;
    if (!isProjected) {
      if (Math.abs(east) > 180) east -= Math.sign(east) * 360;
      east *= Math.cos((fromLat + toLat) / 2 / DEGREES);
    }
    return bearing(east, toLat - fromLat);
  };
  const leaving = new Int32Array(head.length);
  const arriving = shapes ? new Int32Array(head.length) : leaving;
  for (let u = 0; u < firstOut.length - 1; u++) {
    for (let arc = firstOut[u]; arc < firstOut[u + 1]; arc++) {
      if (shapes?.ofArc[arc]) {
        const line = shapeOf(graph, arc);
        leaving[arc] = ofSegment(...line[0], ...line[1]);
        arriving[arc] = ofSegment(...line[line.length - 2], ...line[line.length - 1]);
      } else leaving[arc] = arriving[arc] = ofSegment(lon[u], lat[u], lon[head[arc]], lat[head[arc]]);
    }
  }
  return { leaving, arriving };
}

/** Within an edge, a path can only go straight on or turn back. */
function overParts(split: Split, ofWhole: OfTurn, turningBack: number): OfTurn {
  return (before, after) => {
    const part = split.partOf(before);
    if (part?.next) return part.next.arc === after ? 0 : turningBack;
    return ofWhole(part?.whole ?? before, after);
  };
}

/** The turn in degrees: in (-180, 180], left negative. The vertices need coordinates. */
export function turnAngles(graph: Graph): OfTurn {
  const { head, split } = graph;
  if (split) return overParts(split, turnAngles(split.whole), 180);
  const bearings = knownBearings.get(graph) ?? bearingsOf(graph);
  knownBearings.set(graph, bearings);
  const { leaving, arriving } = bearings;
  return (before, after) => {
    if (arriving[before] === NO_BEARING || leaving[after] === NO_BEARING) {
      return head[after] !== head[before] && head[after] === tailOf(graph, before) ? 180 : 0;
    }
    const angle = (leaving[after] - arriving[before]) / GRAIN;
    return angle > 180 ? angle - 360 : angle <= -180 ? angle + 360 : angle;
  };
}

/** The turn's row in the turn table; 0 if it has none. */
export function turnRows(graph: Graph): OfTurn {
  const { turns, split } = graph;
  const { uTurnRow } = graph.schema;
  if (split) return overParts(split, turnRows(split.whole), uTurnRow ?? 0);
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
    return uTurnRow !== undefined && turnsBackMidStreet(graph, before, after) ? uTurnRow : 0;
  };
}
