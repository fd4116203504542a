// How the formats for people put an answer into words.
import type { Point } from "../../graph/graph.js";
import type { PartEdges } from "../../graph/positions.js";
import { metres } from "../../places/distances.js";
import type { Summary } from "./format.js";

/** Control characters in users' text are shown, not obeyed. So are the other code points that XML forbids. */
export function printable(value: unknown): string {
  const text = typeof value === "object" && value !== null ? JSON.stringify(value) : String(value ?? "");
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (odd) => `\\x${odd.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function position([lon, lat]: Point): string {
  return `@${lon},${lat}`;
}

/** The ends as they were asked for. */
export function question({ id, from, to, fromId, toId, fromPoint, toPoint }: Summary): string {
  const end = (own: unknown, point: Point | undefined, vertex: unknown): string =>
    printable(own) || (point ? position(point) : printable(vertex ?? "anywhere"));
  const label = id === undefined ? "" : `[${printable(id)}] `;
  return `${label}${end(fromId, fromPoint, from)} to ${end(toId, toPoint, to)}`;
}

export function title(summary: Summary): string {
  return `${question(summary)}${summary.rank === undefined ? "" : ` (rank ${summary.rank})`}`;
}

export function outcome(summary: Summary, show: (n: number) => string = String): string {
  const { status, cost, bound, approximate, message } = summary;
  const value = typeof cost === "object" ? `(${cost.map((part) => show(part)).join(", ")})` : show(cost ?? NaN);
  const remark = message === undefined ? "" : `; ${printable(message)}`;
  if (status === "ok") return `${approximate ? "approximate " : ""}cost ${value}${remark}`;
  if (status === "none") return "no path";
  if (status === "unbounded") return "unbounded: the cost can be improved without end";
  const known = [cost !== undefined && `best found ${value}`, bound !== undefined && `bound ${show(bound)}`];
  return `${status}: ${[...known, printable(message)].filter(Boolean).join("; ")}`;
}

/** Says how far the ends are from the places that were asked for. */
export function snapping({ fromDistance, toDistance }: Summary): string {
  const parts = [
    fromDistance !== undefined && `starts ${metres(fromDistance)} from the given point`,
    toDistance !== undefined && `ends ${metres(toDistance)} from the given point`,
  ];
  return parts.filter(Boolean).join("; ");
}

export function percent(fraction: number): string {
  return `${Number((100 * fraction).toFixed(1))}%`;
}

/** Says where a path is cut, for a reader who is shown its whole edges. */
export function cutting({ fromFraction, toFraction, turnbacks = [] }: PartEdges): string {
  const parts = [
    fromFraction !== undefined && `joins its first edge at ${percent(fromFraction)}`,
    ...turnbacks.map(([i, fraction]) => `turns back at ${percent(fraction)} of step ${i + 1}`),
    toFraction !== undefined && `leaves its last edge at ${percent(toFraction)}`,
  ];
  return parts.filter(Boolean).join("; ");
}

/** Whole numbers in full, and others to about six digits. */
export function rounded(value: number): string {
  return String(Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6)));
}

export function seconds(value: number): string {
  const whole = Math.round(value);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(whole / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
