import { queryTable } from "../compare.js";
import { measure } from "../measure.js";
import { boostQueries } from "../problems.js";
import { figure } from "../report.js";

async function run(bench) {
  const { ms: unit } = await boostQueries(bench);
  const graph = await bench.graph();
  const query = [...bench.tool("opq-run"), graph, await bench.plan(graph, "shortest"), "--no-auto-index"];
  const load = (...kinds) => [...bench.loadCommand(...kinds), "-o", bench.path("loaded.csr")];
  const extras = ["distance", "coordinates"].filter((kind) => bench.files[kind]);
  const pairs = bench.pairs(100);
  const many = bench.pairs(1500);
  const brief = { runs: bench.options.runs * 3 };
  const batches = [pairs, many].flatMap((queries) =>
    [1, 2].map((threads) => [
      `\`opq-run -j ${threads}\`, ${queries.length} shortest paths`,
      [...query, "-j", threads],
      { input: queryTable(queries) },
    ]),
  );

  const jobs = [
    ["`node -e 0`", [process.execPath, "-e", "0"], brief],
    ["`opq-run`, one shortest path", [...query, "--from", pairs[0].from, "--to", pairs[0].to], brief],
    ...batches,
    ["`opq-load`, plain text", load()],
    ...(extras.length > 0 ? [[`\`opq-load\`, with ${extras.join(" and ")}`, load(...extras)]] : []),
  ];
  const results = [];
  for (const [name, command, options] of jobs) results.push({ name, ...(await measure(bench, command, options)) });
  return results.map(({ name, ms, megabytes }, i) => ({
    Command: name,
    ms: figure(ms),
    "Over `node -e 0`, ms": figure(ms - results[0].ms),
    "In Boost queries": figure(ms / unit),
    "Times as fast as `-j 1`": figure(name.includes("-j 2") ? results[i - 1].ms / ms : NaN),
    MB: figure(megabytes),
  }));
}

export const overheads = { name: "overheads", title: "Whole commands: start-up, memory and loading", run };
