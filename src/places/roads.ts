import type { Graph, Point } from "../graph/graph.js";
import { twinOf } from "../graph/streets.js";
import { Connections } from "./connections.js";
import type { ArcTest, Location, Passage, Snapped } from "./location.js";
import type { EdgeSnapper } from "./nearest-edge.js";

/** How far from its point a place may be taken when its nearest edge is cut off. */
export const MOST_MOVE_METRES = 500;

/** Somewhere that a place could lie, and how much further from its point that is than its nearest edge. */
export interface Choice {
  readonly location: Location;
  readonly extra: number;
  readonly isOnCircuit: boolean;
}

interface Choices {
  readonly list: Choice[];
  /** Those of the list, with -1 minus an arc for one that is a class by itself. */
  readonly classes: Set<number>;
  searchedTo: number;
}

/** The edges that one spec, with one set of values, may use. */
export class Roads {
  private readonly hasUsableWay?: ArcTest;
  private readonly choices = new WeakMap<Location, Choices>();
  private knownConnections?: Connections;

  constructor(
    private readonly graph: Graph,
    private readonly snapper: EdgeSnapper,
    private readonly maxSnap: number,
    private readonly passage: Passage,
  ) {
    const { isUsable } = passage;
    if (!isUsable) return;
    const isOpen = (arc: number): boolean => arc >= 0 && isUsable(arc);
    this.hasUsableWay = (arc) => isUsable(arc) || isOpen(twinOf(graph, arc));
  }

  /** It takes a pass over the graph, so it is made only once a query has found no path. */
  get connections(): Connections {
    return (this.knownConnections ??= new Connections(this.graph, this.passage));
  }

  nearest(point: Point): Snapped | undefined {
    return this.snapper.nearest(point, this.hasUsableWay);
  }

  /**
   * The i-th nearest choice for a place, if it is no more than `mostExtra` further than the first, which is where the
   * place lies now. Of edges that lead to and from the same places, only the nearest counts.
   */
  choice(place: Location, i: number, mostExtra: number): Choice | undefined {
    if (i === 0) return mostExtra >= 0 ? { location: place, extra: 0, isOnCircuit: false } : undefined;
    const { point, distance = 0 } = place;
    if (!point) return undefined;
    const { connections, snapper, hasUsableWay } = this;
    const known = this.choices.get(place) ?? { list: [], classes: new Set<number>(), searchedTo: -1 };
    this.choices.set(place, known);
    const { list, classes } = known;
    // Distances are rounded to tenths.
    const radius = Math.min(distance + mostExtra, MOST_MOVE_METRES, this.maxSnap) + 0.05;
    const isNew = (arc: number): boolean =>
      !classes.has(connections.classOf(arc)) && !classes.has(-1 - arc) && hasUsableWay?.(arc) !== false;
    while (list.length <= i && known.searchedTo < radius) {
      const location = snapper.nearest(point, isNew, radius + 0.1);
      if (!location) known.searchedTo = radius;
      else {
        const kind = connections.classOf(snapper.arc);
        classes.add(connections.isInPocket(location) ? -1 - snapper.arc : kind);
        const isOnCircuit = kind >= 0 && connections.mayReturnTo(location);
        list.push({ location, extra: location.distance - distance, isOnCircuit });
      }
    }
    return list[i] && distance + list[i].extra <= radius ? list[i] : undefined;
  }
}
