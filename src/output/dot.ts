import type { Graph } from "../graph/graph.js";
import { cellOf } from "../graph/lookup.js";
import type { Format, Walk } from "./format.js";
import { verticesOf, type ShownColumn } from "./route.js";
import { outcome, printable, title } from "./wording.js";

/** One Graphviz digraph, with a cluster per answer. */
export function pathsAsDot(graph: Graph, shown: readonly ShownColumn[]): Format {
  const cells = (of: ShownColumn["of"], row: number): string[] =>
    shown.flatMap((each) => (each.of === of ? [`${each.name}: ${cellOf(each.column, row) ?? ""}`] : []));

  function statements(key: string, walk: Walk): string[] {
    const vertices = verticesOf(graph, walk);
    const node = (vertex: number): string => `v${key}_${vertex}`;
    const nodes = [...new Set(vertices)].map((vertex) => {
      const marks = `${vertex === walk.start ? ", style=bold" : ""}${vertex === vertices.at(-1) ? ", peripheries=2" : ""}`;
      return `${node(vertex)} [label=${label(String(graph.ids.id(vertex)), ...cells("vertex", vertex))}${marks}]`;
    });
    const edges = walk.arcs.map((arc, at) => {
      const text = label(`edge ${graph.edgeNumber[arc]}`, ...cells("edge", arc));
      return `${node(vertices[at])} -> ${node(vertices[at + 1])} [label=${text}]`;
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
