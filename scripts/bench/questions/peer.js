// Runs native/questions.cpp, which draws the queries and times its own searches.
import { BenchError, measure } from "../measure.js";

/** The peer also reads the tables, draws parameters and meets queries that it gives up on. */
const PATIENCE_FACTOR = 10;
/** As the peer weighs a first objective against a second. */
const FIRST_OBJECTIVE = 1e9;

/** The `queries`, their `costs`, the mean `ms` of the fastest run, and how many queries were `leftOut` as too hard. */
export async function askPeer(bench, city, name, count) {
  const { seed, runs, patience } = bench.options;
  const command = [await bench.native("questions"), city.prefix, name, count, Math.ceil(seed)];
  const results = [];
  while (results.length < runs) {
    const run = await measure(bench, command, { runs: 1, patience: patience * PATIENCE_FACTOR });
    if (!run) throw new BenchError(`the peer for ${name} ran out of time; raise --patience`);
    const drawn = run.output.split("\n").flatMap((line) => (line ? JSON.parse(line) : []));
    const answered = drawn.filter((line) => "cost" in line);
    if (answered.length === 0) throw new BenchError(`the peer for ${name} found no query that it could answer`);
    results.push({
      queries: answered.map(({ query }) => query),
      costs: answered.map(({ cost }) => cost),
      ms: answered.reduce((sum, { ms }) => sum + ms, 0) / answered.length,
      leftOut: drawn.length - answered.length,
    });
  }
  return results.sort((a, b) => a.ms - b.ms)[0];
}

/** Whether a cost as opq prints it is the peer's. The peer adds decimals as doubles, but whole numbers must be equal. */
export function isSameCost(printed = "", expected) {
  if (expected === "none" || printed === "") return printed === expected;
  const cost = printed.split(",").reduce((sum, part) => sum * FIRST_OBJECTIVE + Number(part), 0);
  return Math.abs(cost - expected) <= Math.min(1e-9 * Math.abs(expected), 1e-3);
}
