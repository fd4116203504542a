import { appendFileSync } from "node:fs";
import { compare, opqContestant } from "../compare.js";
import { roadsProgram } from "../problems.js";

const EDGES_PER_VERTEX = 6;
const HEAVIEST = 8192;
const QUERIES = 40;

function writeGraph(bench, vertices, random) {
  const file = bench.write("random.gr", `p sp ${vertices} ${vertices * EDGES_PER_VERTEX}\n`);
  const edge = () => `a ${random(vertices)} ${random(vertices)} ${random(HEAVIEST)}\n`;
  for (let i = 0; i < EDGES_PER_VERTEX; i++) appendFileSync(file, Array.from({ length: vertices }, edge).join(""));
  return file;
}

async function run(bench) {
  const [vertices, random] = [Math.ceil(bench.options.randomVertices), bench.random()];
  const file = writeGraph(bench, vertices, random);
  const query = () => ({ from: random(vertices), to: random(vertices) });
  const queries = Array.from({ length: bench.scaled(QUERIES) }, query);
  const graph = await bench.make("random.csr", [...bench.tool("opq-load"), file]);
  const opq = opqContestant(bench, graph, await bench.plan(graph, "shortest"));
  const boost = await roadsProgram(bench, "boost", "shortest", [file]);
  return [{ Vertices: vertices, Edges: vertices * EDGES_PER_VERTEX, ...(await compare(bench, opq, boost, queries)) }];
}

export const randomGraph = { name: "random", title: "Shortest paths on a random graph, with no index", run };
