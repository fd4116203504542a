import { basename } from "node:path";
import { OpqError, UsageError } from "../../errors.js";
import type { VertexTable } from "../../graph/assemble.js";
import { VertexRows } from "../../graph/builder.js";
import type { ColumnCells } from "../../graph/column-builder.js";
import type { Graph } from "../../graph/graph.js";
import { consecutiveIds, viewIds } from "../../graph/ids.js";
import type { Input } from "../../io/input.js";
import { scanDimacs, type DimacsHandler } from "./dimacs-scanner.js";
import { finishGraph } from "../core/finish.js";
import { checkVertexCount } from "../core/limits.js";
import { excerpt, type ReadOptions } from "../core/options.js";
import { readVertexTable } from "../tables/vertices.js";

const ARCS = { problem: "p sp VERTICES ARCS", record: "a FROM TO WEIGHT", noun: "arcs" };
const COORDINATES = { problem: "p aux sp co VERTICES", record: "v ID X Y", noun: "vertices" };
const UNITS_PER_DEGREE = 1e6;

export async function readDimacs(input: Input, options: ReadOptions): Promise<Graph> {
  const { attr = [], coords, vertices, undirected = false } = options;
  const names = ["weight", ...attr.map(({ name }) => name)];
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) throw new UsageError(`there is already a column "${repeated}"; give --attr another name`);

  const arcs = new Arcs();
  await scanDimacs(input, ARCS, arcs);
  const { vertexCount, from, to } = arcs;
  checkVertexCount(vertexCount, from.length, input.name);
  const edgeColumns = [arcs.column("weight")];
  for (const { name, source } of attr) {
    const matching = new MatchingArcs(arcs, input.name);
    await scanDimacs(await options.open(source), ARCS, matching);
    edgeColumns.push(matching.column(name));
  }
  const vertexTables: VertexTable[] = [];
  if (coords) vertexTables.push(await readCoordinates(await options.open(coords), vertexCount));
  if (vertices) vertexTables.push(await readVertices(await options.open(vertices), options, vertexCount, vertexTables));
  const ids = consecutiveIds(1, vertexCount);
  const edgePlace = (): string => basename(input.name);
  return finishGraph(
    { vertexCount, from, to, undirected, ids, edgeColumns, edgePlace, vertexTables },
    options,
    input.name,
  );
}

function isVertex(id: number, vertexCount: number): boolean {
  return id >= 1 && id <= vertexCount && Number.isInteger(id);
}

function notAVertex(id: number | string, vertexCount: number): string {
  return `found vertex ${id}, expected 1 to ${vertexCount} as the graph's "p" line says`;
}

class Weights {
  protected weights: ColumnCells["values"] = new Int32Array(0);
  private isReal = false;

  column(name: string): ColumnCells {
    return { name, type: this.isReal ? "real" : "int", values: this.weights };
  }

  protected setWeight(arc: number, weight: number): undefined {
    if ((weight | 0) !== weight) {
      if (this.weights instanceof Int32Array) {
        // Only what was read is copied: the rest is a promise, and costs no memory until it is touched.
        const read = this.weights.subarray(0, arc);
        (this.weights = new Float64Array(this.weights.length)).set(read);
      }
      if (!Number.isInteger(weight)) this.isReal = true;
    }
    this.weights[arc] = weight;
  }
}

class Arcs extends Weights implements DimacsHandler {
  vertexCount = 0;
  from = new Int32Array(0);
  to = new Int32Array(0);

  start([vertexCount, arcCount]: number[]): number {
    this.vertexCount = vertexCount;
    this.from = new Int32Array(arcCount);
    this.to = new Int32Array(arcCount);
    this.weights = new Int32Array(arcCount);
    return arcCount;
  }

  record(arc: number, from: number, to: number, weight: number): string | undefined {
    if (!isVertex(from, this.vertexCount)) return notAVertex(from, this.vertexCount);
    if (!isVertex(to, this.vertexCount)) return notAVertex(to, this.vertexCount);
    this.from[arc] = from - 1;
    this.to[arc] = to - 1;
    return this.setWeight(arc, weight);
  }
}

/** A second file's weights for the same arcs. */
class MatchingArcs extends Weights implements DimacsHandler {
  constructor(
    private readonly arcs: Arcs,
    private readonly file: string,
  ) {
    super();
  }

  start([vertexCount, arcCount]: number[]): number {
    const expected = `${this.arcs.vertexCount} vertices and ${this.arcs.from.length} arcs`;
    const found = `${vertexCount} vertices and ${arcCount} arcs`;
    if (found !== expected) throw new OpqError(this.mismatch(found, expected));
    this.weights = new Int32Array(arcCount);
    return arcCount;
  }

  record(arc: number, from: number, to: number, weight: number): string | undefined {
    const { arcs } = this;
    if (from === arcs.from[arc] + 1 && to === arcs.to[arc] + 1) return this.setWeight(arc, weight);
    return this.mismatch(
      `arc ${arc + 1} from ${from} to ${to}`,
      `it from ${arcs.from[arc] + 1} to ${arcs.to[arc] + 1}`,
    );
  }

  private mismatch(found: string, expected: string): string {
    return `found ${found}, expected ${expected} as in ${this.file}; --attr needs the same arcs in the same order`;
  }
}

async function readCoordinates(input: Input, vertexCount: number): Promise<VertexTable> {
  const rowNumbers = new Int32Array(vertexCount);
  const [lon, lat] = [new Float64Array(vertexCount), new Float64Array(vertexCount)];
  await scanDimacs(input, COORDINATES, {
    start([count]) {
      if (count === vertexCount) return count;
      throw new OpqError(`found ${count} vertices, expected the graph's ${vertexCount}; use the graph's own .co file`);
    },
    record(row, id, x, y) {
      if (!isVertex(id, vertexCount)) return notAVertex(id, vertexCount);
      if (rowNumbers[id - 1] !== 0) return `found vertex ${id} again, expected one line for each vertex`;
      if (!Number.isInteger(x) || !Number.isInteger(y)) return `found ${x} ${y}, expected whole millionths of a degree`;
      rowNumbers[id - 1] = row + 1;
      lon[row] = x / UNITS_PER_DEGREE;
      lat[row] = y / UNITS_PER_DEGREE;
      return undefined;
    },
  });
  const columns = Object.entries({ lon, lat }).map(([name, values]): ColumnCells => ({ name, type: "real", values }));
  const place = (): string => basename(input.name);
  return { columns, rowNumbers, rowless: 0, place, describe: place };
}

async function readVertices(
  input: Input,
  options: ReadOptions,
  vertexCount: number,
  others: VertexTable[],
): Promise<VertexTable> {
  const rows = new VertexRows();
  const ids = viewIds(consecutiveIds(1, vertexCount), vertexCount);
  await readVertexTable(input, rows, options, {
    add(id, line) {
      const vertex = ids.find(id);
      if (vertex < 0) throw new OpqError(notAVertex(excerpt(id), vertexCount), { file: input.name, line });
      return rows.addVertex(vertex, id, line);
    },
    idTest: async () => (id) => ids.find(id) >= 0,
  });
  const table = rows.toTable(vertexCount, (vertex) => String(vertex + 1));
  const taken = others.flatMap(({ columns }) => columns.map(({ name }) => name));
  const clash = table.columns.find(({ name }) => taken.includes(name));
  if (clash) throw new OpqError(`--coords gives a column "${clash.name}" too; rename this one`, { file: input.name });
  return table;
}
