// Finds what lies within reach. A point is within a limit just if the query to it, or from it, would be.
import { OpqError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import { twinOf } from "../../../graph/streets.js";
import type { Location } from "../../../places/location.js";
import { pathOf } from "../../../search/core/answers.js";
import type { TableSolver } from "../../../search/tables/table-solver.js";
import { ANYWHERE, queryOf, type Trip, type Values } from "../../queries/trip.js";
import { terminusOf } from "../answers/backward-matrix.js";
import { solveAsItLies } from "../answers/trips.js";
import { Coverage, type Probe } from "./coverage.js";

/** Past this many arcs, a query for each takes long enough to be told of. */
const MANY_ARCS = 20_000;

export class Survey {
  readonly coverage: Coverage;

  /** The solver must keep paths, and have the last limit as its most cost. */
  constructor(
    private readonly graph: Graph,
    private readonly solver: TableSolver,
    private readonly values: Values,
    limits: readonly number[],
    private readonly warn: (message: string) => void,
  ) {
    this.coverage = new Coverage(graph, limits);
  }

  from(place: Location): void {
    const { graph, solver, values, coverage } = this;
    const outward = solver.outward(queryOf({ ...values, from: place, to: ANYWHERE }, graph.schema.vertexCount));
    const cuts = this.cutsBy([place]);
    const byQueries = (arc: number): Probe => this.probeByQueries(arc, (to) => ({ ...values, from: place, to }), -1);
    if (!outward) return this.askEverywhere(cuts, byQueries);
    for (const vertex of outward.vertices) {
      for (let arc = graph.firstOut[vertex]; arc < graph.firstOut[vertex + 1]; arc++)
        if (!cuts.has(arc)) coverage.add(arc, (fraction) => outward.costAt({ arc, fraction }));
    }
    for (const [arc, fractions] of cuts) this.addCut(arc, fractions, byQueries(arc));
  }

  to(places: readonly Location[]): void {
    const { graph, solver, values, coverage } = this;
    const query = queryOf({ ...values, from: { vertex: 0 }, to: { vertex: 0 } }, graph.schema.vertexCount);
    const table = { sources: Infinity, targets: places.length, nearest: 1 };
    const inward = solver.inward(query, places.map(terminusOf), table, true);
    const vertices = inward?.vertices();
    const cuts = this.cutsBy(places);
    const byQueries = (arc: number): Probe => {
      const probes = places.map((to) => this.probeByQueries(arc, (from) => ({ ...values, from, to }), 0));
      return (fraction) => probes.reduce((least, probe) => Math.min(least, probe(fraction)), Infinity);
    };
    if (!inward || !vertices) return this.askEverywhere(cuts, byQueries);
    for (const vertex of vertices) {
      for (const arc of graph.inArc.subarray(graph.firstIn[vertex], graph.firstIn[vertex + 1])) {
        if (cuts.has(arc)) continue;
        coverage.add(arc, (fraction) => {
          const arrivals = inward.from({ arc, fraction }, true);
          return arrivals
            ? ((arrivals[0] && (pathOf(arrivals[0].answer)?.cost as number)) ?? Infinity)
            : byQueries(arc)(fraction);
        });
      }
    }
    for (const [arc, fractions] of cuts) this.addCut(arc, fractions, byQueries(arc));
  }

  private askEverywhere(cuts: ReadonlyMap<number, number[]>, probeOf: (arc: number) => Probe): void {
    const { arcCount } = this.graph.schema;
    if (arcCount > MANY_ARCS)
      this.warn(
        "no one search serves this spec in this direction, so each edge takes queries of its own; an index may help",
      );
    for (let arc = 0; arc < arcCount; arc++) this.addCut(arc, cuts.get(arc) ?? [], probeOf(arc));
  }

  private addCut(arc: number, fractions: readonly number[], probe: Probe): void {
    const ends = [0, ...fractions.toSorted((a, b) => a - b), 1];
    for (let i = 1; i < ends.length; i++) this.coverage.add(arc, probe, [ends[i - 1], ends[i]]);
  }

  /** Where these places, and those in the parameters, cut arcs. */
  private cutsBy(places: readonly Location[]): Map<number, number[]> {
    const cuts = new Map<number, number[]>();
    const add = (arc: number, fraction: number): unknown =>
      arc >= 0 && cuts.set(arc, [...(cuts.get(arc) ?? []), fraction]);
    for (const { position } of [...places, ...this.values.places.flatMap((list) => list ?? [])]) {
      if (!position) continue;
      add(position.arc, position.fraction);
      add(twinOf(this.graph, position.arc), 1 - position.fraction);
    }
    return cuts;
  }

  /** A best path that runs the other way counts for the other arc. `step` is the place of the probed edge in a path. */
  private probeByQueries(arc: number, tripWith: (probe: Location) => Trip, step: 0 | -1): Probe {
    const { graph, solver } = this;
    return (fraction) => {
      const [answer] = solveAsItLies(graph, solver, tripWith({ vertex: graph.head[arc], position: { arc, fraction } }));
      if (answer.status === "unbounded") return -Infinity;
      if (answer.status === "limit" || answer.status === "error") throw new OpqError(answer.message);
      return answer.status === "ok" && (answer.arcs?.at(step) ?? arc) === arc ? (answer.cost as number) : Infinity;
    };
  }
}
