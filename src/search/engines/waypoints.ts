// Answers a query as a chain of shortest paths in the product graph: to each stop that it calls at, then to the target.
import type { PairSearch, Terminals } from "../../digraph/digraph.js";
import { Heap } from "../../digraph/queues.js";
import type { Connector } from "../codegen/product-code.js";

/** A path as far as a call at a stop. */
interface Call {
  readonly vertex: number;
  readonly node: number;
  readonly flags: number;
  readonly cost: number;
  readonly previous?: Call;
}

export interface Chain {
  readonly cost: number;
  /** Call it before the pair search is used for anything else. */
  arcs(): number[];
}

export function terminalsAt(nodes: readonly number[]): Terminals {
  return { nodes, offsets: nodes.map(() => 0) };
}

export class LegSearch {
  private queue?: Heap;

  constructor(
    private readonly pairs: PairSearch,
    private readonly nodesAt: (vertex: number) => number[],
  ) {}

  /** Undefined if there is no path within `maxCost`; "repeats" if a path may have to come back to a stop that it is at. */
  search(connector: Connector, start: number, end: number, maxCost: number): Chain | undefined | "repeats" {
    const empty = connector.start(start);
    if (!empty) return undefined;
    const first = { vertex: start, node: empty.node, flags: empty.flags, cost: empty.cost };
    const points = connector.points();
    if (points.length > 0) return this.searchCalls(connector, first, points, end, maxCost);
    const cost = this.pairs.distance(
      { nodes: [first.node], offsets: [first.cost] },
      this.targets(connector, end, 0),
      maxCost,
    );
    return cost < Infinity ? { cost, arcs: () => this.pairs.path().arcs } : undefined;
  }

  private targets(connector: Connector, end: number, flags: number): Terminals {
    return terminalsAt(this.nodesAt(end).filter((node) => connector.accepts(node, flags)));
  }

  /** Dijkstra's algorithm over calls. A leg may pass other stops unnoticed, which can only make the path better. */
  private searchCalls(
    connector: Connector,
    first: Call,
    points: readonly number[],
    end: number,
    maxCost: number,
  ): Chain | undefined | "repeats" {
    const queue = (this.queue ??= new Heap(16));
    const calls = [first];
    const legs = new Map<string, number>();
    const leg = (from: number, to: Terminals): number => {
      const key = `${from} ${to.nodes}`;
      if (!legs.has(key))
        legs.set(key, to.nodes.length > 0 ? this.pairs.distance(terminalsAt([from]), to, maxCost) : Infinity);
      return legs.get(key) as number;
    };
    const done = new Set<string>();
    let best: { cost: number; last?: Call } = { cost: Infinity };
    queue.clear();
    queue.push(first.cost, 0);
    for (let i = queue.pop(); i >= 0 && queue.key < best.cost; i = queue.pop()) {
      const call = calls[i];
      if (done.size === done.add(`${call.node} ${call.flags}`).size) continue;
      const cost = call.cost + leg(call.node, this.targets(connector, end, call.flags));
      if (cost < best.cost) best = { cost, last: call };
      for (const vertex of points) {
        const flags = vertex < 0 ? call.flags : connector.visit(call.flags, vertex);
        if (flags === call.flags) continue;
        if (vertex === call.vertex) return "repeats";
        for (const node of this.nodesAt(vertex)) {
          const next = { vertex, node, flags, cost: call.cost + leg(call.node, terminalsAt([node])), previous: call };
          if (next.cost < best.cost) queue.push(next.cost, calls.push(next) - 1);
        }
      }
    }
    const { cost, last } = best;
    return last && { cost, arcs: () => this.arcsThrough(last, this.targets(connector, end, last.flags)) };
  }

  private arcsThrough(call: Call, targets: Terminals): number[] {
    const before = call.previous ? this.arcsThrough(call.previous, terminalsAt([call.node])) : [];
    this.pairs.distance(terminalsAt([call.node]), targets);
    return before.concat(this.pairs.path().arcs);
  }
}
