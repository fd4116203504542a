// Cuts ways into edges at their junctions.
import { basename } from "node:path";
import { BACKWARD, BOTH_WAYS, FORWARD } from "../../graph/adjacency.js";
import { assembleGraph, type VertexTable } from "../../graph/assemble.js";
import { ColumnBuilder, type ColumnCells } from "../../graph/column-builder.js";
import { TextDictionary } from "../../graph/dictionary.js";
import type { Graph } from "../../graph/graph.js";
import { IdsBuilder } from "../../graph/ids.js";
import { ShapesBuilder } from "../../graph/shapes.js";
import type { Extract } from "./extract.js";
import { repeated, risingOrder, UNITS_PER_DEGREE, type Nodes } from "./nodes.js";

const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180 / UNITS_PER_DEGREE;
const KMH = 1 / 3.6;

/** What a node is to the network. Only a junction becomes a vertex. */
const [UNUSED, BEND, JUNCTION, BARRIER] = [0, 1, 2, 3];

export class Network {
  /** How many ways name a node that the file lacks. */
  cutWays = 0;
  private readonly roles: Uint8Array;
  /** For each node, its vertex plus 1, or 0. */
  private readonly vertexNumbers: Int32Array;
  /** 1 for each node that only traffic for access may pass. */
  private readonly isCheckpoint: Uint8Array;
  private readonly vertexNodes: number[] = [];
  private readonly ids = new IdsBuilder();
  private readonly shapes = new ShapesBuilder();
  private readonly edges: Record<"from" | "to" | "way" | "length" | "time" | "accessOnly", number[]> = {
    from: [],
    to: [],
    way: [],
    length: [],
    time: [],
    accessOnly: [],
  };

  constructor(private readonly extract: Extract) {
    this.roles = new Uint8Array(extract.nodes.count);
    this.isCheckpoint = new Uint8Array(extract.nodes.count);
    this.vertexNumbers = new Int32Array(extract.nodes.count);
  }

  build(file: string): Graph {
    const { ways, nodes, barriers, checkpoints, nodeTags } = this.extract;
    this.mark([...barriers, ...this.closedPassages()], BARRIER);
    for (const id of checkpoints) this.isCheckpoint[nodes.find(id)] = 1;
    const stretches = this.findStretches();
    this.mark(nodeTags.keys(), JUNCTION);
    let last = NaN;
    for (const way of risingOrder(ways.ids)) {
      if (ways.ids[way] === last) throw repeated(`way ${last}`);
      last = ways.ids[way];
      this.addWay(way, stretches.subarray(ways.first[way], ways.first[way + 1]), nodes);
    }
    const { edges } = this;
    return assembleGraph({
      vertexCount: this.ids.count,
      from: new Int32Array(edges.from),
      to: new Int32Array(edges.to),
      undirected: false,
      ids: this.ids.finish(),
      edgeColumns: [
        realColumn("length", edges.length),
        realColumn("time", edges.time),
        ...[...ways.columns.values()].map((column) => spread(finish(column, ways.ids.length), edges.way)),
      ],
      edgePlace: (edge) => `way ${ways.ids[edges.way[edge]]}`,
      vertexTables: [this.vertexTable(basename(file))],
      shapes: this.shapes,
    });
  }

  /** 1 for each arc of the built graph that is for access only, by the tags of its way or its nodes. */
  accessOnlyArcs({ edgeNumber }: Graph): Uint8Array {
    return Uint8Array.from(edgeNumber, (edge) => this.edges.accessOnly[edge - 1]);
  }

  /** The closed nodes that a path could pass. A private door at a dead end need not cut off the way to it. */
  private closedPassages(): number[] {
    const { ways, closedNodes } = this.extract;
    const sides = new Map<number, number>();
    for (let way = 0; way < ways.ids.length && closedNodes.size > 0; way++) {
      const [start, end] = [ways.first[way], ways.first[way + 1] - 1];
      for (let i = start; i <= end; i++) {
        const id = ways.refs[i];
        if (closedNodes.has(id)) sides.set(id, (sides.get(id) ?? 0) + Number(i > start) + Number(i < end));
      }
    }
    return [...sides.keys()].filter((id) => sides.get(id)! > 1);
  }

  private mark(ids: Iterable<number>, role: number): void {
    for (const id of ids) {
      const node = this.extract.nodes.find(id);
      if (node >= 0 && this.roles[node] !== BARRIER) this.roles[node] = role;
    }
  }

  /** The node for each of the ways' references, or -1 where a way is broken. Marks the nodes that are used twice. */
  private findStretches(): Int32Array {
    const { roles } = this;
    const { nodes, ways } = this.extract;
    const { first, refs } = ways;
    const found = new Int32Array(first[ways.ids.length]);
    for (let way = 0; way < ways.ids.length; way++) {
      let isCut = false;
      for (let i = first[way]; i < first[way + 1]; i++) {
        const node = nodes.find(refs[i]);
        isCut ||= node < 0;
        found[i] = node < 0 || roles[node] === BARRIER ? -1 : node;
        if (found[i] < 0 || (i > first[way] && found[i - 1] === node)) continue;
        roles[node] = roles[node] === UNUSED ? BEND : JUNCTION;
      }
      if (isCut) this.cutWays++;
    }
    return found;
  }

