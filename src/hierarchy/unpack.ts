import type { Hierarchy } from "./hierarchy.js";

/** Turns paths in a hierarchy into arcs of the graph. */
export class Unpacker {
  /** Where each rank stands on the path being built. Only an entry that the path confirms is valid. */
  private readonly position: Int32Array;

  constructor(private readonly hierarchy: Hierarchy) {
    this.position = new Int32Array(hierarchy.nodeCount);
  }

  /** The arcs along these ranks, each joined to the next by an arc of the hierarchy. Cycles, which weigh nothing, are cut. */
  unpack(ranks: readonly number[]): number[] {
    const { position } = this;
    const ahead = ranks.slice(1).reverse();
    const passed = [ranks[0]];
    const arcs: number[] = [];
    position[ranks[0]] = 0;
    while (ahead.length > 0) {
      const to = ahead[ahead.length - 1];
      const earlier = position[to];
      if (earlier < passed.length && passed[earlier] === to) {
        arcs.length = earlier;
        passed.length = earlier + 1;
        ahead.pop();
        continue;
      }
      const via = viaOf(this.hierarchy, passed[passed.length - 1], to);
      if (via >= 0) {
        ahead.push(via);
        continue;
      }
      position[to] = arcs.push(~via);
      passed.push(to);
      ahead.pop();
    }
    return arcs;
  }
}

/** Arcs of a hierarchy by one number: even for those that lead up, odd for those that lead down. */
export const upArc = (arc: number): number => 2 * arc;
export const downArc = (arc: number): number => 2 * arc + 1;

/** Every such number is below this. */
export const arcNumbersIn = ({ upHead, downTail }: Hierarchy): number => 2 * Math.max(upHead.length, downTail.length);

export function arcBetween({ upFirst, upHead, downFirst, downTail }: Hierarchy, from: number, to: number): number {
  return from < to ? upArc(seek(upHead, upFirst[from], to)) : downArc(seek(downTail, downFirst[to], from));
}

export function viaOfArc({ upVia, downVia }: Hierarchy, arc: number): number {
  return (arc & 1 ? downVia : upVia)[arc >> 1];
}

/** What the arc between two ranks stands for. */
export function viaOf(hierarchy: Hierarchy, from: number, to: number): number {
  return viaOfArc(hierarchy, arcBetween(hierarchy, from, to));
}

function seek(ranks: Int32Array, start: number, rank: number): number {
  let arc = start;
  while (arc < ranks.length && ranks[arc] !== rank) arc++;
  return arc;
}
