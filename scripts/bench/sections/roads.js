import { agreement, compare, opqContestant, timeOf, timeQueries, timesFaster } from "../compare.js";
import { indexOf, peerOf, planned, problemsOf } from "../problems.js";
import { figure } from "../report.js";

/** A few indexed queries would be lost in the noise of starting up. */
const INDEXED_QUERIES = 20_000;
const HARD_ROUNDS = 4;

/** The same queries first. Hard ones differ too much in their time for others to stand in, so they are repeated. */
function lengthened(bench, problem, queries) {
  return problem.isHard ? Array(HARD_ROUNDS).fill(queries).flat() : problem.queries(bench, INDEXED_QUERIES);
}

async function rowOf(bench, problem) {
  const queries = await problem.queries(bench, problem.count);
  const [graph, plan] = await planned(bench, problem);
  const peer = await peerOf(bench, problem);
  const { file } = await indexOf(bench, problem);
  const slowly = problem.isHard ? { runs: 1, patience: bench.options.patience * 10 } : {};
  const theirs = await timeQueries(bench, peer, queries, slowly);
  const plain = await timeQueries(bench, opqContestant(bench, graph, plan), queries);
  const many = await lengthened(bench, problem, queries);
  const indexed = await timeQueries(bench, opqContestant(bench, graph, plan, "--index", file), many);
  return {
    Problem: problem.name,
    Peer: peer.name,
    Queries: queries.length,
    "Peer, ms": timeOf(theirs),
    "No index, ms": timeOf(plain),
    "Peer / no index": timesFaster(plain, theirs),
    "Indexed, ms": timeOf(indexed),
    "Peer / indexed": timesFaster(indexed, theirs),
    "Peer, MB": figure(theirs.megabytes),
    "No index, MB": figure(plain.megabytes),
    "Indexed, MB": figure(indexed.megabytes),
    Answers: agreement(queries, [plain, indexed], theirs, peer.name),
  };
}

async function compareRoads(bench) {
  const rows = [];
  for (const problem of problemsOf(bench)) rows.push(await rowOf(bench, problem));
  return rows;
}

async function compareGeneral(bench) {
  const rows = [];
  for (const problem of problemsOf(bench).filter(({ general }) => general)) {
    const opq = opqContestant(bench, ...(await planned(bench, problem)));
    const [peer, queries] = [await peerOf(bench, problem, "boost"), await problem.queries(bench, problem.general)];
    const options = { runs: 1, patience: bench.options.patience / 2 };
    rows.push({ Problem: problem.name, ...(await compare(bench, opq, peer, queries, options)) });
  }
  return rows;
}

export const roadSections = [
  { name: "roads", title: "Road queries", run: compareRoads },
  { name: "general", title: "Beside Boost's general search, with no index", onRequest: true, run: compareGeneral },
];
