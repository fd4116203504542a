// Which arcs a turn restriction speaks of.
import type { Graph } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import { twinOf } from "../../graph/streets.js";
import { PUSHED } from "./profiles.js";

export interface Restriction {
  /** Whether `to` is the one way to go, rather than forbidden. */
  readonly isOnly: boolean;
  readonly isUTurn: boolean;
  readonly from: readonly number[];
  /** A node, or ways in any order. */
  readonly via: number | readonly number[];
  readonly to: readonly number[];
}

/** Arcs in a row. */
export type Run = readonly number[];

/** A run along `from` and `via`, and the arcs of `to` that leave its end. */
interface Approach {
  readonly run: Run;
  readonly exits: readonly number[];
}

/** Sound via ways leave next to no choice; a tangle of them could take for ever. */
const MOST_STEPS = 10_000;

export class Manoeuvres {
  private readonly wayOf: ArrayLike<number>;
  private readonly isPushed?: ArrayLike<number>;
  /** For each way that a restriction names and the graph has. */
  private readonly arcsOfWay = new Map<number, number[]>();

  constructor(
    private readonly graph: Graph,
    restrictions: readonly Restriction[],
  ) {
    const wayOf = (this.wayOf = graph.edgeColumns.find(({ schema }) => schema.name === "way")!.values);
    this.isPushed = graph.edgeColumns.find(({ schema }) => schema.name === PUSHED)?.values;
    const named = new Set(
      restrictions.flatMap(({ from, via, to }) => [from, typeof via === "number" ? [] : via, to].flat()),
    );
    for (let arc = 0; arc < wayOf.length; arc++) {
      if (named.has(wayOf[arc]) && !this.arcsOfWay.get(wayOf[arc])?.push(arc)) this.arcsOfWay.set(wayOf[arc], [arc]);
    }
  }

  /** The runs that it bans and those that it commands; undefined if its members do not tell which are meant. */
  of(restriction: Restriction): { banned: Run[]; commanded: Run[] } | undefined {
    const { isOnly, from, to } = restriction;
    const [banned, commanded]: Run[][] = [[], []];
    for (const way of from) {
      const approaches = this.approaches(way, restriction);
      // A two-way street that runs on through the junction meets it from two sides.
      if (!approaches || approaches.length > 1) return undefined;
      if (approaches.length === 0) continue;
      const [{ run, exits }] = approaches;
      if (!isOnly && new Set(exits.map((arc) => this.wayOf[arc])).size < exits.length) return undefined;
      if (isOnly && exits.length === 0 && to.some((each) => this.arcsOfWay.has(each))) return undefined;
      (isOnly ? commanded : banned).push(...exits.map((arc) => [...run, arc]));
      if (isOnly) banned.push(...this.deviations({ run, exits }));
    }
    return { banned, commanded };
  }

  private approaches(from: number, { via, to, isUTurn }: Restriction): Approach[] | undefined {
    const { graph, wayOf } = this;
    const arcs = this.arcsOfWay.get(from) ?? [];
    const withExits = (run: Run): Approach => {
      const last = run[run.length - 1];
      const goesOn = (arc: number): boolean => wayOf[arc] === wayOf[last] && arc !== twinOf(graph, last);
      return { run, exits: this.after(last).filter((arc) => to.includes(wayOf[arc]) && !(isUTurn && goesOn(arc))) };
    };
    if (typeof via === "number") {
      const vertex = graph.ids.find(via);
      return arcs.filter((arc) => graph.head[arc] === vertex).map((arc) => withExits([arc]));
    }
    const all = this.runsThrough(arcs, via)?.map(withExits);
    if (!all) return undefined;
    if (all.length === 0) return this.areApart([from, ...via]) ? undefined : [];
    const arriving = all.filter(({ exits }) => exits.length > 0);
    if (arriving.length === 0 && to.some((way) => this.areApart([...via, way]))) return undefined;
    const candidates = arriving.length > 0 ? arriving : all;
    // A via way is meant whole, even if `from` or `to` also touches its middle.
    const longest = Math.max(...candidates.map(({ run }) => run.length));
    return candidates.filter(({ run }) => run.length === longest);
  }

  /** The runs from one of these arcs that go on along every via way, each in one piece, and repeat no street. */
  private runsThrough(starts: readonly number[], via: readonly number[]): Run[] | undefined {
    const { graph, wayOf } = this;
    const found: Run[] = [];
    const open = starts.map((arc) => ({ run: [arc], due: via }));
    for (let steps = 0, next; (next = open.pop()); steps++) {
      if (steps === MOST_STEPS) return undefined;
      const { run, due } = next;
      const last = run[run.length - 1];
      if (due.length === 0) found.push(run);
      for (const arc of this.after(last)) {
        const way = wayOf[arc];
        if (!due.includes(way) && (run.length === 1 || way !== wayOf[last])) continue;
        if (run.includes(arc) || run.includes(twinOf(graph, arc))) continue;
        open.push({ run: [...run, arc], due: due.filter((each) => each !== way) });
      }
    }
    return found;
  }

  /** Whether the graph has all these ways, but they do not hang together. */
  private areApart(ways: readonly number[]): boolean {
    const { graph } = this;
    if (!ways.every((way) => this.arcsOfWay.has(way))) return false;
    const rest = ways.map((way) => this.arcsOfWay.get(way)!.flatMap((arc) => [tailOf(graph, arc), graph.head[arc]]));
    const joined = new Set(rest.pop());
    while (rest.length > 0) {
      const touching = rest.findIndex((vertices) => vertices.some((vertex) => joined.has(vertex)));
      if (touching < 0) return true;
      for (const vertex of rest.splice(touching, 1)[0]) joined.add(vertex);
    }
    return false;
  }

  /** Each way to leave the approach before its end, or at its end by another arc than its exits. One may still get off and push. */
  private deviations({ run, exits }: Approach): Run[] {
    return run.flatMap((arc, i) =>
      this.after(arc)
        .filter((next) => !this.isPushed?.[next])
        .filter((next) => (i + 1 < run.length ? next !== run[i + 1] : !exits.includes(next)))
        .map((next) => [...run.slice(0, i + 1), next]),
    );
  }

  private after(arc: number): number[] {
    const { firstOut, head } = this.graph;
    const first = firstOut[head[arc]];
    return Array.from({ length: firstOut[head[arc] + 1] - first }, (_, i) => first + i);
  }
}
