import type { ManySearch } from "../../digraph/digraph.js";
import { HierarchyManySearch } from "../../hierarchy/many-search.js";
import type { InProduct } from "../../plan/strategy/strategy.js";
import type { Connector } from "../codegen/product-code.js";
import type { Query } from "../core/answers.js";
import { costsBuffer, perContext, type SearchContext } from "../core/context.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "../core/engine.js";
import type { Found, FoundMany, Walk } from "../core/found.js";
import { ProductView } from "../product/product-view.js";
import { PointToPoint } from "./point-to-point.js";

/** What was prepared for a list of targets. */
interface Selection {
  readonly owner: object;
  readonly parameters: Query["parameters"];
  /** Those that the empty path sets decide which nodes are accepted. */
  readonly flags: number;
  readonly targets: Buffer;
  /** For each selected node, the position of its target. Absent if the search could not take them. */
  readonly positions?: Int32Array;
}

type Method = "buckets" | "rphast";

/** A matrix asks for the same targets from every source, so the last selection is kept. */
const searches = perContext((): Partial<Record<Method, { search: ManySearch; last?: Selection }>> => ({}));

function keepLeast(distances: Float64Array, positions: Int32Array, costs: Float64Array): void {
  for (let i = 0; i < positions.length; i++) if (distances[i] < costs[positions[i]]) costs[positions[i]] = distances[i];
}

/** Reads the costs from one vertex to many off the index. */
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
    const { context, view, method } = this;
    const { query, start } = task;
    const connector = view.connector(query);
    const empty = connector.start(start);
    const flags = empty?.flags ?? 0;
    const kept = (searches(context)[method] ??= { search: new HierarchyManySearch(view.index().objective(), method) });
    const bytes = Buffer.from(targets.buffer, targets.byteOffset, targets.byteLength);
    const { last } = kept;
    const isSame = last?.owner === this && last.parameters.every((value, i) => value === query.parameters[i]);
    if (!isSame || last.flags !== flags || !last.targets.equals(bytes)) {
      kept.last = undefined;
      const positions = this.select(kept.search, connector, targets, flags);
      kept.last = { owner: this, parameters: [...query.parameters], flags, targets: Buffer.from(bytes), positions };
    }
    if (!kept.last?.positions) return DECLINED;
    const costs = costsBuffer(context, targets.length).fill(Infinity);
    if (empty)
      keepLeast(kept.search.distancesFrom({ nodes: [empty.node], offsets: [empty.cost] }), kept.last.positions, costs);
    for (let i = 0; i < costs.length; i++) if (costs[i] === Infinity) costs[i] = NaN;
    const path = (end: number): Walk =>
      (this.pairs.findBest({ ...task, query: { ...query, to: end }, end }) as Found).path();
    const found = (i: number): Found => ({ cost: costs[i], start, end: targets[i], path: () => path(targets[i]) });
    return { costs, found: (i) => (Number.isNaN(costs[i]) ? undefined : found(i)) };
  }

  private select(search: ManySearch, connector: Connector, targets: Int32Array, flags: number): Int32Array | undefined {
    const [nodes, positions]: number[][] = [[], []];
    targets.forEach((target, i) => {
      for (const node of this.view.nodesAt(target))
        if (connector.accepts(node, flags)) positions[nodes.push(node) - 1] = i;
    });
    return search.select(Int32Array.from(nodes)) ? Int32Array.from(positions) : undefined;
  }
}
