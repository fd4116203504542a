import type { ManySearch } from "../../digraph/digraph.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { Relaxation } from "../../plan/derivation/relaxation.js";
import { networkUse, type NetworkUse } from "../../plan/strategy/walks.js";
import { COST } from "../../plan/derivation/model.js";
import { isCallOf } from "../../spec/core/core.js";
import { FREE, type Query } from "../core/answers.js";
import { type Distances, type IndexedDistances, plainMetric, SearchedDistances } from "../product/distances.js";
import type { Found, Outcome, Wanted } from "../core/found.js";
import { GuidedSearch } from "./astar/constrained-astar.js";
import { evaluate } from "../codegen/module.js";
import { type Connector, type ConnectorFactory, generateConnector } from "../codegen/product-code.js";
import { LegSearch, terminalsAt } from "./waypoints.js";
import { nodesAt } from "../product/product-graph.js";
import { NetworkRanking } from "./eppstein-yen/ranking.js";
import type { Aim } from "./astar/bound-schedule.js";
import type { SearchContext } from "../core/context.js";

/** Said by a search that leaves the query to the plain kernel. */
export const DECLINED = Symbol("declined");

function keepLeast(distances: Float64Array, owners: Int32Array, costs: Float64Array): void {
  for (let i = 0; i < owners.length; i++) if (distances[i] < costs[owners[i]]) costs[owners[i]] = distances[i];
}

/** The searches for one target that use distances in the product graph. */
export class NetworkSearch {
  readonly index?: IndexedDistances;
  private readonly use: NetworkUse;
  private readonly maxCost: number;
  private connect?: ConnectorFactory;
  private ranking?: NetworkRanking;
  private guided?: GuidedSearch;
  private legs?: { readonly distances: Distances; readonly search: LegSearch };

  constructor(
    private readonly context: SearchContext,
    private readonly derivation: Derivation,
    private readonly relaxation: Relaxation,
  ) {
    this.index = context.indexFor(relaxation);
    this.use = networkUse(derivation, relaxation, this.index !== undefined, context.plan.options.without);
    this.maxCost = isCallOf(derivation.model.finish, COST) ? (context.options.maxCost ?? Infinity) : Infinity;
  }

  search(query: Query, start: number, end: number): Found | undefined | typeof DECLINED {
    const byLegs = this.use.legs && start !== FREE;
    if (end === FREE || !(byLegs || this.use.bounds)) return DECLINED;
    const distances = this.index ?? this.context.searchesIn(this.derivation, this.relaxation);
    if (!distances) return DECLINED;
    const connector = this.connector(query);
    const found = byLegs ? this.searchLegs(distances, connector, start, end) : DECLINED;
    return found === DECLINED && this.use.bounds
      ? this.guidedSearch().search(query, start, end, distances, this.aimAt(connector, end))
      : found;
  }

  /** Undefined if the query is left to the plain kernel. */
  searchFront(query: Query, start: number, end: number): Outcome[] | undefined {
    const distances =
      end !== FREE && this.use.bounds && (this.index ?? this.context.searchesIn(this.derivation, this.relaxation));
    return distances
      ? this.guidedSearch().searchFront(query, start, end, distances, this.aimAt(this.connector(query), end))
      : undefined;
  }

  /** Undefined unless the spec is exactly a shortest path in the product graph. */
  searchRanked(query: Query, start: number, end: number, wanted: Wanted): Iterable<Found> | undefined {
    const { context, derivation, relaxation } = this;
    if (!this.use.legs || relaxation.legs?.points.length !== 0 || start === FREE || end === FREE) return undefined;
    const searched = context.searchesIn(derivation, relaxation);
    if (!(searched instanceof SearchedDistances)) return undefined;
    const { product } = searched;
    if (wanted.isSimple && product.digraph.graphArc) return undefined;
    const isWhole = derivation.model.cost.type === "int";
    // The tree is read off distances by exact comparison, and an index adds up in another order.
    const isExact = isWhole && derivation.ranges.of(relaxation.weights[0]).hi * product.digraph.nodeCount < 2 ** 53;
    const distances = (isExact && this.index) || searched;
    const connector = this.connector(query);
    const targets = terminalsAt(this.nodesAt(end).filter((node) => connector.accepts(node, 0)));
    distances.beginQuery();
    const potential = distances.potential(plainMetric(0), targets);
    if (!potential) return undefined;
    // How far an earlier query took the search must not decide the order of ties.
    potential.aim(targets);
    if (this.ranking?.product !== product) this.ranking = new NetworkRanking(product, isWhole, context.limits);
    return this.ranking.paths({ ...wanted, connector, start, end, targets: targets.nodes, potential });
  }

