import { rmSync } from "node:fs";
import { opqContestant, timeOf, timeQueries } from "../compare.js";
import { BenchError } from "../measure.js";
import { timedIndex } from "../problems.js";
import { writeCity } from "../questions/city.js";
import { QUESTIONS } from "../questions/list.js";
import { askPeer, isSameCost } from "../questions/peer.js";
import { figure } from "../report.js";

async function graphOf(bench, city, hasBans) {
  const free = await bench.make("city.csr", [...bench.tool("opq-load"), city.edges, "--vertices", city.vertices]);
  return hasBans ? bench.make("city-bans.csr", [...bench.tool("opq-load"), free, "--turns", city.turns]) : free;
}

/** One question's fault should not cost the figures of all the others, so it is reported and the run goes on. */
function complain(name, message) {
  console.error(`bench: ${name}: ${message}`);
  process.exitCode = 1;
}

/** The times of `timeQueries`, with a `ratio` to the peer's and a `verdict` on the answers. */
async function race(bench, name, opq, peer, rounds) {
  const queries = Array(rounds).fill(peer.queries).flat();
  try {
    const result = await timeQueries(bench, opq, queries);
    const ratio = peer.ms / (result.overMs ?? result.ms);
    if (!result.costs) return { ...result, ratio, verdict: "not compared" };
    const expected = (i) => peer.costs[i % peer.costs.length];
    const wrong = queries.findIndex((_, i) => !isSameCost(result.costs[i], expected(i)));
    if (wrong < 0) return { ...result, ratio, verdict: "agree" };
    complain(name, `for ${JSON.stringify(queries[wrong])} opq gave ${result.costs[wrong]}, not ${expected(wrong)}`);
    return { verdict: "differ" };
  } catch (error) {
    if (!(error instanceof BenchError)) throw error;
    complain(name, error.message);
    return { verdict: "failed" };
  }
}

async function measureQuestion(bench, city, name) {
  const { spec, count, rounds, hasBans } = QUESTIONS[name];
  const graph = await graphOf(bench, city, hasBans);
  const plan = await bench.make(`question-${name}.plan`, [...bench.tool("opq-plan"), graph, "-e", spec]);
  const peer = await askPeer(bench, city, name, bench.scaled(count));
  const plain = await race(bench, name, opqContestant(bench, graph, plan), peer, 1);
  if (bench.options.unindexed) return { name, peer, plain, indexed: {} };
  const index = await timedIndex(bench, `question-${name}`, [graph, plan]);
  const indexed = await race(bench, name, opqContestant(bench, graph, plan, "--index", index.file), peer, rounds);
  rmSync(index.file);
  return { name, peer, plain, indexed, index };
}

const ratioOf = ({ ratio, overMs }) => (overMs && ratio > 0 ? `under ${figure(ratio)}` : figure(ratio));

function rowOf({ name, peer, plain, indexed, index }) {
  return {
    Question: name,
    Queries: `${peer.queries.length}${peer.leftOut > 0 ? `, ${peer.leftOut} left out` : ""}`,
    "Peer, ms": timeOf(peer),
    "No index, ms": timeOf(plain),
    "Peer / no index": ratioOf(plain),
    "Indexed, ms": timeOf(indexed),
    "Peer / indexed": ratioOf(indexed),
    "Indexing, s": figure(index?.ms / 1000),
    "No index, MB": figure(plain.megabytes),
    "Indexed, MB": figure(indexed.megabytes),
    Answers: [...new Set([plain.verdict, indexed.verdict ?? plain.verdict])].join("; "),
  };
}

/** It is only a bound if a run was stopped, and there is none unless every question has a ratio. */
function geometricMean(results) {
  const ratio = Math.exp(results.reduce((sum, each) => sum + Math.log(each.ratio), 0) / results.length);
  return ratioOf({ ratio, overMs: results.some(({ overMs }) => overMs) });
}

async function run(bench) {
  const city = writeCity(bench);
  const results = [];
  for (const name of new Set(bench.options.questions ?? Object.keys(QUESTIONS)))
    results.push(await measureQuestion(bench, city, name));
  const rows = results.map(rowOf);
  const means = {
    ...Object.fromEntries(Object.keys(rows[0]).map((column) => [column, ""])),
    Question: "geometric mean",
    "Peer / no index": geometricMean(results.map(({ plain }) => plain)),
    "Peer / indexed": geometricMean(results.map(({ indexed }) => indexed)),
  };
  return [...rows, means];
}

export const questions = { name: "questions", title: "Everyday questions", onRequest: true, run };
