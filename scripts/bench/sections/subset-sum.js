import { compare, nativeContestant, opqContestant } from "../compare.js";

const COUNT = 1024;
const GOAL = 8192;

async function run(bench) {
  const random = bench.random();
  const numbers = Array.from({ length: COUNT }, () => random(255));
  const edges = numbers.map((number, i) => `${i},${i + 1},${number}\n${i},${i + 1},0\n`);
  const table = bench.write("chain.csv", `from,to,weight\n${edges.join("")}`);
  const graph = await bench.make("chain.csr", [...bench.tool("opq-load"), table]);
  const opq = opqContestant(bench, graph, await bench.plan(graph, "subset-sum"));
  const command = [await bench.native("subset-sum"), bench.write("numbers", numbers.join("\n"))];
  const peer = nativeContestant("C++ dynamic program", command);

  // The first query pays for fresh memory and, in opq, for the compiler's warm-up.
  const rows = [];
  for (const count of new Set([1, bench.scaled(20)])) {
    rows.push(await compare(bench, opq, peer, Array(count).fill({ goal: GOAL })));
  }
  return rows;
}

export const subsetSum = { name: "subset-sum", title: `Subset sum: ${COUNT} numbers, goal ${GOAL}`, run };
