import { count } from "../../io/prose.js";
import type { Program } from "../../spec/core/core.js";
import type { Query } from "../core/answers.js";
import { BestSearch } from "./lexicographic.js";
import { QueryFault, Unbounded } from "../core/limits.js";
import { lasting, type Outcome } from "../core/found.js";
import { compareCosts } from "../core/front.js";
import { routeOf } from "../engines/elementary/dssr.js";
import type { SearchContext } from "../core/context.js";
import { PathTrie, unlisted } from "./unlisted.js";

/** Cycles that cost nothing make the ties endless. */
const DEFAULT_MAX_TIES = 1000;

export interface Ranking {
  /** Best first. */
  readonly outcomes: readonly Outcome[];
  /** What was thrown, if the list was cut short. */
  readonly fault?: unknown;
}

/** Lists a query's best paths: the `k` best, or all that tie. */
export class RankedSearch {
  private readonly best: BestSearch;
  private others?: BestSearch;

  constructor(
    private readonly context: SearchContext,
    private readonly cases: readonly Program[],
  ) {
    this.best = new BestSearch(context, cases);
  }

  find(query: Query): Ranking {
    const { k = DEFAULT_MAX_TIES, allOptimal } = this.context.options;
    const outcomes: Outcome[] = [];
    let fault: unknown;
    try {
      if (allOptimal) this.collectTies(query, k, outcomes);
      else for (const outcome of this.inOrder(query, k)) if (outcomes.push(outcome) === k) break;
    } catch (error) {
      fault = error;
    }
    // Sums of reals that differ in their last digits may have come out of order.
    return { outcomes: outcomes.sort((a, b) => compareCosts(a.costs, b.costs)), fault };
  }

  private collectTies(query: Query, most: number, ties: Outcome[]): void {
    try {
      for (const outcome of this.inOrder(query, most + 1)) {
        const order = ties.length === 0 ? 0 : compareCosts(outcome.costs, ties[0].costs);
        if (order > 0) return;
        if (order < 0) ties.length = 0;
        if (ties.length === most)
          throw new QueryFault("limit", `the tie for best has more paths than ${count(most)}; raise --k to list more`);
        ties.push(outcome);
      }
    } catch (error) {
      // A later objective may be unbounded among paths that are worse in an earlier one.
      if (!(error instanceof Unbounded && ties.length > 0)) throw error;
    }
  }

  /** Only the first `most` may be asked for. */
  private *inOrder(query: Query, most: number): Generator<Outcome> {
    const { allOptimal, maxCost = Infinity } = this.context.options;
    // The product graph adds up reals backward, which is too rough to tell a tie.
    const isRough = allOptimal && this.cases[0].objective.type === "real";
    const direct = isRough || most === 1 ? undefined : this.best.findRanked(query, { most });
    for (const outcome of direct ?? this.byExclusion(query)) {
      if (outcome.costs[0] > maxCost) return;
      yield outcome;
    }
  }

  /** Works with every engine: the next path is the best of those that have not been listed. */
  private *byExclusion(query: Query): Generator<Outcome> {
    const { context } = this;
    const trie = new PathTrie();
    const asked = { ...query, parameters: [...query.parameters, trie] };
    let arcs = 0;
    for (let next = this.best.find(query); next; next = this.others.find(asked)) {
      const found = lasting(next.found);
      yield { costs: next.costs, found };
      const route = routeOf(found);
      if (!route) throw new QueryFault("limit", "the last path is too long to tell others from it");
      trie.insert(context.graph, route);
      arcs += route.arcs.length;
      context.limits.check(trie.bytes + 8 * arcs);
      this.others ??= new BestSearch(context, this.cases.map(unlisted));
    }
  }
}
