// Solves a query in wider and wider corridors, until one provably holds its best path.
import { BOUND_SLACK } from "../../../../digraph/tolerances.js";
import { COST } from "../../../../plan/derivation/model.js";
import type { Pricing } from "../../../../plan/derivation/pricing.js";
import type { AStarStep } from "../../../../plan/strategy/strategy.js";
import { isCallOf } from "../../../../spec/core/core.js";
import type { QueryWalker } from "../../../codegen/query-code.js";
import { perContext, type SearchContext } from "../../../core/context.js";
import { DECLINED, decliningOnFault } from "../../../core/engine.js";
import { type Found, foundOn } from "../../../core/found.js";
import { QueryFault } from "../../../core/limits.js";
import { LruCache } from "../../../core/lru-cache.js";
import { vertexOfNode } from "../../../product/product-graph.js";
import { type Replay, replayOf } from "../../../product/replay.js";
import type { Bounds, Origin, Refiner } from "../bounds/heuristic.js";
import type { LabelSearch } from "../bounds/label-search.js";
import { priceOf } from "../bounds/prices.js";
import type { TargetBounds } from "../bounds/target-bounds.js";
import { Corridor, type Course, type Lead } from "./corridor.js";
import { type Cap, LagrangianDual } from "./dual.js";
import { Leads } from "./lead.js";
import { type PricedPath, PricedSearch } from "./priced-search.js";
import { ENTRY_SIZE, NODE } from "./records.js";

/** Each corridor has this many times the nodes of the last, so all the narrower ones together cost less than it does. */
const GROWTH = 2;
/** The search for the target's first path is looked at after this many nodes, or a part of those so far. */
const FIRST_STRIDE = { nodes: 2, share: 1 / 8 };
/** A node of a corridor, with the searches under prices there, takes about as long as this many of a backward search. */
const SEARCHED_NODES_PER_NODE = 32;
/** A long search gets prices now and then for the paths that it has been extending. */
const REFINEMENT = { rounds: 5, labelsPerNode: 2, growth: 3, boundsPerLimit: 4 };
/** It tells the query's progress at least this often. */
const MOST_LABELS_UNTOLD = 2 ** 18;
const KEPT_WORKSPACES = 2;

/** The corridor gives up; the search can do without it. */
class TooWide extends Error {}

interface Stage {
  readonly within: Bounds;
  /** The corridor holds every path whose objective is no higher. */
  readonly proven: number;
  readonly dual: LagrangianDual;
}

const workspaces = perContext(() => new LruCache<[Corridor, PricedSearch]>(KEPT_WORKSPACES));

function workspaceFor(context: SearchContext, nodeCount: number): [Corridor, PricedSearch] {
  const { limits, graph } = context;
  const watch = (bytes: number, steps: number): void => {
    if (bytes > limits.maxBytes) throw new TooWide();
    limits.check(0, steps);
  };
  return workspaces(context).get(`${nodeCount}`, () => {
    const corridor = new Corridor(nodeCount, graph.head, watch);
    return [corridor, new PricedSearch(corridor, watch)];
  });
}

export class CorridorSchedule implements Cap {
  /** The best feasible path that the bounds have led to. */
  best?: Found;
  cost = Infinity;
  private readonly pricing: Pricing;
  private readonly replay: Replay;
  /** Whether the objective is the cost itself. If not, no objective can be turned into a cost. */
  private readonly isCost: boolean;
  private readonly isWhole: boolean;
  private readonly corridor: Corridor;
  private readonly searches: PricedSearch;

  constructor(
    private readonly context: SearchContext,
    private readonly step: AStarStep,
    private readonly search: LabelSearch,
    private readonly bounds: TargetBounds,
  ) {
    const { derivation, pricing } = step;
    this.pricing = pricing as Pricing;
    this.replay = replayOf(context.graph, derivation, search.task.query);
    this.isCost = isCallOf(derivation.model.finish, COST);
    this.isWhole = derivation.model.cost.type === "int";
    [this.corridor, this.searches] = workspaceFor(context, search.nodeCount);
  }

