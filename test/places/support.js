import { Readable } from "node:stream";
import { loadGraph } from "../../src/index.js";

export const streamOf = (text) => Readable.from([Buffer.from(text)]);

/** A graph of lines, each with its cells. They run both ways unless `oneway` is true. */
export function loadLines(lines, options = {}) {
  const names = [...new Set(["oneway", ...lines.flatMap(([, cells = {}]) => Object.keys(cells))])];
  const rows = lines.map(([points, cells = {}]) => [
    `LINESTRING (${points.map((point) => point.join(" ")).join(", ")})`,
    ...names.map((name) => cells[name] ?? ""),
  ]);
  const text = [["geometry", ...names], ...rows].map((row) => `${row.join("\t")}\n`).join("");
  return loadGraph(streamOf(text), { oneway: "oneway", ...options });
}
