import type { ManySearch, Terminals } from "../digraph/digraph.js";
import { type PathTree, sumsOverLinks } from "../digraph/trees.js";
import { bucketsFor } from "./buckets.js";
import type { Hierarchy } from "./hierarchy.js";
import { Rphast } from "./rphast.js";
import { type DownwardPhase, UpwardSearch } from "./upward-search.js";

/** Searches up from the sources, then down to the targets. */
export class HierarchyManySearch implements ManySearch {
  private readonly upward: UpwardSearch;
  private downward?: DownwardPhase;
  private distances = new Float64Array(0);

  constructor(
    readonly hierarchy: Hierarchy,
    private readonly method: "buckets" | "rphast",
    /** Whether `sums` will be asked for. */
    private readonly carriesSums = false,
  ) {
    this.upward = new UpwardSearch(hierarchy, "sources");
  }

  select(targets: Int32Array): boolean {
    const { hierarchy, method } = this;
    this.downward =
      method === "buckets" ? bucketsFor(hierarchy, targets, this.carriesSums) : new Rphast(hierarchy, targets);
    this.distances = new Float64Array(targets.length);
    return this.downward !== undefined;
  }

  distancesFrom(sources: Terminals): Float64Array {
    this.upward.search(sources);
    this.downward?.finish(this.upward, this.distances);
    return this.distances;
  }

  /** Buckets have none. */
  tree(): PathTree {
    return this.downward!.tree!(this.upward);
  }

  sums(amountOf: (arc: number) => number, atSources: readonly number[]): Float64Array {
    return this.downward!.sums?.(this.upward, amountOf, atSources) ?? sumsOverLinks(this.tree(), amountOf, atSources);
  }
}
