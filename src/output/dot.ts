import type { Column, Graph } from "../graph/graph.js";
import { type Cell, cellOf } from "../graph/lookup.js";
import { isWayBack } from "../graph/rings.js";
import type { Format, Walk } from "./core/format.js";
import { isCut, spanOf } from "./core/parts.js";
import { edgeCell, verticesOf, type ShownColumn } from "./core/route.js";
import { outcome, percent, printable, title } from "./core/wording.js";

/** One Graphviz digraph, with a cluster per answer. */
export function pathsAsDot(graph: Graph, shown: readonly ShownColumn[]): Format {
  const cells = (of: ShownColumn["of"], read: (column: Column) => Cell): string[] =>
    shown.flatMap((each) => (each.of === of ? [`${each.name}: ${read(each.column) ?? ""}`] : []));

  function statements(key: string, walk: Walk): string[] {
    const spans = walk.arcs.map((_, at) => spanOf(walk, at));
    const labels = new Map<string, string>();
    // A position on an edge stands in for the outer vertex there.
    const names = verticesOf(graph, walk).map((vertex, at) => {
      const fraction = at === 0 ? walk.fromFraction : spans[at - 1].toFraction;
      const name = fraction === undefined ? `v${key}_${vertex}` : `p${key}_${at}`;
      const text =
        fraction === undefined
          ? label(String(graph.ids.id(vertex)), ...cells("vertex", (column) => cellOf(column, vertex)))
          : `${label(`on edge ${graph.edgeNumber[walk.arcs[Math.max(0, at - 1)]]}`)}, shape=box`;
      labels.set(name, text);
      return name;
    });
    const nodes = [...labels].map(([name, text]) => {
      const marks = `${name === names[0] ? ", style=bold" : ""}${name === names.at(-1) ? ", peripheries=2" : ""}`;
      return `${name} [label=${text}${marks}]`;
    });
    const edges = walk.arcs.map((arc, at) => {
      const { fromFraction = 0, toFraction = 1 } = spans[at];
      const part = isCut(spans[at]) ? `, ${percent(fromFraction)} to ${percent(toFraction)}` : "";
      const text = label(
        `edge ${graph.edgeNumber[arc]}${isWayBack(graph, arc) ? " reversed" : ""}${part}`,
        ...cells("edge", (column) => edgeCell(graph, column, walk, at)),
      );
      return `${names[at]} -> ${names[at + 1]} [label=${text}]`;
    });
    return [...nodes, ...edges];
  }

  return {
    header: "digraph paths {\n  rankdir=LR;\n",
    footer: "}\n",
    entry(summary, walk) {
      const key = `${summary.query}_${summary.rank ?? 1}`.replace(/\W/g, "_");
      // Graphviz leaves out a cluster that has no node.
      const body = walk ? statements(key, walk) : [`v${key} [shape=plaintext, label=${label(summary.status)}]`];
      const lines = [`label=${label(title(summary), outcome(summary))}`, ...body];
      return `  subgraph cluster_${key} {\n${lines.map((line) => `    ${line};\n`).join("")}  }\n`;
    },
  };
}

/** In a label, Graphviz reads both backslash escapes and character entities. */
function label(...lines: string[]): string {
  const escape = (line: string): string => printable(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
  return `"${lines.map(escape).join("\\n")}"`;
}
