import type { Graph } from "../graph/graph.js";
import { isWayBack } from "../graph/rings.js";
import {
  endIdColumns,
  type Format,
  type GivenEnd,
  type Summary,
  summaryJson,
  type TableColumns,
  totalCells,
  totalHeadings,
  tsvCell,
  type VertexId,
  type Walk,
} from "./core/format.js";
import { cutsOf, isCut } from "./core/parts.js";
import { reversedSteps } from "./core/route.js";
import type { TextBuffer } from "./core/text-buffer.js";

/** False if the numbers do not say all, as on the way back round a ring. A loop that only reads lets its cache misses overlap. */
function readEdgeNumbers(graph: Graph, arcs: readonly number[], numbers: Int32Array): boolean {
  const { edgeNumber } = graph;
  let repeats = 0;
  for (let i = 0; i < arcs.length; i++) {
    numbers[i] = edgeNumber[arcs[i]];
    repeats += +(numbers[i] === edgeNumber[Math.max(0, arcs[i] - 1)]);
  }
  for (let i = 0; repeats > 0 && i < arcs.length; i++) if (isWayBack(graph, arcs[i])) return false;
  return true;
}

/** One JSON line per answer, with the edge numbers from the path's end back to its start. */
export function answersAsNdjson(graph: Graph, { totals: names = [] }: TableColumns = {}): Format {
  const { edgeNumber } = graph;
  let numbers = new Int32Array(0);
  const pathFields = (walk: Walk): object => {
    const predecessors = walk.arcs.map((arc) => edgeNumber[arc]).reverse();
    const reversed = reversedSteps(graph, walk);
    const whole = reversed ? { predecessors, reversed } : { predecessors };
    return isCut(walk) ? Object.assign(cutsOf(walk), whole) : whole;
  };
  return {
    entry: (summary, walk) => `${summaryJson(summary, walk && pathFields(walk))}\n`,
    write(out, summary, walk) {
      if (!walk || walk.turnbacks) return false;
      const { arcs, fromFraction, toFraction } = walk;
      if (numbers.length < arcs.length) numbers = new Int32Array(2 * arcs.length);
      if (!readEdgeNumbers(graph, arcs, numbers)) return false;
      out.text(summaryJson(summary));
      out.length--;
      if (fromFraction !== undefined) out.text(`,"fromFraction":${fromFraction}`);
      if (toFraction !== undefined) out.text(`,"toFraction":${toFraction}`);
      out.text(',"predecessors":[');
      out.reversedList(numbers, arcs.length);
      out.text("]}\n");
      return true;
    },
    costWriters(idOfTarget, targets) {
      const lineEnds = targets?.map((given) => `${endFields("to", given)}}\n`);
      const keys = names.map((name, k) => `${k === 0 ? ',"totals":{' : ","}${JSON.stringify(name)}:`);
      return (source, given = {}, totals = []) => {
        const middle = `,"from":${JSON.stringify(source)},"to":`;
        const sourceFields = endFields("from", given);
        return (out, query, target, cost) => {
          out.text('{"query":');
          out.number(query);
          out.text(middle);
          writeId(out, idOfTarget(target), JSON.stringify);
          writeCost(out, cost, ',"status":"ok","cost":', ',"status":"none"');
          for (let k = 0; k < keys.length && cost !== Infinity; k++) {
            out.text(keys[k]);
            if (Number.isFinite(totals[k][target])) out.number(totals[k][target]);
            else out.text(`"${totals[k][target]}"`);
            if (k === keys.length - 1) out.text("}");
          }
          if (sourceFields) out.text(sourceFields);
          out.text(lineEnds ? lineEnds[target] : "}\n");
        };
      };
    },
  };
}

function endFields(end: "from" | "to", { distance, point, id }: GivenEnd): string {
  if (distance === undefined && point === undefined && id === undefined) return "";
  const fields = JSON.stringify({ [`${end}Distance`]: distance, [`${end}Point`]: point, [`${end}Id`]: id });
  return `,${fields.slice(1, -1)}`;
}

/** The columns of a table of answers after `from`, `to`, `status` and `cost`, and their cells. */
export function optionalColumns(columns: TableColumns): { names: string[]; cellsOf(summary: Summary): unknown[] } {
  const { hasIds, hasEpsilon, hasBounds, hasRanks } = columns;
  const fields = [
    ...(hasIds ? ["id" as const] : []),
    ...(hasEpsilon ? ["approximate" as const] : []),
    ...(hasBounds ? ["bound" as const] : []),
    ...(hasRanks ? ["rank" as const] : []),
    ...endIdColumns(columns),
  ];
  return {
    names: [...fields, ...totalHeadings(columns, ["from", "to", "status", "cost", "query", "shard", ...fields])],
    cellsOf: (summary) => [
      ...fields.map((name) => summary[name] ?? (name === "approximate" ? false : undefined)),
      ...totalCells(columns, summary),
    ],
  };
}

export function answersAsTsv(columns: TableColumns): Format {
  const { names, cellsOf } = optionalColumns(columns);
  const more = (cells: readonly unknown[]): string => cells.map((cell) => `\t${tsvCell(cell)}`).join("");
  return {
    header: `from\tto\tstatus\tcost${more(names)}\n`,
    entry(summary) {
      const { from, to, status, cost } = summary;
      return `${tsvCell(from)}\t${tsvCell(to)}\t${status}\t${cost ?? ""}${names.length > 0 ? more(cellsOf(summary)) : ""}\n`;
    },
    write(out, { from, to, status, cost }) {
      if (names.length > 0 || status !== "ok" || cost === undefined || from === null || to === null) return false;
      writeId(out, from, tsvCell);
      out.text("\t");
      writeId(out, to, tsvCell);
      out.text("\tok\t");
      if (typeof cost === "number") out.number(cost);
      else {
        for (let i = 0; i < cost.length; i++) {
          if (i > 0) out.text(",");
          out.number(cost[i]);
        }
      }
      out.text("\n");
      return true;
    },
    costWriters(idOfTarget, targets) {
      const targetCells = columns.hasToIds ? targets?.map(({ id }) => more([id])) : undefined;
      return (source, given, totals = []) => {
        const head = `${tsvCell(source)}\t`;
        const sourceCell = columns.hasFromIds ? more([given?.id]) : "";
        return (out, _query, target, cost) => {
          out.text(head);
          writeId(out, idOfTarget(target), tsvCell);
          writeCost(out, cost, "\tok\t", "\tnone\t");
          if (sourceCell) out.text(sourceCell);
          if (targetCells) out.text(targetCells[target]);
          for (let k = 0; k < totals.length; k++) {
            out.text("\t");
            if (cost !== Infinity) out.number(totals[k][target]);
          }
          out.text("\n");
        };
      };
    },
  };
}

function writeCost(out: TextBuffer, cost: number, ok: string, none: string): void {
  out.text(cost === Infinity ? none : ok);
  if (cost !== Infinity) out.number(cost);
}

function writeId(out: TextBuffer, id: VertexId, quote: (text: string) => string): void {
  if (typeof id === "number") out.number(id);
  else out.text(quote(id));
}
