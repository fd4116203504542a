import { readFileSync } from "node:fs";
import { agreement, tsvCosts } from "../compare.js";
import { measure } from "../measure.js";
import { boostQueries, indexOf, planned, SHORTEST } from "../problems.js";
import { figure } from "../report.js";

const SIDE = 1000;

function npyCosts(bytes) {
  const cells = new Float64Array(new Uint8Array(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer);
  return Array.from(cells, (cost) => (cost === Infinity ? "none" : String(cost)));
}

const COSTS = { npy: npyCosts, tsv: (bytes) => tsvCosts(String(bytes).trimEnd()) };

async function run(bench) {
  const boost = await boostQueries(bench);
  const pairs = bench.pairs(SIDE);
  const side = (end) => bench.write(end, pairs.map((pair) => `${pair[end]}\n`).join(""));
  const { file } = await indexOf(bench, SHORTEST);
  const flags = ["--index", file, "--all-pairs", "--sources", side("from"), "--targets", side("to"), "-j", 1];
  const command = [...bench.tool("opq-run"), ...(await planned(bench, SHORTEST)), "--no-auto-index", ...flags];
  const rows = [];
  for (const [format, costsOf] of Object.entries(COSTS)) {
    const { ms, megabytes, outputFile } = (await measure(bench, [...command, "--format", format])) ?? {};
    // Boost's queries are the first pairs on the diagonal.
    const costs = outputFile && costsOf(readFileSync(outputFile)).filter((_, i) => i % (pairs.length + 1) === 0);
    rows.push({
      Matrix: `${pairs.length} x ${pairs.length}`,
      Format: format,
      ms: figure(ms),
      "In Boost queries": figure(ms / boost.ms),
      MB: figure(megabytes),
      Answers: agreement(bench.pairs(SHORTEST.count), [{ costs }], boost, "Boost.Graph"),
    });
  }
  return rows;
}

export const matrix = { name: "matrix", title: "An indexed matrix, as a whole command", run };
