import type { Graph } from "../../graph/graph.js";
import { BYTES_PER_NODE } from "../../digraph/frontier.js";
import type { JohnsonPotentials } from "../../digraph/johnson.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { Relaxation } from "../../plan/derivation/relaxation.js";
import type { Plan } from "../../plan/plan.js";
import type { SignedProduct } from "../../plan/derivation/reweight.js";
import type { SpeedUp } from "../../plan/derivation/speed-ups.js";
import type { SearchStats, SolverOptions } from "./answers.js";
import { allot } from "./allotment.js";
import { BoundRows } from "../engines/astar/bound-rows.js";
import { QueryLimits } from "./limits.js";
import { type Distances, IndexedDistances, SearchedDistances } from "../product/distances.js";
import { BestPaths } from "./incumbent.js";
import { generateKernel } from "../codegen/generate.js";
import { type Kernel, loadKernel } from "../engines/kernel/load.js";
import { buildProductGraph, findPotentials } from "../product/product-graph.js";
import { LruCache } from "./lru-cache.js";
import { Selection } from "../engines/many-to-many.js";

/** Kernels and networks hold arrays as large as the graph. */
const KEPT_KERNELS = 4;
const KEPT_NETWORKS = 2;

/** What the searches of one solver share, whatever the values of the parameters. */
export class SearchContext {
  readonly selection = new Selection();
  private readonly kernels = new LruCache<Kernel>(KEPT_KERNELS);
  private readonly networks = new LruCache<Distances | undefined>(KEPT_NETWORKS);
  private readonly indexed?: IndexedDistances;
  private readonly heights = new LruCache<JohnsonPotentials | undefined>(KEPT_NETWORKS);
  private readonly rows = new LruCache<BoundRows>(KEPT_NETWORKS);
  private withoutCostOptions?: SearchContext;
  private fanGoal?: BestPaths;
  private costs = new Float64Array(0);

  constructor(
    readonly graph: Graph,
    readonly plan: Plan,
    readonly options: SolverOptions,
    readonly limits = new QueryLimits(
      options.maxMemoryBytes ?? allot(graph, options.index).searchBytes,
      options.timeoutSeconds,
    ),
    readonly stats: SearchStats = { searches: 0, labels: 0 },
  ) {
    this.indexed = options.index && new IndexedDistances(options.index.hierarchies);
  }

  /** The context for searches whose costs are not the user's, and so know no most and no allowed error. */
  exact(): SearchContext {
    const { graph, plan, options, limits, stats } = this;
    if (options.maxCost === undefined && !options.epsilon) return this;
    return (this.withoutCostOptions ??= new SearchContext(
      graph,
      plan,
      { ...options, maxCost: undefined, epsilon: undefined },
      limits,
      stats,
    ));
  }

  heightsOf(derivation: Derivation, signed: SignedProduct): JohnsonPotentials | undefined {
    return this.heights.get(signed.key, () => this.limits.exempt(() => findPotentials(this.graph, derivation, signed)));
  }

  uses(speedUp: SpeedUp): boolean {
    return !this.plan.options.without?.includes(speedUp);
  }

  /** Generates a kernel now, and gives a way to have it loaded. Derivations with the same code share one. */
  kernel(derivation: Derivation, relaxation?: Relaxation): () => Kernel {
    const source = generateKernel(derivation, relaxation);
    return () => this.kernels.get(source.key, () => loadKernel(source, this.graph, derivation));
  }

  boundRows({ product: { layout } }: Relaxation): BoundRows {
    const nodeCount = layout.positions * layout.states;
    return this.rows.get(`${nodeCount}`, () => new BoundRows(nodeCount));
  }

  manyTargets(): BestPaths {
    return (this.fanGoal ??= new BestPaths(this.graph.schema.vertexCount));
  }

  /** Room for the costs of a many, which is valid only until the next one. */
  costsBuffer(length: number): Float64Array {
    if (this.costs.length !== length) this.costs = new Float64Array(length);
    return this.costs;
  }

  /** The index, if it was built for this product graph. A query whose parameters give another product goes without. */
  indexFor({ key }: Relaxation): IndexedDistances | undefined {
    return this.options.index?.key === key ? this.indexed : undefined;
  }

  /** Undefined if the product graph cannot be built, or searched in the memory allowed. */
  searchesIn(derivation: Derivation, relaxation: Relaxation): Distances | undefined {
    return this.networks.get(relaxation.key, () => {
      const { positions, states } = relaxation.product.layout;
      const { maxBytes } = this.limits;
      const maxPotentials = Math.floor(maxBytes / (BYTES_PER_NODE * positions * states));
      const product =
        maxPotentials >= 2 && this.limits.exempt(() => buildProductGraph(this.graph, derivation, relaxation, maxBytes));
      return product
        ? new SearchedDistances(product, relaxation, maxPotentials, () => this.limits.check(0))
        : undefined;
    });
  }
}
