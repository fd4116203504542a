import type { Graph } from "../../graph/graph.js";
import type { Logarithms } from "../../plan/derivation/logarithms.js";
import type { LogarithmStep } from "../../plan/strategy/strategy.js";
import {
  type Declined,
  DECLINED,
  type Engine,
  type Fallbacks,
  type SearchTask,
  withoutMaxCost,
} from "../core/engine.js";
import { carrierOf, type Found, type FoundMany, mapFound } from "../core/found.js";
import { QueryFault } from "../core/limits.js";
import { SpecReplay } from "../product/spec-replay.js";

function checked(cost: number, { maxCost }: SearchTask): number {
  if (cost === Infinity && maxCost === Infinity) throw new QueryFault("error", "the cost is too large for a real");
  return cost;
}

export function fromLogarithms({ scale, sign }: Logarithms, sum: number): number {
  return Math.sign(scale) * 2 ** (Math.log2(Math.abs(scale)) + sign * sum);
}

/** Finds paths by the sum of their factors' logarithms, and gives each its own product. */
export class LogarithmSearch implements Engine {
  private readonly replay: SpecReplay;

  constructor(
    private readonly graph: Graph,
    private readonly step: LogarithmStep,
    private readonly summed: Fallbacks,
  ) {
    this.replay = new SpecReplay(graph, [{ ...step.program, laterObjectives: [] }]);
  }

  findBest(task: SearchTask): Found | undefined | Declined {
    const found = this.summed.findBest(withoutMaxCost(task));
    if (!found || found === DECLINED) return found;
    if (!this.step.skipsPaths) return this.withProduct(found, task);
    return { ...found, cost: checked(fromLogarithms(this.step.logarithms, found.cost), task) };
  }

  findRanked(task: SearchTask, most: number): Iterable<Found> | Declined {
    const paths = this.summed.findRanked(withoutMaxCost(task), most);
    return paths === DECLINED ? paths : mapFound(paths, (found) => this.withProduct(found, task));
  }

  /** There are no paths to multiply along, so the last digits may differ from theirs. */
  findMany(task: SearchTask, targets: Int32Array): FoundMany | Declined {
    const many = this.summed.findMany(withoutMaxCost(task), targets);
    if (many === DECLINED) return many;
    const { costs } = many;
    for (let i = 0; i < costs.length; i++) costs[i] = checked(fromLogarithms(this.step.logarithms, costs[i]), task);
    const found = (i: number): Found | undefined => {
      const summed = many.found(i);
      return summed && { ...summed, cost: costs[i] };
    };
    return { costs, found, carrier: carrierOf(many, this.graph) };
  }

  private withProduct(found: Found, task: SearchTask): Found {
    const walk = found.path();
    const [cost] = this.replay.costsOf(task.query, walk);
    return { ...found, cost: checked(cost, task), path: () => walk };
  }
}
