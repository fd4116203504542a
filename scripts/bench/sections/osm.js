import { statSync } from "node:fs";
import { join } from "node:path";
import { readGraph, shapeOf, tailOf } from "../../../dist/index.js";
import { BenchError, measure } from "../measure.js";
import { figure } from "../report.js";

/** A short indexed batch includes the making of its distance table, and a long one shows what is left after that. */
const BATCHES = [
  { isIndexed: false, size: 1000, isFirst: true },
  { isIndexed: true, size: 5000, isFirst: true },
  { isIndexed: true, size: 50_000 },
];
/** In degrees: a position lies up to about 10 m beside its road. */
const ASIDE = 1e-4;
const STEPS = 1000;
const INDEX_PATIENCE = 600;

/** Random places, each as a position beside a road and as the vertex where that road starts. */
async function placesOn(bench, file, count) {
  const graph = await readGraph(file);
  const random = bench.random();
  return Array.from({ length: count }, () => {
    const arc = random(graph.head.length) - 1;
    const [[start, end], share] = [shapeOf(graph, arc), random(STEPS - 1) / STEPS];
    const position = start.map(
      (value, i) => value + share * (end[i] - value) + ASIDE * ((2 * random(STEPS)) / STEPS - 1),
    );
    return { position: `@${position.map((value) => value.toFixed(7))}`, vertex: graph.ids.id(tailOf(graph, arc)) };
  });
}

async function prepare(bench, name, extractFlags, loadFlags) {
  const script = [process.execPath, join(import.meta.dirname, "../../extract.js")];
  const files = [bench.plainFile("time"), bench.plainFile("coordinates")];
  const extract = await bench.make(`${name}.osm`, [...script, ...files, ...extractFlags]);
  const graph = await bench.make(`${name}.csr`, [...bench.tool("opq-load"), extract, ...loadFlags]);
  const plan = await bench.make(`${name}.plan`, [...bench.tool("opq-plan"), graph, "-e", "minimize sum(e.time)"]);
  const index = bench.path(`${name}.idx`);
  const built = await measure(bench, [...bench.tool("opq-index"), graph, plan, "-o", index], {
    patience: INDEX_PATIENCE,
  });
  if (!built) throw new BenchError(`the index of ${name} took over ${INDEX_PATIENCE} s`);
  return { graph, plan, index, indexSeconds: built.ms / 1000, indexMegabytes: statSync(index).size / 2 ** 20 };
}

/** The time of a run with one query, and what each further query adds. */
async function timeQueries(bench, { graph, plan, index }, ends, { isIndexed, size }) {
  const count = Math.max(2, bench.scaled(size));
  const lines = Array.from({ length: count }, (_, i) => `${ends[2 * i]}\t${ends[2 * i + 1]}\n`);
  const command = [
    ...bench.tool("opq-run"),
    graph,
    plan,
    "-j",
    "1",
    ...(isIndexed ? ["--index", index] : ["--no-auto-index"]),
  ];
  const timeOf = async (rows) => (await measure(bench, command, { input: `from\tto\n${rows.join("")}` }))?.ms;
  const first = await timeOf(lines.slice(0, 1));
  const more = (await timeOf(lines)) - first;
  return { first, each: more > 0 ? more / (count - 1) : NaN };
}

async function run(bench) {
  const bare = await prepare(bench, "map-bare", ["--no-rules"], ["--u-turns"]);
  const ruled = await prepare(bench, "map-ruled", ["--seed", Math.ceil(bench.options.seed)], []);
  const places = await placesOn(bench, bare.graph, 2 * Math.max(2, bench.scaled(BATCHES.at(-1).size)));
  const rows = [];
  const add = (name, base, full) =>
    rows.push({
      Measure: name,
      "Vertices, no rules": figure(base),
      "Positions, all rules": figure(full),
      Ratio: figure(full / base),
    });
  for (const batch of BATCHES) {
    const base = await timeQueries(
      bench,
      bare,
      places.map(({ vertex }) => vertex),
      batch,
    );
    const full = await timeQueries(
      bench,
      ruled,
      places.map(({ position }) => position),
      batch,
    );
    const how = batch.isIndexed ? "indexed" : "no index";
    if (batch.isFirst) add(`A run of one query, ${how}, ms`, base.first, full.first);
    add(`Each of ${batch.size} queries, ${how}, ms`, base.each, full.each);
  }
  add("Building the index, s", bare.indexSeconds, ruled.indexSeconds);
  add("The index, MB", bare.indexMegabytes, ruled.indexMegabytes);
  return rows;
}

export const osm = { name: "osm", title: "Positions and the rules of the road", run };
