// The road problems. Each is the spec of its name in fixtures/specs.
import { execa } from "execa";
import { readFileSync } from "node:fs";
import { nativeContestant, queryTable, timeQueries } from "./compare.js";
import { BenchError, measure } from "./measure.js";

const PEER_NAMES = { hand: "hand-written C++", boost: "Boost.Graph" };
const INDEX_PATIENCE_SECONDS = 3600;

const pairs = (bench, count) => bench.pairs(count);
const pairsWithStop = (bench, count) => bench.pairs(count, (vertex) => ({ via: vertex() }));

/** Limits 3% above the least distance, which bind and can be met. */
async function budgetQueries(bench, count) {
  const ends = bench.pairs(count);
  const command = [await bench.native("roads"), "hand", "shortest", bench.plainFile("distance")];
  const { stdout } = await execa({ input: queryTable(ends), lines: true })`${command}`;
  return ends.map((pair, i) => ({ ...pair, limit: Math.floor(stdout[i] * 1.03) || 0 }));
}

function publishedQueries({ files }) {
  const lines = readFileSync(files.published, "utf8").trim().split("\n");
  const [header, ...rows] = lines.map((line) => line.trim().split(/[\s,]+/));
  if (header.join() !== "from,to,limit" || rows.length === 0) {
    throw new BenchError(`${files.published}: expected the header "from to limit" and then queries`);
  }
  return rows.map(([from, to, limit]) => ({ from, to, limit }));
}

export const SHORTEST = { name: "shortest", count: 100, queries: pairs, peer: "boost" };

// `files` are what the peer minimizes and then what it limits. `general` is a number of queries for Boost's slow search.
const PROBLEMS = [
  SHORTEST,
  { name: "via", count: 60, general: 4, queries: pairsWithStop },
  { name: "transfer-cost", count: 100, general: 8, queries: pairs },
  { name: "transfer-limit", count: 20, general: 2, queries: pairs, isHard: true },
  { name: "budget", count: 20, general: 2, queries: budgetQueries, isHard: true, files: ["time", "distance"] },
  {
    name: "budget-on-time",
    program: "budget",
    queries: publishedQueries,
    isHard: true,
    files: ["distance", "time"],
    needs: ["published"],
  },
];

/** Those whose files were given. */
export function problemsOf(bench) {
  return PROBLEMS.filter(({ files = [], needs = [] }) => [...files, ...needs].every((kind) => bench.files[kind]));
}

export async function roadsProgram(bench, method, name, files) {
  return nativeContestant(PEER_NAMES[method], [await bench.native("roads"), method, name, ...files]);
}

export function peerOf(bench, { name, program = name, files = ["time"], peer = "hand" }, method = peer) {
  const paths = files.map((kind) => bench.plainFile(kind));
  return roadsProgram(bench, method, program, paths);
}

/** The files `[graph, plan]`. */
export async function planned(bench, { name, files = [] }) {
  const graph = await bench.graph(...files.filter((kind) => kind !== "time"));
  return [graph, await bench.plan(graph, name)];
}

/** The index's `file`, and the `ms` and `megabytes` of its one build, on all cores. */
export async function timedIndex(bench, name, [graph, plan]) {
  const file = bench.path(`${name}.idx`);
  const command = [...bench.tool("opq-index"), graph, plan, "-o", file];
  const built = await measure(bench, command, { runs: 1, patience: INDEX_PATIENCE_SECONDS });
  if (!built) throw new BenchError(`the index of ${name} took more than ${INDEX_PATIENCE_SECONDS} seconds`);
  return { ...built, file };
}

export function indexOf(bench, problem) {
  const { name } = problem;
  return bench.once(`index of ${name}`, async () => timedIndex(bench, name, await planned(bench, problem)));
}

/** Boost's Dijkstra on random pairs. Its mean `ms` is a unit that carries over between machines. */
export async function boostQueries(bench) {
  return timeQueries(bench, await peerOf(bench, SHORTEST), bench.pairs(SHORTEST.count));
}
