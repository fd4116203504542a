import type { Graph } from "../graph/graph.js";
import type { Format, Summary, Walk } from "./core/format.js";
import { Itinerary, type Leg } from "./core/legs.js";
import { isCut } from "./core/parts.js";
import { type ShownColumn, type Steps, stepsOf } from "./core/route.js";
import { cutting, outcome, printable, snapping, title } from "./core/wording.js";

const WIDTH = 100;

/** For people: a heading per answer, then its legs or vertices, or a table of its steps if columns were asked for. */
export function pathsAsText(graph: Graph, shown: readonly ShownColumn[], groupBy?: string | false): Format {
  const itinerary = new Itinerary(graph, groupBy);
  const hasLegs = itinerary.grouping && (shown.length === 0 || groupBy !== undefined);
  function body(walk: Walk): string[] {
    const legs = hasLegs && walk.arcs.length > 0 ? legTable(itinerary, walk) : [];
    if (legs.length > 0 && shown.length === 0) return legs;
    const steps = stepsOf(graph, walk, shown);
    const cuts = isCut(walk) ? [cutting(walk)] : [];
    const rings = (steps.reversed ?? []).map((i) => `goes round edge ${steps.edges[i]} in reverse at step ${i + 1}`);
    return [...legs, ...cuts, ...rings, ...(shown.length > 0 ? stepTable(steps, shown) : wrapped(steps))];
  }
  return {
    entry(summary, walk) {
      const notes = [heading(summary, walk), snapping(summary)].filter(Boolean);
      return `${[...notes, ...(walk ? body(walk) : [])].join("\n  ")}\n`;
    },
  };
}

function heading(summary: Summary, walk?: Walk): string {
  const length = walk ? `, ${walk.arcs.length} ${walk.arcs.length === 1 ? "edge" : "edges"}` : "";
  const totals = Object.entries(summary.totals ?? {}).map(
    ([name, total]) => `, ${printable(name)} ${withoutNoise(total)}`,
  );
  return `${title(summary)}: ${outcome(summary, withoutNoise)}${totals.join("")}${length}`;
}

/** Hides the rounding errors of a long sum. */
function withoutNoise(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(13)));
}

function wrapped({ vertices }: Steps): string[] {
  const [first, ...rest] = vertices.map(printable);
  const lines = [first];
  for (const vertex of rest) {
    if (lines[lines.length - 1].length + vertex.length > WIDTH - 6) lines.push(`-> ${vertex}`);
    else lines[lines.length - 1] += ` -> ${vertex}`;
  }
  return lines;
}

function legTable(itinerary: Itinerary, walk: Walk): string[] {
  const totals = (part: Walk): string[] => [String(part.arcs.length), ...itinerary.totalsOf(part)];
  const legs = itinerary.legsOf(walk).map((leg) => [legName(leg), ...itinerary.endsOf(leg), ...totals(leg)]);
  const header = [printable(itinerary.grouping?.name), "from", "to", "edges", ...itinerary.totalNames];
  return aligned([header, ...legs, ...(legs.length > 1 ? [["total", "", "", ...totals(walk)]] : [])], 3);
}

function legName({ name, kind, isUTurn }: Leg): string {
  return `${isUTurn ? "U-turn, " : ""}${name || (kind ? `(${kind})` : "-")}`;
}

/** One row per vertex, with the edge that leads to it. */
function stepTable(steps: Steps, shown: readonly ShownColumn[]): string[] {
  const columns = [
    ["vertex", ...steps.vertices],
    ["edge", null, ...steps.edges],
    ...shown.map(({ name, of }) => [name, ...(of === "edge" ? [null] : []), ...(steps.with?.[name] ?? [])]),
  ];
  return aligned(columns[0].map((_, at) => columns.map((cells) => printable(cells[at]))));
}

function aligned(rows: readonly string[][], firstNumber = Infinity): string[] {
  const widths = rows[0].map((_, i) => rows.reduce((widest, row) => Math.max(widest, row[i].length), 0));
  const pad = (cell: string, i: number): string =>
    i < firstNumber ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}
