// Makes a graph of the nodes and edges of a GraphML file.
import { OpqError } from "../errors.js";
import { GraphBuilder, type Rows } from "../graph/builder.js";
import type { ColumnCells } from "../graph/column-builder.js";
import { TextList } from "../graph/dictionary.js";
import type { Graph } from "../graph/graph.js";
import { lonLatColumns } from "./gis/degrees.js";
import { numberOf } from "./numbered/numbered-graph.js";
import { excerpt } from "./options.js";

type Value = string | number | boolean;

export type Cells = Map<string, Value>;

export interface Key {
  readonly name: string;
  readonly type?: string;
  readonly owner: string;
  default?: Value;
}

interface Edge {
  readonly from: string;
  readonly to: string;
  readonly line: number;
  readonly isTwoWay: boolean;
}

const LINE_STRING = /^LINESTRING\s*(?:Z|M|ZM)?\s*\((.*)\)$/is;
const GEOGRAPHIC = /\b4326\b|longlat|latlong|CRS84|^WGS ?84$/i;

export class GraphmlGraph {
  crs?: string;
  private readonly builder = new GraphBuilder();
  /** Of the undirected edges, in case directed ones turn up too. */
  private readonly twoWay = { rows: [] as number[], shapes: [] as number[], ends: new TextList() };

  constructor(file: string) {
    this.builder.edges.file = this.builder.vertices.file = file;
  }

  addNode(id: string, cells: Cells, line: number): void {
    setCells(this.builder.vertices, this.builder.addVertex(id, line), cells);
  }

  addEdge({ from, to, line, isTwoWay }: Edge, cells: Cells): void {
    const { builder, twoWay } = this;
    const row = builder.addEdge(from, to, line);
    const shape = this.takeShape(cells, row);
    builder.shapes.assign(row, shape);
    setCells(builder.edges, row, cells);
    if (!isTwoWay) return;
    twoWay.rows.push(row);
    twoWay.shapes.push(shape);
    twoWay.ends.push(from);
    twoWay.ends.push(to);
  }

  build(): Graph {
    const { builder } = this;
    builder.undirected = this.twoWay.rows.length === builder.edges.count;
    if (!builder.undirected) this.addReturns();
    if (this.crs === undefined || GEOGRAPHIC.test(this.crs)) this.addDegrees();
    const graph = builder.build();
    const stranger = builder.unlistedVertex();
    if (stranger === undefined) return graph;
    const place = builder.edges.place(edgeAt(graph, graph.ids.find(stranger)));
    throw new OpqError(`found an edge at ${excerpt(stranger)}, expected the id of a <node>`, place);
  }

  private takeShape(cells: Cells, row: number): number {
    const { shapes, edges } = this.builder;
    const [, points] = LINE_STRING.exec(String(cells.get("geometry"))) ?? [];
    if (points === undefined) return 0;
    cells.delete("geometry");
    for (const point of points.split(",")) {
      const [x, y = NaN] = point.trim().split(/\s+/).map(numberOf);
      if (Number.isNaN(x + y)) {
        throw new OpqError(`found ${excerpt(point.trim())} in a geometry, expected "X Y"`, edges.place(row));
      }
      shapes.addPoint(x, y);
    }
    return shapes.endShape();
  }

  /** Among directed edges, an undirected one gets a twin that is numbered after all the file's edges. */
  private addReturns(): void {
    const { builder } = this;
    const { rows, shapes, ends } = this.twoWay;
    const columns = builder.edges.finish();
    rows.forEach((row, i) => {
      const [from, to] = [ends.text(2 * i), ends.text(2 * i + 1)];
      if (from === to) return;
      const twin = builder.addEdge(to, from, builder.edges.place(row).line);
      builder.shapes.assign(twin, -shapes[i]);
      for (const column of columns) builder.edges.column(column.name).set(twin, valueAt(column, row));
    });
  }

  private addDegrees(): void {
    const { vertices } = this.builder;
    for (const column of lonLatColumns(vertices.finish())) {
      for (let row = 0; row < vertices.count; row++) vertices.column(column.name).set(row, valueAt(column, row));
    }
  }
}

/** OSMnx declares every value a string, so strings are typed by their spelling, as in a table. */
function setCells(rows: Rows, row: number, cells: Cells): void {
  for (const [name, value] of cells) {
    if (typeof value === "string") rows.column(name).parse(row, value);
    else rows.column(name).set(row, value);
  }
}

function valueAt({ type, values, filled, dictionary }: ColumnCells, row: number): Value | undefined {
  if (filled?.[row] === 0) return undefined;
  return dictionary ? dictionary.text(values[row]) : type === "bool" ? values[row] === 1 : values[row];
}

/** Some 0-based edge at a vertex that has one. */
function edgeAt({ firstOut, firstIn, inArc, edgeNumber }: Graph, vertex: number): number {
  return edgeNumber[firstOut[vertex] < firstOut[vertex + 1] ? firstOut[vertex] : inArc[firstIn[vertex]]] - 1;
}
