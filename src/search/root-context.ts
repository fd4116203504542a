import type { Graph } from "../graph/graph.js";
import type { Plan } from "../plan/plan.js";
import { allot } from "./core/allotment.js";
import type { SolverOptions } from "./core/answers.js";
import { SearchContext } from "./core/context.js";
import { adaptIndex } from "./indexing/adapt-index.js";
import { planForIndex } from "./indexing/plan-for-index.js";
import { withJunctions } from "./rules/with-junctions.js";

/** What a solver starts from: the graph with the automaton for its rules, and the index in the plan's units. */
export function rootContext(given: Graph, givenPlan: Plan, options: SolverOptions): SearchContext {
  const maxBytes = options.maxMemoryBytes ?? allot(given, options.index).searchBytes;
  const suited = planForIndex(givenPlan, options.index);
  const index = options.index && adaptIndex(options.index, given, suited);
  const { graph, plan, dodgeFreeKey } = withJunctions(given, suited, index, options.isBrief);
  return new SearchContext(graph, plan, { ...options, index }, { maxBytes, dodgeFreeKey });
}
