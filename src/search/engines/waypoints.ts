// Answers a query as a chain of shortest paths in the product graph: to each stop that it calls at, then to the target.
import type { PairSearch, Terminals } from "../../digraph/digraph.js";
import { Heap } from "../../digraph/queues.js";
import type { Connector } from "../codegen/product-code.js";
import { type Declined, DECLINED, type SearchTask } from "../core/engine.js";
import { terminalsAt } from "../product/product-graph.js";
import { type Chain, PointToPoint } from "./point-to-point.js";

/** A path as far as a call at a stop. */
interface Call {
  readonly vertex: number;
  readonly node: number;
  readonly flags: number;
  readonly cost: number;
  readonly previous?: Call;
}

export class Waypoints extends PointToPoint {
  private readonly queue = new Heap(16);

  /**
   * Dijkstra's algorithm over calls. A leg may pass other stops unnoticed, which can only make the path better.
   * It declines if a path may have to come back to a stop that it is at.
   */
  protected override search(
    pairs: PairSearch,
    connector: Connector,
    { start, end }: SearchTask,
    most: number,
  ): Chain | undefined | Declined {
    const { queue, view } = this;
    const empty = connector.start(start);
    if (!empty) return undefined;
    const calls: Call[] = [{ vertex: start, ...empty }];
    const legs = new Map<string, number>();
    const leg = (from: number, to: Terminals): number => {
      const key = `${from} ${to.nodes}`;
      if (!legs.has(key)) legs.set(key, to.nodes.length > 0 ? pairs.distance(terminalsAt([from]), to, most) : Infinity);
      return legs.get(key) as number;
    };
    const points = connector.points();
    const done = new Set<string>();
    let best: { cost: number; last?: Call } = { cost: Infinity };
    queue.clear();
    queue.push(empty.cost, 0);
    for (let i = queue.pop(); i >= 0 && queue.key < best.cost; i = queue.pop()) {
      const call = calls[i];
      if (done.size === done.add(`${call.node} ${call.flags}`).size) continue;
      const cost = call.cost + leg(call.node, view.acceptedAt(connector, end, call.flags));
      if (cost < best.cost) best = { cost, last: call };
      for (const vertex of points) {
        const flags = vertex < 0 ? call.flags : connector.visit(call.flags, vertex);
        if (flags === call.flags) continue;
        if (vertex === call.vertex) return DECLINED;
        for (const node of view.nodesAt(vertex)) {
          const next = { vertex, node, flags, cost: call.cost + leg(call.node, terminalsAt([node])), previous: call };
          if (next.cost < best.cost) queue.push(next.cost, calls.push(next) - 1);
        }
      }
    }
    const { cost, last } = best;
    return last && { cost, arcs: () => arcsThrough(pairs, last, view.acceptedAt(connector, end, last.flags)) };
  }
}

function arcsThrough(pairs: PairSearch, call: Call, targets: Terminals): number[] {
  const before = call.previous ? arcsThrough(pairs, call.previous, terminalsAt([call.node])) : [];
  pairs.distance(terminalsAt([call.node]), targets);
  return before.concat(pairs.path().arcs);
}
