import { type ManySearch, NO_TERMINALS, type Terminals } from "../../digraph/digraph.js";
import { BOUND_SLACK, widened } from "../../digraph/tolerances.js";
import type { Part, Split } from "../../graph/graph.js";
import { HierarchyManySearch } from "../../hierarchy/many-search.js";
import type { InProduct } from "../../plan/strategy/strategy.js";
import type { Connector } from "../codegen/product-code.js";
import type { Query } from "../core/answers.js";
import { costsBuffer, perContext, type SearchContext } from "../core/context.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "../core/engine.js";
import type { Found, FoundMany, Walk } from "../core/found.js";
import { plainMetric } from "../product/distances.js";
import { checkEndsSuffice } from "../product/overlay-distances.js";
import { arcsOf, type Way } from "../product/overlay.js";
import { decliningIfPartsMatter, ProductView } from "../product/product-view.js";
import { PointToPoint } from "./point-to-point.js";
import { selectionCarrier } from "./selection-carrier.js";

/** For each selected node: the position of its target, and the cost from the node to that. */
interface Entries {
  readonly owners: Int32Array;
  readonly offsets: Float64Array;
  /** The parts between each and its target. */
  readonly parts: readonly (readonly Part[])[];
  /** Whether each target is just the node at its own place. */
  readonly areTargets: boolean;
}

/** Where some paths meet the whole graph, and the parts that lead there. */
interface Meeting extends Terminals {
  readonly parts: readonly (readonly Part[])[];
}

/** What was prepared for a list of targets. */
interface Selection {
  readonly owner: object;
  readonly search: ManySearch;
  readonly query: Query;
  /** Those that the empty path sets decide which nodes are accepted. */
  readonly flags: number;
  readonly targets: Buffer;
  /** Absent if the search could not take them. */
  readonly entries?: Entries;
}

type Method = "many-to-many-buckets" | "rphast" | "one-to-many-dijkstra";

/** A matrix asks for the same targets from every source, so the last selection is kept. */
const selections = perContext((): Partial<Record<Method, Selection>> => ({}));
const climbs = perContext((): Partial<Record<Method, ManySearch>> => ({}));

/** Also notes which entry is each target's best. */
function keepLeast(distances: Float64Array, { owners, offsets }: Entries, costs: Float64Array, best: Int32Array): void {
  costs.fill(Infinity);
  for (let i = 0; i < owners.length; i++) {
    const cost = distances[i] + offsets[i];
    if (!(cost < costs[owners[i]])) continue;
    costs[owners[i]] = cost;
    best[owners[i]] = i;
  }
}

/**
 * Gives the costs from one vertex to many, with no paths. A target past the graph's vertices stands for one of the
 * query's positions. Its cost holds only if the source is not on the same street.
 */
export class ManyToMany implements Engine {
  private readonly view: ProductView;
  private readonly pairs: PointToPoint;

  constructor(
    private readonly context: SearchContext,
    step: InProduct,
    private readonly method: Method,
  ) {
    this.view = new ProductView(context, step);
    this.pairs = new PointToPoint(context, step);
  }

  findMany(task: SearchTask, targets: Int32Array): FoundMany | Declined {
    return decliningIfPartsMatter(() => this.search(task, targets));
  }

  private search(task: SearchTask, targets: Int32Array): FoundMany | Declined {
    const { context, view } = this;
    const { query, start } = task;
    const connector = view.connector(query);
    const empty = connector.start(start);
    const { search, entries } = this.selection(query, connector, targets, empty?.flags ?? 0) ?? {};
    if (!search || !entries) return DECLINED;
    const costs = costsBuffer(context, targets.length);
    const best = entries.areTargets ? undefined : new Int32Array(targets.length).fill(-1);
    const sources = this.inWhole(empty ? { nodes: [empty.node], offsets: [empty.cost] } : NO_TERMINALS, "forward");
    const distances = search.distancesFrom(sources, widened(view.maxWeight(task), BOUND_SLACK));
    if (best) keepLeast(distances, entries, costs, best);
    else costs.set(distances);
    for (let i = costs.indexOf(Infinity); i >= 0; i = costs.indexOf(Infinity, i)) costs[i] = NaN;
    const carrier = selectionCarrier(search, { first: sources.parts, last: entries.parts, best });
    const path = (end: number): Walk =>
      (this.pairs.findBest({ ...task, query: { ...query, to: end }, end }) as Found).path();
    const found = (i: number): Found => ({ cost: costs[i], start, end: targets[i], path: () => path(targets[i]) });
    return { costs, found: (i) => (Number.isNaN(costs[i]) ? undefined : found(i)), carrier };
  }

