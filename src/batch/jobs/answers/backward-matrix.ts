// The rows of a matrix from searches back from its targets, where those are far fewer than its sources.
import type { Graph } from "../../../graph/graph.js";
import type { Location } from "../../../places/location.js";
import type { TableShape } from "../../../plan/strategy/whole-tables.js";
import type { Answer } from "../../../search/core/answers.js";
import { NONE } from "../../../search/core/reporter.js";
import type { Inward, TableSolver, Terminus } from "../../../search/tables/table-solver.js";
import type { Binder } from "../../queries/binder.js";
import { type LocatedPairs, sourceAt, targetAt } from "../../queries/located-pairs.js";
import { queryOf, type Values } from "../../queries/trip.js";
import type { Job } from "../../run/tasks.js";
import type { Outcome } from "./summaries.js";
import { solveAsItLies } from "./trips.js";

export const terminusOf = ({ vertex, position }: Location): Terminus => position ?? vertex;

export function tableShapeOf({ sourceCount = 0, pairs, nearest, solver }: Job): TableShape {
  return { sources: sourceCount, targets: pairs?.targets.length ?? 0, nearest, costOnly: solver.costOnly };
}

/** A target, and the answers of its pair with one source. */
export interface Pairing extends Outcome {
  readonly target: number;
}

export class BackwardMatrix {
  private readonly values: Values;
  private readonly hasPositions: boolean;
  private byTarget?: (Inward | undefined)[];
  private joint?: {
    readonly search?: Inward;
    readonly targets: readonly Pick<Pairing, "target" | "to">[];
    readonly core: number;
  };

  constructor(
    private readonly graph: Graph,
    private readonly pairs: LocatedPairs,
    private readonly binder: Binder,
    private readonly solver: TableSolver,
    private readonly table: TableShape,
  ) {
    this.values = binder.values();
    this.hasPositions = binder.locator.isOnEdges && !!(pairs.sourceEnds ?? pairs.targetEnds);
  }

  /** Each target's answers. Undefined if the source needs a search of its own. */
  rowFrom(source: number): Answer[][] | undefined {
    const { pairs } = this;
    this.byTarget ??= this.searchEach();
    if (this.byTarget.length === 0) return undefined;
    const from = sourceAt(pairs, source);
    return this.byTarget.map((search, i) => {
      const arrivals = search?.from(terminusOf(from));
      if (arrivals) return [arrivals[0]?.answer ?? NONE];
      return solveAsItLies(this.graph, this.solver, { ...this.values, from, to: targetAt(pairs, i) });
    });
  }

  /** The nearest first. Undefined if the source needs a search of its own. */
  nearestTo(source: number): Pairing[] | undefined {
    const { search, targets, core } = (this.joint ??= this.searchAll());
    const from = sourceAt(this.pairs, source);
    if (!search || from.fault || (this.hasPositions && this.coreOf(from) !== core)) return undefined;
    return search.from(terminusOf(from))?.map(({ target, answer }) => ({
      target: targets[target].target,
      from,
      to: targets[target].to,
      answers: [answer],
    }));
  }

  private searchEach(): (Inward | undefined)[] {
    const searchTo = (i: number): Inward | undefined => this.searchTo([targetAt(this.pairs, i)]);
    const first = this.pairs.targets.length > 0 ? searchTo(0) : undefined;
    return first ? Array.from(this.pairs.targets, (_, i) => (i === 0 ? first : searchTo(i))) : [];
  }

  /** It serves the sources in one core, for which a target that is cut off moves to one place. */
  private searchAll(): NonNullable<BackwardMatrix["joint"]> {
    const { pairs, binder, values, hasPositions } = this;
    const targets = Array.from(pairs.targets, (_, target) => ({ target, to: targetAt(pairs, target) })).filter(
      ({ to }) => !to.fault,
    );
    if (!hasPositions) return { search: this.searchTo(targets.map(({ to }) => to)), targets, core: -1 };
    const cores = targets.map(({ to }) => this.coreOf(to));
    const core = commonest(cores.filter((each) => each >= 0)) ?? -1;
    const from = targets[cores.indexOf(core)]?.to;
    const trips = targets.map(({ to }, i) =>
      cores[i] === core || !from ? undefined : binder.rejoined({ ...values, from, to }),
    );
    const moved = targets.map((each, i) => ({ ...each, to: trips[i]?.to ?? each.to }));
    const isOneMove = core >= 0 && trips.every((trip) => !trip || trip.from === from);
    return { search: isOneMove ? this.searchTo(moved.map(({ to }) => to)) : undefined, targets: moved, core };
  }

  private searchTo(ends: readonly Location[]): Inward | undefined {
    const query = queryOf({ ...this.values, from: { vertex: 0 }, to: { vertex: 0 } }, this.graph.schema.vertexCount);
    return this.solver.inward(query, ends.map(terminusOf), this.table, this.hasPositions);
  }

  private coreOf(place: Location): number {
    return this.binder.coreOf(place, this.values);
  }
}

export function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
