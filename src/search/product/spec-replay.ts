import type { Graph } from "../../graph/graph.js";
import { deriveLiterally } from "../../plan/derivation/derive.js";
import { objectivesOf } from "../../plan/derivation/problem.js";
import type { Program } from "../../spec/core/core.js";
import { TRUE } from "../../spec/core/op-leaves.js";
import type { Query } from "../core/answers.js";
import type { Walk } from "../core/found.js";
import { Replay } from "./replay.js";

/** Evaluates the spec itself along a path, rather than what the planner has made of it. */
export class SpecReplay {
  /** By case, for the first objective. */
  private readonly constrained: Replay[] = [];
  /** By objective. The cases differ only in their constraints. */
  private readonly unconstrained: Replay[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly cases: readonly Program[],
  ) {}

  /** The objectives from the given one on, whether or not the path is feasible. */
  costsOf(query: Query, walk: Walk, first = 0): number[] {
    const [program] = this.cases;
    return objectivesOf(program)
      .map(
        (objective, i) =>
          i >= first &&
          (this.unconstrained[i] ??= this.replayOf({ ...program, objective, constraint: TRUE, grammar: undefined })),
      )
      .flatMap((replay) => (replay ? replay.bind(query).objectiveOf(walk) : []));
  }

  /** The first objective; NaN if the path breaks the constraint of that case. Its word is added to `symbols`. */
  firstCostIn(position: number, query: Query, walk: Walk, symbols?: number[]): number {
    return (this.constrained[position] ??= this.replayOf(this.cases[position])).bind(query).objectiveOf(walk, symbols);
  }

  private replayOf(program: Program): Replay {
    return new Replay(this.graph, deriveLiterally({ ...program, isFront: false }, this.graph.schema));
  }
}
