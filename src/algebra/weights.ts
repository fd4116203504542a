import { didYouMean, OpqError, UsageError } from "../errors.js";
import type { Column, Graph } from "../graph/graph.js";
import { weightCandidates } from "../plan/default-spec.js";

function columnNamed({ edgeColumns }: Graph, name: string): Column {
  const names = edgeColumns.map(({ schema }) => schema.name);
  const alike = names.filter((known) => known.toLowerCase() === name.toLowerCase());
  const column = edgeColumns[names.indexOf(alike.length === 1 ? alike[0] : name)];
  if (column) return column;
  const advice = didYouMean(name, names) || `; it has ${names.join(", ") || "none"}`;
  throw new UsageError(`--weight: the graph has no edge column ${JSON.stringify(name)}${advice}`);
}

function defaultColumn(graph: Graph): Column {
  const names = weightCandidates(graph.schema).map(({ name }) => name);
  if (names.length > 1) {
    throw new UsageError(`any of the columns ${names.join(", ")} could be the weight; say which with --weight`);
  }
  if (names.length === 1) return columnNamed(graph, names[0]);
  return { schema: { name: "hops", type: "int", min: 1, max: 1 }, values: new Int32Array(graph.head.length).fill(1) };
}

/** A column with a finite number for every arc. With no name it is the one that the default spec adds up. */
export function weightColumn(graph: Graph, name?: string): Column {
  const column = name ? columnNamed(graph, name) : defaultColumn(graph);
  const { type, empty, firstNonNumber, min, max } = column.schema;
  const refuse = (found: string): never => {
    const mend = "expected a finite number on every edge; mend the data, or name another column with --weight";
    throw new OpqError(`the column ${JSON.stringify(column.schema.name)} has ${found}, ${mend}`);
  };
  if (type === "text" || type === "bool") refuse(firstNonNumber ?? `the type ${type}`);
  if (empty) refuse(`an empty cell at ${empty.example}`);
  if (!Number.isFinite(min) || !Number.isFinite(max)) refuse("an infinite value");
  return column;
}
