import { allOf, compare, not, or, parameter } from "../../spec/core/build.js";
import type { Program } from "../../spec/core/core.js";
import type { Query } from "../core/answers.js";
import { BestSearch, boundParameter, objectivesOf } from "./lexicographic.js";
import { lasting, type Outcome } from "../core/found.js";
import { type Costs, undominated } from "../core/front.js";
import { ProgramSearch } from "../dispatcher.js";
import type { SearchContext } from "../core/context.js";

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
    parameters: [...program.parameters, ...sides.flatMap(({ parameters }) => parameters)],
    constraint: allOf([program.constraint, ...sides.map(({ test }) => test)]),
  };
}

const isInside = (costs: Costs, box: Box): boolean => costs.every((cost, i) => !(cost >= box[i]));
const isWithin = (box: Box, outer: Box): boolean => box.every((side, i) => Number.isNaN(outer[i]) || side <= outer[i]);

/** Finds one path for each vector of objectives that no other beats, in lexicographic order. Faults are thrown. */
export class ParetoSearch {
  private readonly direct: readonly ProgramSearch[];
  private general?: { readonly inBox: BestSearch; readonly alone: readonly BestSearch[] };

  constructor(
    private readonly context: SearchContext,
    private readonly cases: readonly Program[],
  ) {
    this.direct = cases.map((program) => new ProgramSearch(context, program));
  }

  find(query: Query): Outcome[] {
    const points: Outcome[] = [];
    for (const search of this.direct) {
      const front = search.findFront(query);
      if (!front) return this.findByBoxes(query);
      for (const point of front)
        points.push(this.direct.length > 1 ? { ...point, found: lasting(point.found) } : point);
    }
    return undominated(points);
  }

  /** Works with every engine: the best path in a box is on the front, and what it does not beat is again some boxes. */
  private findByBoxes(query: Query): Outcome[] {
    const { inBox, alone } = (this.general ??= this.generalSearches());
    // If any objective is unbounded the front has no end. These searches then throw.
    for (const search of alone) if (!search.find(query)) return [];
    const points: Outcome[] = [];
    const empty: Box[] = [];
    let boxes: Box[] = [alone.map(() => NaN)];
    while (boxes.length > 0) {
      this.context.limits.check(0);
      const sides = boxes[0].flatMap((side) => (Number.isNaN(side) ? [false, 0] : [true, side]));
      const best = inBox.find({ ...query, parameters: [...query.parameters, ...sides] });
      if (best) {
        const { costs } = best;
        points.push({ costs, found: lasting(best.found) });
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
    return undominated(points);
  }

  private generalSearches(): NonNullable<ParetoSearch["general"]> {
    const { context, cases } = this;
    const only = (i: number): Program[] =>
      cases.map((program) => ({ ...program, objective: objectivesOf(program)[i], laterObjectives: [] }));
    return {
      inBox: new BestSearch(context, cases.map(boxed)),
      alone: objectivesOf(cases[0]).map((_, i) => new BestSearch(context, only(i))),
    };
  }
}
