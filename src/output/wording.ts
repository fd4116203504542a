// How the formats for people put an answer into words.
import type { Summary } from "./format.js";

/** Control characters in users' text are shown, not obeyed. So are the other code points that XML forbids. */
export function printable(value: unknown): string {
  const text = typeof value === "object" && value !== null ? JSON.stringify(value) : String(value ?? "");
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (odd) => `\\x${odd.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function question({ id, from, to }: Summary): string {
  const label = id === undefined ? "" : `[${printable(id)}] `;
  return `${label}${printable(from ?? "anywhere")} to ${printable(to ?? "anywhere")}`;
}

export function title(summary: Summary): string {
  return `${question(summary)}${summary.rank === undefined ? "" : ` (rank ${summary.rank})`}`;
}

export function outcome({ status, cost, approximate, message }: Summary, show: (n: number) => string = String): string {
  const remark = message === undefined ? "" : `; ${printable(message)}`;
  if (status === "ok") {
    const value = typeof cost === "object" ? `(${cost.map((part) => show(part)).join(", ")})` : show(cost ?? NaN);
    return `${approximate ? "approximate " : ""}cost ${value}${remark}`;
  }
  if (status === "none") return "no path";
  if (status === "unbounded") return "unbounded: the cost can be improved without end";
  return `${status}: ${printable(message)}`;
}

/** Says how far the ends are from the places that were asked for. */
export function snapping({ fromDistance, toDistance }: Summary): string {
  const parts = [
    fromDistance !== undefined && `starts ${metres(fromDistance)} from the given point`,
    toDistance !== undefined && `ends ${metres(toDistance)} from the given point`,
  ];
  return parts.filter(Boolean).join("; ");
}

/** Whole numbers in full, and others to about six digits. */
export function rounded(value: number): string {
  return String(Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6)));
}

export function metres(value: number): string {
  return value < 999.5 ? `${Math.round(value)} m` : `${(value / 1000).toFixed(1)} km`;
}

export function seconds(value: number): string {
  const whole = Math.round(value);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(whole / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
