// Matrix Market: the entry in row i and column j is an edge from i to j.
import { OpqError, type Place } from "../../errors.js";
import type { Graph } from "../../graph/graph.js";
import type { Input } from "../../io/input.js";
import { checkVertexCount } from "../core/limits.js";
import { countOf, forEachLine, NumberedGraph, UNENDED } from "./numbered-graph.js";
import { amountOf } from "../core/numerals.js";
import { excerpt, warnAt, type ReadOptions } from "../core/options.js";
import { readVertexTable } from "../tables/vertices.js";

const BANNER =
  /^%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)\s+(general|symmetric|skew-symmetric)$/;
const INFINITY = /^\+?inf(inity)?$/i;

interface Banner {
  readonly isDense: boolean;
  readonly field: string;
  readonly symmetry: string;
}

export async function readMatrixMarket(input: Input, options: ReadOptions): Promise<Graph> {
  let banner: Banner | undefined;
  let matrix: Matrix | undefined;
  let unended: Place | undefined;
  const end = await forEachLine(input, (text, place, isEnded) => {
    if (!banner) banner = parseBanner(text, place);
    else if (text.startsWith("%")) return;
    else if (!matrix) matrix = new Matrix(banner, text, place);
    else {
      matrix.add(text, place);
      if (!isEnded) unended = place;
    }
  });
  if (!banner || !matrix) throw new OpqError("found the end of the file, expected the matrix's size", end);
  matrix.checkCount(end);
  if (unended) warnAt(options, unended, UNENDED);
  const { graph } = matrix;
  checkVertexCount(graph.vertexCount, graph.edges.count, input.name);
  const vertices = options.vertices && (await options.open(options.vertices));
  const tables = vertices
    ? [graph.tableOf(await graph.vertexRows((rows, owner) => readVertexTable(vertices, rows, options, owner)))]
    : [];
  return graph.build(banner.symmetry === "symmetric" || !!options.undirected, tables, options);
}

function parseBanner(text: string, place: Place): Banner {
  const [, layout, field, symmetry] = BANNER.exec(text.toLowerCase()) ?? [];
  if (layout && !(layout === "array" && field === "pattern")) return { isDense: layout === "array", field, symmetry };
  if (/\s(complex|hermitian)\b/i.test(text)) {
    throw new OpqError("found a complex matrix, expected real weights; save its real part or its magnitudes", place);
  }
  const expected = '"%%MatrixMarket matrix coordinate|array real|integer|pattern general|symmetric|skew-symmetric"';
  throw new OpqError(`found ${excerpt(text)}, expected ${expected}; an array cannot be a pattern`, place);
}

class Matrix {
  readonly graph: NumberedGraph;
  private readonly expected: number;
  private count = 0;
  /** The next cell of an array, which goes down each column in turn. */
  private row: number;
  private column = 0;
  /** The sign of row minus column in the triangle that holds the entries. */
  private side = 0;

  constructor(
    private readonly banner: Banner,
    size: string,
    place: Place,
  ) {
    const fields = fieldsOf(size, banner.isDense ? ["ROWS", "COLUMNS"] : ["ROWS", "COLUMNS", "ENTRIES"], place);
    const [rows, columns, entries] = fields.map((field) => countOf(field, "a size", place));
    if (rows !== columns) {
      throw new OpqError(`found ${rows} rows and ${columns} columns, expected a square adjacency matrix`, place);
    }
    this.graph = new NumberedGraph(rows, "the size line", place.file!);
    if (banner.field !== "pattern") this.graph.edges.column("weight");
    this.row = this.firstRow();
    const triangle = ((rows - this.row) * (rows - this.row + 1)) / 2;
    this.expected = entries ?? (banner.symmetry === "general" ? rows * rows : triangle);
  }

  add(text: string, place: Place): void {
    if (++this.count > this.expected) {
      throw new OpqError(`found more entries than the ${this.expected} that the size line gives`, place);
    }
    if (this.banner.isDense) this.addCell(fieldsOf(text, ["VALUE"], place)[0], place);
    else this.addEntry(text, place);
  }

  checkCount(end: Place): void {
    if (this.count === this.expected) return;
    const expected = `${this.expected} as the size line says; the file may be cut short`;
    throw new OpqError(`found ${this.count} entries, expected ${expected}`, end);
  }

  private firstRow(): number {
    const { symmetry } = this.banner;
    return symmetry === "general" ? 0 : symmetry === "symmetric" ? this.column : this.column + 1;
  }

  private addCell(text: string, place: Place): void {
    const weight = INFINITY.test(text) ? 0 : this.weightOf(text, place);
    if (weight !== 0) this.addEdges(this.row, this.column, weight, place);
    if (++this.row < this.graph.vertexCount) return;
    this.column++;
    this.row = this.firstRow();
  }

  private addEntry(text: string, place: Place): void {
    const isPattern = this.banner.field === "pattern";
    const [i, j, value] = fieldsOf(text, isPattern ? ["ROW", "COLUMN"] : ["ROW", "COLUMN", "VALUE"], place);
    const [row, column] = [this.graph.vertexOf(i, place), this.graph.vertexOf(j, place)];
    if (this.banner.symmetry !== "general") this.checkSide(Math.sign(row - column), place);
    this.addEdges(row, column, isPattern ? undefined : this.weightOf(value, place), place);
  }

  /** The format asks for the lower triangle, but the upper one alone means the same. */
  private checkSide(side: number, place: Place): void {
    const { symmetry } = this.banner;
    this.side ||= side;
    if (side === 0 ? symmetry === "symmetric" : side === this.side) return;
    const found = side === 0 ? "an entry on the diagonal" : "entries on both sides of the diagonal";
    throw new OpqError(`found ${found}, expected one triangle of a ${symmetry} matrix; or call it "general"`, place);
  }

  private addEdges(from: number, to: number, weight: number | undefined, { line = 0 }: Place): void {
    const { graph } = this;
    const add = (tail: number, head: number, sign: number): void => {
      const row = graph.addEdge(tail, head, line);
      if (weight !== undefined) graph.edges.column("weight").set(row, sign * weight);
    };
    add(from, to, 1);
    if (this.banner.symmetry === "skew-symmetric") add(to, from, -1);
  }

  private weightOf(text: string, place: Place): number {
    const weight = amountOf(text);
    const isWhole = this.banner.field.endsWith("integer");
    if (isWhole ? Number.isSafeInteger(weight) : !Number.isNaN(weight)) return weight;
    throw new OpqError(`found ${excerpt(text)}, expected ${isWhole ? "an integer below 2^53" : "a number"}`, place);
  }
}

function fieldsOf(text: string, names: readonly string[], place: Place): string[] {
  const fields = text.split(/\s+/);
  if (fields.length === names.length) return fields;
  throw new OpqError(`found ${excerpt(text)}, expected "${names.join(" ")}"`, place);
}
