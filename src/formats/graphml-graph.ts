// Makes a graph of the nodes and edges of a GraphML file.
import { OpqError } from "../errors.js";
import { BOTH_WAYS, FORWARD } from "../graph/adjacency.js";
import { GraphBuilder, type Rows } from "../graph/builder.js";
import { cellAt } from "../graph/column-builder.js";
import { TextList } from "../graph/dictionary.js";
import type { Graph } from "../graph/graph.js";
import { lonLatColumns } from "./gis/degrees.js";
import { isGeometry, parseGeometry } from "./gis/well-known.js";
import { finishGraph } from "./core/finish.js";
import { settleIds } from "./core/id-spellings.js";
import { excerpt, type LoadOptions } from "./core/options.js";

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

const GEOGRAPHIC = /\b4326\b|longlat|latlong|CRS84|^WGS ?84$/i;

export class GraphmlGraph {
  crs?: string;
  private readonly builder = new GraphBuilder();
  /** Of the undirected edges, in case directed ones turn up too. */
  private readonly twoWay = { rows: [] as number[], shapes: [] as number[], ends: new TextList() };

  constructor(
    file: string,
    private readonly options: LoadOptions,
  ) {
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
    const directions = !builder.undirected && this.options.oneway === undefined ? this.addReturns() : undefined;
    if (this.crs === undefined || GEOGRAPHIC.test(this.crs)) this.addDegrees();
    settleIds(builder, this.options);
    const stranger = builder.unlistedVertex();
    if (stranger === undefined)
      return finishGraph({ ...builder.parts(), directions }, this.options, builder.edges.file);
    const [{ from, to }, vertex] = [builder.ends(), builder.ids.find(stranger)];
    const place = builder.edges.place(from.findIndex((start, edge) => start === vertex || to[edge] === vertex));
    throw new OpqError(`found an edge at ${excerpt(stranger)}, expected the id of a <node>`, place);
  }

  private takeShape(cells: Cells, row: number): number {
    const { shapes, edges } = this.builder;
    const text = String(cells.get("geometry"));
    if (!/^LINESTRING/i.test(text) || !isGeometry(text)) return 0;
    cells.delete("geometry");
    for (const [x, y] of parseGeometry(text, edges.place(row)).lines.flat()) shapes.addPoint(x, y);
    return shapes.endShape();
  }

  /**
   * Among directed edges, an undirected one gets a twin that is numbered after all the file's edges. A loop takes no
   * second number, so if there are any, this returns the directions that open them both ways.
   */
  private addReturns(): Uint8Array | undefined {
    const { builder } = this;
    const { rows, shapes, ends } = this.twoWay;
    const columns = builder.edges.finish();
    const loops: number[] = [];
    rows.forEach((row, i) => {
      const [from, to] = [ends.text(2 * i), ends.text(2 * i + 1)];
      if (from === to) return void loops.push(row);
      const twin = builder.addEdge(to, from, builder.edges.place(row).line);
      builder.shapes.assign(twin, -shapes[i]);
      for (const column of columns) builder.edges.column(column.name).set(twin, cellAt(column, row));
    });
    if (loops.length === 0) return undefined;
    const directions = new Uint8Array(builder.edges.count).fill(FORWARD);
    for (const row of loops) directions[row] = BOTH_WAYS;
    return directions;
  }

  private addDegrees(): void {
    const { vertices } = this.builder;
    for (const column of lonLatColumns(vertices.finish())) {
      for (let row = 0; row < vertices.count; row++) vertices.column(column.name).set(row, cellAt(column, row));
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
