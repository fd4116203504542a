import type { PathTree } from "../../digraph/trees.js";
import { withRoom } from "../../graph/arrays.js";

/** The predecessors that a search leaves behind. A node is a partial path. */
export interface PredecessorTree {
  vertex(node: number): number;
  /** The path's last arc; -1 if it is empty. */
  arc(node: number): number;
  /** The path without its last arc. */
  parent(node: number): number;
}

export function pathTo(predecessors: PredecessorTree, last: number): { start: number; arcs: number[] } {
  const arcs: number[] = [];
  let node = last;
  for (let arc = predecessors.arc(node); arc >= 0; arc = predecessors.arc(node)) {
    arcs.push(arc);
    node = predecessors.parent(node);
  }
  return { start: predecessors.vertex(node), arcs: arcs.reverse() };
}

const PAGE_BITS = 12;

/** The part of a predecessor tree that leads to the given nodes, with parents before their children. */
export function pathTreeOf(predecessors: PredecessorTree, lasts: Int32Array): PathTree {
  // Tree numbers plus one, by node. A Map would not hold a continent's vertices.
  const pages: Int32Array[] = [];
  const pageOf = (node: number): Int32Array => (pages[node >> PAGE_BITS] ??= new Int32Array(1 << PAGE_BITS));
  const numberOf = (node: number): number => (node < 0 ? -1 : pageOf(node)[node & ((1 << PAGE_BITS) - 1)] - 1);
  let [parent, arc, count] = [new Int32Array(0), new Int32Array(0), 0];
  const ends = lasts.map((last) => {
    const fresh: number[] = [];
    let node = last;
    for (; node >= 0 && numberOf(node) < 0; node = predecessors.arc(node) < 0 ? -1 : predecessors.parent(node))
      fresh.push(node);
    let number = numberOf(node);
    [parent, arc] = [withRoom(parent, count + fresh.length), withRoom(arc, count + fresh.length)];
    for (const added of fresh.reverse()) {
      parent[count] = number;
      arc[count] = number < 0 ? predecessors.vertex(added) : predecessors.arc(added);
      number = count++;
      pageOf(added)[added & ((1 << PAGE_BITS) - 1)] = count;
    }
    return number;
  });
  return { parent: parent.subarray(0, count), arc: arc.subarray(0, count), ends };
}
