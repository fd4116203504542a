// Where distances in the product graph come from: searches made for the query, or an index.
import { BackwardPotential } from "../../digraph/backward.js";
import { BidirectionalSearch } from "../../digraph/bidirectional.js";
import type { BlendedWeights } from "../../digraph/blend.js";
import type { ManySearch, PairSearch, Potential, Terminals, Weights } from "../../digraph/digraph.js";
import { FanSearch } from "../../digraph/fan.js";
import type { Checkpoint } from "../../digraph/frontier.js";
import { ForwardManySearch } from "../../digraph/one-to-many.js";
import { isVirtual } from "../../graph/virtual-array.js";
import { AdaptivePairSearch } from "../../hierarchy/adaptive-search.js";
import { HierarchyFanSearch } from "../../hierarchy/fan-search.js";
import type { Hierarchy } from "../../hierarchy/hierarchy.js";
import type { Index } from "../../hierarchy/index-file.js";
import { PagedPairSearch } from "../../hierarchy/paged-search.js";
import { HierarchyPotential } from "../../hierarchy/potential.js";
import type { Relaxation } from "../../plan/derivation/relaxation.js";
import type { Query } from "../core/answers.js";
import type { ProductGraph } from "./product-graph.js";
import type { QueryWeights } from "./query-weights.js";
import { type Rung, rungsAmong } from "./rungs.js";

/** The product graph's weight number `first`, plus `multiplier` times its weight number `second`. */
export interface Metric {
  readonly first: number;
  readonly second: number;
  readonly multiplier: number;
  /** Set to read a rung of the index in its place. Its weights are no less. */
  readonly rung?: string;
}

export const plainMetric = (weight: number): Metric => ({ first: weight, second: weight, multiplier: 0 });

/** Indexes name their hierarchies so. */
export function metricName({ first, second, multiplier, rung }: Metric): string {
  return rung ?? (multiplier === 0 ? `${first}` : `${first}+${multiplier}*${second}`);
}

export function metricNamed(name: string): Metric {
  const [, first, multiplier = 0, second = first] = /^(\d+)(?:\+(.+)\*(\d+))?$/.exec(name) ?? [];
  return { first: Number(first), second: Number(second), multiplier: Number(multiplier) };
}

export function blendOf(
  { weights }: ProductGraph,
  relaxation: Relaxation,
  { first, second, multiplier }: Metric,
): BlendedWeights {
  const isWhole = Number.isInteger(multiplier) && [first, second].every((i) => relaxation.weights[i].type === "int");
  return { first: weights[first], second: weights[second], multiplier, isWhole };
}

export interface PotentialSource {
  /** Undefined if the metric is not to be had. */
  potential(metric: Metric, targets: Terminals): Potential | undefined;
}

/** Potentials kept beyond those that one query needs, so that queries with the same target share their searches. */
const KEPT_POTENTIALS = 5;

interface Lease<Kind extends Potential> {
  readonly potential: Kind;
  metric: string;
  targets: string;
  /** The last query that used it. */
  turn: number;
}

abstract class Potentials<Kind extends Potential> implements PotentialSource {
  protected readonly leases: Lease<Kind>[] = [];
  protected turn = 0;

  /** Potentials that were handed out before may be re-aimed from now on. */
  beginQuery(): void {
    this.turn++;
  }

  potential(metric: Metric, targets: Terminals): Kind | undefined {
    const [name, aim] = [metricName(metric), `${targets.nodes} ${targets.offsets}`];
    const known = this.leases.find((lease) => lease.metric === name && lease.targets === aim);
    if (known?.turn !== this.turn && !this.hasRoom()) return undefined;
    const lease =
      known ??
      this.lease(
        metric,
        this.leases.filter(({ turn }) => turn < this.turn).sort((a, b) => a.turn - b.turn),
      );
    if (!lease) return undefined;
    if (!known) lease.potential.aim(targets);
    return Object.assign(lease, { metric: name, targets: aim, turn: this.turn }).potential;
  }

  protected add(potential: Kind): Lease<Kind> {
    return this.leases[this.leases.push({ potential, metric: "", targets: "", turn: 0 }) - 1];
  }

  protected hasRoom(): boolean {
    return true;
  }

  /** A potential for the metric; `idle` are those that this query does not use, oldest first. */
  protected abstract lease(metric: Metric, idle: Lease<Kind>[]): Lease<Kind> | undefined;
}

export class SearchedDistances extends Potentials<BackwardPotential> {
  private search?: PairSearch;
  private fan?: FanSearch;
  private many?: ManySearch;

