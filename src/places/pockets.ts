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

/** More than this is taken to be open country. */
const MOST_ARCS = 200;
const MOST_REMEMBERED = 1 << 16;

export class Pockets {
  private readonly known = { forward: new Map<number, Pocket | null>(), backward: new Map<number, Pocket | null>() };

  constructor(
    private readonly graph: Graph,
    private readonly passage: Passage,
  ) {}

  /** Null if there is more than a pocket that way, or the graph has no bans that hold. */
  around(place: Location, direction: Direction): Pocket | null {
    if (!this.passage.mayTurn) return null;
    const known = this.known[direction];
    const key = place.position ? place.position.arc : -1 - place.vertex;
    if (!known.has(key)) {
      if (known.size === MOST_REMEMBERED) known.clear();
      known.set(key, this.explore(place, direction === "forward"));
    }
    return known.get(key)!;
  }

  holds({ arcs, vertices }: Pocket, place: Location): boolean {
    return place.position ? this.waysThrough(place).some((arc) => arcs.has(arc)) : vertices.has(place.vertex);
  }

  /** The usable arcs on which a place lies. */
  waysThrough({ position }: Location): number[] {
    const arcs = position ? [position.arc, twinOf(this.graph, position.arc)] : [];
    return arcs.filter((arc) => arc >= 0 && this.passage.isUsable?.(arc) !== false);
  }

  private explore(place: Location, isForward: boolean): Pocket | null {
    const { graph } = this;
    const { isUsable, mayTurn } = this.passage;
    const first = isForward ? graph.firstOut : graph.firstIn;
    const [arcs, vertices] = [new Set<number>(), new Set<number>()];
    const leave = (vertex: number, came: number): void => {
      for (let i = first[vertex]; i < first[vertex + 1]; i++) {
        const arc = isForward ? i : graph.inArc[i];
        if (arcs.has(arc) || isUsable?.(arc) === false) continue;
        if (came < 0 || (isForward ? mayTurn!(came, arc) : mayTurn!(arc, came))) arcs.add(arc);
      }
    };
    const pass = (arc: number): void => {
      const vertex = isForward ? graph.head[arc] : tailOf(graph, arc);
      vertices.add(vertex);
      leave(vertex, arc);
    };
    if (place.position) this.waysThrough(place).forEach(pass);
    else leave(place.vertex, -1);
    for (const arc of arcs) {
      if (arcs.size > MOST_ARCS) return null;
      pass(arc);
    }
    return { arcs, vertices };
  }
}
