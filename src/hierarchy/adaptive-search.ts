import { NO_TERMINALS, type PairPath, type PairSearch, type Terminals } from "../digraph/digraph.js";
import type { Hierarchy } from "./hierarchy.js";
import { HierarchyPairSearch } from "./pair-search.js";
import { type TransitSearch, transitSearch, type TransitSizes } from "./transit-search.js";

/** Per thread, the table then takes 16 MB, and the access nodes about as much. */
const MAX_TABLE_RANKS = 2048;
const MAX_LISTED_RANKS = 1 << 16;
/** The table is made once plain searches have expanded a node for this many of its steps, and a few for each list. */
const TABLE_STEPS_PER_NODE = 125;
const NODES_PER_LIST = 4;

const wholeTiers = (ranks: number): number => 2 ** Math.max(0, Math.round(Math.log2(ranks)));

export interface TransitOptions extends Partial<TransitSizes> {
  /** How many nodes plain searches expand before the table is made. */
  readonly afterSteps?: number;
}

/**
 * A pair search that makes itself a distance table once it has been used for a while. No answer shows when that was:
 * sums are whole, and wherever paths tie, the plain search chooses among them.
 */
export class AdaptivePairSearch implements PairSearch {
  private readonly plain: HierarchyPairSearch;
  private readonly sizes: TransitSizes;
  private tableAfter: number;
  private transit?: TransitSearch;
  private isFromTable = false;
  private sources = NO_TERMINALS;
  private targets = NO_TERMINALS;

  constructor(
    private readonly hierarchy: Hierarchy,
    options: TransitOptions = {},
  ) {
    const { nodeCount, coreStart, upFirst, upWeight } = hierarchy;
    this.plain = new HierarchyPairSearch(hierarchy);
    const { tableRanks = Math.min(MAX_TABLE_RANKS, nodeCount, wholeTiers(2 * Math.sqrt(nodeCount))) } = options;
    const { listedRanks = Math.max(tableRanks, Math.min(MAX_LISTED_RANKS, wholeTiers(nodeCount / 8))) } = options;
    this.sizes = { tableRanks, listedRanks, maxStored: options.maxStored };
    const tableSteps = tableRanks * (upFirst[nodeCount] - upFirst[nodeCount - tableRanks]);
    const suits = coreStart === nodeCount && upWeight instanceof Int32Array;
    this.tableAfter = suits
      ? (options.afterSteps ?? tableSteps / TABLE_STEPS_PER_NODE + NODES_PER_LIST * listedRanks)
      : Infinity;
  }

  get steps(): number {
    return this.plain.steps + (this.transit?.steps ?? 0);
  }

  distance(sources: Terminals, targets: Terminals): number {
    if (this.plain.steps >= this.tableAfter) {
      this.transit = transitSearch(this.hierarchy, this.sizes);
      this.tableAfter = Infinity;
    }
    this.sources = sources;
    this.targets = targets;
    const distance = this.transit ? this.transit.distance(sources, targets) : NaN;
    this.isFromTable = !Number.isNaN(distance);
    return this.isFromTable ? distance : this.plain.distance(sources, targets);
  }

  path(): PairPath {
    const { plain, sources, targets } = this;
    if (!this.isFromTable) return plain.path();
    const path = this.transit!.onlyPath(sources, targets);
    if (path) return path;
    plain.distance(sources, targets);
    return plain.path();
  }
}