  /** The costs from one vertex to many, infinite where there is no path; undefined unless the index should sweep them. */
  costsFrom(query: Query, start: number, targets: Int32Array): Float64Array | undefined {
    const { legs, product } = this.relaxation;
    if (!this.index || !this.use.legs || legs?.points.length !== 0 || start === FREE) return undefined;
    // A search stops at the most that a path may cost, while a sweep visits every target.
    if (this.maxCost < Infinity && targets.length > this.context.graph.schema.vertexCount / 2) return undefined;
    const connector = this.connector(query);
    const many = this.index.manySearch();
    const owners = this.select(many, connector, query, targets, product.layout);
    const costs = this.context.costsBuffer(targets.length).fill(Infinity);
    const empty = connector.start(start);
    if (empty) keepLeast(many.distancesFrom({ nodes: [empty.node], offsets: [empty.cost] }), owners, costs);
    return costs;
  }

  private select(
    many: ManySearch,
    connector: Connector,
    query: Query,
    targets: Int32Array,
    layout: Relaxation["product"]["layout"],
  ): Int32Array {
    return this.context.selection.of(this, query, targets, () => {
      const [nodes, owners]: number[][] = [[], []];
      targets.forEach((target, i) => {
        for (const node of nodesAt(this.context.graph, layout, target))
          if (connector.accepts(node, 0)) owners[nodes.push(node) - 1] = i;
      });
      many.select(Int32Array.from(nodes));
      return Int32Array.from(owners);
    });
  }

  private connector(query: Query): Connector {
    this.connect ??= evaluate<ConnectorFactory>(
      generateConnector(this.derivation, this.relaxation),
      this.context.graph,
    );
    return this.connect(query);
  }

  private nodesAt(vertex: number): number[] {
    return vertex < 0 ? [] : nodesAt(this.context.graph, this.relaxation.product.layout, vertex);
  }

  private searchLegs(
    distances: Distances,
    connector: Connector,
    start: number,
    end: number,
  ): Found | undefined | typeof DECLINED {
    const pairs = distances.pairSearch();
    if (this.legs?.distances !== distances)
      this.legs = { distances, search: new LegSearch(pairs, (vertex) => this.nodesAt(vertex)) };
    const { steps } = pairs;
    const isWhole = this.derivation.model.cost.type === "int";
    const chain = this.legs.search.search(
      connector,
      start,
      end,
      isWhole ? this.maxCost : this.maxCost + Math.abs(this.maxCost) * 1e-9,
    );
    this.context.stats.labels += pairs.steps - steps;
    if (!chain || chain === "repeats") return chain && DECLINED;
    if (isWhole) return { cost: chain.cost, start, end, path: () => ({ start, arcs: chain.arcs() }) };
    const arcs = chain.arcs();
    return { cost: connector.costOf(start, arcs), start, end, path: () => ({ start, arcs }) };
  }

  private aimAt(connector: Connector, end: number): Aim {
    const targets = terminalsAt(this.nodesAt(end).filter((node) => connector.mayAccept(node)));
    return { targets, stops: connector.stops().map((vertex) => this.nodesAt(vertex)), limits: connector.limits() };
  }

  private guidedSearch(): GuidedSearch {
    return (this.guided ??= new GuidedSearch(this.context, this.derivation, this.relaxation, this.maxCost));
  }
}
