import type { Graph } from "../graph/graph.js";
import type { Format, Summary } from "./format.js";
import { stepsOf, type ShownColumn, type Steps } from "./route.js";

const WIDTH = 100;

/** For people: a heading per answer, then its vertices, or a table of its steps if columns were asked for. */
export function pathsAsText(graph: Graph, shown: readonly ShownColumn[]): Format {
  return {
    entry(summary, walk) {
      const steps = walk && stepsOf(graph, walk, shown);
      const body = steps ? (shown.length > 0 ? table(steps, shown) : wrapped(steps)) : [];
      return `${[heading(summary, steps), ...body].join("\n  ")}\n`;
    },
  };
}

function heading(summary: Summary, steps?: Steps): string {
  const { id, from, to, rank } = summary;
  const label = id === undefined ? "" : `[${printable(id)}] `;
  const ends = `${printable(from ?? "anywhere")} to ${printable(to ?? "anywhere")}`;
  const length = steps ? `, ${steps.edges.length} ${steps.edges.length === 1 ? "edge" : "edges"}` : "";
  return `${label}${ends}${rank === undefined ? "" : ` (rank ${rank})`}: ${outcome(summary)}${length}`;
}

function outcome({ status, cost, approximate, message }: Summary): string {
  const remark = message === undefined ? "" : `; ${printable(message)}`;
  if (status === "ok")
    return `${approximate ? "approximate " : ""}cost ${typeof cost === "object" ? `(${cost.join(", ")})` : cost}${remark}`;
  if (status === "none") return "no path";
  if (status === "unbounded") return "unbounded: the cost can be improved without end";
  return `${status}: ${printable(message)}`;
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

/** One row per vertex, with the edge that leads to it. */
function table(steps: Steps, shown: readonly ShownColumn[]): string[] {
  const columns = [
    ["vertex", ...steps.vertices],
    ["edge", null, ...steps.edges],
    ...shown.map(({ name, of }) => [name, ...(of === "edge" ? [null] : []), ...(steps.with?.[name] ?? [])]),
  ].map((cells) => cells.map(printable));
  const widths = columns.map((cells) => cells.reduce((widest, cell) => Math.max(widest, cell.length), 0));
  const row = (at: number): string => columns.map((cells, i) => cells[at].padEnd(widths[i])).join("  ");
  return columns[0].map((_, at) => row(at).trimEnd());
}

/** Control characters in users' text are shown, not obeyed by the terminal. */
function printable(value: unknown): string {
  const text = typeof value === "object" && value !== null ? JSON.stringify(value) : String(value ?? "");
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}
