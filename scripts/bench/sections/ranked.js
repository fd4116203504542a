import { agreement, opqContestant, timeOf, timeQueries, timesFaster, tsvCosts } from "../compare.js";
import { boostQueries, indexOf, planned, SHORTEST } from "../problems.js";
import { figure } from "../report.js";

const PROBLEMS = [
  { problem: SHORTEST, paths: "walks", k: 100 },
  { problem: { name: "shortest-simple" }, paths: "simple paths", k: 10 },
];

/** The cost of each query's first answer. Rows of one query have the same ends. */
function bestCosts(output) {
  const rows = output.split("\n");
  const ends = (row) => row.split("\t", 2).join();
  return tsvCosts(rows.filter((row, i) => i === 0 || ends(row) !== ends(rows[i - 1])).join("\n"));
}

async function run(bench) {
  const queries = bench.pairs(SHORTEST.count);
  const boost = await boostQueries(bench);
  const rows = [];
  for (const { problem, paths, k } of PROBLEMS) {
    const files = await planned(bench, problem);
    const index = await indexOf(bench, problem);
    const time = (...flags) =>
      timeQueries(bench, { ...opqContestant(bench, ...files, "--k", k, ...flags), costs: bestCosts }, queries);
    const [plain, indexed] = [await time(), await time("--index", index.file)];
    rows.push({
      Problem: `${k} best ${paths}`,
      Queries: queries.length,
      "Boost's one path, ms": timeOf(boost),
      "No index, ms": timeOf(plain),
      "No index / Boost": timesFaster(boost, plain),
      "Indexed, ms": timeOf(indexed),
      "opq, MB": figure(plain.megabytes),
      "Best costs": agreement(queries, [plain, indexed], boost, "Boost"),
    });
  }
  return rows;
}

export const ranked = { name: "ranked", title: "The k best paths", run };
