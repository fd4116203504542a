import { widened } from "../../digraph/tolerances.js";
import { objectivesOf } from "../../plan/derivation/problem.js";
import type { GoalStep } from "../../plan/strategy/strategy.js";
import { allOf, compare, parameter } from "../../spec/core/build.js";
import type { Expr, Program } from "../../spec/core/core.js";
import type { Parameter } from "../../spec/core/parameters.js";
import type { SearchContext } from "../core/context.js";
import { type Engine, type Fallbacks, settled, type SolverFor } from "../core/engine.js";
import { lasting, walkOf } from "../core/found.js";
import { tiesOf } from "../core/front.js";
import { SpecReplay } from "../product/spec-replay.js";

/** A parameter for a bound on an objective. It is real, so that it can be infinite. */
export function boundParameter(name: string): { declared: Parameter; value: Expr } {
  return { declared: { name, type: "real" }, value: parameter(name, "real") };
}

/** The program for one objective, among the paths that are best in all before it. */
function stageOf(program: Program, stage: number): Program {
  const objectives = objectivesOf(program);
  const bounds = objectives.slice(0, stage).map((_, i) => boundParameter(`@best${i}`));
  return {
    ...program,
    objective: objectives[stage],
    laterObjectives: [],
    isFront: false,
    parameters: [...program.parameters, ...bounds.map(({ declared }) => declared)],
    constraint: allOf([program.constraint, ...bounds.map(({ value }, i) => compare("atMost", objectives[i], value))]),
  };
}

/**
 * Takes the objectives in order. Each gets a search of its own, because one search on pairs is wrong where the first
 * objective forgets differences, as the widest path does.
 */
export function lexicographic(
  context: SearchContext,
  { cases }: GoalStep,
  first: Fallbacks,
  solverFor: SolverFor,
): Engine {
  const { graph, progress } = context;
  const stages = cases[0].laterObjectives.map((_, i) => solverFor(cases.map((program) => stageOf(program, i + 1))));
  const ties = tiesOf(cases[0]);
  let replay: SpecReplay | undefined;
  return {
    findBest(task) {
      let found = settled(first.findBest(task));
      const costs: number[] = [];
      if (found) progress.raise(found.cost);
      for (const solve of stages) {
        if (!found) return undefined;
        costs.push(found.cost);
        const sofar = progress.isWatched && walkOf(found);
        if (sofar) progress.offer(sofar);
        found = solve(
          task,
          costs.map((cost, i) => widened(cost, ties[i])),
        );
      }
      if (!found) return undefined;
      // The last path may only tie with the earlier ones in a double, and its costs must be its own.
      const walk = costs.some((_, i) => ties[i] > 0) && walkOf((found = lasting(found)));
      const own = walk && (replay ??= new SpecReplay(graph, cases)).costsOf(task.query, walk);
      const [cost, ...later] = own ? own.with(-1, found.cost) : [...costs, found.cost];
      return { ...found, cost, later };
    },
  };
}
