// What to call a road on a street map, where a vertex's id means nothing to a reader.
import type { Column, Graph } from "../../graph/graph.js";
import { cellOf } from "../../graph/lookup.js";
import { twinOf } from "../../graph/streets.js";
import { groundOf } from "./ground.js";
import { columnNamed } from "./route.js";
import { printable } from "./wording.js";

/** Values of `highway` that are no words for a road by themselves. */
const KINDS = new Map([
  ...["trunk", "primary", "secondary", "tertiary", "service"].map((kind) => [kind, `${kind} road`] as const),
  ["residential", "residential street"],
  ["pedestrian", "pedestrian street"],
  ["unclassified", "minor road"],
  ["footway", "footpath"],
  ["cycleway", "cycle path"],
]);

/** In radians: the angle between two carriageways where they meet. */
const WIDEST_TIP = Math.PI / 5;

export interface StreetName {
  /** The name, or else the road's number; empty if it has neither. */
  readonly name: string;
  /** For a road with no name, such as `service road`. */
  readonly kind?: string;
}

export class StreetNames {
  readonly isStreetMap: boolean;
  private readonly columns: readonly (Column | undefined)[];

  constructor(private readonly graph: Graph) {
    this.columns = ["name", "ref", "highway"].map((name) => columnNamed(graph.edgeColumns, name));
    this.isStreetMap = this.columns[2] !== undefined;
  }

  of(arc: number): StreetName {
    const [name, ref, highway] = this.columns.map((column) => printable(column && cellOf(column, arc)));
    if (name || ref || !highway) return { name: name || ref };
    return { name: "", kind: KINDS.get(highway) ?? highway.replace(/^.+_link$/, "slip road").replaceAll("_", " ") };
  }

  /** Whether a turn goes back along the same street, or round the tip of its two carriageways. */
  isUTurn(before: number, after: number): boolean {
    const { graph } = this;
    const twin = twinOf(graph, before);
    if (twin >= 0 || twinOf(graph, after) >= 0) return twin === after;
    const ground = groundOf(graph);
    const [coming, going] = [ground?.shapeOf(before), ground?.shapeOf(after)];
    if (!coming || !going || this.of(before).name !== this.of(after).name) return false;
    const [[x, y]] = going;
    const stretch = ground!.isDegrees ? Math.cos((y * Math.PI) / 180) : 1;
    const [back, on] = [coming[coming.length - 2], going[1]].map((to) => Math.atan2(to[1] - y, (to[0] - x) * stretch));
    return Math.cos(back - on) > Math.cos(WIDEST_TIP);
  }

  /** A road at the vertex, with a name if any has one. */
  at(vertex: number): StreetName {
    const { firstOut, firstIn, inArc } = this.graph;
    const arcs = [...inArc.subarray(firstIn[vertex], firstIn[vertex + 1])];
    for (let arc = firstOut[vertex]; arc < firstOut[vertex + 1]; arc++) arcs.push(arc);
    const names = arcs.map((arc) => this.of(arc));
    return names.find(({ name }) => name) ?? names[0] ?? { name: "" };
  }
}

const wordsFor = ({ name, kind = "road" }: StreetName): string => name || `an unnamed ${kind}`;

/** Names a trip by the roads at its ends. */
export function titleBetween(first: StreetName, last: StreetName): string {
  return `${first.name ? "" : "From "}${wordsFor(first)} to ${wordsFor(last)}`;
}

/** Names a path by its first and last roads that have names, or failing two such, by its very ends. */
export function titleAlong(roads: readonly StreetName[]): string {
  const named = roads.filter(({ name }) => name);
  const ends = named.length > 1 ? named : roads;
  return ends.length === 1 ? `Along ${wordsFor(ends[0])}` : titleBetween(ends[0], ends[ends.length - 1]);
}