  private addWay(way: number, line: Int32Array, nodes: Nodes): void {
    const firstEdge = this.edges.way.length;
    let [start, length, total, checkpoints] = [-1, 0, 0, 0];
    for (let i = 0; i < line.length; i++) {
      const node = line[i];
      if (node < 0 || start < 0) {
        start = node;
        continue;
      }
      if (node === line[i - 1]) continue;
      length += distance(nodes, line[i - 1], node);
      checkpoints += this.isCheckpoint[line[i - 1]] + this.isCheckpoint[node];
      if (this.roles[node] === BEND && goesOn(line, i)) {
        this.shapes.addPoint(nodes.lon[node] / UNITS_PER_DEGREE, nodes.lat[node] / UNITS_PER_DEGREE);
        continue;
      }
      this.addStreet(way, this.vertexOf(start), this.vertexOf(node), length, checkpoints > 0);
      total += length;
      start = node;
      length = checkpoints = 0;
    }
    const duration = this.extract.ways.durations.get(way);
    if (duration && total > 0 && !line.includes(-1)) this.retime(firstEdge, duration / total);
  }

  private retime(firstEdge: number, secondsPerMetre: number): void {
    const { time, length } = this.edges;
    for (let edge = firstEdge; edge < time.length; edge++) time[edge] = rounded(length[edge] * secondsPerMetre);
  }

  private addStreet(way: number, from: number, to: number, length: number, hasCheckpoint: boolean): void {
    const { forward, backward } = this.extract.ways;
    const shape = this.shapes.endShape();
    if (forward[way] > 0) this.shapes.assign(this.addEdge(way, from, to, length, forward[way]), shape);
    if (backward[way] > 0) this.shapes.assign(this.addEdge(way, to, from, length, backward[way]), 0 - shape);
    const accessOnly = hasCheckpoint ? BOTH_WAYS : this.extract.ways.accessOnly[way];
    if (forward[way] > 0) this.edges.accessOnly.push(accessOnly & FORWARD ? 1 : 0);
    if (backward[way] > 0) this.edges.accessOnly.push(accessOnly & BACKWARD ? 1 : 0);
  }

  private addEdge(way: number, from: number, to: number, length: number, speed: number): number {
    const { edges } = this;
    edges.from.push(from);
    edges.to.push(to);
    edges.length.push(rounded(length));
    edges.time.push(rounded(length / (speed * KMH)));
    return edges.way.push(way) - 1;
  }

  private vertexOf(node: number): number {
    if (this.vertexNumbers[node] === 0) {
      this.ids.vertexOf(String(this.extract.nodes.ids[node]));
      this.vertexNumbers[node] = this.vertexNodes.push(node);
    }
    return this.vertexNumbers[node] - 1;
  }

  private vertexTable(file: string): VertexTable {
    const { vertexNodes } = this;
    const { nodes, nodeTags, requested } = this.extract;
    const degrees = (units: Int32Array): number[] => vertexNodes.map((node) => units[node] / UNITS_PER_DEGREE);
    const tagColumns = requested.map((key, i) => {
      const column = new ColumnBuilder(key);
      vertexNodes.forEach((node, vertex) => column.parse(vertex, nodeTags.get(nodes.ids[node])?.[i] ?? ""));
      return finish(column, vertexNodes.length);
    });
    const place = (vertex: number): string => `node ${nodes.ids[vertexNodes[vertex]]}`;
    return {
      columns: [realColumn("lon", degrees(nodes.lon)), realColumn("lat", degrees(nodes.lat)), ...tagColumns],
      rowNumbers: new Int32Array(vertexNodes.length).map((_, vertex) => vertex + 1),
      rowless: 0,
      place,
      describe: (vertex) => `${place(vertex)} (${file})`,
    };
  }
}

/** Whether another node follows the one at i before the line ends or breaks. */
function goesOn(line: Int32Array, i: number): boolean {
  let next = i + 1;
  while (next < line.length && line[next] === line[i]) next++;
  return next < line.length && line[next] >= 0;
}

/** Metres along the great circle, by the haversine formula. */
function distance({ lon, lat }: Nodes, a: number, b: number): number {
  const north = Math.sin(((lat[b] - lat[a]) * RADIANS) / 2);
  const east = Math.sin(((lon[b] - lon[a]) * RADIANS) / 2);
  const square = north * north + Math.cos(lat[a] * RADIANS) * Math.cos(lat[b] * RADIANS) * east * east;
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(square)));
}

function rounded(value: number): number {
  return Math.round(value * 1000) / 1000;
}

function realColumn(name: string, values: readonly number[]): ColumnCells {
  return { name, type: "real", values: new Float64Array(values) };
}

/** A tag that nothing has is text, as most tags are, so that a spec for one extract also compiles for the next. */
function finish(column: ColumnBuilder, count: number): ColumnCells {
  const cells = column.finish(count);
  const isBlank = count > 0 && cells.filled?.every((filled) => filled === 0);
  return isBlank ? { ...cells, type: "text", dictionary: new TextDictionary() } : cells;
}

/** Turns a column of the ways into one of the edges. */
function spread(cells: ColumnCells, wayOfEdge: readonly number[]): ColumnCells {
  const values = new Float64Array(wayOfEdge.length);
  const filled = new Uint8Array(wayOfEdge.length);
  for (let edge = 0; edge < wayOfEdge.length; edge++) {
    values[edge] = cells.values[wayOfEdge[edge]];
    filled[edge] = cells.filled?.[wayOfEdge[edge]] ?? 1;
  }
  const odd = cells.firstNonNumber;
  const row = odd ? wayOfEdge.indexOf(odd.row) : -1;
  return { ...cells, values, filled, firstNonNumber: odd && row >= 0 ? { ...odd, row } : undefined };
}
