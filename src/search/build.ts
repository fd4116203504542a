// Turns a strategy into engines. It decides nothing.
import {
  engineName,
  keepsBounds,
  outrunsReplay,
  readsIndex,
  type Step,
  strategiesIn,
  type Strategy,
} from "../plan/strategy/strategy.js";
import type { SearchContext } from "./core/context.js";
import { type Declined, DECLINED, type Engine, type Fallbacks, type SolverFor } from "./core/engine.js";
import { ConstrainedAStar } from "./engines/astar/constrained-astar.js";
import { Bottleneck } from "./engines/bottleneck.js";
import { Earley } from "./engines/earley/earley.js";
import { branchAndBound } from "./engines/elementary/branch-and-bound.js";
import { DecrementalRelaxation } from "./engines/elementary/dssr.js";
import { treeDecomposition } from "./engines/elementary/treewidth.js";
import { ViaStop } from "./engines/elementary/via-stop.js";
import { cycleCutting, WalkRelaxation } from "./engines/elementary/walk-relaxation.js";
import { Ranking } from "./engines/eppstein-yen/ranking.js";
import { Johnson } from "./engines/johnson.js";
import { KernelEngine } from "./engines/kernel/kernel.js";
import { LocalSearch } from "./engines/local-search/local-search.js";
import { LogarithmSearch } from "./engines/logarithms.js";
import { ManyToMany } from "./engines/many-to-many.js";
import { ParetoSearch } from "./engines/pareto-hierarchy/pareto-search.js";
import { PointToPoint } from "./engines/point-to-point.js";
import { UnfoldedWaypoints } from "./engines/waypoints/unfolded-waypoints.js";
import { Waypoints } from "./engines/waypoints/waypoints.js";
import { combinedWeight } from "./goals/combined-weight.js";
import { lexicographic } from "./goals/lexicographic.js";
import { LimitedOverlap } from "./goals/limited-overlap.js";
import { ParetoBoxes } from "./goals/pareto.js";
import { trieExclusion } from "./goals/trie-exclusion.js";
import { union } from "./goals/union.js";
import { Pinned } from "./pinned.js";
import { RuleRelaxation } from "./rules/rule-relaxation.js";

function engineOf(step: Step, context: SearchContext, solverFor: SolverFor): Engine {
  const build = (strategy: Strategy): Fallbacks => buildStrategy(strategy, context, solverFor);
  switch (step.engine) {
    case "dijkstra":
    case "label-setting":
    case "topological-order":
    case "label-correcting":
      return new KernelEngine(context, step);
    case "bidirectional-dijkstra":
    case "contraction-hierarchy":
      return new PointToPoint(context, step);
    case "bidirectional-bottleneck":
    case "bottleneck-hierarchy":
      return new Bottleneck(context, step);
    case "waypoints":
      return new Waypoints(context, step);
    case "unfolded-waypoints":
      return new UnfoldedWaypoints(context, step);
    case "constrained-astar":
      return new ConstrainedAStar(context, step);
    case "pareto-hierarchy":
      return new ParetoSearch(context, step);
    case "many-to-many-buckets":
    case "rphast":
    case "one-to-many-dijkstra":
      return new ManyToMany(context, step, step.engine);
    case "eppstein-sidetracks":
    case "yen":
      return new Ranking(context, step);
    case "johnson":
      return new Johnson(context, step, build(step.reweighted));
    case "logarithms":
      return new LogarithmSearch(context.graph, step, build(step.summed));
    case "earley-knuth":
      return new Earley(context, step);
    case "walk-relaxation": {
      const [walks, ifRepeats, ifUnbounded, ifFault, forEachPair] = strategiesIn(step).map(build);
      return new WalkRelaxation(context, step, { walks, ifRepeats, ifUnbounded, ifFault, forEachPair });
    }
    case "rule-relaxation":
      return new RuleRelaxation(context, step, build(step.relaxed), build(step.exact));
    case "cycle-cutting":
      return cycleCutting(context, step.derivation);
    case "suurballe":
      return new ViaStop(context, step);
    case "tree-decomposition":
      return treeDecomposition(context, step.derivation);
    case "decremental-relaxation":
      return new DecrementalRelaxation(context, step, solverFor);
    case "branch-and-bound":
      return branchAndBound(context, step);
    case "local-search":
      return new LocalSearch(context, step, build(step.exact));
    case "union":
      return union(step.cases.map(build));
    case "combined-weight":
      return combinedWeight(step, build(step.combined));
    case "lexicographic":
      return lexicographic(context, step, build(step.first), solverFor);
    case "pareto-boxes":
      return new ParetoBoxes(context, step, build(step.first), solverFor);
    case "limited-overlap":
      return new LimitedOverlap(context, step, build(step.first), solverFor);
    case "trie-exclusion":
      return trieExclusion(context, step, build(step.first), solverFor);
  }
}

/** Tries the steps in order, and notes which answers. An engine is made when its turn first comes. */
export function buildStrategy(strategy: Strategy, context: SearchContext, solverFor: SolverFor): Fallbacks {
  const engines: Required<Engine>[] = [];
  const create = (step: Step): Required<Engine> => {
    // A strategy has only steps that serve its shape of query.
    const engine = engineOf(step, context, solverFor) as Required<Engine>;
    return "derivation" in step ? new Pinned(context.graph, step.derivation, engine) : engine;
  };
  const isSearch = strategy.map((step) => strategiesIn(step).length === 0);
  const isAside = strategy.map((step) => !keepsBounds(step));
  const first = <Result>(ask: (engine: Required<Engine>) => Result | Declined): Result | Declined => {
    for (let i = 0; i < strategy.length; i++) {
      const [step, before] = [strategy[i], context.engine];
      let isDeclined = false;
      context.engine = "";
      try {
        const engine = (engines[i] ??= create(step));
        const result = isAside[i] ? context.progress.aside(() => ask(engine)) : ask(engine);
        if (!(isDeclined = result === DECLINED)) return result;
      } finally {
        context.engine = isDeclined ? before : engineName(step, context.engine);
        if (!isDeclined && isSearch[i]) {
          context.stats.searches++;
          context.outranReplay = outrunsReplay(step);
        }
        if (!isDeclined && readsIndex(step)) context.hasReadIndex = true;
      }
    }
    return DECLINED;
  };
  return {
    findBest: (task) => first((engine) => engine.findBest(task)),
    findMany: (task, targets) => first((engine) => engine.findMany(task, targets)),
    findFront: (task) => first((engine) => engine.findFront(task)),
    findRanked: (task, most) => first((engine) => engine.findRanked(task, most)),
  };
}
