import type { ManySearch, Terminals } from "../digraph/digraph.js";
import type { Hierarchy } from "./hierarchy.js";
import { UpwardSearch, type DownwardPhase } from "./upward-search.js";
import { bucketsFor } from "./buckets.js";
import { Rphast } from "./rphast.js";

/** Buckets are quicker for each source, but cost a search for each target. */
const MOST_BUCKET_TARGETS = 8192;

/** Climbs from the sources, then descends to the targets. The way depends only on the targets, and so does any rounding. */
export class HierarchyManySearch implements ManySearch {
  private readonly upward: UpwardSearch;
  private downward?: DownwardPhase;
  private targets = new Int32Array(0);
  private distances = new Float64Array(0);

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly mostBucketTargets = MOST_BUCKET_TARGETS,
  ) {
    this.upward = new UpwardSearch(hierarchy, "sources");
  }

  /** Selecting the same targets again costs only their comparison. */
  select(targets: Int32Array): void {
    if (bytesOf(targets).equals(bytesOf(this.targets))) return;
    const buckets = targets.length <= this.mostBucketTargets ? bucketsFor(this.hierarchy, targets) : undefined;
    this.downward = buckets ?? new Rphast(this.hierarchy, targets);
    this.targets = targets.slice();
    this.distances = new Float64Array(targets.length);
  }

  distancesFrom(sources: Terminals): Float64Array {
    this.upward.search(sources);
    this.downward?.finish(this.upward, this.distances);
    return this.distances;
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: Int32Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}
