import { execa } from "execa";
import { compare, nativeContestant, opqContestant, queryTable, timeQueries } from "../compare.js";

const PEER_NAMES = { hand: "hand-written C++", boost: "Boost.Graph" };
const SHORTEST_QUERIES = 100;

/** Limits 3% above the least distance, which bind and can be met. */
async function budgetQueries(bench, count) {
  const pairs = bench.pairs(count);
  const command = [await bench.native("roads"), "hand", "shortest", bench.plainFile("distance")];
  const { stdout } = await execa({ input: queryTable(pairs), lines: true })`${command}`;
  return pairs.map((pair, i) => ({ ...pair, limit: Math.floor(stdout[i] * 1.03) || 0 }));
}

// `hand` and `boost` are numbers of queries: Boost's general search is far too slow for as many as the others get.
const PAPER_PROBLEMS = [
  { name: "shortest", hand: SHORTEST_QUERIES, boost: SHORTEST_QUERIES },
  { name: "via", hand: 40, boost: 4, queries: (bench, count) => bench.pairs(count, (vertex) => ({ via: vertex() })) },
  { name: "transfer-cost", hand: 60, boost: 8 },
  { name: "transfer-limit", hand: 10, boost: 2 },
];
const BUDGET = { name: "budget", hand: 10, boost: 2, queries: budgetQueries, columns: ["distance"] };

async function peer(bench, method, { name, columns = [] }) {
  const files = ["time", ...columns].map((kind) => bench.plainFile(kind));
  return nativeContestant(PEER_NAMES[method], [await bench.native("roads"), method, name, ...files]);
}

async function compareAll(bench, problems) {
  const rows = [];
  for (const problem of problems) {
    const { name, columns = [], queries = (bench, count) => bench.pairs(count) } = problem;
    const graph = await bench.graph(...columns);
    const opq = opqContestant(bench, graph, await bench.plan(graph, name));
    for (const method of Object.keys(PEER_NAMES)) {
      const slowPeer = method === "boost" && name !== "shortest";
      const options = slowPeer ? { runs: 1, patience: bench.options.patience / 2 } : {};
      const rival = await peer(bench, method, problem);
      rows.push({
        Problem: name,
        ...(await compare(bench, opq, rival, await queries(bench, problem[method]), options)),
      });
    }
  }
  return rows;
}

/** The mean time of Boost's Dijkstra: a unit that carries over between machines. */
export async function boostQueryMs(bench) {
  const { ms } = await timeQueries(
    bench,
    await peer(bench, "boost", { name: "shortest" }),
    bench.pairs(SHORTEST_QUERIES),
  );
  return ms;
}

export const roadSections = [
  { name: "roads", title: "Road queries", run: (bench) => compareAll(bench, PAPER_PROBLEMS) },
  { name: "budget", title: "A budget on distance", onRequest: true, run: (bench) => compareAll(bench, [BUDGET]) },
];
