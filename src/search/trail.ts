import type { PathTree } from "./answers.js";

/** The predecessors that a search leaves behind. A node is a partial path. */
export interface Trail {
  vertex(node: number): number;
  /** The path's last arc; -1 if it is empty. */
  arc(node: number): number;
  /** The path without its last arc. */
  parent(node: number): number;
}

export function followTrail(trail: Trail, last: number): { start: number; arcs: number[] } {
  const arcs: number[] = [];
  let node = last;
  for (let arc = trail.arc(node); arc >= 0; arc = trail.arc(node)) {
    arcs.push(arc);
    node = trail.parent(node);
  }
  return { start: trail.vertex(node), arcs: arcs.reverse() };
}

/** The part of a trail that leads to the given nodes, with parents before their children. */
export function treeOfTrail(trail: Trail, lasts: Int32Array): PathTree {
  const numbers = new Map<number, number>();
  const [parent, arc]: number[][] = [[], []];
  const ends = lasts.map((last) => {
    const fresh: number[] = [];
    let node = last;
    for (; node >= 0 && !numbers.has(node); node = trail.arc(node) < 0 ? -1 : trail.parent(node)) fresh.push(node);
    let number = numbers.get(node) ?? -1;
    for (const added of fresh.reverse()) {
      arc.push(number < 0 ? trail.vertex(added) : trail.arc(added));
      number = parent.push(number) - 1;
      numbers.set(added, number);
    }
    return number;
  });
  return { parent: Int32Array.from(parent), arc: Int32Array.from(arc), ends };
}
