import type { Column, Graph } from "../../graph/graph.js";
import { cellOf } from "../../graph/lookup.js";
import { metres } from "../../places/distances.js";
import type { Walk } from "./format.js";
import { groundOf } from "./ground.js";
import { amountOn, spanOf, turnbackOn } from "./parts.js";
import { columnNamed, findShownColumns, type ShownColumn } from "./route.js";
import { type StreetName, StreetNames } from "./street-words.js";
import { position, printable, rounded, seconds } from "./wording.js";

/** A stretch of a path along which the grouping column keeps its value, and the path its direction. */
export interface Leg extends Walk, StreetName {
  readonly end: number;
  /** Whether it begins by going back along the road before it. */
  readonly isUTurn: boolean;
}

const GROUPING_NAMES = ["line", "route", "name", "street", "road", "ref", "mode"];
/** Columns whose sum means something, unlike that of a speed or an id. */
const ADDITIVE_NAME =
  /^(travel_?)?(time|duration|minutes|seconds|length|dist|distance|km|miles|weight|cost|toll|fare|price)(_[a-z]{1,3})?$/i;
const OSM_UNITS = new Map([
  ["length", metres],
  ["time", seconds],
]);

/** Cuts paths into legs, for the itinerary and the pictures. */
export class Itinerary {
  /** Without one, each edge is a leg. */
  readonly grouping?: ShownColumn;
  readonly totalNames: readonly string[];
  readonly streets: StreetNames;
  private readonly additive: readonly Column[];
  private readonly units?: typeof OSM_UNITS;
  private readonly placeNames?: Column;

  constructor(
    private readonly graph: Graph,
    groupBy?: string | false,
  ) {
    this.grouping = groupBy === false ? undefined : groupingColumn(graph, groupBy);
    this.additive = graph.edgeColumns.filter(
      ({ schema: { name, type } }) => (type === "int" || type === "real") && ADDITIVE_NAME.test(name),
    );
    this.totalNames = this.additive.map(({ schema }) => schema.name);
    this.units = graph.schema.origin === "OpenStreetMap" ? OSM_UNITS : undefined;
    this.streets = new StreetNames(graph);
    this.placeNames = columnNamed(graph.vertexColumns, "name");
  }

  legsOf(walk: Walk): Leg[] {
    const { graph, grouping } = this;
    const legs: (Omit<Leg, "end" | "arcs" | "toFraction"> & { end: number; arcs: number[]; toFraction?: number })[] =
      [];
    walk.arcs.forEach((arc, i) => {
      const [last, { name, kind }, end] = [legs.at(-1), this.nameOf(arc), graph.head[arc]];
      const isUTurn = i > 0 && this.turnsBack(walk, i);
      const span = spanOf(walk, i);
      if (grouping && !isUTurn && last?.name === name && last.kind === kind) {
        last.arcs.push(arc);
        last.end = end;
        last.toFraction = span.toFraction;
      } else legs.push({ name, kind, isUTurn, start: last?.end ?? walk.start, end, arcs: [arc], ...span });
    });
    return legs;
  }

  /** In the order of `totalNames`. A sum over an empty cell is unknown. */
  totalsOf(walk: Walk): string[] {
    const { arcs } = walk;
    return this.additive.map((column) => {
      const { schema, filled } = column;
      if (filled && arcs.some((arc) => !filled[arc])) return "?";
      const total = arcs.reduce((sum, _, i) => sum + amountOn(this.graph.schema, column, walk, i), 0);
      return (this.units?.get(schema.name) ?? rounded)(total);
    });
  }

  /** The vertex's `name`, or else its id. */
  place(vertex: number): string {
    return printable(this.placeNames && cellOf(this.placeNames, vertex)) || printable(this.graph.ids.id(vertex));
  }

  /** Where a leg begins and ends: at a place, or at a position on an edge. */
  endsOf({ start, end, arcs, fromFraction, toFraction }: Leg): [from: string, to: string] {
    const at = (vertex: number, arc: number, fraction?: number): string => {
      const point = fraction === undefined ? undefined : groundOf(this.graph)?.shapeOf(arc, fraction)?.[0];
      return point ? position([Number(point[0].toFixed(6)), Number(point[1].toFixed(6))]) : this.place(vertex);
    };
    return [at(start, arcs[0], fromFraction), at(end, arcs[arcs.length - 1], toFraction)];
  }

  private turnsBack(walk: Walk, i: number): boolean {
    if (turnbackOn(walk, i - 1) !== undefined) return true;
    return this.streets.isStreetMap && this.streets.isUTurn(walk.arcs[i - 1], walk.arcs[i]);
  }

  private nameOf(arc: number): StreetName {
    const { grouping, graph } = this;
    if (!grouping) return { name: String(graph.edgeNumber[arc]) };
    if (grouping.column === columnNamed(graph.edgeColumns, "name")) return this.streets.of(arc);
    return { name: printable(cellOf(grouping.column, grouping.of === "edge" ? arc : graph.head[arc])) };
  }
}

function groupingColumn(graph: Graph, asked?: string): ShownColumn | undefined {
  const column =
    asked === undefined
      ? GROUPING_NAMES.map((name) => columnNamed(graph.edgeColumns, name)).find(Boolean)
      : graph.edgeColumns.find(({ schema }) => schema.name === asked);
  if (column) return { name: column.schema.name, of: "edge", column };
  return asked === undefined ? undefined : findShownColumns(graph, [asked], "--group-by")[0];
}
