import type { Derivation } from "../../../plan/derivation/derive.js";
import type { WalkRelaxationStep } from "../../../plan/strategy/strategy.js";
import { noteRelaxedBest, type SearchContext } from "../../core/context.js";
import {
  type Declined,
  DECLINED,
  decliningOnFault,
  type Engine,
  type Fallbacks,
  type SearchTask,
  settled,
} from "../../core/engine.js";
import { type Found, type FoundMany, foundOn, lasting, walkOf } from "../../core/found.js";
import { isQueryFault, Unbounded } from "../../core/limits.js";
import { replayOf } from "../../product/replay.js";
import { type Mode, modeOf, repeatsIn, withoutCycles, withoutRepeats } from "./instance.js";

type Inner = Record<"walks" | "ifRepeats" | "ifUnbounded" | "ifFault" | "forEachPair", Fallbacks>;

/** Finds simple paths and trails from the best walk, which usually is one. */
export class WalkRelaxation implements Engine {
  private readonly mode: Mode;

  constructor(
    private readonly context: SearchContext,
    private readonly step: WalkRelaxationStep,
    private readonly inner: Inner,
  ) {
    this.mode = modeOf(step.derivation);
  }

  findBest(task: SearchTask): Found | undefined {
    const { walks, ifUnbounded, ifFault } = this.inner;
    if (this.step.cycles === "none") return settled(walks.findBest(task));
    try {
      return this.fromWalk(task, settled(walks.findBest(task)));
    } catch (error) {
      const afterFault = (): Found | undefined | Declined =>
        isQueryFault(error) ? decliningOnFault(() => ifFault.findBest(task)) : DECLINED;
      const found = error instanceof Unbounded ? ifUnbounded.findBest(task) : afterFault();
      if (found === DECLINED) throw error;
      return found;
    }
  }

  findMany(task: SearchTask, targets: Int32Array): FoundMany | Declined {
    const { cycles } = this.step;
    if (cycles === "none") return this.inner.walks.findMany(task, targets);
    // After a fault, each target gets limits and a status of its own.
    return decliningOnFault(() => {
      const many = this.inner.walks.findMany(task, targets);
      if (many === DECLINED) return many;
      if (cycles === "useful") return this.repairMany(task, targets, many);
      return { ...many, found: (i: number) => this.fromWalk(task, many.found(i)) };
    });
  }

  findRanked(task: SearchTask, most: number): Iterable<Found> | Declined {
    return this.inner.walks.findRanked(task, most);
  }

  private fromWalk(task: SearchTask, walk: Found | undefined): Found | undefined {
    const { graph } = this.context;
    if (!walk) return undefined;
    if (this.step.cycles === "useless") return { ...walk, path: () => withoutCycles(graph, walk.path()) };
    const kept = lasting(walk);
    if (this.obeys(kept)) return kept;
    noteRelaxedBest(this.context, kept);
    return settled(this.inner.ifRepeats.findBest({ ...task, walk: kept }));
  }

  private repairMany(task: SearchTask, targets: Int32Array, walks: FoundMany): FoundMany {
    const { limits } = this.context;
    const broken = [...targets.keys()].filter((i) => {
      limits.check(0, 1);
      const walk = walks.found(i);
      return walk && !this.obeys(walk);
    });
    if (broken.length === 0) return walks;
    const repaired = new Map<number, Found | undefined>();
    for (const i of broken) {
      limits.restart();
      repaired.set(i, settled(this.inner.forEachPair.findBest({ ...task, query: { ...task.query, to: targets[i] } })));
    }
    // Those searches have overwritten the walks.
    limits.restart();
    const again = settled(this.inner.walks.findMany(task, targets));
    for (const [i, found] of repaired) again.costs[i] = found?.cost ?? NaN;
    return { costs: again.costs, found: (i) => (repaired.has(i) ? repaired.get(i) : again.found(i)) };
  }

  private obeys(found: Found): boolean {
    const walk = walkOf(found);
    return walk !== undefined && repeatsIn(this.context.graph, this.mode, walk).length === 0;
  }
}

/** Cuts the cycles out of the best walk. That is the answer if it is still feasible and no dearer. */
export function cycleCutting({ graph, progress }: SearchContext, derivation: Derivation): Engine {
  return {
    findBest({ query, walk }) {
      const whole = walk && walkOf(walk);
      if (!walk || !whole) return DECLINED;
      const path = withoutRepeats(graph, modeOf(derivation), whole);
      progress.offer(path);
      const cost = decliningOnFault(() => replayOf(graph, derivation, query).objectiveOf(path));
      return cost !== DECLINED && cost <= walk.cost ? foundOn(graph, path, cost) : DECLINED;
    },
  };
}