  private manySearch(): ManySearch | undefined {
    const { context, view, method } = this;
    if (method === "one-to-many-dijkstra") return view.searches()?.manySearch();
    const phase = method === "rphast" ? method : "buckets";
    return (climbs(context)[method] ??= new HierarchyManySearch(
      view.index().objective(),
      phase,
      !!context.options.totals?.length,
    ));
  }

  private selection(query: Query, connector: Connector, targets: Int32Array, flags: number): Selection | undefined {
    const [kept, search] = [selections(this.context.whole), this.manySearch()];
    const bytes = Buffer.from(targets.buffer, targets.byteOffset, targets.byteLength);
    const last = kept[this.method];
    const isSame =
      last?.owner === this &&
      last.query.positions === query.positions &&
      last.query.parameters.every((value, i) => value === query.parameters[i]);
    if (isSame && last.search === search && last.flags === flags && last.targets.equals(bytes)) return last;
    if (!search) return undefined;
    kept[this.method] = undefined;
    const entries = decliningIfPartsMatter(() => this.select(search, query, connector, targets, flags));
    return (kept[this.method] = {
      owner: this,
      search,
      query: { ...query, parameters: [...query.parameters] },
      flags,
      targets: Buffer.from(bytes),
      entries: entries === DECLINED ? undefined : entries,
    });
  }

  private select(
    search: ManySearch,
    { positions = [] }: Query,
    connector: Connector,
    targets: Int32Array,
    flags: number,
  ): Entries | undefined {
    const { view } = this;
    const { split, schema } = this.context.graph;
    const [nodes, owners, offsets]: number[][] = [[], [], []];
    const parts: (readonly Part[])[] = [];
    const present = split?.positions;
    try {
      targets.forEach((target, i) => {
        const position = positions[target - schema.vertexCount];
        const vertex = position ? (split as Split).cut([position])[0] : target;
        const accepted = view.acceptedAt(connector, vertex, flags);
        const ends = position ? this.inWhole(accepted, "backward") : { ...view.inWholeNumbers(accepted), parts: [] };
        ends.nodes.forEach((node, j) => {
          nodes.push(node);
          owners.push(i);
          offsets.push(ends.offsets[j]);
          parts.push(ends.parts[j] ?? []);
        });
      });
    } finally {
      if (present) split?.cut(present);
    }
    const areTargets =
      owners.length === targets.length && owners.every((owner, i) => owner === i && parts[i].length === 0);
    const entries = { owners: Int32Array.from(owners), offsets: Float64Array.from(offsets), parts, areTargets };
    return search.select(Int32Array.from(nodes)) ? entries : undefined;
  }

  /** Where paths from these terminals, or to them, meet the whole graph. */
  private inWhole(terminals: Terminals, direction: "forward" | "backward"): Meeting {
    const overlay = this.view.overlay();
    if (!overlay) return { ...terminals, parts: terminals.nodes.map(() => []) };
    const ways = overlay.spread(terminals, direction, plainMetric(0));
    checkEndsSuffice(overlay, direction === "forward" ? ways : [], direction === "forward" ? [] : ways);
    const partsOf = (way: Way): Part[] => arcsOf(way).map((arc) => this.context.graph.split?.partOf(arc) as Part);
    return {
      ...overlay.terminalsOf(ways),
      parts: ways.filter(({ node }) => overlay.nodes.inWhole(node) >= 0).map(partsOf),
    };
  }
}
