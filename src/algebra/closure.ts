import type { Graph } from "../graph/graph.js";
import { cyclesThrough, Elimination } from "./elimination.js";
import { ownAlgebra } from "./recipe.js";
import type { StarSemiring } from "./semiring.js";
import { Subgraph } from "./subgraph.js";

export const DEFAULT_MAX_BYTES = 2 ** 30;

export interface ClosureOptions {
  /** Leaves out the empty paths. */
  readonly plus?: boolean;
  /** The edge column that gives `lift` its weights. */
  readonly weight?: string;
  readonly maxMemoryBytes?: number;
}

/** The star of the graph's adjacency matrix, as a function from a vertex to its row. */
export function closure<T>(
  graph: Graph,
  semiring: StarSemiring<T>,
  { plus, weight, maxMemoryBytes = DEFAULT_MAX_BYTES }: ClosureOptions = {},
): (source: number) => T[] {
  const algebra = ownAlgebra(graph, semiring, weight);
  const elimination = new Elimination(new Subgraph(graph), algebra, maxMemoryBytes);
  return (source) => {
    const row = elimination.row(source);
    if (plus) row[source] = cyclesThrough(graph, algebra, row, source);
    return row;
  };
}
