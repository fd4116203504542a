import { withBannedPaths } from "../../src/graph/banned-paths.ts";
import { withMarks } from "../../src/graph/marks.ts";
import { graphFromRecords, withTurnRecords } from "../../src/graph/records.ts";

/**
 * A graph from records, with rules of the road.
 * `bannedPaths` lists runs of three or more arcs, or is a function from the graph without rules to such a list.
 * `accessColumn` names a bool edge column, and `measures` names edge columns.
 */
export function ruledGraph(
  { turns, ...records },
  { bansUTurns = false, bannedPaths = [], accessColumn, measures } = {},
) {
  let graph = graphFromRecords(records);
  const runs = typeof bannedPaths === "function" ? bannedPaths(graph) : bannedPaths;
  if (turns || bansUTurns) graph = withTurnRecords(graph, turns ?? [], bansUTurns);
  const position = graph.schema.edgeColumns.findIndex(({ name }) => name === accessColumn);
  if (position >= 0) graph = withMarks(graph, { accessColumn: position });
  return withBannedPaths(measures ? withMarks(graph, { measures }) : graph, runs);
}
