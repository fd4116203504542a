// The rungs that an index gets for the ladders of its plan.
import { JohnsonPotentials } from "../../digraph/johnson.js";
import { sharedCopy } from "../../graph/arrays.js";
import type { Graph } from "../../graph/graph.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { SignedLadder } from "../../plan/derivation/ladders.js";
import type { AStarStep, ParetoStep } from "../../plan/strategy/strategy.js";
import { FREE } from "../core/answers.js";
import { buildProductGraph, type ProductGraph } from "../product/product-graph.js";
import { rungName, tableName } from "../product/rungs.js";
import { clockRungs } from "./clock-rungs.js";
import type { IndexMetric } from "./index-metric.js";
import { multipliersFor } from "./multiplier-choice.js";
import { parameterRungs } from "./parameter-rungs.js";

const MOST_RUNGS = 7;

export interface LadderMetrics {
  readonly metrics: IndexMetric[];
  readonly tables: Record<string, Float64Array>;
}

/** A limit that can fall is blended in after Johnson's reweighting, so the index keeps the potentials too. */
function signedRungs(
  graph: Graph,
  derivation: Derivation,
  ladder: SignedLadder,
  table: string,
  count: number,
): LadderMetrics | undefined {
  const product = buildProductGraph(graph, derivation, ladder, Infinity);
  if (!product) return undefined;
  const {
    digraph,
    weights: [cost, signed],
  } = product;
  const johnson = new JohnsonPotentials(digraph, signed, ladder.weights[1].type === "int");
  if (johnson.meetsNegativeCycle(FREE, FREE) || !johnson.isSharpAt(FREE)) return undefined;
  const { values } = johnson;
  if (!values.every((potential) => potential > -Number.MAX_SAFE_INTEGER / 2)) return undefined;
  const usage = new Float64Array(signed.length);
  for (let tail = 0; tail < digraph.nodeCount; tail++)
    for (let arc = digraph.firstOut[tail]; arc < digraph.firstOut[tail + 1]; arc++)
      usage[arc] = Math.max(0, signed[arc] + values[tail] - values[digraph.head[arc]]);
  const metrics = multipliersFor(digraph, cost, usage)
    .slice(0, count)
    .map((multiplier) => ({
      name: rungName(ladder.key, multiplier, table),
      weights: () => usage.map((amount, arc) => cost[arc] + multiplier * amount),
    }));
  return { metrics, tables: { [table]: sharedCopy(values) } };
}

export function ladderMetrics(
  graph: Graph,
  step: AStarStep | ParetoStep,
  { digraph, weights }: ProductGraph,
  mostRungs = MOST_RUNGS,
): LadderMetrics {
  const { derivation, relaxation, ladders } = step;
  const count = Math.floor(mostRungs / ladders.length);
  const each = ladders.map((ladder, i): Partial<LadderMetrics> | undefined => {
    if (ladder.kind === "signed") return signedRungs(graph, derivation, ladder, tableName(i), count);
    if (ladder.kind === "parameter") return { metrics: parameterRungs(graph, derivation, ladder, digraph, count) };
    const least = weights[relaxation.weights.indexOf(ladder.weights[0])];
    const names = Array.from({ length: count }, (_, rung) => tableName(i, rung));
    const rungs = clockRungs(graph, derivation, ladder, { digraph, least }, names);
    return {
      metrics: rungs.map(([metric]) => metric),
      tables: Object.fromEntries(rungs.map(([, table], rung) => [names[rung], table])),
    };
  });
  return {
    metrics: each.flatMap((part) => part?.metrics ?? []),
    tables: Object.fromEntries(each.flatMap((part) => Object.entries(part?.tables ?? {}))),
  };
}
