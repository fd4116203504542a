// A contestant is `{name, command, costs(output)}`: a program that reads a table of queries and prints their costs.
import { BenchError, measure } from "./measure.js";
import { figure } from "./report.js";

const lines = (output) => (output === "" ? [] : output.split("\n"));

export const nativeContestant = (name, command) => ({ name, command, costs: lines });

export function opqContestant(bench, graph, plan) {
  const command = [...bench.tool("opq-run"), graph, plan, "-j", 1, "--cost-only", "--format", "tsv"];
  const costOf = ([, , status, cost]) => (status === "ok" ? cost : status);
  return {
    name: "opq",
    command,
    costs: (output) =>
      lines(output)
        .slice(1)
        .map((line) => costOf(line.split("\t"))),
  };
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

/** Times both on the same queries, checks that their answers agree, and gives a row of a table. */
export async function compare(bench, opq, peer, queries, peerOptions) {
  const ours = await timeQueries(bench, opq, queries);
  const theirs = await timeQueries(bench, peer, queries, peerOptions);
  if (ours.costs && theirs.costs) checkAgreement(queries, ours.costs, theirs.costs, peer.name);
  const time = ({ ms, overMs }) => (overMs ? `over ${figure(overMs)}` : figure(ms));
  return {
    Peer: peer.name,
    Queries: queries.length,
    "opq, ms": time(ours),
    "Peer, ms": time(theirs),
    "Peer / opq": figure(ours.ms > 0 ? theirs.ms / ours.ms : NaN),
    "opq, MB": figure(ours.megabytes),
    "Peer, MB": figure(theirs.megabytes),
    Answers: ours.costs && theirs.costs ? "agree" : "not compared",
  };
}
