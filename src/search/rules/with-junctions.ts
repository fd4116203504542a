// Gives a graph the automaton for the rules that a plan leaves to it.
import type { Weights } from "../../digraph/digraph.js";
import type { Graph } from "../../graph/graph.js";
import type { Junctions } from "../../graph/junctions.js";
import { JunctionAutomaton } from "../../graph/rules/automaton.js";
import { storedJunctions } from "../../graph/rules/stored-junctions.js";
import type { Index } from "../../hierarchy/index-file.js";
import { combinationOf } from "../../plan/derivation/combined-weight.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import { layOut } from "../../plan/derivation/layout.js";
import { logarithmsOf } from "../../plan/derivation/logarithms.js";
import { productModelOf } from "../../plan/derivation/product-model.js";
import { relax } from "../../plan/derivation/relax.js";
import { ruleForms } from "../../plan/derivation/rule-forms.js";
import { type Plan, usualProblem } from "../../plan/plan.js";
import { buildProductGraph } from "../product/product-graph.js";
import { findDodges } from "./u-turn-dodges.js";

export interface Ruled {
  readonly graph: Graph;
  readonly plan: Plan;
  /** The key of the product graph in which no U-turn that the automaton allows can lower a distance, if there is one. */
  readonly dodgeFreeKey?: string;
}

/** The least that each arc adds to the objective; undefined if that is not a sum. */
function leastWeights(graph: Graph, derivation: Derivation): Weights | undefined {
  const { model, ranges, relaxation } = derivation;
  if (!relaxation?.boundsObjective) return undefined;
  const product = productModelOf({ ...model, ...relaxation.product }, layOut([], [], ranges), ranges);
  const weight = relax(relaxation.weights[0], "lo", product.knows, ranges);
  return buildProductGraph(graph, derivation, { product, weights: [weight] }, Infinity)?.weights[0];
}

function withDodges(graph: Graph, plan: Plan, bare: JunctionAutomaton): [JunctionAutomaton, key?: string] {
  const problem = usualProblem({ ...plan, options: {} });
  const first = { ...problem.cases[0], mode: undefined, grammar: undefined };
  const searched = combinationOf(first, problem)?.combined ?? logarithmsOf(first, problem)?.summed ?? first;
  const derivation = problem.derive(ruleForms(searched, problem, false).relaxed);
  if (!derivation.layout.junction) return [bare];
  const weights = leastWeights(graph, derivation);
  const { arcs, isComplete } = findDodges(graph, bare, weights ?? new Int32Array(graph.schema.arcCount).fill(1));
  const { relaxation } = derivation;
  const isExact = isComplete && weights && relaxation?.product.layout.states === 1;
  return [
    arcs.length > 0 ? new JunctionAutomaton(graph, bare.rules, arcs, bare) : bare,
    isExact ? relaxation.key : undefined,
  ];
}

function automatonFor(graph: Graph, plan: Plan, index?: Index, isBrief?: boolean): [Junctions, key?: string] | [] {
  const rules = plan.cases[0].rules?.junctions;
  if (!rules) return [];
  const stored = index?.aids && storedJunctions(graph, rules, index.aids);
  if (stored) return [stored, rules.uTurns && index.dodges?.isComplete ? index.key : undefined];
  if (!rules.uTurns || (isBrief && !index?.dodges)) return [new JunctionAutomaton(graph, rules)];
  if (!index?.dodges) return withDodges(graph, plan, new JunctionAutomaton(graph, rules));
  return [new JunctionAutomaton(graph, rules, index.dodges.arcs), index.dodges.isComplete ? index.key : undefined];
}

/** An index numbers its nodes by the automaton that it was built with, so it says which arcs that one remembers. */
export function withJunctions(graph: Graph, plan: Plan, index?: Index, isBrief?: boolean): Ruled {
  const [junctions, dodgeFreeKey] = automatonFor(graph, plan, index, isBrief);
  if (!junctions) return { graph, plan };
  const schema = { ...plan.schema, junctionStateCount: junctions.vertexOf.length };
  return { graph: { ...graph, schema, junctions }, plan: { ...plan, schema }, dodgeFreeKey };
}