  /** Afterward, the answer is the better of the search's incumbent and `best`. */
  run(walker: () => QueryWalker, origins: readonly Origin[], staged: number): void {
    const { search, bounds } = this;
    const stages = this.stages(walker, origins, staged);
    for (;;) {
      const stage = this.unlessItGivesUp(() => stages.next());
      if (!stage) return search.finish(bounds.all(bounds.bestIndexed(origins[0])), this.wanted());
      if (stage.done) return;
      const { within, proven, dual } = stage.value;
      const maxCost = Math.min(proven, this.wanted());
      search.heuristic.keyRange = this.cost - dual.bound;
      search.finish(within, maxCost, this.refinerOf(dual, within, maxCost));
      if (search.incumbent.node >= 0) return;
    }
  }

  /** The search may take as long as the next bounds would, or as it has so far, before it gets them. */
  private refinerOf(dual: LagrangianDual, first: Bounds, maxCost: number): Refiner {
    const { search, searches, pricing, context } = this;
    let [bounds, rounds] = [first, REFINEMENT.rounds];
    const refiner = {
      nextLimit: REFINEMENT.labelsPerNode * searches.aliveCount,
      refine: (samples: readonly Origin[], floor: number): Bounds | undefined => {
        const count = rounds-- > 0 ? REFINEMENT.boundsPerLimit * pricing.limits.length : 0;
        const refined =
          count > 0 ? this.unlessItGivesUp(() => dual.refined(bounds, samples, count) ?? null) : undefined;
        refiner.nextLimit = Math.min(REFINEMENT.growth * refiner.nextLimit, refiner.nextLimit + MOST_LABELS_UNTOLD);
        if (this.isCost) search.heuristic.cutoff = refined === null ? -Infinity : Math.min(maxCost, this.wanted());
        if (this.isCost && !this.step.kernel.approximation)
          context.progress.raise(Math.min(this.wanted(), this.isWhole ? Math.floor(floor) : floor));
        return refined ? (bounds = refined) : undefined;
      },
    };
    return refiner;
  }

  offer({ source, arcs, totals }: PricedPath): void {
    if (this.isCost && totals[0] - BOUND_SLACK * Math.abs(totals[0]) > this.wanted()) return;
    const { graph, progress } = this.context;
    const node = this.corridor.entries[ENTRY_SIZE * source.entry + NODE];
    const walk = { start: vertexOfNode(graph, this.pricing.product.layout, node), arcs };
    const objective = decliningOnFault(() => this.replay.objectiveOf(walk));
    if (objective === DECLINED || !(objective <= this.wanted()) || objective === this.best?.cost) return;
    // Sums that are no longer exact are for the search to report.
    if (Math.abs(objective) > Number.MAX_SAFE_INTEGER) return;
    this.best = foundOn(graph, walk, objective);
    if (this.isCost) this.cost = Math.min(this.cost, this.wanted());
    progress.offer(walk);
  }

  /** The highest objective that is still of use. */
  private wanted(): number {
    const { best, search } = this;
    return Math.min(search.task.maxCost, !best ? Infinity : this.isCost && this.isWhole ? best.cost - 1 : best.cost);
  }

