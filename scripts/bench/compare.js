// A contestant is `{name, command, costs(output)}`: a program that reads a table of queries and prints their costs.
import { BenchError, measure } from "./measure.js";
import { figure } from "./report.js";

const lines = (output) => (output === "" ? [] : output.split("\n"));

export const nativeContestant = (name, command) => ({ name, command, costs: lines });

export function tsvCosts(output) {
  const costOf = ([, , status, cost]) => (status === "ok" ? cost : status);
  const [, ...rows] = lines(output);
  return rows.map((row) => costOf(row.split("\t")));
}

export function opqContestant(bench, graph, plan, ...flags) {
  const command = [
    ...bench.tool("opq-run"),
    graph,
    plan,
    "-j",
    1,
    "--no-auto-index",
    "--cost-only",
    "--format",
    "tsv",
    ...flags,
  ];
  return { name: "opq", command, costs: tsvCosts };
}

/** Queries are objects with the same keys. */
export function queryTable(queries, count = queries.length) {
  const rows = [Object.keys(queries[0]), ...queries.slice(0, count).map(Object.values)];
  return rows.map((row) => `${row.join("\t")}\n`).join("");
}

/** The mean `ms` of a query, net of start-up, with `megabytes` and `costs`; only `overMs` if it ran out of patience. */
export async function timeQueries(bench, { command, costs }, queries, options) {
  const run = (input, extra) => bench.once(`${command} < ${input}`, () => measure(bench, command, { input, ...extra }));
  const idle = await run(queryTable(queries, 0));
  if (!idle) throw new BenchError(`${command.join(" ")} ran out of time with no queries; raise --patience`);
  const busy = await run(queryTable(queries), options);
  const perQuery = (ms) => (ms - idle.ms) / queries.length;
  if (!busy) return { overMs: perQuery({ ...bench.options, ...options }.patience * 1000) };
  return { ms: perQuery(busy.ms), megabytes: busy.megabytes, costs: costs(busy.output) };
}

function checkAgreement(queries, ours, theirs, peerName) {
  const wrong = queries.findIndex((_, i) => ours[i] === undefined || ours[i] !== theirs[i]);
  if (wrong < 0) return;
  throw new BenchError(
    `for ${JSON.stringify(queries[wrong])} opq gave ${ours[wrong]} and ${peerName} gave ${theirs[wrong]}`,
  );
}

/** Fails if any of opq's results differs from the peer's; else says whether all could be compared. */
export function agreement(queries, results, theirs, peerName) {
  const finished = theirs.costs ? results.filter(({ costs }) => costs) : [];
  for (const { costs } of finished) checkAgreement(queries, costs, theirs.costs, peerName);
  return finished.length === results.length ? "agree" : "not compared";
}

export const timeOf = ({ ms, overMs }) => (overMs ? `over ${figure(overMs)}` : figure(ms));

export const timesFaster = (ours, theirs) => figure(ours.ms > 0 ? theirs.ms / ours.ms : NaN);

/** Times both on the same queries, checks that their answers agree, and gives a row of a table. */
export async function compare(bench, opq, peer, queries, peerOptions) {
  const ours = await timeQueries(bench, opq, queries);
  const theirs = await timeQueries(bench, peer, queries, peerOptions);
  return {
    Peer: peer.name,
    Queries: queries.length,
    "opq, ms": timeOf(ours),
    "Peer, ms": timeOf(theirs),
    "Peer / opq": timesFaster(ours, theirs),
    "opq, MB": figure(ours.megabytes),
    "Peer, MB": figure(theirs.megabytes),
    Answers: agreement(queries, [ours], theirs, peer.name),
  };
}
