import type { PathProblem } from "../../../algebra/recipe.js";
import { OpqError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import { createPlan } from "../../../plan/plan.js";
import { FREE, type Answer } from "../../../search/core/answers.js";
import { createSolver } from "../../../search/solver.js";

const SPECS = {
  reach: "minimize hops(x)",
  shortest: "minimize sum(e.weight)",
  widest: "maximize smallest(e.weight)",
  reliable: "maximize product(e.weight)",
};

/** The graph with no turn table and just the problem's column, under a fixed name, so no user's text enters a spec. */
function plainView(graph: Graph, { column }: PathProblem): Graph {
  const edgeColumns = column ? [{ ...column, schema: { ...column.schema, name: "weight" } }] : [];
  const schema = { ...graph.schema, edgeColumns: edgeColumns.map(({ schema }) => schema), turnColumns: undefined };
  return { ...graph, schema, edgeColumns, turnColumns: undefined, turns: undefined };
}

function costOf(answer: Answer): number {
  if (answer.status === "ok") return answer.cost as number;
  if ("message" in answer) throw new OpqError(answer.message);
  return answer.status === "none" ? NaN : -Infinity;
}

/** The best cost from a source to each vertex: NaN for no path, and minus infinity where it is unbounded. */
export function problemSearch(
  graph: Graph,
  problem: PathProblem,
  maxMemoryBytes: number,
): (source: number) => Float64Array {
  const view = plainView(graph, problem);
  const plan = createPlan(view.schema, { file: `(${problem.name})`, text: SPECS[problem.name] });
  const solver = createSolver(view, plan, { costOnly: true, maxMemoryBytes });
  const targets = new Int32Array(graph.schema.vertexCount).map((_, vertex) => vertex);
  return (from) => {
    const many = solver.solveFrom({ from, to: FREE, parameters: [] }, targets);
    return many.costs.map((cost, i) => (Number.isFinite(cost) ? cost : costOf(many.answers(i)[0])));
  };
}

/** Below this, products of doubles lose digits. */
const TINY = 1e-290;

/** Passes every arc of a best path, and for reals also those that only rounding might set apart from them. */
export function mayBeTight(
  graph: Graph,
  problem: PathProblem,
  costs: Float64Array,
): (tail: number, arc: number) => boolean {
  const { head } = graph;
  const { values, schema } = problem.column!;
  const error = 4 * costs.length * Number.EPSILON;
  if (problem.name === "reliable") {
    return (tail, arc) => costs[head[arc]] < TINY || costs[tail] * values[arc] >= costs[head[arc]] * (1 - error);
  }
  const largest = costs.reduce((most, cost) => (Math.abs(cost) > most ? Math.abs(cost) : most), 0);
  const slack = schema.type === "int" ? 0 : error * largest;
  return (tail, arc) => costs[head[arc]] > -Infinity && costs[tail] + values[arc] <= costs[head[arc]] + slack;
}

/** The best cost of a cycle through the source, given its costs. */
export function bestCycle(
  { firstIn, tail, inArc }: Graph,
  problem: PathProblem,
  costs: Float64Array,
  source: number,
): number {
  const { name, column } = problem;
  let best = NaN;
  for (let i = firstIn[source]; i < firstIn[source + 1]; i++) {
    const [before, weight] = [costs[tail[i]], column?.values[inArc[i]] ?? 1];
    const cost = name === "widest" ? Math.min(before, weight) : name === "reliable" ? before * weight : before + weight;
    if (Number.isNaN(best) || (name === "shortest" ? cost < best : cost > best)) best = cost;
  }
  return best;
}
