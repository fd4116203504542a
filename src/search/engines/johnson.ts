import type { JohnsonPotentials } from "../../digraph/johnson.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import { reweighted, type SignedProduct } from "../../plan/derivation/reweight.js";
import type { Program } from "../../spec/core/core.js";
import { FREE, type Query } from "../core/answers.js";
import { QueryFault, Unbounded } from "../core/limits.js";
import {
  type Finder,
  type Found,
  type FoundMany,
  mapFound,
  type Search,
  type SearchFor,
  type Wanted,
} from "../core/found.js";
import { OVERFLOW } from "../codegen/runtime.js";
import { Replay } from "../product/replay.js";
import type { SearchContext } from "../core/context.js";

/** Turns negative weights into others, once, so that Dijkstra's order and all speed-ups apply. */
export class ReweightedFinder implements Finder {
  private readonly searches: (Search | undefined)[] = [];
  private replay?: Replay;

  /** `general` takes the queries that may meet a negative cycle. */
  constructor(
    private readonly context: SearchContext,
    private readonly derivation: Derivation,
    private readonly program: Program,
    private readonly signed: SignedProduct,
    private readonly searchFor: SearchFor,
    private readonly general: Finder,
  ) {}

  find(query: Query, start: number, end: number): Found | undefined {
    const heights = this.context.heightsOf(this.derivation, this.signed);
    if (!heights || heights.meetsNegativeCycle(start, end)) {
      if (heights && this.signed.isExact) throw new Unbounded();
      return this.general.find(query, start, end);
    }
    const found = this.search(heights, end === FREE).find(query);
    return found && this.withTrueCost(found, query, end, heights);
  }

  findRanked(query: Query, start: number, end: number, wanted: Wanted): Iterable<Found> | undefined {
    const heights = this.context.heightsOf(this.derivation, this.signed);
    if (!heights || end === FREE || heights.meetsNegativeCycle(start, end)) return undefined;
    const paths = this.search(heights, false).findRanked(query, wanted);
    return paths && mapFound(paths, (found) => this.withTrueCost(found, query, end, heights));
  }

  private withTrueCost(found: Found, query: Query, end: number, heights: JohnsonPotentials): Found {
    if (this.derivation.model.cost.type === "int")
      return { ...found, cost: this.restored(found.cost, end === FREE ? 0 : heights.values[end]) };
    // Potentials blur the last digits of a real, so it is added up again.
    const path = found.path();
    const cost = (this.replay ??= new Replay(this.context.graph, this.derivation)).bind(query).costOf(path);
    return { ...found, cost, path: () => path };
  }

  findMany(query: Query, start: number, targets: Int32Array): FoundMany | undefined {
    const heights = this.context.heightsOf(this.derivation, this.signed);
    if (!heights || heights.meetsNegativeCycle(start, FREE)) return undefined;
    const many = this.search(heights, false).findMany(query, targets);
    if (!many) return undefined;
    const costs = many.costs.map((cost, i) => this.restored(cost, heights.values[targets[i]]));
    const found = (i: number): Found | undefined => {
      const shifted = many.found(i);
      return shifted && { ...shifted, cost: costs[i] };
    };
    return { costs, found };
  }

  private search({ values }: JohnsonPotentials, isEndFree: boolean): Search {
    return (this.searches[Number(isEndFree)] ??= this.searchFor(
      reweighted(this.program, this.signed, values, isEndFree),
      this.context.exact(),
    ));
  }

  private restored(cost: number, height: number): number {
    if (cost > Number.MAX_SAFE_INTEGER && this.derivation.model.cost.type === "int")
      throw new QueryFault("error", `a sum of weights ${OVERFLOW}`);
    return cost + height;
  }
}
