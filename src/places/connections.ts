import { strongComponents } from "../graph/components.js";
import type { Graph } from "../graph/graph.js";
import { tailOf } from "../graph/lookup.js";
import type { EdgePosition } from "../graph/positions.js";
import { twinOf } from "../graph/streets.js";
import type { ArcTest, Location, Passage } from "./location.js";
import { Pockets } from "./pockets.js";

const MOST_REMEMBERED = 256;

/** Which places lead to which over the usable arcs, whatever a path may cost. A vertex below 0 is a free end. */
export class Connections {
  private readonly isUsable?: ArcTest;
  private readonly pockets: Pockets;
  private readonly componentOf: Int32Array;
  private readonly successors = new Map<number, Set<number>>();
  private readonly descendants = new Map<number, Set<number>>();

  constructor(
    private readonly graph: Graph,
    passage: Passage,
  ) {
    const isUsable = (this.isUsable = passage.isUsable);
    this.pockets = new Pockets(graph, passage);
    const { firstOut, head, schema } = graph;
    const weights = isUsable ? new Float64Array(head.length) : new Int32Array(head.length);
    if (isUsable) for (let arc = 0; arc < head.length; arc++) if (!isUsable(arc)) weights[arc] = Infinity;
    const { componentOf } = strongComponents({ ...graph, nodeCount: schema.vertexCount }, weights);
    this.componentOf = componentOf;
    for (let vertex = 0; vertex < schema.vertexCount; vertex++) {
      const from = componentOf[vertex];
      for (let arc = firstOut[vertex]; arc < firstOut[vertex + 1]; arc++) {
        const to = componentOf[head[arc]];
        if (to !== from && weights[arc] === 0)
          this.successors.set(from, (this.successors.get(from) ?? new Set<number>()).add(to));
      }
    }
  }

  /** Arcs with the same number lead to and from the same places, bans aside. It is negative for an arc that lies on no circuit. */
  classOf(arc: number): number {
    const { componentOf, graph } = this;
    const component = componentOf[graph.head[arc]];
    return component === componentOf[tailOf(graph, arc)] ? component : -1 - arc;
  }

  /** Whether bans may set a place apart from the other arcs of its class. */
  isInPocket(place: Location): boolean {
    const { pockets } = this;
    return !!(pockets.around(place, "forward") ?? pockets.around(place, "backward")) || !pockets.mayPassThrough(place);
  }

  /** Places with the same number lead to each other, unless it is negative. */
  coreOf(place: Location): number {
    if (this.isInPocket(place)) return -1;
    return place.position ? this.classOf(place.position.arc) : this.componentOf[place.vertex];
  }

  /** Whether no ban is seen to keep a path that leaves this place from coming back. */
  mayReturnTo(place: Location): boolean {
    return this.areJoinedByTurns(place, place);
  }

  leads(from: Location, to: Location): boolean {
    if (from.vertex < 0 || to.vertex < 0) return true;
    return this.areJoinedByArcs(from, to) && (this.areJoinedByTurns(from, to) || this.needsNoTurn(from, to));
  }

  liesBetween(from: Location, stop: Location, to: Location): boolean {
    return this.leads(from, stop) && this.leads(stop, to) && this.pockets.mayPassThrough(stop, from, to);
  }

  private areJoinedByTurns(from: Location, to: Location): boolean {
    const { pockets } = this;
    const ahead = pockets.around(from, "forward");
    if (ahead) return pockets.holds(ahead, to);
    const behind = pockets.around(to, "backward");
    return !behind || pockets.holds(behind, from);
  }

  private needsNoTurn(from: Location, to: Location): boolean {
    const [start, end] = [from.position, to.position];
    if (!start || !end) return !start && !end && from.vertex === to.vertex;
    const liesAhead = (way: number): boolean =>
      way === start.arc ? start.fraction <= end.fraction : start.fraction >= end.fraction;
    return start.arc === end.arc && this.pockets.waysThrough(from).some(liesAhead);
  }

  private areJoinedByArcs(from: Location, to: Location): boolean {
    const { componentOf, graph } = this;
    const [start, end] = [this.oneWay(from), this.oneWay(to)];
    if (start && start.arc === end?.arc && start.fraction <= end.fraction) return true;
    const first = componentOf[start ? graph.head[start.arc] : from.vertex];
    const last = componentOf[end ? tailOf(graph, end.arc) : to.vertex];
    // No arc leads to an earlier component.
    return first === last || (first < last && this.descendantsOf(first).has(last));
  }

  /** For a place on a street between two components, its position in the one direction that is open. */
  private oneWay({ position }: Location): EdgePosition | undefined {
    if (!position || this.classOf(position.arc) >= 0) return undefined;
    const { arc, fraction } = position;
    return this.isUsable?.(arc) === false ? { arc: twinOf(this.graph, arc), fraction: 1 - fraction } : position;
  }

  private descendantsOf(component: number): Set<number> {
    let reached = this.descendants.get(component);
    if (reached) return reached;
    reached = new Set([component]);
    for (const each of reached) for (const next of this.successors.get(each) ?? []) reached.add(next);
    if (this.descendants.size === MOST_REMEMBERED) this.descendants.clear();
    this.descendants.set(component, reached);
    return reached;
  }
}