  /** A fault on some arc is for the search to report, if it gets there. */
  private unlessItGivesUp<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof TooWide || (error instanceof QueryFault && error.status === "error")) return undefined;
      throw error;
    }
  }

  /** Yields a search for each corridor that may hold a better path than is known. */
  private *stages(createWalker: () => QueryWalker, origins: readonly Origin[], staged: number): Generator<Stage> {
    const { corridor, searches, bounds, search, pricing, context, step, replay } = this;
    const { most, targets, stops } = bounds.aim;
    const walker = createWalker();
    const leads = new Leads(pricing, bounds, walker, context.graph.schema.vertexCount);
    search.heuristic.breaksTies = this.isWhole && !leads.isWeighty[0];
    let lead = leads.first(origins[0]);
    const isLagrangian = step.isLagrangian || !step.relaxation.boundsObjective;
    const prices = lead.prices[0] ? lead.prices : [1, ...most.map(() => 0)];
    const dual = new LagrangianDual(corridor, searches, pricing.limits, most, this, prices, isLagrangian);
    const least = replay.promiseOf(this.leastCost(origins));
    this.open({ walker, lead, origins, targets: targets.nodes, stops, staged });
    for (let isChecked = false; ;) {
      const covered = this.coveredBy(lead);
      this.cost = Math.min(covered ?? Infinity, this.isCost ? this.wanted() : Infinity);
      if (lead.isClock) corridor.narrowWindows(lead.prices.indexOf(1), priceOf(lead.prices, [this.cost, ...most]));
      const proven = covered === undefined ? -Infinity : covered === Infinity ? covered : replay.promiseOf(covered);
      const within = dual.bounds();
      if (within && proven > -Infinity) yield { within, proven, dual };
      if (proven >= this.wanted() || least > this.wanted()) return;
      context.progress.raise(step.kernel.approximation ? least : Math.max(proven, least));
      const next = this.nextSize();
      const isWide = !bounds.isIndexed && SEARCHED_NODES_PER_NODE * next > (1 + stops.length) * search.nodeCount;
      // The next corridor would cost more than backward searches: for a better lead, or to show that all is hopeless.
      const better = isWide ? leads.next(dual.prices, dual.hasFeasiblePath) : undefined;
      if (better) {
        this.open({ ...corridor.course, lead: (lead = better) });
        corridor.grow(next / GROWTH, this.enoughFor(lead));
        continue;
      }
      if (isWide && !this.best && !isChecked && !search.origins(bounds.all())) return;
      isChecked ||= isWide;
      corridor.grow(next, this.enoughFor(lead));
    }
  }

  /** Starts a corridor, and grows it until it holds a path. */
  private open(course: Course): void {
    const { corridor } = this;
    const enough = this.enoughFor(course.lead);
    corridor.restart(course);
    while (corridor.floor < Infinity && corridor.floor <= enough && corridor.sinks().length === 0)
      corridor.grow(corridor.expanded * (1 + FIRST_STRIDE.share) + FIRST_STRIDE.nodes, enough);
  }

  private leastCost(origins: readonly Origin[]): number {
    const { objective } = this.bounds;
    const least = origins.reduce(
      (cost, { node, pending, totals }) => Math.min(cost, totals[0] + (objective?.at(node, pending, Infinity) ?? 0)),
      Infinity,
    );
    return this.isWhole ? least : least - BOUND_SLACK * Math.abs(least);
  }

  /** A corridor that is nearly wide enough to prove the best known path is widened that far at once. */
  private nextSize(): number {
    return GROWTH * (this.best ? 2 : 1) * Math.max(1, this.corridor.expanded);
  }

  /** The most that a path which is still of use can come to under the lead. */
  private enoughFor({ prices }: Lead): number {
    const allowed = [this.isCost ? this.wanted() : Infinity, ...this.bounds.aim.most];
    return priceOf(prices, allowed) + 2 * BOUND_SLACK * priceOf(prices, allowed.map(Math.abs));
  }

  /** The cost up to which the corridor holds every feasible path; undefined if it promises none. */
  private coveredBy(lead: Lead): number | undefined {
    const { floor } = this.corridor;
    if (floor === Infinity || floor > this.enoughFor(lead)) return Infinity;
    if (lead.prices[0] === 0) return undefined;
    const most = [0, ...this.bounds.aim.most];
    const cost =
      floor - priceOf(lead.prices, most) - BOUND_SLACK * (Math.abs(floor) + priceOf(lead.prices, most.map(Math.abs)));
    return this.isWhole ? Math.ceil(cost) - 1 : cost - Number.MIN_VALUE;
  }
}
