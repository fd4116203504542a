// The network and node files of the Transportation Networks test problems.
import { basename } from "node:path";
import { OpqError, type Place } from "../../errors.js";
import { withRoom } from "../../graph/arrays.js";
import type { VertexTable } from "../../graph/assemble.js";
import type { Rows, VertexRows } from "../../graph/builder.js";
import type { ColumnCells } from "../../graph/column-builder.js";
import type { Graph } from "../../graph/graph.js";
import { withMarks } from "../../graph/marks.js";
import type { Input } from "../../io/input.js";
import { lonLatColumns } from "../gis/degrees.js";
import { checkVertexCount } from "../core/limits.js";
import { countOf, forEachLine, NumberedGraph, numberOfId } from "./numbered-graph.js";
import { amountOf, numberOf } from "../core/numerals.js";
import { excerpt, warnAt, type ReadOptions } from "../core/options.js";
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
  links.connect(options);
  checkVertexCount(graph.vertexCount, graph.edges.count, input.name);
  const nodeFiles: NodeFile[] = [];
  for (const source of [options.coords, options.vertices]) {
    if (source) nodeFiles.push(await readNodes(await options.open(source), graph, options, source === options.coords));
  }
  const firstThrough = metadata.count("FIRST THRU NODE", end, 1);
  const tables = [zoneTable(graph, metadata.count("NUMBER OF ZONES", end, 0), firstThrough)];
  for (const file of nodeFiles) tables.push(nodeTable(file, graph, tables));
  const built = graph.build(options.undirected ?? false, tables, options);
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
  /** The ids at both ends of each link. Only all of them tell whether they are 1 to the count. */
  private ends = new Float64Array(16);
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
    const odd = [from, to].find((id) => !Number.isSafeInteger(numberOfId(id)));
    if (odd !== undefined) throw new OpqError(`found vertex ${excerpt(odd)}, expected a whole number`, place);
    const row = graph.addEdge(0, 0, place.line);
    this.ends = withRoom(this.ends, 2 * row + 2);
    this.ends.set([numberOfId(from), numberOfId(to)], 2 * row);
    setCells(graph.edges, row, names, cells);
  }

  /** Any ids will do, if there are no more of them than the declared count. */
  connect(options: ReadOptions): void {
    const { graph } = this;
    const { edges, vertexCount: declared } = graph;
    const ends = this.ends.subarray(0, 2 * edges.count);
    const stray = ends.findIndex((id) => id < 1 || id > declared);
    const ids =
      stray < 0
        ? []
        : ends
            .slice()
            .sort()
            .filter((id, i, sorted) => id !== sorted[i - 1]);
    if (stray >= 0 && ids.length <= declared) graph.useIds(ids);
    if (stray >= 0 && ids.length < declared) {
      const found = `vertex ${ends[stray]} is not among 1 to ${declared}, so the nodes are taken to be the ${ids.length} that have links`;
      warnAt(options, edges.place(stray >> 1), `${found}, and those of a node file`);
    }
    const vertexAt = (at: number): number => graph.vertexOf(String(ends[at]), edges.place(at >> 1));
    for (let row = 0; row < edges.count; row++) graph.setEnds(row, vertexAt(2 * row), vertexAt(2 * row + 1));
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
    const value = amountOf(cell);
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

function zoneTable(graph: NumberedGraph, zoneCount: number, firstThrough: number): VertexTable {
  const { vertexCount, edges } = graph;
  const rowNumbers = new Int32Array(vertexCount).map((_, vertex) => vertex + 1);
  // Where the ids do not start at 1, the zones are the first nodes in their order.
  const startsAtOne = vertexCount === 0 || (graph.idOf(0) >= 1 && graph.idOf(0) <= zoneCount);
  const isZone = (rank: number): boolean => (startsAtOne ? graph.idOf(rank - 1) : rank) <= zoneCount;
  const isThrough = (rank: number): boolean => firstThrough <= 1 || graph.idOf(rank - 1) >= firstThrough;
  const columns: ColumnCells[] = [
    { name: "zone", type: "bool", values: rowNumbers.map((rank) => Number(isZone(rank))) },
    { name: THROUGH, type: "bool", values: rowNumbers.map((rank) => Number(isThrough(rank))) },
  ];
  const place = (): string => basename(edges.file);
  return { columns, rowNumbers, rowless: 0, place, describe: place };
}

function withThroughColumn(graph: Graph): Graph {
  return withMarks(graph, { throughColumn: graph.schema.vertexColumns.findIndex(({ name }) => name === THROUGH) });
}

interface NodeFile {
  readonly rows: VertexRows;
  /** Whether it is TNTP's own, rather than a table. */
  readonly isNodeFile: boolean;
}

async function readNodes(
  input: Input,
  graph: NumberedGraph,
  options: ReadOptions,
  isCoords: boolean,
): Promise<NodeFile> {
  const isNodeFile =
    isCoords || /^\W*node\s+x\s+y\s*;?\s*[\r\n]/i.test((await input.peek(256)).toString("utf8", 0, 256));
  const rows = await graph.vertexRows((rows, owner) =>
    isNodeFile ? readNodeFile(input, rows, owner.add) : readVertexTable(input, rows, options, owner),
  );
  return { rows, isNodeFile };
}

function nodeTable({ rows, isNodeFile }: NodeFile, graph: NumberedGraph, others: readonly VertexTable[]): VertexTable {
  const table = graph.tableOf(rows);
  const columns = [...table.columns, ...(isNodeFile ? lonLatColumns(table.columns) : [])];
  const clash = columns.find(({ name }) => others.some((other) => other.columns.some((each) => each.name === name)));
  if (clash) throw new OpqError(`there is already a column "${clash.name}"; rename this one`, { file: rows.file });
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
