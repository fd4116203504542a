// Puts the places of queries on the graph, as --snap and --max-snap say.
import { OpqError, UsageError } from "../errors.js";
import { coordinateColumns, type Coordinates, isSurelyInDegrees } from "../graph/geometry.js";
import type { Graph, Point } from "../graph/graph.js";
import { mayLackWayBack } from "../graph/rings.js";
import { snapsToEdges } from "../graph/segment-index.js";
import { metres } from "./distances.js";
import type { Location, Passage, Role, Snapped } from "./location.js";
import { EdgeSnapper, METRES_PER_DEGREE } from "./nearest-edge.js";
import { nearestVertex } from "./nearest-vertex.js";
import { coordinatesFor, findPlace } from "./places.js";
import { Roads } from "./roads.js";

export const SNAP_KINDS = ["edge", "vertex"] as const;

export interface SnapOptions {
  /** What a position is moved to. By default `edge` if the graph is from OpenStreetMap or its edges have lines. */
  readonly snap?: (typeof SNAP_KINDS)[number];
  /** A position that lies more metres than this from the network is an error. By default 10,000. */
  readonly maxSnap?: number;
}

const MOST_METRES = 10_000;
const SUSPECT_METRES = 500;
const ONE_WAY_RING =
  "lies on an edge that ends where it starts and is open only as it is drawn; " +
  "if such edges should go both ways, an earlier opq-load stored this graph, so load it again from its source";

export function snapKindOf(graph: Graph, { snap }: SnapOptions): NonNullable<SnapOptions["snap"]> {
  return snap ?? (snapsToEdges(graph) ? "edge" : "vertex");
}

/** Small `x` and `y` are measured as degrees, but may be a drawing's units. Limits then grow with the drawing's size. */
function doubtfulExtent(graph: Graph): number {
  const axes = coordinateColumns(graph.schema);
  if (!axes || isSurelyInDegrees(graph) || coordinatesFor(graph).isProjected) return 0;
  return METRES_PER_DEGREE * Math.hypot(...axes.map(({ min, max }) => max - min));
}

export class Locator {
  readonly isOnEdges: boolean;
  private readonly maxSnap: number;
  private readonly suspectDistance: number;
  private snapper?: EdgeSnapper;
  private hasDoubtedRing = false;

  constructor(
    private readonly graph: Graph,
    options: SnapOptions = {},
  ) {
    const { snap = "edge", maxSnap } = options;
    if (!SNAP_KINDS.includes(snap)) throw new UsageError(`found ${snap} for --snap, expected edge or vertex`);
    if (!((maxSnap ?? 0) >= 0)) throw new UsageError(`found ${maxSnap} for --max-snap, expected metres from 0`);
    const extent = doubtfulExtent(graph);
    this.isOnEdges = snapKindOf(graph, options) === "edge";
    this.maxSnap = maxSnap ?? Math.max(MOST_METRES, extent);
    this.suspectDistance = Math.max(SUSPECT_METRES, (extent * SUSPECT_METRES) / MOST_METRES);
  }

  /** The graph must have coordinates. */
  roads(passage: Passage = {}): Roads {
    this.snapper ??= new EdgeSnapper(this.graph, coordinatesFor(this.graph));
    return new Roads(this.graph, this.snapper, this.maxSnap, passage);
  }

  /** As `findPlace`. `roads` is called only if the place is a position that is to lie on an edge. */
  locate(given: unknown, name: string, roads: () => Roads): Location {
    return findPlace(this.graph, given, name, (point, role) => {
      const found = this.nearest(point, role, roads);
      if (found.distance <= this.maxSnap) return found;
      const swapped: Point = [point[1], point[0]];
      const isSwapped = this.isPossible(swapped) && this.nearest(swapped, role, roads).distance <= this.maxSnap;
      const mend = isSwapped
        ? `the coordinates seem swapped; did you mean "@${swapped}"?`
        : this.mend(coordinatesFor(this.graph));
      throw new OpqError(`${this.howFar(found)}, further than --max-snap allows (${metres(this.maxSnap)}); ${mend}`);
    });
  }

  /** A warning, if the place lies further from its point than the user is likely to mean, or is the first on a doubtful ring. */
  doubtOn(place: Location, name: string): string | undefined {
    if (!place.point) return undefined;
    const isFar = place.distance! > this.suspectDistance;
    const isOnRing = !this.hasDoubtedRing && !!place.position && mayLackWayBack(this.graph, place.position.arc);
    if (!isFar && !isOnRing) return undefined;
    this.hasDoubtedRing ||= isOnRing;
    const far = isFar ? `${this.howFar(place as Snapped)}${isOnRing ? ", and " : ""}` : "which ";
    return `${name} is "@${place.point}", ${far}${isOnRing ? ONE_WAY_RING : ""}`;
  }

  private nearest(point: Point, role: Role, roads: () => Roads): Snapped {
    if (!this.isOnEdges) return nearestVertex(this.graph, point, role);
    const found = roads().nearest(point);
    if (!found) throw new OpqError("but no edge that the spec allows has coordinates at both ends");
    return found;
  }

  private isPossible([, y]: Point): boolean {
    return coordinatesFor(this.graph).isProjected || Math.abs(y) <= 90;
  }

  private howFar({ distance }: Snapped): string {
    return `which is ${metres(distance)} from the nearest usable ${this.isOnEdges ? "edge" : "vertex"}`;
  }

  private mend({ isProjected }: Coordinates): string {
    const check = isProjected ? "that it is in the graph's own units, x first" : "that the longitude comes first";
    return `check ${check}, or raise the limit`;
  }
}
