// What may be added to a graph of any format, a loaded one too.
import type { Graph } from "../../graph/graph.js";
import type { Source } from "../../io/input.js";
import type { ReadOptions } from "../core/options.js";
import { readTurnTable } from "../tables/turns.js";
import { joinTable } from "./join.js";
import { withMeasures } from "./measures.js";

/** Joins come first, since the others may read their columns. */
export async function withAdditions(read: Graph, options: ReadOptions, file: string): Promise<Graph> {
  let graph = read;
  for (const source of listOf(options.join)) graph = await joinTable(await options.open(source), graph, options);
  const rasters = listOf(options.elevation);
  if (rasters.length > 0)
    graph = await (await import("../elevation/elevation.js")).withElevation(graph, rasters, options, file);
  graph = withMeasures(graph, options, file);
  return options.turns ? readTurnTable(await options.open(options.turns), graph, options) : graph;
}

function listOf(sources: Source | readonly Source[] = []): readonly Source[] {
  return Array.isArray(sources) ? sources : [sources as Source];
}
