import { objectivesOf } from "../../plan/derivation/problem.js";
import type { GoalStep } from "../../plan/strategy/strategy.js";
import { allOf, compare, not, or, parameter } from "../../spec/core/build.js";
import type { Program } from "../../spec/core/core.js";
import type { SearchContext } from "../core/context.js";
import {
  type Engine,
  type Fallbacks,
  settled,
  type SolverFor,
  type SubproblemSolver,
  type SearchTask,
} from "../core/engine.js";
import { costsOf, type Found, lasting } from "../core/found.js";
import type { Costs } from "../core/front.js";
import { STEPS_OF_SHORT_SEARCH } from "../core/limits.js";
import { boundParameter } from "./lexicographic.js";

/** The vectors that are below this in every objective; NaN where there is no bound. */
type Box = Costs;

/** The program whose paths must lie within a box, given as a flag and a bound for each objective. */
function boxed(program: Program): Program {
  const sides = objectivesOf(program).map((objective, i) => {
    const [isBounded, bound] = [`@isBounded${i}`, boundParameter(`@below${i}`)];
    const test = or(not(parameter(isBounded, "bool")), compare("less", objective, bound.value));
    return { parameters: [{ name: isBounded, type: "bool" } as const, bound.declared], test };
  });
  return {
    ...program,
    isFront: false,
    parameters: [...program.parameters, ...sides.flatMap(({ parameters }) => parameters)],
    constraint: allOf([program.constraint, ...sides.map(({ test }) => test)]),
  };
}

const isInside = (costs: Costs, box: Box): boolean => costs.every((cost, i) => !(cost >= box[i]));
const isWithin = (box: Box, outer: Box): boolean => box.every((side, i) => Number.isNaN(outer[i]) || side <= outer[i]);

/** Works with every engine: the best path in a box is on the front, and what it does not beat is again some boxes. */
export class ParetoBoxes implements Engine {
  private readonly inBox: SubproblemSolver;
  /** For each later objective, its best with no regard to the others. */
  private readonly alone: readonly SubproblemSolver[];

  constructor(
    private readonly context: SearchContext,
    { cases }: GoalStep,
    private readonly first: Fallbacks,
    solverFor: SolverFor,
  ) {
    const only = (i: number): Program[] =>
      cases.map((program) => ({
        ...program,
        objective: program.laterObjectives[i],
        laterObjectives: [],
        isFront: false,
      }));
    this.inBox = solverFor(cases.map(boxed));
    this.alone = cases[0].laterObjectives.map((_, i) => solverFor(only(i)));
  }

  findFront(task: SearchTask): Found[] {
    const { first, inBox, alone } = this;
    // If any objective is unbounded the front has no end. These searches then throw.
    if (!settled(first.findBest(task)) || !alone.every((solve) => solve(task, []))) return [];
    const points: Found[] = [];
    const empty: Box[] = [];
    let boxes: Box[] = [[NaN, ...alone.map(() => NaN)]];
    while (boxes.length > 0) {
      this.context.limits.check(0, STEPS_OF_SHORT_SEARCH);
      const best = inBox(
        task,
        boxes[0].flatMap((side) => (Number.isNaN(side) ? [false, 0] : [true, side])),
      );
      if (best) {
        const costs = costsOf(best);
        points.push(lasting(best));
        // Nothing in this box is better in the first objective.
        empty.push(boxes[0].with(0, costs[0]));
        boxes = boxes.flatMap((box) => (isInside(costs, box) ? costs.map((cost, i) => box.with(i, cost)) : [box]));
      } else empty.push(boxes[0]);
      boxes = boxes.filter(
        (box, i, all) =>
          !empty.some((outer) => isWithin(box, outer)) &&
          !all.some((outer, j) => j !== i && isWithin(box, outer) && (j < i || !isWithin(outer, box))),
      );
    }
    return points;
  }
}
