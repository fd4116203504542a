// Looks for good paths and for a bound, in turns with the exact search. Turns are counted in steps, never by the clock.
import { widened } from "../../../digraph/tolerances.js";
import type { Guide } from "../../../plan/derivation/guide.js";
import type { LocalSearchStep } from "../../../plan/strategy/strategy.js";
import { FREE, type Query } from "../../core/answers.js";
import type { SearchContext } from "../../core/context.js";
import {
  type Declined,
  DECLINED,
  decliningOnFault,
  type Engine,
  type Fallbacks,
  type SearchTask,
} from "../../core/engine.js";
import { type Found, foundOn } from "../../core/found.js";
import { QueryFault } from "../../core/limits.js";
import { pinner } from "../../product/pins.js";
import { Annealer } from "./annealer.js";
import { Dual } from "./dual.js";
import { Inspector } from "./inspector.js";
import { reduce } from "./reduction.js";
import { Sweep } from "./sweep.js";
import { scalesOf, terrainBytes, terrainOf, type Work } from "./terrain.js";

/** An exact search that ends within this many steps is left alone. */
const FREE_STEPS = 16_384;
/** A local search is stale once it has gone this long with no gain, and as long as it took to make the last. */
const PATIENCE = { least: 2 ** 21, perArc: 8, timesWithNoPath: 4 };
const LEAST_GAIN = 1e-4;
/** The steps that it then gets for each of the exact search. */
const STALE_SHARE = 1 / 4;
/** The most that it gets after the exact search has failed, if no timeout ends it. */
const LAST_STEPS = 2 ** 24;

/** Stops the exact search once the bound says that it has nothing to add. */
class Settled extends Error {}

function landmarksOf({ rest }: Guide, { parameters }: Query): number[] {
  const named = rest.program.parameters.flatMap(({ type }, i) =>
    type === "vertex" ? [parameters[i] as number] : type === "vertices" ? [...(parameters[i] as Iterable<number>)] : [],
  );
  return [...new Set(named)].filter((vertex) => vertex >= 0);
}

/** The search in one case of the spec. It tells `onBound` what it proves of that case. */
function* searchCase(context: SearchContext, guide: Guide, asked: SearchTask, onBound: (bound: number) => void): Work {
  const { graph, progress, limits } = context;
  const { rest } = guide;
  const pinned = pinner(graph, rest)(asked);
  const isCycle = rest.program.mode === "cycle";
  if (!pinned || (isCycle && pinned.start !== pinned.end && pinned.start !== FREE && pinned.end !== FREE))
    return onBound(Infinity);
  if (terrainBytes(graph, guide) > limits.maxBytes) return;
  const origin = Math.max(pinned.start, pinned.end);
  const terrain = terrainOf(graph, guide, isCycle ? { ...pinned, start: origin, end: origin } : pinned);
  const sweep = new Sweep(terrain);
  yield* reduce(terrain, sweep);
  const scales = scalesOf(terrain);
  const dual = new Dual(terrain, sweep, scales, rest.program.objective.type === "int", (walk) => progress.offer(walk));
  const inspector = guide.isLinear ? undefined : new Inspector(graph, rest, asked.query);
  const aids = { scales, inspector, multipliers: () => dual.multipliers, landmarks: landmarksOf(guide, asked.query) };
  const moves = new Annealer(terrain, aids, progress).run();
  let lead = 0;
  for (const steps of dual.ascend()) {
    onBound(dual.bound);
    yield steps;
    // The dual's paths are good ones to start from, so it goes first.
    for (lead += steps; lead > 0;) {
      const { value } = moves.next();
      lead -= 2 * value;
      yield value;
    }
  }
  onBound(dual.bound);
  if (dual.bound < Infinity) yield* moves;
}

/** The local searches of one query. */
class Effort {
  private steps = 0;
  private readonly searches: Work[];
  private lastGain = { steps: 0, cost: Infinity, bound: -Infinity };

  constructor(
    private readonly context: SearchContext,
    private readonly step: LocalSearchStep,
    private readonly task: SearchTask,
  ) {
    const bounds = step.guides.map(() => -Infinity);
    this.searches = step.guides.map((guide, i) =>
      searchCase(context, guide, task, (bound) => context.progress.raise(Math.min(...bounds.fill(bound, i, i + 1)))),
    );
  }

  get isStale(): boolean {
    const { graph, progress } = this.context;
    const usual = PATIENCE.least + PATIENCE.perArc * graph.schema.arcCount;
    const patience = progress.best ? usual : PATIENCE.timesWithNoPath * usual;
    return this.steps - this.lastGain.steps > Math.max(patience, this.lastGain.steps);
  }

  /** Works for about so many steps, or until it goes stale, and gives their number. May throw `Settled`. */
  work(allowed: number): number {
    const { searches, steps: before, isStale } = this;
    const { progress, limits } = this.context;
    progress.onQuery(() => {
      while (searches.length > 0 && this.steps < before + allowed && this.isStale === isStale) {
        limits.checkTime();
        const search = searches.shift() as Work;
        // A fault in the spec's arithmetic is for the exact search to report, if it meets it.
        const piece = decliningOnFault(() => search.next());
        if (piece !== DECLINED && !piece.done) {
          searches.push(search);
          this.steps += piece.value;
        }
        this.review();
      }
    });
    return this.steps - before;
  }

  private review(): void {
    const { best, bound, cutoff } = this.context.progress;
    if (widened(cutoff, LEAST_GAIN) < this.lastGain.cost || -widened(-bound, LEAST_GAIN) > this.lastGain.bound)
      this.lastGain = { steps: this.steps, cost: cutoff, bound };
    const { maxCost } = this.task;
    const isMet =
      best?.costs.length === 1 && cutoff <= Math.min(maxCost, bound + this.step.epsilon * Math.max(0, bound));
    if (isMet || bound === Infinity || bound > maxCost) throw new Settled();
  }
}

export class LocalSearch implements Engine {
  constructor(
    private readonly context: SearchContext,
    private readonly step: LocalSearchStep,
    private readonly exact: Fallbacks,
  ) {}

  findBest(task: SearchTask): Found | undefined | Declined {
    const { context } = this;
    try {
      return this.search(task);
    } catch (error) {
      if (!(error instanceof Settled)) throw error;
      context.engine = "";
      context.outranReplay = false;
      const { best } = context.progress;
      return best && best.costs[0] <= task.maxCost ? foundOn(context.graph, best.walk, best.costs[0]) : undefined;
    }
  }

  private search(task: SearchTask): Found | undefined | Declined {
    const { context, step } = this;
    const { graph, limits, options, progress } = context;
    const effort = new Effort(context, step, task);
    // Its first piece is a pass over the graph, which it must earn.
    let credit = -FREE_STEPS * step.share - graph.schema.arcCount;
    const takeTurn = (steps: number): void => {
      credit += steps * (effort.isStale ? STALE_SHARE : step.share);
      if (credit <= 0) return;
      progress.watch();
      credit -= effort.work(credit);
    };
    try {
      if (options.headStart) {
        progress.watch();
        effort.work(options.headStart);
        limits.check(0, 1);
      }
      return limits.sharing(takeTurn, () => this.exact.findBest(task));
    } catch (error) {
      // The exact search is out of memory, or has given up, but there is time left.
      const mayGoOn = error instanceof QueryFault && error.status === "limit" && options.bestFound && limits.hasTime();
      if (mayGoOn && !effort.isStale)
        decliningOnFault(() => effort.work(options.timeoutSeconds === undefined ? LAST_STEPS : Infinity));
      throw error;
    }
  }
}
