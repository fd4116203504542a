import type { Graph } from "../graph/graph.js";
import { BYTES_PER_NODE } from "../network/frontier.js";
import type { Heights } from "../network/heights.js";
import type { Derivation } from "../plan/derive.js";
import type { Guidance } from "../plan/guidance.js";
import type { Plan } from "../plan/plan.js";
import type { SignedNetwork } from "../plan/reweight.js";
import type { SpeedUp } from "../plan/speed-ups.js";
import type { SearchStats, SolverOptions } from "./answers.js";
import { allot } from "./allotment.js";
import { BoundRows } from "./guided/bound-rows.js";
import { Budget } from "./budget.js";
import { type Distances, IndexedDistances, SearchedDistances } from "./guided/distances.js";
import { BestPaths } from "./goals.js";
import { generateKernel } from "./kernel/generate.js";
import { type Kernel, loadKernel } from "./kernel/load.js";
import { buildNetwork, findHeights } from "./guided/network.js";
import { Recent } from "./recent.js";
import { Selection } from "./guided/selection.js";

/** Kernels and networks hold arrays as large as the graph. */
const KEPT_KERNELS = 4;
const KEPT_NETWORKS = 2;

/** What the searches of one solver share, whatever the values of the parameters. */
export class Workshop {
  readonly selection = new Selection();
  private readonly kernels = new Recent<Kernel>(KEPT_KERNELS);
  private readonly networks = new Recent<Distances | undefined>(KEPT_NETWORKS);
  private readonly indexed?: IndexedDistances;
  private readonly heights = new Recent<Heights | undefined>(KEPT_NETWORKS);
  private readonly rows = new Recent<BoundRows>(KEPT_NETWORKS);
  private withoutCostOptions?: Workshop;
  private fanGoal?: BestPaths;
  private costs = new Float64Array(0);

  constructor(
    readonly graph: Graph,
    readonly plan: Plan,
    readonly options: SolverOptions,
    readonly budget = new Budget(
      options.maxMemoryBytes ?? allot(graph, options.index).searchBytes,
      options.timeoutSeconds,
    ),
    readonly stats: SearchStats = { searches: 0, labels: 0 },
  ) {
    this.indexed = options.index && new IndexedDistances(options.index.hierarchies);
  }

  /** The workshop for searches whose costs are not the user's, and so know no most and no allowed error. */
  exact(): Workshop {
    const { graph, plan, options, budget, stats } = this;
    if (options.maxCost === undefined && !options.epsilon) return this;
    return (this.withoutCostOptions ??= new Workshop(
      graph,
      plan,
      { ...options, maxCost: undefined, epsilon: undefined },
      budget,
      stats,
    ));
  }

  heightsOf(derivation: Derivation, signed: SignedNetwork): Heights | undefined {
    return this.heights.get(signed.key, () => this.budget.exempt(() => findHeights(this.graph, derivation, signed)));
  }

  uses(speedUp: SpeedUp): boolean {
    return !this.plan.options.without?.includes(speedUp);
  }

  /** Generates a kernel now, and gives a way to have it loaded. Derivations with the same code share one. */
  kernel(derivation: Derivation, guidance?: Guidance): () => Kernel {
    const source = generateKernel(derivation, guidance);
    return () => this.kernels.get(source.key, () => loadKernel(source, this.graph, derivation));
  }

  boundRows({ network: { layout } }: Guidance): BoundRows {
    const nodeCount = layout.positions * layout.states;
    return this.rows.get(`${nodeCount}`, () => new BoundRows(nodeCount));
  }

  manyTargets(): BestPaths {
    return (this.fanGoal ??= new BestPaths(this.graph.schema.vertexCount));
  }

  /** Room for the costs of a fan, which is valid only until the next one. */
  fanCosts(length: number): Float64Array {
    if (this.costs.length !== length) this.costs = new Float64Array(length);
    return this.costs;
  }

  /** The index, if it was built for this network. A query whose parameters give another network goes without. */
  indexFor({ key }: Guidance): IndexedDistances | undefined {
    return this.options.index?.key === key ? this.indexed : undefined;
  }

  /** Undefined if the network cannot be built, or searched in the memory allowed. */
  searchesIn(derivation: Derivation, guidance: Guidance): Distances | undefined {
    return this.networks.get(guidance.key, () => {
      const { positions, states } = guidance.network.layout;
      const { maxBytes } = this.budget;
      const maxPotentials = Math.floor(maxBytes / (BYTES_PER_NODE * positions * states));
      const network =
        maxPotentials >= 2 && this.budget.exempt(() => buildNetwork(this.graph, derivation, guidance, maxBytes));
      return network ? new SearchedDistances(network, guidance, maxPotentials, () => this.budget.check(0)) : undefined;
    });
  }
}
