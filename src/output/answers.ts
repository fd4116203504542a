import type { Graph } from "../graph/graph.js";
import { summaryJson, tsvCell, type Format } from "./format.js";

/** One JSON line per answer, with the edge numbers from the path's end back to its start. */
export function answersAsNdjson({ edgeNumber }: Graph): Format {
  return {
    entry: (summary, walk) =>
      `${summaryJson(summary, walk && { predecessors: walk.arcs.map((arc) => edgeNumber[arc]).reverse() })}\n`,
    costWriters(targets) {
      const tails = targets.map((id) => `${JSON.stringify(id)},"status":"ok","cost":`);
      return (source) => {
        const middle = `,"from":${JSON.stringify(source)},"to":`;
        return (out, query, target, cost) => {
          out.text('{"query":');
          out.number(query);
          out.text(middle);
          out.text(tails[target]);
          out.number(cost);
          out.text("}\n");
        };
      };
    },
  };
}

export function answersAsTsv(withIds: boolean): Format {
  return {
    header: `from\tto\tstatus\tcost${withIds ? "\tid" : ""}\n`,
    entry: ({ from, to, status, cost, id }) =>
      `${tsvCell(from)}\t${tsvCell(to)}\t${status}\t${cost ?? ""}${withIds ? `\t${tsvCell(id)}` : ""}\n`,
    costWriters(targets) {
      const tails = targets.map((id) => `\t${tsvCell(id)}\tok\t`);
      return (source) => {
        const head = tsvCell(source);
        return (out, _query, target, cost) => {
          out.text(head);
          out.text(tails[target]);
          out.number(cost);
          out.text("\n");
        };
      };
    },
  };
}
