import { OpqError, placed } from "../../../errors.js";
import type { Graph, Point } from "../../../graph/graph.js";
import { snapsToEdges } from "../../../graph/segment-index.js";
import { openInput, type Source } from "../../../io/input.js";
import type { Output } from "../../../io/output.js";
import type { Summary, Walk } from "../../../output/core/format.js";
import { cutsOf, faultInCuts } from "../../../output/core/parts.js";
import { writeDocument } from "../../../output/document.js";
import { type Asking, createFormat, type PathStyle } from "../../../output/formats.js";
import { PredecessorFollower } from "../../../output/predecessors.js";
import { isPoint } from "../../../places/places.js";
import { vertexOf } from "../../queries/binder.js";
import { type JsonRecord, readJsonRecords, type RecordLine } from "../../queries/json-records.js";
import { openQueries } from "../../queries/queries.js";
import { addFaults, type Faults } from "../../run/tasks.js";
import { Printer } from "./printer.js";
import { type Report, rowAnswerer } from "./summaries.js";
import { readTrees } from "./trees.js";

const STATUSES: readonly unknown[] = ["ok", "none", "unbounded", "limit", "error"];
const FLUSH_BYTES = 1 << 16;

/** Prints the paths of answer lines, each as soon as it arrives. Lines that are paths already are taken too. */
export async function printPaths(
  graph: Graph,
  results: Source,
  output: Output,
  style: PathStyle,
  onWarning?: (message: string) => void,
): Promise<Faults> {
  // A bad style is refused before any input is waited for.
  createFormat(graph, style);
  const input = await openInput(results);
  const batches = readJsonRecords(input);
  const follower = new PredecessorFollower(graph);
  const print = (item: RecordLine, report: Report): void => {
    placed({ file: input.name, line: item.line }, () => {
      if (item.fault !== undefined) throw new OpqError(`${item.fault}; give the ndjson output of opq-run`);
      // A shard with no answers has a line that holds only its trailer.
      if (item.record.query === undefined && typeof item.record.shard === "string") return;
      const summary = summaryOf(item.record);
      // A message on an answer that is `ok` says why it has no path.
      const isBestFound = summary.status === "limit" && summary.cost !== undefined;
      const hasPath = isBestFound || (summary.status === "ok" && summary.message === undefined);
      report(summary, hasPath ? walkOf(graph, follower, item.record) : undefined);
    });
  };
  try {
    // A table's header depends on the first answer.
    const first = style.format === "tsv" || style.format === "csv" ? await batches.next() : undefined;
    const head = first?.done === false ? [first.value] : [];
    const printer = printerFor(graph, style, askingOf(graph, head[0]?.[0]), onWarning);
    return await printEach(chained(head, batches), printer, output, print);
  } finally {
    await input.close();
  }
}

async function* chained<T>(first: readonly T[], rest: AsyncIterable<T>): AsyncGenerator<T> {
  yield* first;
  yield* rest;
}

function askingOf(graph: Graph, line?: RecordLine): Asking {
  const record = line && line.fault === undefined ? line.record : {};
  const hasAny = (...names: string[]): boolean => names.some((name) => record[name] !== undefined);
  return {
    hasFromIds: hasAny("fromId"),
    hasToIds: hasAny("toId"),
    totals: record.totals instanceof Object ? Object.keys(record.totals) : undefined,
    cutsEdges:
      hasAny("fromFraction", "toFraction", "turnbacks") || (snapsToEdges(graph) && hasAny("fromPoint", "toPoint")),
  };
}

/** Prints the paths that a stored tree holds for the given pairs. */
export async function printTreePaths(
  graph: Graph,
  sources: { readonly tree: Source; readonly pairs: Source },
  output: Output,
  style: PathStyle,
  onWarning?: (message: string) => void,
): Promise<Faults> {
  const trees = await readTrees(sources.tree, graph);
  const printer = printerFor(graph, style, trees, onWarning);
  const pairs = await openQueries(sources.pairs, graph, [], onWarning);
  const answerRow = rowAnswerer(graph, trees.outcomeOf, pairs.file);
  let query = 0;
  return printEach(pairs.rows, printer, output, (row, report) => answerRow(row, ++query, report)).finally(pairs.close);
}

