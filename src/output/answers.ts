import type { Graph } from "../graph/graph.js";
import { summaryJson, tsvCell, type Format, type VertexId } from "./format.js";
import type { TextBuffer } from "./text-buffer.js";

/** One JSON line per answer, with the edge numbers from the path's end back to its start. */
export function answersAsNdjson({ edgeNumber }: Graph): Format {
  return {
    entry: (summary, walk) =>
      `${summaryJson(summary, walk && { predecessors: walk.arcs.map((arc) => edgeNumber[arc]).reverse() })}\n`,
    costWriters(idOfTarget) {
      return (source) => {
        const middle = `,"from":${JSON.stringify(source)},"to":`;
        return (out, query, target, cost) => {
          out.text('{"query":');
          out.number(query);
          out.text(middle);
          writeId(out, idOfTarget(target), JSON.stringify);
          if (cost === Infinity) return out.text(',"status":"none"}\n');
          out.text(',"status":"ok","cost":');
          out.number(cost);
          out.text("}\n");
        };
      };
    },
  };
}

export function answersAsTsv(withIds: boolean, withEpsilon: boolean): Format {
  return {
    header: `from\tto\tstatus\tcost${withIds ? "\tid" : ""}${withEpsilon ? "\tapproximate" : ""}\n`,
    entry: ({ from, to, status, cost, id, approximate = false }) =>
      `${tsvCell(from)}\t${tsvCell(to)}\t${status}\t${cost ?? ""}${withIds ? `\t${tsvCell(id)}` : ""}${withEpsilon ? `\t${approximate}` : ""}\n`,
    costWriters(idOfTarget) {
      return (source) => {
        const head = `${tsvCell(source)}\t`;
        return (out, _query, target, cost) => {
          out.text(head);
          writeId(out, idOfTarget(target), tsvCell);
          if (cost === Infinity) return out.text("\tnone\t\n");
          out.text("\tok\t");
          out.number(cost);
          out.text("\n");
        };
      };
    },
  };
}

function writeId(out: TextBuffer, id: VertexId, quote: (text: string) => string): void {
  if (typeof id === "number") out.number(id);
  else out.text(quote(id));
}