  constructor(
    readonly product: ProductGraph,
    private readonly relaxation: Relaxation,
    private readonly maxPotentials: number,
    private readonly watch: Checkpoint,
    /** Set if the weights are those of one query at a time. */
    private readonly weights?: QueryWeights,
  ) {
    super();
  }

  /** Takes up a query's own weights. */
  bind(query: Query): void {
    this.weights?.bind(query);
    this.fan?.forget();
    for (const lease of this.leases) lease.targets = "forgotten";
  }

  /** What the arcs of the product graph weigh together, under each weight. */
  totalsAlong(arcs: readonly number[]): number[] {
    this.weights?.weighAlong(arcs);
    return this.product.weights.map((weights) => arcs.reduce((sum, arc) => sum + weights[arc], 0));
  }

  /** By arc. They hold until the next query is bound. */
  allWeights(): readonly Weights[] {
    this.weights?.weighAll();
    return this.product.weights;
  }

  pairSearch(): PairSearch {
    return (this.search ??= new BidirectionalSearch(this.product.digraph, this.blend(plainMetric(0)), this.watch));
  }

  fanSearch(): PairSearch {
    return (this.fan ??= new FanSearch(this.product.digraph, this.blend(plainMetric(0)), this.watch));
  }

  manySearch(): ManySearch {
    return (this.many ??= new ForwardManySearch(this.product.digraph, this.blend(plainMetric(0)), this.watch));
  }

  protected override hasRoom(): boolean {
    return this.leases.filter(({ turn }) => turn === this.turn).length < this.maxPotentials;
  }

  protected lease(metric: Metric, [oldest]: Lease<BackwardPotential>[]): Lease<BackwardPotential> {
    const isFull = this.leases.length >= Math.min(KEPT_POTENTIALS, this.maxPotentials);
    if (!oldest || !isFull)
      return this.add(new BackwardPotential(this.product.digraph, this.blend(metric), this.watch));
    if (oldest.metric !== metricName(metric)) oldest.potential.blend = this.blend(metric);
    return oldest;
  }

  private blend(metric: Metric): BlendedWeights {
    const blend = blendOf(this.product, this.relaxation, metric);
    return this.weights
      ? { ...blend, onDemand: this.weights.onDemand(metric.first, metric.second, metric.multiplier) }
      : blend;
  }
}

export class IndexedDistances extends Potentials<Potential> {
  private readonly rungs = new Map<string, readonly Rung[]>();
  private search?: PairSearch;
  private fan?: PairSearch;

  constructor(
    private readonly hierarchies: ReadonlyMap<string, Hierarchy>,
    readonly tables: Index["aids"] = {},
  ) {
    super();
  }

  pairSearch(): PairSearch {
    this.search ??= new (isVirtual(this.objective().rank) ? PagedPairSearch : AdaptivePairSearch)(this.objective());
    return this.search;
  }

  /** Undefined for an index that is read on demand. */
  fanSearch(): PairSearch | undefined {
    if (isVirtual(this.objective().rank)) return undefined;
    return (this.fan ??= new HierarchyFanSearch(this.objective(), this.pairSearch()));
  }

  has(metric: Metric): boolean {
    return this.hierarchies.has(metricName(metric));
  }

  /** By rising value. */
  rungsOf(ladder: string): readonly Rung[] {
    if (!this.rungs.has(ladder)) this.rungs.set(ladder, rungsAmong(this.hierarchies.keys(), ladder));
    return this.rungs.get(ladder) as readonly Rung[];
  }

  /** The multipliers at which the index blends a weight into the objective, ascending. */
  multipliers(second: number): number[] {
    const blends = [...this.hierarchies.keys()]
      .map(metricNamed)
      .filter((metric) => metric.first === 0 && metric.second === second);
    return blends.flatMap(({ multiplier }) => (multiplier > 0 ? [multiplier] : [])).sort((a, b) => a - b);
  }

  protected lease(metric: Metric, idle: Lease<Potential>[]): Lease<Potential> | undefined {
    const hierarchy = this.hierarchies.get(metricName(metric));
    return (
      idle.find((lease) => lease.metric === metricName(metric)) ??
      (hierarchy && this.add(new HierarchyPotential(hierarchy)))
    );
  }

  objective(): Hierarchy {
    return this.hierarchies.get(metricName(plainMetric(0))) as Hierarchy;
  }
}

export type Distances = SearchedDistances | IndexedDistances;
