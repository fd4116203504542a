import type { JohnsonPotentials } from "../../digraph/johnson.js";
import { MAX_POTENTIAL_PER_COST } from "../../digraph/tolerances.js";
import type { JohnsonStep } from "../../plan/strategy/strategy.js";
import { FREE } from "../core/answers.js";
import type { SearchContext } from "../core/context.js";
import {
  type Declined,
  DECLINED,
  type Engine,
  type Fallbacks,
  type SearchTask,
  settled,
  withoutMaxCost,
} from "../core/engine.js";
import { carrierOf, type Found, type FoundMany, mapFound, walkOf } from "../core/found.js";
import { Overflow, Unbounded } from "../core/limits.js";
import { johnsonPotentials } from "../product/potentials.js";
import { replayOf } from "../product/replay.js";

/** Turns negative weights into others, once, so that Dijkstra's order and all speed-ups apply. */
export class Johnson implements Engine {
  constructor(
    private readonly context: SearchContext,
    private readonly step: JohnsonStep,
    private readonly reweighted: Fallbacks,
  ) {}

  findBest(task: SearchTask): Found | undefined | Declined {
    const potentials = this.potentials();
    if (potentials.meetsNegativeCycle(task.start, task.end)) {
      if (this.step.signed.isExact) throw new Unbounded();
      return DECLINED;
    }
    if (!potentials.isSharpAt(task.end)) return DECLINED;
    const found = settled(this.reweighted.findBest(withoutMaxCost(task)));
    return found && this.withTrueCost(found, task, potentials);
  }

  findRanked(task: SearchTask, most: number): Iterable<Found> | Declined {
    const potentials = this.potentials();
    if (potentials.meetsNegativeCycle(task.start, task.end) || !potentials.isSharpAt(task.end)) return DECLINED;
    const paths = this.reweighted.findRanked(withoutMaxCost(task), most);
    return paths === DECLINED ? paths : mapFound(paths, (found) => this.withTrueCost(found, task, potentials));
  }

  findMany(task: SearchTask, targets: Int32Array): FoundMany | Declined {
    const potentials = this.potentials();
    if (potentials.meetsNegativeCycle(task.start, FREE) || !potentials.isSharpAt(FREE)) return DECLINED;
    const many = this.reweighted.findMany(withoutMaxCost(task), targets);
    if (many === DECLINED) return many;
    const isWhole = this.step.derivation.model.cost.type === "int";
    const costs = many.costs.map((shifted, i) => {
      const potential = potentials.values[targets[i]];
      const cost = this.restored(shifted, potential);
      const isBlurred = !isWhole && -potential > MAX_POTENTIAL_PER_COST * Math.abs(cost);
      return isBlurred
        ? this.withTrueCost(many.found(i) as Found, { ...task, end: targets[i] }, potentials).cost
        : cost;
    });
    const found = (i: number): Found | undefined => {
      const shifted = many.found(i);
      return shifted && { ...shifted, cost: costs[i] };
    };
    return { costs, found, carrier: carrierOf(many, this.context.graph) };
  }

  /** The strategy has this step only if there are potentials. */
  private potentials(): JohnsonPotentials {
    return johnsonPotentials(this.context, this.step.derivation, this.step.signed) as JohnsonPotentials;
  }

  private withTrueCost(found: Found, { query, end }: SearchTask, { values }: JohnsonPotentials): Found {
    const { derivation } = this.step;
    // Potentials blur the last digits of a real, so it is added up again.
    const path = derivation.model.cost.type === "real" && walkOf(found);
    if (!path) return { ...found, cost: this.restored(found.cost, end === FREE ? 0 : values[end]) };
    return { ...found, cost: replayOf(this.context.graph, derivation, query).costOf(path), path: () => path };
  }

  private restored(cost: number, potential: number): number {
    if (cost > Number.MAX_SAFE_INTEGER && this.step.derivation.model.cost.type === "int")
      throw new Overflow("a sum of weights");
    return cost + potential;
  }
}