function printerFor(graph: Graph, style: PathStyle, asking: Asking, onWarning?: (message: string) => void): Printer {
  const format = createFormat(graph, style, asking);
  if (format.warning) onWarning?.(format.warning);
  return new Printer(format);
}

async function printEach<T>(
  batches: AsyncIterable<T[]> | Iterable<T[]>,
  printer: Printer,
  output: Output,
  print: (item: T, report: Report) => void,
): Promise<Faults> {
  const total: Faults = { count: 0, examples: [] };
  await writeDocument(output, printer.format, async (emit) => {
    const flush = (): Promise<void> => {
      const { entries, faults } = printer.take();
      addFaults(total, faults);
      return emit(entries);
    };
    for await (const items of batches) {
      try {
        for (const item of items) {
          print(item, printer.report);
          if (printer.out.length >= FLUSH_BYTES) await flush();
        }
      } finally {
        await flush();
      }
    }
  });
  return total;
}

function summaryOf(record: JsonRecord): Summary {
  const { query, status, cost, bound } = record;
  if (!STATUSES.includes(status) || typeof query !== "number") {
    throw new OpqError(
      'found no answer, which has a "query" and a "status"; give the output of opq-run, or add --tree',
    );
  }
  const numberOf = (part: unknown): unknown => (part === "Infinity" || part === "-Infinity" ? Number(part) : part);
  const value = Array.isArray(cost) ? cost.map(numberOf) : numberOf(cost);
  if ((status === "ok" || cost !== undefined) && ![value].flat().every((part) => typeof part === "number")) {
    throw new OpqError(`the cost is ${JSON.stringify(cost) ?? "missing"}, expected a number or an array of them`);
  }
  if (bound !== undefined && typeof bound !== "number")
    throw new OpqError(`the bound is ${JSON.stringify(bound)}, expected a number`);
  return {
    query,
    id: record.id,
    from: record.from,
    to: record.to,
    status,
    cost: value,
    bound,
    approximate: record.approximate,
    rank: record.rank,
    start: record.start,
    end: record.end,
    message: record.message,
    totals: totalsIn(record),
    fromDistance: record.fromDistance,
    fromPoint: pointIn(record, "fromPoint"),
    fromId: record.fromId,
    toDistance: record.toDistance,
    toPoint: pointIn(record, "toPoint"),
    toId: record.toId,
  } as Summary;
}

function totalsIn({ totals }: JsonRecord): Summary["totals"] {
  if (totals === undefined) return totals;
  const entries = totals instanceof Object && !Array.isArray(totals) ? Object.entries(totals) : undefined;
  if (entries?.every(([, total]) => typeof total === "number" || /^(-?Infinity|NaN)$/.test(total)))
    return Object.fromEntries(entries.map(([name, total]) => [name, Number(total)]));
  throw new OpqError(`totals is ${JSON.stringify(totals)}, expected a number for each of some columns`);
}

function pointIn(record: JsonRecord, name: string): Point | undefined {
  const point = record[name];
  if (point === undefined || isPoint(point)) return point;
  throw new OpqError(`${name} is ${JSON.stringify(point)}, expected [lon, lat]`);
}

function walkOf(graph: Graph, follower: PredecessorFollower, record: JsonRecord): Walk {
  const { from, to, start, end, predecessors, edges } = record;
  const chain = predecessors ?? (Array.isArray(edges) ? edges.toReversed() : undefined);
  if (!Array.isArray(chain)) {
    throw new OpqError("this answer has no predecessor edges; run opq-run without --cost-only, or give --tree");
  }
  const walk = follower.follow(
    vertexOf(graph, start ?? from, "from"),
    vertexOf(graph, end ?? to, "to"),
    chain,
    record.reversed,
  );
  const cuts = cutsOf(record);
  const fault = faultInCuts(cuts, chain.length);
  if (fault) throw new OpqError(`${fault}; give the answers as opq-run printed them`);
  return { ...walk, ...cuts };
}
