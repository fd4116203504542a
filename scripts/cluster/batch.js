// The batch that the trials run, and the single run that they must match.
import { execa } from "execa";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { check } from "./sandbox.js";

export const SHARDS = 3;

const SIDE = 150;
export const QUERIES = 6000;

function randomIntegers(seed) {
  return (limit) => 1 + ((seed = (seed * 48271) % 2147483647) % limit);
}

function gridRows(random) {
  const rows = ["from,to,time"];
  for (let vertex = 1; vertex <= SIDE * SIDE; vertex++) {
    if (vertex % SIDE !== 0) rows.push(`${vertex},${vertex + 1},${random(100)}`);
    if (vertex + SIDE <= SIDE * SIDE) rows.push(`${vertex},${vertex + SIDE},${random(100)}`);
  }
  return rows;
}

/** One row names no vertex, so one shard exits with status 1. */
function queryRows(random) {
  const pairs = Array.from({ length: QUERIES }, () => `${random(SIDE * SIDE)},${random(SIDE * SIDE)}`);
  return ["from,to", ...pairs.with(10, "1,nowhere")];
}

export async function prepareBatch() {
  const random = randomIntegers(1);
  writeFileSync("graph.csv", `${gridRows(random).join("\n")}\n`);
  writeFileSync("queries.csv", `${queryRows(random).join("\n")}\n`);
  await execa`opq-load graph.csv --undirected -o graph.csr`;
  await execa`opq-plan graph.csr -e ${"minimize sum(e.time)"} -o spec.plan`;
  await execa({ reject: false })`opq-run graph.csr spec.plan --queries queries.csv -o single.ndjson`;
  const answers = readFileSync("single.ndjson", "utf8");
  check(answers.match(/"status":"ok"/g)?.length === QUERIES - 1, "the single run did not answer every good query");
  console.log(`A single run answered ${QUERIES} queries, one of them with an error.`);
}

export function compareWithSingleRun() {
  const merged = readFileSync("answers.ndjson");
  check(merged.equals(readFileSync("single.ndjson")), "answers.ndjson differs from single.ndjson");
  console.log(`PASSED: the merged answers are the single run's ${merged.length} bytes.`);
}

/** The id of the sandbox's process that runs a shard, once it has written about a third of its answers. */
export async function midRun(shard) {
  const { stdout } = await execa({ reject: false })`pgrep -f ${`^\\S*node .*opq-run .*--shard ${shard}/`}`;
  try {
    const [, written] = /wchar: (\d+)/.exec(readFileSync(`/proc/${Number(stdout)}/io`, "utf8"));
    return written > statSync("single.ndjson").size / SHARDS / 3 && Number(stdout);
  } catch {
    return false;
  }
}
