import { execa } from "execa";
import { statSync } from "node:fs";
import { join } from "node:path";
import { agreement, opqContestant, queryTable } from "../compare.js";
import { BenchError, measure } from "../measure.js";
import { figure } from "../report.js";

const TILE = join(import.meta.dirname, "../../tile.js");
const PATIENCE_SECONDS = 3600;
const LEAST_SINGLE_RUNS = 7;
const INDEXED_QUERIES = 20_000;

const queryCount = (tiles) => Math.max(10, Math.ceil(500 / tiles));
const megabytesOf = (file) => figure(statSync(file).size / 2 ** 20);
const times = ({ ms, cpuMs }, unit = 1) => `${figure(ms / unit)} (${figure(cpuMs / unit)})`;

async function patiently(bench, command, options) {
  const result = await measure(bench, command, { patience: PATIENCE_SECONDS, ...options });
  if (!result) throw new BenchError(`${command.join(" ")} took more than ${PATIENCE_SECONDS} seconds`);
  return result;
}

/** Times are for one query, net of the `idle` run. */
async function ask(bench, { command, costs }, queries) {
  const idle = await patiently(bench, command, { input: queryTable(queries, 0) });
  const { ms, cpuMs, megabytes, output } = await patiently(bench, command, { input: queryTable(queries) });
  const time = times({ ms: ms - idle.ms, cpuMs: cpuMs - idle.cpuMs }, queries.length);
  return { idle, time, megabytes, costs: costs(output) };
}

/** The whole command, for one query with its path, beside a Node that does nothing. */
async function singleFigures(bench, files, { from, to }, cost) {
  const runs = Math.max(LEAST_SINGLE_RUNS, bench.options.runs);
  const command = [...bench.tool("opq-run"), ...files, "--from", from, "--to", to];
  const bare = await patiently(bench, [process.execPath, "-e", 0], { runs });
  const single = await patiently(bench, command, { runs });
  const answer = JSON.parse(single.output);
  agreement([{ from, to }], [{ costs: [String(answer.cost ?? answer.status)] }], { costs: [cost] }, "the batch");
  return {
    "One query, edges": answer.predecessors?.length ?? "-",
    "One query, ms": times(single),
    "node -e 0, ms": times(bare),
    "One query / node": figure(single.ms / bare.ms),
    "One query, peak MB": figure(single.megabytes),
  };
}

async function indexedFigures(bench, files, pairs, plain) {
  const index = bench.path("tiled.idx");
  const build = await patiently(bench, [...bench.tool("opq-index"), ...files, "-o", index], { runs: 1 });
  const indexed = await ask(bench, opqContestant(bench, ...files, "--index", index), pairs);
  // Of the pairs that were also asked with no index, the farthest.
  const costs = plain.costs.map((cost) => Number(cost) || 0);
  const farthest = costs.indexOf(Math.max(...costs));
  return {
    "Index, s": times(build, 1000),
    "Index, peak MB": figure(build.megabytes),
    "Index file, MB": megabytesOf(index),
    "Indexed query, ms": indexed.time,
    "Indexed answers": agreement(pairs.slice(0, plain.costs.length), [indexed], plain, "opq with no index"),
    ...(await singleFigures(bench, [...files, "--index", index], pairs[farthest], plain.costs[farthest])),
  };
}

async function figuresAt(bench, tiles) {
  const [text, graph] = [bench.path("tiled.gr"), bench.path(`tiled-${tiles}.csr`)];
  await execa`${process.execPath} ${TILE} ${tiles} ${bench.files.time} -o ${bench.path("tiled")}`;
  const load = await patiently(bench, [...bench.tool("opq-load"), text, "-o", graph]);
  const files = [graph, await bench.plan(graph, "shortest")];
  const [random, vertexCount] = [bench.random(), tiles * bench.vertexCount()];
  const pair = () => ({ from: random(vertexCount), to: random(vertexCount) });
  const pairs = Array.from({ length: bench.scaled(INDEXED_QUERIES) }, pair);
  const plain = await ask(bench, opqContestant(bench, ...files), pairs.slice(0, bench.scaled(queryCount(tiles))));
  return {
    Vertices: vertexCount.toLocaleString("en"),
    "Text file, MB": megabytesOf(text),
    "Load, s": times(load, 1000),
    "Load, peak MB": figure(load.megabytes),
    "Graph file, MB": megabytesOf(graph),
    "Opening it, s": times(plain.idle, 1000),
    Queries: plain.costs.length,
    "Query, ms": plain.time,
    "Queries, peak MB": figure(plain.megabytes),
    ...(await indexedFigures(bench, files, pairs, plain)),
  };
}

async function run(bench) {
  const columns = [];
  for (const tiles of new Set([1, ...bench.options.tiles])) columns.push([`${tiles}×`, await figuresAt(bench, tiles)]);
  return Object.keys(columns[0][1]).map((name) => ({
    Measure: name,
    ...Object.fromEntries(columns.map(([heading, figures]) => [heading, figures[name] ?? "-"])),
  }));
}

export const scale = {
  name: "scale",
  title: "Tiled graphs: wall time, and CPU time in brackets",
  run,
  onRequest: true,
};
