import { sharedArray, sharedCopy } from "./arrays.js";
import type { Graph } from "./graph.js";
import { withMarks } from "./marks.js";

/** The graph in which no path may hold any of these runs of three or more arcs. Their order and repeats do not matter. */
export function withBannedPaths(graph: Graph, runs: readonly (readonly number[])[]): Graph {
  if (runs.length === 0) return graph;
  const distinct = [...runs].sort(compareRuns).filter((run, i, all) => i === 0 || compareRuns(all[i - 1], run) !== 0);
  const first = sharedArray(Int32Array, distinct.length + 1);
  distinct.forEach((run, i) => (first[i + 1] = first[i] + run.length));
  const sections = { "banned.first": first, "banned.arcs": sharedCopy(Int32Array.from(distinct.flat())) };
  return withMarks(graph, { bannedPathCount: distinct.length }, sections);
}

function compareRuns(a: readonly number[], b: readonly number[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}
