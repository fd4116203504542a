// The network and node files of the Transportation Networks test problems.
import { basename } from "node:path";
import { OpqError, type Place } from "../../errors.js";
import type { VertexTable } from "../../graph/assemble.js";
import type { Rows } from "../../graph/builder.js";
import type { ColumnCells } from "../../graph/column-builder.js";
import type { Graph } from "../../graph/graph.js";
import { withMarks } from "../../graph/marks.js";
import type { Input } from "../../io/input.js";
import { lonLatColumns } from "../gis/degrees.js";
import { checkVertexCount } from "../limits.js";
import { countOf, forEachLine, NumberedGraph, numberOf } from "./numbered-graph.js";
import { excerpt, type ReadOptions } from "../options.js";
import { readVertexTable } from "../tables/vertices.js";

const STANDARD_COLUMNS = ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];
const SYNONYMS = new Map([
  ["fftt", "free_flow_time"],
  ["ftime", "free_flow_time"],
  ["speed_limit", "speed"],
  ["type", "link_type"],
]);
const THROUGH = "through";

export async function readTntp(input: Input, options: ReadOptions): Promise<Graph> {
  const metadata = new Metadata();
  let links: Links | undefined;
  const end = await forEachLine(input, (text, place) => {
    if (links) links.add(text, place);
    else if (metadata.add(text, place)) links = new Links(metadata, place);
  });
  if (!links) throw new OpqError("found the end of the file, expected <END OF METADATA>", end);
  links.checkCount(end);
  const { graph } = links;
  checkVertexCount(graph.vertexCount, graph.edges.count, input.name);
  const firstThrough = metadata.count("FIRST THRU NODE", end, 1);
  const tables = [zoneTable(graph, metadata.count("NUMBER OF ZONES", end, 0), firstThrough)];
  for (const source of [options.coords, options.vertices]) {
    if (source)
      tables.push(await readNodes(await options.open(source), graph, options, source === options.coords, tables));
  }
  const built = graph.build(options.undirected ?? false, tables);
  return firstThrough > 1 ? withThroughColumn(built) : built;
}

class Metadata {
  private readonly entries = new Map<string, { value: string; place: Place }>();

  /** True at the end of the block. */
  add(text: string, place: Place): boolean {
    if (text.startsWith("~")) return false;
    const [, tag, value] = /^<([^>]*)>([^~]*)/.exec(text) ?? [];
    if (!tag) throw new OpqError(`found ${excerpt(text)}, expected "<NAME> value" or <END OF METADATA>`, place);
    const name = tag.trim().toUpperCase();
    this.entries.set(name, { value: value.trim(), place });
    return name === "END OF METADATA";
  }

  count(name: string, end: Place, fallback?: number): number {
    const entry = this.entries.get(name);
    if (entry) return countOf(entry.value, `<${name}>`, entry.place);
    if (fallback !== undefined) return fallback;
    throw new OpqError(`found no <${name}>, expected a TNTP network file, not one of trips or flows`, end);
  }
}

class Links {
  readonly graph: NumberedGraph;
  private readonly expected: number;
  private heading?: string;
  private layout?: { readonly names: readonly string[]; readonly hasSemicolon: boolean };

  constructor(metadata: Metadata, place: Place) {
    this.graph = new NumberedGraph(metadata.count("NUMBER OF NODES", place), "<NUMBER OF NODES>", place.file!);
    this.expected = metadata.count("NUMBER OF LINKS", place);
  }

  add(text: string, place: Place & { line: number }): void {
    if (/^~\s*(init|tail|from)/i.test(text)) this.heading = text.slice(1);
    if (text.startsWith("~")) return;
    const { graph } = this;
    const { fields, hasSemicolon } = parseRecord(text, place);
    const [from, to = "", ...cells] = fields;
    this.layout ??= { names: columnNames(this.heading, cells.length), hasSemicolon };
    const { names } = this.layout;
    if (cells.length !== names.length || (this.layout.hasSemicolon && !hasSemicolon)) {
      const expected = `${names.length + 2} fields${this.layout.hasSemicolon ? ' and ";"' : ""} as in the first link`;
      throw new OpqError(`found ${excerpt(text)}, expected ${expected}`, place);
    }
    if (graph.edges.count === this.expected) {
      throw new OpqError(`found more links than the ${this.expected} of <NUMBER OF LINKS>`, place);
    }
    const row = graph.addEdge(graph.vertexOf(from, place), graph.vertexOf(to, place), place.line);
    setCells(graph.edges, row, names, cells);
  }

