import { graphFromRecords } from "../../src/graph/records.js";
import { createPlan, rowOfRequest, runBatch } from "../../src/index.js";

export const ODD = `</script><!-- script --><img src=x>"'&amp;$&\\N\x01\n\uffff\\`;
export const ODD_SHOWN = `</script><!-- script --><img src=x>"'&amp;$&\\N\\x01\\x0a\\xffff\\`;

export const EDGES = [
  { from: "a", to: "b", time: 1, toll: 2, line: "red" },
  { from: "b", to: "c", time: 2, toll: 2, line: "red" },
  { from: "c", to: ODD, time: 3, toll: 0, line: ODD },
  { from: "a", to: "c", time: 9, toll: 0, line: "slow" },
  { from: "b", to: "aside", time: 1, toll: 0, line: "spur" },
];
export const VERTICES = [
  { id: "a", lon: 0, lat: 1e-7 },
  { id: "b", lon: 0.01, lat: 0.01 },
  { id: "c", lon: 0.02, lat: 0 },
  { id: ODD, lon: 0.03, lat: 0.005 },
  { id: "aside", lon: 0.015, lat: 0.012 },
];
export const placed = graphFromRecords({ edges: EDGES, vertices: VERTICES });
export const unplaced = graphFromRecords({ edges: EDGES });

export const FRONT = "minimize pareto(sum(e.time), sum(e.toll))";
/** One with a path, one with none, and one with an unknown vertex. */
export const QUERIES = [
  { from: "a", to: ODD },
  { from: "c", to: "a" },
  { from: "a", to: "nowhere" },
];

export async function print(graph, format, { spec = "minimize sum(e.time)", queries = QUERIES, ...style } = {}) {
  const plan = createPlan(graph.schema, { text: spec, file: "spec" });
  const chunks = [];
  const output = { write: async (chunk) => void chunks.push(Buffer.from(chunk)) };
  const rows = [queries.map((query) => rowOfRequest(query, []))];
  await runBatch(graph, plan, { rows }, output, { style: { print: "paths", format, ...style }, threads: 1 });
  return Buffer.concat(chunks).toString();
}
