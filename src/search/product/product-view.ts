import { ARENA_BYTES } from "../../digraph/arena.js";
import type { PairSearch, Terminals } from "../../digraph/digraph.js";
import { BYTES_PER_NODE } from "../../digraph/frontier.js";
import { withArena } from "../../digraph/wasm-frontier.js";
import { COST } from "../../plan/derivation/model.js";
import { productKey } from "../../plan/derivation/product-model.js";
import type { Weighing } from "../../plan/derivation/relaxation.js";
import type { InProduct } from "../../plan/strategy/strategy.js";
import { FROM, isCallOf, namesOf, TO } from "../../spec/core/core.js";
import { evaluate, type KernelSource } from "../codegen/module.js";
import { type Connector, type ConnectorFactory, generateConnector } from "../codegen/product-code.js";
import { generateWeigher } from "../codegen/query-code.js";
import { sharedModule } from "../codegen/shared-module.js";
import type { Query } from "../core/answers.js";
import { perContext, type SearchContext } from "../core/context.js";
import { type Declined, DECLINED, type SearchTask } from "../core/engine.js";
import { LruCache } from "../core/lru-cache.js";
import { type Distances, IndexedDistances, type PotentialSource, SearchedDistances } from "./distances.js";
import { OverlayPairSearch, overlayPotentials } from "./overlay-distances.js";
import { Overlay } from "./overlay.js";
import { buildProductGraph, nodesAt, type ProductGraph, terminalsAt } from "./product-graph.js";
import { QueryWeights } from "./query-weights.js";
import { Unserved } from "./unserved.js";

/** A product graph holds arrays as large as the graph. */
const KEPT_PRODUCTS = 2;

const searched = perContext(() => new LruCache<SearchedDistances | undefined>(KEPT_PRODUCTS));
const topologies = perContext(() => new LruCache<ProductGraph | undefined>(1));
const indexed = perContext(
  ({ options }) => new IndexedDistances(options.index?.hierarchies ?? new Map(), options.index?.aids),
);

function readsEnds({ product, weights }: Weighing): boolean {
  return namesOf("parameter", [product.canStep, product.alive, ...weights]).some(
    (name) => name === FROM || name === TO,
  );
}

/** For an engine that reads the whole graph's product in place of the split graph's, or weighs arcs that a path may never reach. */
export function decliningIfPartsMatter<Result>(search: () => Result): Result | Declined {
  try {
    return search();
  } catch (error) {
    if (error instanceof Unserved) return DECLINED;
    throw error;
  }
}

/** What the engines that read a product graph have in common: its distances, and how a query meets its nodes. */
export class ProductView {
  private connect?: ConnectorFactory;
  private overParts?: Overlay;
  private weigher?: KernelSource;
  private query?: Query;

  constructor(
    private readonly context: SearchContext,
    private readonly step: InProduct,
  ) {}

  /** An engine whose weights may read parameters begins each query with this. It may throw `Unserved`. */
  bind(query: Query): void {
    if (!this.step.relaxation.product.shared) return;
    this.query = query;
    this.searches()?.bind(query);
  }

  index(): IndexedDistances {
    return indexed(this.context);
  }

  /** Undefined if the product graph cannot be built: it is too large, or the spec has a fault on some edge. */
  searches(): SearchedDistances | undefined {
    const { graph, limits } = this.context.whole;
    const { derivation, relaxation } = this.step;
    const { shared, layout } = relaxation.product;
    const weigher = shared && (this.weigher ??= generateWeigher(derivation, relaxation));
    const build = (weighing: Weighing): ProductGraph | undefined =>
      limits.exempt(() => buildProductGraph(graph, derivation, weighing, limits.maxBytes));
    return searched(this.context.whole).get(weigher ? weigher.key + relaxation.key : relaxation.key, () => {
      const watch = (steps: number): void => limits.check(0, steps);
      const built = shared
        ? topologies(this.context.whole).get(productKey(shared, []), () => build({ product: shared, weights: [] }))
        : build(relaxation);
      if (!built) return undefined;
      const digraph = withArena(built.digraph, limits.maxBytes, this.context.options.prefersWasm);
      // Half of an arena is left for the arcs.
      const room = Math.min(limits.maxBytes, digraph.arena ? ARENA_BYTES / 2 : Infinity);
      const maxPotentials = Math.floor(room / (BYTES_PER_NODE * layout.positions * layout.states));
      const own =
        weigher &&
        new QueryWeights(digraph, evaluate(weigher, graph), relaxation.weights.length, readsEnds(relaxation));
      return new SearchedDistances(
        { digraph, weights: own?.forward ?? built.weights },
        relaxation,
        maxPotentials,
        watch,
        own,
      );
    });
  }

  distances(): Distances | undefined {
    return this.step.isIndexed ? this.index() : this.searches();
  }

  /** Undefined unless the graph is split. This and all that use it may throw `PartsMatter`. */
  overlay(): Overlay | undefined {
    const { graph } = this.context;
    const { derivation, relaxation } = this.step;
    return graph.split && (this.overParts ??= new Overlay(graph, derivation, relaxation)).update(this.query);
  }

  pairSearch(): PairSearch | undefined {
    return this.withParts(this.distances()?.pairSearch());
  }

  /** The same distances, for many pairs in a row that share their sources. */
  fanSearch(): PairSearch | undefined {
    return this.withParts(this.distances()?.fanSearch());
  }

  private withParts(whole: PairSearch | undefined): PairSearch | undefined {
    const overlay = whole && this.overlay();
    return whole && overlay ? new OverlayPairSearch(whole, overlay) : whole;
  }

  potentials(distances: Distances): PotentialSource {
    const overlay = this.overlay();
    return overlay ? overlayPotentials(distances, overlay) : distances;
  }

  /** For terminals at vertices that the whole graph has too. */
  inWholeNumbers({ nodes, offsets }: Terminals): Terminals {
    const overlay = this.overlay();
    return { nodes: overlay ? nodes.map((node) => overlay.nodes.inWhole(node)) : nodes, offsets };
  }

  connector(query: Query): Connector {
    const { derivation, relaxation } = this.step;
    this.connect ??= sharedModule<ConnectorFactory>(this.context, generateConnector(derivation, relaxation));
    return this.connect(query);
  }

  nodesAt(vertex: number): number[] {
    return vertex < 0 ? [] : nodesAt(this.context.graph, this.step.relaxation.product.layout, vertex);
  }

  /** The nodes at which a path with these flags is feasible at a vertex. */
  acceptedAt(connector: Connector, vertex: number, flags: number): Terminals {
    return terminalsAt(this.nodesAt(vertex).filter((node) => connector.accepts(node, flags)));
  }

  /** The most that a path may weigh. It is the task's only where the objective is the cost itself. */
  maxWeight({ maxCost }: SearchTask): number {
    return isCallOf(this.step.derivation.model.finish, COST) ? maxCost : Infinity;
  }
}
