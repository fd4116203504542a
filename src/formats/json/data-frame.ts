// The JSON of pandas' `to_json`, in each orient that is not a list of records. It is held whole.
import { OpqError } from "../../errors.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import type { Fields } from "../../graph/records.js";
import type { Input } from "../../io/input.js";
import { finishGraph } from "../core/finish.js";
import type { ReadOptions } from "../core/options.js";
import { readWithVertices } from "../tables/vertices.js";
import { EdgeRecords } from "./edge-records.js";
import { isRecord } from "./parse.js";
import { forEachToken } from "./tokens.js";

type Entries = [string, unknown][];

const ORIENTS = [
  ["split", /^\s*\{\s*"columns"\s*:\s*\[[^\]]*\]\s*,\s*"(?:index|data)"\s*:\s*\[/],
  ["table", /^\s*\{\s*"schema"\s*:\s*\{\s*"fields"\s*:/],
  ["index", /^\s*\{\s*"\d+"\s*:\s*\{\s*"[^"\d][^"]*"\s*:\s*[^\s{]/],
  [
    "columns",
    /^\s*\{\s*"(?!(?:graph|nodes)")[^"\d][^"]*"\s*:\s*\{\s*"\d+"\s*:\s*[^\s{][^{}]*(?:\}\s*,\s*"[^"]*"\s*:\s*\{\s*"\d+"|$)/,
  ],
] as const;

export function orientOf(head: string): (typeof ORIENTS)[number][0] | undefined {
  return ORIENTS.find(([, pattern]) => pattern.test(head))?.[0];
}

export async function readDataFrame(input: Input, options: ReadOptions, orient: string): Promise<Graph> {
  const { Assembler } = await import("stream-json/core/assembler.js");
  const assembler = new Assembler();
  const rowDepth = orient === "index" ? 1 : orient === "columns" ? 2 : -1;
  const rowKeys = new Set<string>();
  const place = { file: input.name };
  await forEachToken(input, (token) => {
    // An object would put its rows in the order of their numbers.
    if (token.name === "keyValue" && assembler.depth === rowDepth) rowKeys.add(token.value);
    assembler.consume(token);
  });
  const builder = new GraphBuilder();
  builder.undirected = options.undirected ?? false;
  builder.edges.file = input.name;
  const edges = new EdgeRecords(builder, options);
  await readWithVertices(builder, options, async () => {
    for (const row of rowsOf(assembler.current as Fields, orient, [...rowKeys])) {
      if (!isRecord(row)) throw new OpqError(`found a malformed row, expected a data frame by "${orient}"`, place);
      edges.add(row, 0);
    }
    edges.flush();
  });
  if (builder.edges.count === 0) throw new OpqError("found no rows, expected a data frame of edges", place);
  return finishGraph(builder.parts(), options, input.name, edges.endKeys);
}

function rowsOf(frame: Fields, orient: string, rowKeys: readonly string[]): unknown[] {
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [undefined]);
  if (orient === "table") return listOf(frame.data);
  if (orient === "index") return rowKeys.map((key) => frame[key]);
  if (orient === "columns") {
    const cellsOf = (key: string): Entries =>
      Object.entries(frame).map(([name, cells]) => [name, (cells as Fields | null)?.[key]]);
    return rowKeys.map((key) => Object.fromEntries(cellsOf(key)));
  }
  const names = listOf(frame.columns).map(String);
  return listOf(frame.data).map(
    (cells) =>
      Array.isArray(cells) &&
      cells.length === names.length &&
      Object.fromEntries(names.map((name, i) => [name, cells[i]])),
  );
}
