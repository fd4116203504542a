// npm run bench -- TIME.gr [DISTANCE.gr [COORDINATES.co]]; docs/performance.md has the method.
import { program } from "commander";
import { cpus, totalmem } from "node:os";
import { resolve } from "node:path";
import { positive, someOf } from "./arguments.js";
import { BenchError, requireTools } from "./measure.js";
import { QUESTIONS } from "./questions/list.js";
import { markdownTable } from "./report.js";
import { fronts } from "./sections/fronts.js";
import { indexes } from "./sections/indexes.js";
import { languages } from "./sections/languages.js";
import { matrix } from "./sections/matrix.js";
import { osm } from "./sections/osm.js";
import { overheads } from "./sections/overheads.js";
import { pbf } from "./sections/pbf.js";
import { questions } from "./sections/questions.js";
import { randomGraph } from "./sections/random-graph.js";
import { ranked } from "./sections/ranked.js";
import { roadSections } from "./sections/roads.js";
import { scale } from "./sections/scale.js";
import { subsetSum } from "./sections/subset-sum.js";
import { Workbench } from "./workbench.js";

/** A section is `{name, title, run(bench), onRequest?}`; `run` gives the rows of a table, as objects.
 * One that is on request also runs when a flag of its name gives it a file. */
const SECTIONS = [
  ...roadSections,
  questions,
  indexes,
  fronts,
  languages,
  ranked,
  matrix,
  osm,
  randomGraph,
  subsetSum,
  overheads,
  pbf,
  scale,
];
const NAMES = SECTIONS.map(({ name }) => name);

const tileCounts = (text) => text.split(",").map((count) => Math.ceil(positive(count)));

async function runSections(bench, only) {
  const machine = `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`${machine}; Node ${process.versions.node}; seed ${bench.options.seed}.`);
  for (const { name, title, run, onRequest } of SECTIONS) {
    if (only ? only.includes(name) : !onRequest || bench.files[name])
      console.log(`\n### ${title}\n\n${markdownTable(await run(bench))}`);
  }
}

async function main(time, distance, coordinates, options) {
  // npm runs scripts in the project's root, but the paths are relative to where the user stands.
  const locate = (file) => file && resolve(process.env.INIT_CWD ?? ".", file);
  await requireTools();
  const files = { time: locate(time), distance: locate(distance), coordinates: locate(coordinates) };
  const bench = new Workbench({ ...files, published: locate(options.published), pbf: locate(options.pbf) }, options);
  process.once("exit", () => bench.remove());
  process.once("SIGINT", () => process.exit(130));
  await runSections(bench, options.only ?? (options.questions && [questions.name]));
}

await program
  .name("npm run bench --")
  .description("Time opq beside Boost.Graph and hand-written C++. DIMACS files may be gzipped.")
  .argument("<time>", "a DIMACS graph of travel times")
  .argument("[distance]", "the same arcs with their lengths")
  .argument("[coordinates]", "its .co file")
  .option("--only <sections>", `some of ${NAMES.join(",")}`, someOf(NAMES))
  .option("--questions <names>", "run the section questions, for just these", someOf(Object.keys(QUESTIONS)))
  .option("--unindexed", "in the section questions, build no indexes")
  .option("--published <file>", 'queries for budget-on-time, under the header "from to limit"')
  .option("--pbf <file>", "an OpenStreetMap extract, for the section pbf")
  .option("--random-vertices <count>", "the size of the random graph", positive, 2 ** 19)
  .option("--tiles <counts>", "copies of the graph, for the section scale, such as 10,90", tileCounts, [10])
  .option("--scale <factor>", "multiply the numbers of queries", positive, 1)
  .option("--runs <count>", "runs of each command; the fastest counts", positive, 3)
  .option("--patience <seconds>", "give up on a run after this long", positive, 30)
  .option("--seed <number>", "for the random queries", positive, 1)
  .action(main)
  .parseAsync()
  .catch((error) => {
    if (!(error instanceof BenchError) && !error.shortMessage && !error.syscall) throw error;
    console.error(`bench: ${error.message}`);
    process.exitCode = 1;
  });
