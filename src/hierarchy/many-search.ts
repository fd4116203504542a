import type { ManySearch, Terminals } from "../digraph/digraph.js";
import type { Hierarchy } from "./hierarchy.js";
import { UpwardSearch, type DownwardPhase } from "./upward-search.js";
import { bucketsFor } from "./buckets.js";
import { Rphast } from "./rphast.js";

/** Searches up from the sources, then down to the targets. */
export class HierarchyManySearch implements ManySearch {
  private readonly upward: UpwardSearch;
  private downward?: DownwardPhase;
  private distances = new Float64Array(0);

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly method: "buckets" | "rphast",
  ) {
    this.upward = new UpwardSearch(hierarchy, "sources");
  }

  select(targets: Int32Array): boolean {
    const { hierarchy, method } = this;
    this.downward = method === "buckets" ? bucketsFor(hierarchy, targets) : new Rphast(hierarchy, targets);
    this.distances = new Float64Array(targets.length);
    return this.downward !== undefined;
  }

  distancesFrom(sources: Terminals): Float64Array {
    this.upward.search(sources);
    this.downward?.finish(this.upward, this.distances);
    return this.distances;
  }
}
