import { agreement, opqContestant, timeOf, timeQueries, timesFaster } from "../compare.js";
import { boostQueries, indexOf, planned, SHORTEST } from "../problems.js";
import { figure } from "../report.js";

const INDEXED_QUERIES = 20_000;

const PROBLEMS = [
  { name: "pattern", files: ["distance"] },
  { name: "turn-cost", files: ["coordinates"] },
];

async function run(bench) {
  const queries = bench.pairs(SHORTEST.count);
  const time = async (problem, asked, ...flags) =>
    timeQueries(bench, opqContestant(bench, ...(await planned(bench, problem)), ...flags), asked);
  const boost = await boostQueries(bench);
  const dijkstra = await time(SHORTEST, queries, "--no-bidirectional");
  const rows = [];
  for (const problem of PROBLEMS.filter(({ files }) => files.every((kind) => bench.files[kind]))) {
    const index = await indexOf(bench, problem);
    const plain = await time(problem, queries);
    const indexed = await time(problem, bench.pairs(INDEXED_QUERIES), "--index", index.file);
    rows.push({
      Problem: problem.name,
      Queries: queries.length,
      "Boost, ms": timeOf(boost),
      "Plain Dijkstra, ms": timeOf(dijkstra),
      "No index, ms": timeOf(plain),
      "No index / plain Dijkstra": timesFaster(dijkstra, plain),
      "Boost / no index": timesFaster(plain, boost),
      "Indexed, ms": timeOf(indexed),
      "Boost / indexed": timesFaster(indexed, boost),
      "Indexing, s": figure(index.ms / 1000),
      Answers: agreement(queries, [indexed], plain, "opq with no index"),
    });
  }
  return rows;
}

export const languages = { name: "languages", title: "Patterns and turns", run };
