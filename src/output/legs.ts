import type { Column, Graph } from "../graph/graph.js";
import { cellOf } from "../graph/lookup.js";
import type { Walk } from "./format.js";
import { findShownColumns, type ShownColumn } from "./route.js";
import { metres, printable, rounded, seconds } from "./wording.js";

/** A stretch of a path along which the grouping column keeps its value. */
export interface Leg extends Walk {
  readonly name: string;
  readonly end: number;
}

const GROUPING_NAMES = ["line", "route", "name", "street", "road", "ref", "mode"];
/** Columns whose sum means something, unlike that of a speed or an id. */
const ADDITIVE_NAME =
  /^(travel_?)?(time|duration|minutes|seconds|length|dist|distance|km|miles|weight|cost|toll|fare|price)(_[a-z]{1,3})?$/i;
const OSM_UNITS = new Map([
  ["length", metres],
  ["time", seconds],
]);

export function columnNamed(columns: readonly Column[], name: string): Column | undefined {
  return columns.find(({ schema }) => schema.name.toLowerCase() === name);
}

/** Cuts paths into legs, for the itinerary and the pictures. */
export class Itinerary {
  /** Without one, each edge is a leg. */
  readonly grouping?: ShownColumn;
  readonly totalNames: readonly string[];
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
    this.placeNames = columnNamed(graph.vertexColumns, "name");
  }

  legsOf({ start, arcs }: Walk): Leg[] {
    const legs: { name: string; start: number; end: number; arcs: number[] }[] = [];
    for (const arc of arcs) {
      const [last, name, end] = [legs.at(-1), this.nameOf(arc), this.graph.head[arc]];
      if (this.grouping && last?.name === name) {
        last.arcs.push(arc);
        last.end = end;
      } else legs.push({ name, start: last?.end ?? start, end, arcs: [arc] });
    }
    return legs;
  }

  /** In the order of `totalNames`. A sum over an empty cell is unknown. */
  totalsOf({ arcs }: Walk): string[] {
    return this.additive.map(({ schema, values, filled }) => {
      if (filled && arcs.some((arc) => !filled[arc])) return "?";
      return (this.units?.get(schema.name) ?? rounded)(arcs.reduce((sum, arc) => sum + values[arc], 0));
    });
  }

  /** The vertex's `name`, or else its id. */
  place(vertex: number): string {
    return printable(this.placeNames && cellOf(this.placeNames, vertex)) || printable(this.graph.ids.id(vertex));
  }

  private nameOf(arc: number): string {
    const { grouping, graph } = this;
    if (!grouping) return String(graph.edgeNumber[arc]);
    return printable(cellOf(grouping.column, grouping.of === "edge" ? arc : graph.head[arc]));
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
