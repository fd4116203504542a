import type { Column, Graph } from "./graph.js";
import { townsOf } from "./towns.js";

/** A graph's counts, columns, types and ranges, for a person. */
export function describeGraph(graph: Graph): string {
  const { schema, edgeColumns, vertexColumns, turnColumns = [], turns } = graph;
  const { ids, accessColumn = -1 } = schema;
  const accessArcs = edgeColumns[accessColumn]?.values.filter(Boolean).length;
  const counts = [
    ["vertices", `${schema.vertexCount}`],
    ["edges", `${schema.edgeCount}`],
    ["arcs", `${schema.arcCount}`],
    ...optional("turns", turns && `${turns.next.length}`),
    ...optional("banned paths", schema.bannedPathCount),
    ...optional("U-turns", schema.uTurnRow && "only at dead ends"),
    ...optional("access only", accessArcs && `${accessArcs} arcs`),
    ...optional("measures", schema.measures?.join(", ")),
    ...optional("towns", townsOf(graph).length),
    ["ids", ids.type === "int" && schema.vertexCount > 0 ? `int, ${ids.min} to ${ids.max}` : ids.type],
    ["acyclic", schema.acyclic ? "yes" : "no"],
    ["fingerprint", schema.fingerprint],
  ];
  const columns = [
    ...edgeColumns.map((column) => describeColumn("e", column)),
    ...vertexColumns.map((column) => describeColumn("v", column)),
    ...turnColumns.map((column) => describeColumn("turn", column)),
  ];
  return aligned(counts) + (columns.length > 0 ? `\n${aligned(columns)}` : "");
}

function optional(name: string, value: string | number | undefined): string[][] {
  return value ? [[name, `${value}`]] : [];
}

function describeColumn(owner: string, column: Column): string[] {
  const { name, type, empty, firstNonNumber } = column.schema;
  const notes = [
    describeRange(column),
    empty && `${empty.count} empty, such as ${empty.example}`,
    firstNonNumber && `text because of ${firstNonNumber}`,
  ];
  const spelling = /^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name);
  return [`${owner}.${spelling}`, type, notes.filter(Boolean).join("; ")];
}

function describeRange({ schema: { type, min, max, empty }, dictionary, filled }: Column): string {
  if (filled && !filled.includes(1)) return "no values";
  if (dictionary) return `${dictionary.size - (empty ? 1 : 0)} distinct`;
  return type === "bool" ? `${min === 1} to ${max === 1}` : `${min} to ${max}`;
}

function aligned(rows: string[][]): string {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const line = (row: string[]): string => row.map((cell, i) => cell.padEnd(widths[i])).join("  ");
  return rows.map((row) => `${line(row).trimEnd()}\n`).join("");
}
