// A packed R-tree over the streets' lines, a few segments to a box. It is derived data, so no fingerprint covers it.
import Flatbush from "flatbush";
import { sharedArray, sharedCopy, withRoom } from "./arrays.js";
import type { Content } from "./container.js";
import { type Coordinates, coordinatesOf, isOffEarth } from "./geometry.js";
import type { Graph } from "./graph.js";
import { LineReader } from "./line-reader.js";
import { twinOf } from "./streets.js";

export const FAN_OUT = 8;
export const SEGMENTS_PER_LEAF = 8;
/** In place of a leaf's first segment: the arc runs straight from its tail to its head. */
const STRAIGHT = -1;
export const LEAF_SIZE = 4;

/** The sections of the graph's file that hold the tree. */
export type SegmentIndex = {
  /** West, south, east and north: for the leaves, then for each level above. Node i of a level holds those from `FAN_OUT * i` of the one below. */
  readonly "segments.boxes": Float32Array;
  /** For each leaf: its arc, that arc's tail and head, and its first segment. Of a two-way street, only one arc is here. */
  readonly "segments.leaves": Int32Array;
};

/** Flatbush's buffer has a header of this size, then the boxes, then a number for each box. */
const HEADER_BYTES = 8;

/** Whether positions lie on this graph's edges unless the user says otherwise. */
export function snapsToEdges(graph: Graph): boolean {
  const { origin, hasGeometry } = graph.schema;
  return (origin === "OpenStreetMap" || !!hasGeometry || !!graph.shapes) && coordinatesOf(graph) !== undefined;
}

/** Where each level's boxes begin, from the leaves up to the root, and then where they end. */
export function levelStarts(leafCount: number): number[] {
  const starts = [0, leafCount];
  for (let count = leafCount; count > 1 || (count === 1 && starts.length === 2);) {
    count = Math.ceil(count / FAN_OUT);
    starts.push(starts[starts.length - 1] + count);
  }
  return starts;
}

/** Undefined if the sections hold no tree, or one whose parts do not fit each other. */
export function storedSegmentIndex(sections: Content<unknown>["sections"]): SegmentIndex | undefined {
  const { "segments.boxes": boxes, "segments.leaves": leaves } = sections;
  if (!(boxes instanceof Float32Array && leaves instanceof Int32Array) || leaves.length % LEAF_SIZE !== 0)
    return undefined;
  const fits = boxes.length === 4 * levelStarts(leaves.length / LEAF_SIZE).at(-1)!;
  return fits ? { "segments.boxes": boxes, "segments.leaves": leaves } : undefined;
}

/** Has the reader read a leaf's arc, and gives the leaf's first segment. */
export function openLeaf(line: LineReader, leaves: Int32Array, leaf: number): number {
  const at = LEAF_SIZE * leaf;
  line.open(leaves[at], leaves[at + 1], leaves[at + 2], leaves[at + 3] === STRAIGHT);
  return Math.max(leaves[at + 3], 0);
}

/** The arcs of the leaves that meet a box. An arc may come more than once. */
export function arcsInBox(index: SegmentIndex, [west, south, east, north]: readonly number[]): number[] {
  const { "segments.boxes": boxes, "segments.leaves": leaves } = index;
  const starts = levelStarts(leaves.length / LEAF_SIZE);
  const arcs: number[] = [];
  const visit = (level: number, node: number): void => {
    const at = 4 * (starts[level] + node);
    if (at >= 4 * starts[level + 1]) return;
    if (boxes[at] > east || boxes[at + 1] > north || boxes[at + 2] < west || boxes[at + 3] < south) return;
    if (level === 0) arcs.push(leaves[LEAF_SIZE * node]);
    else for (let i = 0; i < FAN_OUT; i++) visit(level - 1, FAN_OUT * node + i);
  };
  visit(starts.length - 2, 0);
  return arcs;
}

export function buildSegmentIndex(graph: Graph, coordinates: Coordinates): SegmentIndex {
  const line = new LineReader(graph, coordinates);
  const listed = listLeaves(graph, coordinates, line);
  const count = listed.length / LEAF_SIZE;
  const leaves = sharedArray(Int32Array, listed.length);
  if (count === 0) return { "segments.boxes": sharedArray(Float32Array, 0), "segments.leaves": leaves };
  const tree = new Flatbush(count, FAN_OUT, Float32Array);
  for (let leaf = 0; leaf < count; leaf++) addBox(tree, line, openLeaf(line, listed, leaf));
  tree.finish();
  const boxes = new Float32Array(tree.data, HEADER_BYTES, 4 * levelStarts(count).at(-1)!);
  const order = new tree.IndexArrayType(tree.data as ArrayBuffer, HEADER_BYTES + boxes.byteLength, count);
  for (let leaf = 0; leaf < count; leaf++) {
    for (let i = 0; i < LEAF_SIZE; i++) leaves[LEAF_SIZE * leaf + i] = listed[LEAF_SIZE * order[leaf] + i];
  }
  return { "segments.boxes": sharedCopy(boxes), "segments.leaves": leaves };
}

function listLeaves(graph: Graph, { has, lon, lat, isProjected }: Coordinates, line: LineReader): Int32Array {
  const { firstOut, head, schema } = graph;
  const isPlaced = (vertex: number): boolean => has(vertex) && Number.isFinite(lon[vertex] + lat[vertex]);
  const hasOwnUnits = (): boolean => {
    for (let i = 1; i < line.segmentCount; i++) if (!isProjected && isOffEarth(line.x(i), line.y(i))) return true;
    return false;
  };
  let [leaves, length] = [new Int32Array(16), 0];
  const add = (arc: number, segment: number): void => {
    leaves = withRoom(leaves, length + LEAF_SIZE);
    leaves[length++] = arc;
    leaves[length++] = line.tail;
    leaves[length++] = line.head;
    leaves[length++] = segment;
  };
  for (let vertex = 0; vertex < schema.vertexCount; vertex++) {
    for (let arc = firstOut[vertex]; arc < firstOut[vertex + 1]; arc++) {
      const twin = head[arc] <= vertex ? twinOf(graph, arc) : -1;
      if ((twin >= 0 && twin < arc) || !isPlaced(vertex) || !isPlaced(head[arc])) continue;
      line.open(arc, vertex, head[arc]);
      if (line.segmentCount === 1 || hasOwnUnits()) add(arc, STRAIGHT);
      else for (let segment = 0; segment < line.segmentCount; segment += SEGMENTS_PER_LEAF) add(arc, segment);
    }
  }
  return leaves.subarray(0, length);
}

function addBox(tree: Flatbush, line: LineReader, first: number): void {
  let west = line.x(first);
  let south = line.y(first);
  let east = west;
  let north = south;
  for (let i = first + 1, shift = 0; i <= Math.min(first + SEGMENTS_PER_LEAF, line.segmentCount); i++) {
    shift += line.jumpAt(i);
    west = Math.min(west, line.x(i) + shift);
    east = Math.max(east, line.x(i) + shift);
    south = Math.min(south, line.y(i));
    north = Math.max(north, line.y(i));
  }
  tree.add(-roundedUp(-west), -roundedUp(-south), roundedUp(east), roundedUp(north));
}

/** A single-precision number that is not below this one. */
function roundedUp(value: number): number {
  const nearest = Math.fround(value);
  return nearest >= value ? nearest : Math.fround(nearest + Math.abs(nearest) * 2 ** -23);
}
