import type { PathTree } from "../../../digraph/trees.js";
import type { OneToMany } from "../../../search/core/answers.js";
import type { SourceAnswers } from "./matrix-solver.js";

export interface MergedPaths extends PathTree, Pick<OneToMany, "costs" | "answers"> {
  /** For each target, its path's `fromFraction` and `toFraction`, or 0 for none. */
  readonly fractions: Float64Array;
}

/** One tree of the paths from a source that may leave it either way, or be moved. A path that turns back stays out. */
export function mergedPaths(source: SourceAnswers): MergedPaths {
  const answers: OneToMany["answers"] = (i) => source.moved.get(i)?.answers.slice() ?? source.answers(i);
  const [parent, arc]: number[][] = [[], []];
  /** The nodes by the arc, or root vertex, that they hold, and then by their parent. */
  const nodes = new Map<number, Map<number, number>>();
  const extend = (node: number, step: number): number => {
    const byParent = nodes.get(step) ?? nodes.set(step, new Map()).get(step)!;
    if (!byParent.has(node)) {
      byParent.set(node, arc.push(step) - 1);
      parent.push(node);
    }
    return byParent.get(node)!;
  };
  const { length } = source.costs;
  const [costs, fractions] = [new Float64Array(length).fill(NaN), new Float64Array(2 * length)];
  const ends = new Int32Array(length).map((_, i) => {
    const [best] = answers(i);
    if (best.status !== "ok" || typeof best.cost !== "number") return -1;
    costs[i] = best.cost;
    if (!best.arcs || best.turnbacks?.length) return -1;
    fractions.set([best.fromFraction ?? 0, best.toFraction ?? 0], 2 * i);
    return best.arcs.reduce(extend, extend(-1, best.start));
  });
  return { parent: Int32Array.from(parent), arc: Int32Array.from(arc), ends, costs, fractions, answers };
}
