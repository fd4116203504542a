// A small matrix, pair by pair: n sources and n targets take 2n climbs, where a pair search would take two for each pair.
import { areSameTerminals, type PairPath, type PairSearch, type Terminals } from "../digraph/digraph.js";
import type { Hierarchy } from "./hierarchy.js";
import { UpwardSearch } from "./upward-search.js";

/** The kept climbs are dropped when they hold this many ranks. */
const MAX_KEPT_RANKS = 2 ** 18;

interface Climb {
  readonly ranks: readonly number[];
  readonly distances: readonly number[];
}

/** Keeps the climb from the last sources, and those from many targets. Paths are left to `pairs`. */
export class HierarchyFanSearch implements PairSearch {
  steps = 0;
  private readonly forward: UpwardSearch;
  private readonly backward: UpwardSearch;
  private readonly climbs = new Map<string, Climb>();
  private keptRanks = 0;
  private sources: Terminals = { nodes: [], offsets: [] };
  private targets = this.sources;

  constructor(
    hierarchy: Hierarchy,
    private readonly pairs: PairSearch,
  ) {
    this.forward = new UpwardSearch(hierarchy, "sources");
    this.backward = new UpwardSearch(hierarchy, "targets");
  }

  distance(sources: Terminals, targets: Terminals): number {
    const { forward } = this;
    if (!areSameTerminals(sources, this.sources)) {
      forward.search((this.sources = sources));
      this.steps += forward.summits.length;
    }
    const { ranks, distances } = this.climbFrom((this.targets = targets));
    let best = Infinity;
    for (let i = 0; i < ranks.length; i++) best = Math.min(best, forward.distance[ranks[i]] + distances[i]);
    return best;
  }

  path(): PairPath {
    this.pairs.distance(this.sources, this.targets);
    return this.pairs.path();
  }

  private climbFrom(targets: Terminals): Climb {
    const { backward, climbs } = this;
    const key = `${targets.nodes} ${targets.offsets}`;
    const known = climbs.get(key);
    if (known) return known;
    if (this.keptRanks > MAX_KEPT_RANKS) climbs.clear();
    if (climbs.size === 0) this.keptRanks = 0;
    backward.search(targets);
    const ranks = [...backward.summits];
    const climb = { ranks, distances: ranks.map((rank) => backward.distance[rank]) };
    this.steps += ranks.length;
    this.keptRanks += ranks.length + 1;
    climbs.set(key, climb);
    return climb;
  }
}
