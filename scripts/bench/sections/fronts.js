import { agreement, opqContestant, timeOf, timeQueries, timesFaster } from "../compare.js";
import { boostQueries, indexOf, planned } from "../problems.js";
import { figure } from "../report.js";

const FRONT = { name: "front", count: 40, files: ["distance"] };

/** The points of each query's front, as one text. */
function frontsIn(output) {
  const fronts = [];
  for (const line of output.split("\n").filter(Boolean)) {
    const { query, status, cost } = JSON.parse(line);
    (fronts[query - 1] ??= []).push(cost ?? status);
  }
  return fronts.map((points) => points.join(" "));
}

async function run(bench) {
  const queries = bench.pairs(FRONT.count);
  const time = async (...flags) => {
    const contestant = opqContestant(bench, ...(await planned(bench, FRONT)), "--format", "ndjson", ...flags);
    return timeQueries(bench, { ...contestant, costs: frontsIn }, queries);
  };
  const boost = await boostQueries(bench);
  const plain = await time();
  const indexed = await time("--index", (await indexOf(bench, FRONT)).file);
  return Object.entries({ none: plain, "opq-index": indexed }).map(([index, result]) => ({
    Index: index,
    Queries: queries.length,
    "Points a front": figure(result.costs?.join(" ").split(" ").length / queries.length),
    "opq, ms": timeOf(result),
    "In Boost queries": timesFaster(boost, result),
    "opq, MB": figure(result.megabytes),
    Answers: agreement(queries, [indexed], plain, "opq with no index"),
  }));
}

export const fronts = { name: "fronts", title: "Fronts of time against distance", run };
