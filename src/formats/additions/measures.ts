import { UsageError } from "../../errors.js";
import type { Graph } from "../../graph/graph.js";
import { withMarks } from "../../graph/marks.js";
import { isNumberColumn } from "../../graph/weight-columns.js";
import { flaggedColumn } from "../core/finish.js";
import { excerpt, type LoadOptions } from "../core/options.js";

/** The graph with the columns of `--measures` among its measures. */
export function withMeasures(graph: Graph, options: LoadOptions, file: string): Graph {
  const { edgeColumns, measures: known = [] } = graph.schema;
  const names = edgeColumns.map(({ name }) => name);
  const given = (options.measures ?? []).filter(Boolean).map((name) => {
    const column = edgeColumns[flaggedColumn(names, name, "--measures", file)];
    if (isNumberColumn(column)) return column.name;
    const why = column.firstNonNumber ? ` because of ${column.firstNonNumber}` : "";
    throw new UsageError(`--measures: the column ${excerpt(name)} is ${column.type}${why}, expected numbers`, { file });
  });
  const measures = names.filter((name) => known.includes(name) || given.includes(name));
  return measures.length > known.length ? withMarks(graph, { measures }) : graph;
}
