import type { Graph } from "../graph/graph.js";
import type { Derivation } from "../plan/derivation/derive.js";
import { objectivesOf } from "../plan/derivation/problem.js";
import type { Expr } from "../spec/core/core.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "./core/engine.js";
import { costsOf, type Found, type FoundMany, mapFound } from "./core/found.js";
import { Overflow, QueryFault } from "./core/limits.js";
import { pinner } from "./product/pins.js";

/** Lets no rounded cost get out. */
function checkExact(cost: number, { type }: Expr, mayBeInfinite: boolean): void {
  if (!(Math.abs(cost) > Number.MAX_SAFE_INTEGER) || (Number.isFinite(cost) ? type === "real" : mayBeInfinite)) return;
  throw type === "int" ? new Overflow("the cost") : new QueryFault("error", "the cost is too large for a real");
}

/** Stands around an engine for a derivation: it gives the engine the ends that the spec pins, and checks its costs. */
export class Pinned implements Required<Engine> {
  private readonly pin: ReturnType<typeof pinner>;

  constructor(
    graph: Graph,
    private readonly derivation: Derivation,
    private readonly engine: Required<Engine>,
  ) {
    this.pin = pinner(graph, derivation);
  }

  findBest(asked: SearchTask): Found | undefined | Declined {
    const task = this.pin(asked);
    const found = task && this.engine.findBest(task);
    return found && found !== DECLINED ? this.checked(found, asked) : found;
  }

  findMany(asked: SearchTask, targets: Int32Array): FoundMany | Declined {
    const task = this.pin(asked);
    const many = task ? this.engine.findMany(task, targets) : DECLINED;
    if (many === DECLINED) return many;
    const { program, mayBeInfinite } = this.derivation;
    const { costs } = many;
    for (let i = 0; i < costs.length; i++)
      if (Math.abs(costs[i]) > Number.MAX_SAFE_INTEGER) checkExact(costs[i], program.objective, mayBeInfinite);
    return many;
  }

  findFront(asked: SearchTask): Found[] | Declined {
    const task = this.pin(asked);
    const front = task ? this.engine.findFront(task) : [];
    if (front === DECLINED) return front;
    const objectives = objectivesOf(this.derivation.program);
    for (const found of front) costsOf(found).forEach((cost, i) => checkExact(cost, objectives[i], true));
    return front;
  }

  findRanked(asked: SearchTask, most: number): Iterable<Found> | Declined {
    const task = this.pin(asked);
    const paths = task ? this.engine.findRanked(task, most) : [];
    return paths === DECLINED ? paths : mapFound(paths, (found) => this.checked(found, asked));
  }

  private checked(found: Found, { maxCost }: SearchTask): Found {
    const { program, mayBeInfinite } = this.derivation;
    if (!(found.cost > maxCost)) checkExact(found.cost, program.objective, mayBeInfinite);
    return found;
  }
}
