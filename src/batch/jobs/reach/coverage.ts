// Which stretches of the streets lie within each limit.
import type { Graph } from "../../../graph/graph.js";
import { twinOf } from "../../../graph/streets.js";
import type { Stretch } from "../../../output/reach.js";

/** The cost at a fraction of an arc, for paths that run along that arc there; infinity if there is none. */
export type Probe = (fraction: number) => number;

/** Probes keep this far from the ends of a stretch, where a position would be a vertex. */
const INSET = 1e-9;
/** A boundary is found to within this share of its stretch. Gaps of a few of those are closed. */
const PRECISION = 2 ** -18;
const GAP = 4 * PRECISION;

type Span = readonly [from: number, to: number];

function merged(spans: readonly Span[]): Span[] {
  const kept: [number, number][] = [];
  for (const [from, to] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = kept.at(-1);
    if (last && from <= last[1] + GAP) last[1] = Math.max(last[1], to);
    else kept.push([from < GAP ? 0 : from, to]);
  }
  return kept.map(([from, to]) => [from, to > 1 - GAP ? 1 : to]);
}

/** The last fraction, going from `inside` to `outside`, that is within the limit. */
function boundary(probe: Probe, limit: number, inside: number, outside: number): number {
  const precision = PRECISION * Math.abs(outside - inside);
  while (Math.abs(outside - inside) > precision) {
    const middle = (inside + outside) / 2;
    if (probe(middle) <= limit) inside = middle;
    else outside = middle;
  }
  return inside;
}

interface Street {
  /** It is whole within the limit at this place, and so within all that follow. */
  wholeFrom: number;
  /** For the limits before that. */
  spans?: Span[][];
}

export class Coverage {
  /** A two-way street goes by its first arc. */
  private readonly streets = new Map<number, Street>();

  /** The limits rise. */
  constructor(
    private readonly graph: Graph,
    private readonly limits: readonly number[],
  ) {}

  /** Whether it lies between the ends must not change more than once, for any limit. */
  add(arc: number, probe: Probe, [from, to]: Span = [0, 1]): void {
    const twin = twinOf(this.graph, arc);
    const isBack = twin >= 0 && twin < arc;
    const street = this.streets.get(isBack ? twin : arc) ?? { wholeFrom: this.limits.length };
    if (street.wholeFrom === 0 || to - from <= 2 * INSET) return;
    const [start, end] = [from + INSET, to - INSET];
    const [first, last] = [probe(start), probe(end)];
    for (let i = 0; i < street.wholeFrom; i++) {
      const limit = this.limits[i];
      if (first > limit && last > limit) continue;
      const low = first <= limit ? from : boundary(probe, limit, end, start);
      const high = last <= limit ? to : boundary(probe, limit, start, end);
      if (high - low === 1) street.wholeFrom = i;
      else if (high - low > GAP) ((street.spans ??= [])[i] ??= []).push(isBack ? [1 - high, 1 - low] : [low, high]);
      this.streets.set(isBack ? twin : arc, street);
    }
  }

  stretchesWithin(limit: number): Stretch[] {
    return [...this.streets]
      .sort(([a], [b]) => a - b)
      .flatMap(([arc, { wholeFrom, spans }]) =>
        limit >= wholeFrom
          ? { arc, from: 0, to: 1 }
          : merged(spans?.slice(0, limit + 1).flat() ?? []).map(([from, to]) => ({ arc, from, to })),
      );
  }
}
