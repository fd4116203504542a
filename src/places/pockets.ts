// A ban can shut in a few streets that the graph's arcs alone would lead out of, most often at the edge of a map.
import type { Graph } from "../graph/graph.js";
import { tailOf } from "../graph/lookup.js";
import { twinOf } from "../graph/streets.js";
import type { Location, Passage } from "./location.js";

/** All that a path can go on to from a place, or come from to it. */
export interface Pocket {
  readonly arcs: ReadonlySet<number>;
  readonly vertices: ReadonlySet<number>;
}

type Direction = "forward" | "backward";

/** An arc that leads on to more than this many is taken to lead to open country. */
const MOST_ARCS = 200;
const MOST_REMEMBERED = 1 << 12;

export class Pockets {
  private readonly known = { forward: new Map<number, Pocket>(), backward: new Map<number, Pocket>() };
  /** By arc: 1 if it is known to lead to open country. The search from a neighbour can stop there. */
  private readonly open: Partial<Record<Direction, Uint8Array>> = {};

  constructor(
    private readonly graph: Graph,
    private readonly passage: Passage,
  ) {}

  /** Undefined if there is more than a pocket that way, or the graph has no bans that hold. */
  around(place: Location, direction: Direction): Pocket | undefined {
    if (!this.passage.mayTurn) return undefined;
    const known = this.known[direction];
    const key = place.position ? place.position.arc : -1 - place.vertex;
    if (known.has(key)) return known.get(key);
    const pocket = this.explore(place, direction);
    if (known.size === MOST_REMEMBERED) known.clear();
    if (pocket) known.set(key, pocket);
    return pocket;
  }

  holds({ arcs, vertices }: Pocket, place: Location): boolean {
    return place.position ? this.waysThrough(place).some((arc) => arcs.has(arc)) : vertices.has(place.vertex);
  }

  /** The usable arcs on which a place lies. */
  waysThrough({ position }: Location): number[] {
    const arcs = position ? [position.arc, twinOf(this.graph, position.arc)] : [];
    return arcs.filter((arc) => arc >= 0 && this.passage.isUsable?.(arc) !== false);
  }

  /**
   * Whether a path may come to a stop and go on, where it cannot just turn back there. It comes from `from` or open
   * country, and goes on to `to` or open country.
   */
  mayPassThrough(stop: Location, from?: Location, to?: Location): boolean {
    if (!this.passage.mayTurn || this.graph.schema.uTurnRow === undefined) return true;
    if (!stop.position && (stop.vertex === from?.vertex || stop.vertex === to?.vertex)) return true;
    const meets = (way: number, direction: Direction, end?: Location): boolean => {
      const beyond = this.arcsBeyond(way, direction);
      if (!beyond || !end) return !beyond;
      const arcs = [way, ...beyond];
      const vertices = new Set(arcs.map((arc) => this.farEnd(arc, direction)));
      return end.vertex < 0 || this.holds({ arcs: new Set(arcs), vertices }, end);
    };
    const ways = stop.position ? this.waysThrough(stop) : this.arcsAt(stop.vertex, "backward");
    return ways.some((way) => meets(way, "backward", from) && meets(way, "forward", to));
  }

  private explore(place: Location, direction: Direction): Pocket | undefined {
    const firsts = place.position ? this.waysThrough(place) : this.arcsAt(place.vertex, direction);
    const beyond: number[] = [];
    for (const first of firsts) {
      const arcs = this.arcsBeyond(first, direction);
      if (!arcs) return undefined;
      beyond.push(...arcs);
    }
    const passed = [...firsts, ...beyond];
    const vertices = new Set(passed.map((arc) => this.farEnd(arc, direction)));
    return { arcs: new Set(place.position ? beyond : passed), vertices };
  }

  /** Undefined if they are too many. */
  private arcsBeyond(first: number, direction: Direction): Set<number> | undefined {
    const open = (this.open[direction] ??= new Uint8Array(this.graph.schema.arcCount));
    if (open[first]) return undefined;
    const arcs = new Set(this.nextArcs(first, direction));
    for (const arc of arcs) {
      if (open[arc] || arcs.size > MOST_ARCS) {
        open[first] = 1;
        return undefined;
      }
      for (const next of this.nextArcs(arc, direction)) arcs.add(next);
    }
    return arcs;
  }

  private nextArcs(arc: number, direction: Direction): number[] {
    const mayTurn = this.passage.mayTurn!;
    const arcs = this.arcsAt(this.farEnd(arc, direction), direction);
    return arcs.filter((next) => (direction === "forward" ? mayTurn(arc, next) : mayTurn(next, arc)));
  }

  private arcsAt(vertex: number, direction: Direction): number[] {
    const { firstOut, firstIn, inArc } = this.graph;
    const first = direction === "forward" ? firstOut : firstIn;
    const arcs: number[] = [];
    for (let i = first[vertex]; i < first[vertex + 1]; i++) {
      const arc = direction === "forward" ? i : inArc[i];
      if (this.passage.isUsable?.(arc) !== false) arcs.push(arc);
    }
    return arcs;
  }

  private farEnd(arc: number, direction: Direction): number {
    return direction === "forward" ? this.graph.head[arc] : tailOf(this.graph, arc);
  }
}
