// Answers a query as a chain of shortest paths in the product graph: to each stop that it calls at, then to the target.
import type { PairSearch, Terminals } from "../../digraph/digraph.js";
import { Dijkstra } from "../../digraph/dijkstra.js";
import type { Connector } from "../codegen/product-code.js";
import { type Declined, DECLINED, type SearchTask } from "../core/engine.js";
import { terminalsAt } from "../product/product-graph.js";
import { type Chain, PointToPoint } from "./point-to-point.js";

/** A call at a stop: where a path is, and which flags it has turned on. */
interface Call {
  readonly vertex: number;
  readonly node: number;
  readonly flags: number;
}

export class Waypoints extends PointToPoint {
  private readonly dijkstra = new Dijkstra();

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
    const { dijkstra, view } = this;
    const empty = connector.start(start);
    if (!empty) return undefined;
    const calls: Call[] = [];
    const numbers = new Map<string, number>();
    const numberOf = (call: Call): number => {
      const key = `${call.node} ${call.flags}`;
      if (!numbers.has(key)) numbers.set(key, calls.push(call) - 1);
      return numbers.get(key) as number;
    };
    const legs = new Map<string, number>();
    const leg = (from: number, to: Terminals): number => {
      const key = `${from} ${to.nodes}`;
      if (!legs.has(key)) legs.set(key, to.nodes.length > 0 ? pairs.distance(terminalsAt([from]), to, most) : Infinity);
      return legs.get(key) as number;
    };
    const points = connector.points();
    let [best, last] = [Infinity, -1];
    dijkstra.start(numberOf({ vertex: start, ...empty }), empty.cost);
    for (let i = dijkstra.settle(); i >= 0 && dijkstra.key < best; i = dijkstra.settle()) {
      const [call, cost] = [calls[i], dijkstra.key];
      const whole = cost + leg(call.node, view.acceptedAt(connector, end, call.flags));
      if (whole < best) [best, last] = [whole, i];
      for (const vertex of points) {
        const flags = vertex < 0 ? call.flags : connector.visit(call.flags, vertex);
        if (flags === call.flags) continue;
        if (vertex === call.vertex) return DECLINED;
        for (const node of view.nodesAt(vertex)) {
          const further = cost + leg(call.node, terminalsAt([node]));
          if (further < best) dijkstra.relax(numberOf({ vertex, node, flags }), further);
        }
      }
    }
    if (last < 0) return undefined;
    const stops = dijkstra.nodesTo(last).map((i) => terminalsAt([calls[i].node]));
    const ends = [...stops.slice(1), view.acceptedAt(connector, end, calls[last].flags)];
    const arcsOfLeg = (from: Terminals, i: number): number[] => {
      pairs.distance(from, ends[i]);
      return pairs.path().arcs;
    };
    return { cost: best, arcs: () => stops.flatMap(arcsOfLeg) };
  }
}