  checkCount(end: Place): void {
    const { count } = this.graph.edges;
    if (count === this.expected) return;
    const expected = `${this.expected} as <NUMBER OF LINKS> says; the file may be cut short`;
    throw new OpqError(`found ${count} links, expected ${expected}`, end);
  }
}

function parseRecord(text: string, place: Place): { fields: string[]; hasSemicolon: boolean } {
  const [record, ...rest] = text.split("~", 1)[0].split(";");
  if (rest.join("").trim() !== "") throw new OpqError('found more after ";", expected one record on each line', place);
  return { fields: record.trim().split(/\s+/), hasSemicolon: rest.length > 0 };
}

function setCells(rows: Rows, row: number, names: readonly string[], cells: readonly string[]): void {
  cells.forEach((cell, i) => {
    const value = numberOf(cell);
    rows.column(names[i]).set(row, Number.isNaN(value) ? cell : value);
  });
}

/** Some networks depart from the standard order, and only the comment above the links says so. */
function columnNames(heading: string | undefined, count: number): string[] {
  const bare = (heading ?? "").replace(/\([^)]*\)|;/g, "").trim();
  for (const separator of [/\s*\t\s*/, /\s{2,}/, /\s+/]) {
    const words = bare.toLowerCase().split(separator).slice(2);
    const names = words.map((word) => word.replace(/\W+/g, "_")).map((name) => SYNONYMS.get(name) ?? name);
    if (names.length === count && new Set(names).size === count) return names;
  }
  return Array.from({ length: count }, (_, i) => STANDARD_COLUMNS[i] ?? `column${i + 3}`);
}

function zoneTable({ vertexCount, edges }: NumberedGraph, zoneCount: number, firstThrough: number): VertexTable {
  const rowNumbers = new Int32Array(vertexCount).map((_, vertex) => vertex + 1);
  const columns: ColumnCells[] = [
    { name: "zone", type: "bool", values: rowNumbers.map((id) => Number(id <= zoneCount)) },
    { name: THROUGH, type: "bool", values: rowNumbers.map((id) => Number(id >= firstThrough)) },
  ];
  const place = (): string => basename(edges.file);
  return { columns, rowNumbers, rowless: 0, place, describe: place };
}

function withThroughColumn(graph: Graph): Graph {
  return withMarks(graph, { throughColumn: graph.schema.vertexColumns.findIndex(({ name }) => name === THROUGH) });
}

async function readNodes(
  input: Input,
  graph: NumberedGraph,
  options: ReadOptions,
  isCoords: boolean,
  others: readonly VertexTable[],
): Promise<VertexTable> {
  const isNodeFile =
    isCoords || /^\W*node\s+x\s+y\s*;?\s*[\r\n]/i.test((await input.peek(256)).toString("utf8", 0, 256));
  const table = await graph.vertexTable((rows, add) =>
    isNodeFile ? readNodeFile(input, rows, add) : readVertexTable(input, rows, options, add),
  );
  const columns = [...table.columns, ...(isNodeFile ? lonLatColumns(table.columns) : [])];
  const clash = columns.find(({ name }) => others.some((other) => other.columns.some((each) => each.name === name)));
  if (clash) throw new OpqError(`there is already a column "${clash.name}"; rename this one`, { file: input.name });
  return { ...table, columns };
}

async function readNodeFile(input: Input, rows: Rows, addVertex: (id: string, line: number) => number): Promise<void> {
  rows.file = input.name;
  await forEachLine(input, (text, place) => {
    if (text.startsWith("~") || (rows.count === 0 && /^node/i.test(text))) return;
    const [id, ...cells] = parseRecord(text, place).fields;
    if (cells.length !== 2 || cells.map(numberOf).some(Number.isNaN)) {
      throw new OpqError(`found ${excerpt(text)}, expected "NODE X Y ;"`, place);
    }
    setCells(rows, addVertex(id, place.line), ["x", "y"], cells);
  });
}
