import type { Graph } from "../../../graph/graph.js";
import type { Location } from "../../../places/location.js";
import { type Answer, FREE, type OneToMany, type Query, type Solver } from "../../../search/core/answers.js";
import { loadPaths, ofAnswers } from "../../../search/core/one-to-many.js";
import type { Binder } from "../../queries/binder.js";
import { type LocatedPairs, sourceAt, targetAt } from "../../queries/located-pairs.js";
import { Numbering, type Trip, type Values } from "../../queries/trip.js";
import { type Outcome, withOuterEnds } from "./summaries.js";
import { mayBeCutOff, movedOutcome, solveAsItLies } from "./trips.js";

/** The answers from one source. They are valid until the next source is asked for. */
export interface SourceAnswers extends Pick<OneToMany, "costs" | "answers" | "totals" | "load"> {
  /** By target: the outcomes of the pairs whose places were moved. Their `costs` are NaN. */
  readonly moved: ReadonlyMap<number, Outcome>;
  /** Present if every place is a vertex. */
  readonly tree?: OneToMany["tree"];
}

/** Sources, targets and values in the solver's numbers. Given the same again, it reuses its work on the targets. */
interface Numbered extends Pick<Query, "parameters" | "positions"> {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

/** Moved pairs that share their source and their stops. */
type Group = { readonly target: number; readonly trip: Trip }[];

const NONE_MOVED: SourceAnswers["moved"] = new Map();

const keyOf = ({ vertex, position }: Location): string => `${vertex} ${position?.arc} ${position?.fraction}`;

/** Gives each pair of a matrix the answer that `solveTrip` gives it alone. */
export class MatrixSolver {
  private readonly numbered: Numbered;
  private readonly hasPoints: boolean;
  private readonly faultyTargets: readonly number[];
  private parameterCores?: readonly number[];
  /** Thousands of small typed arrays would slow the collector. */
  private knownCosts?: Float64Array;
  private targetCores?: Float64Array;
  private lastMoved?: Numbered & { readonly ends: readonly Location[] };

  /** Moved pairs get a solver of their own, since a solver's answers last only until its next call. */
  constructor(
    private readonly graph: Graph,
    private readonly pairs: LocatedPairs,
    private readonly binder: Binder,
    private readonly solver: Solver,
    private readonly spareSolver: () => Solver,
    private readonly values = binder.values(),
  ) {
    const { sourceEnds, targetEnds } = pairs;
    this.numbered = this.number(this.values, sourceEnds ?? pairs.sources, targetEnds ?? pairs.targets);
    this.hasPoints = !!(sourceEnds ?? targetEnds) || this.values.hasPoints;
    this.faultyTargets = targetEnds?.flatMap(({ fault }, i) => (fault ? i : [])) ?? [];
  }

  /** `known` are the answers of its pairs as they lie, if they have been found in another way. */
  from(source: number, known?: readonly Answer[][]): SourceAnswers {
    const { graph, pairs } = this;
    const { sources, targets, parameters, positions } = this.numbered;
    const { fault } = sourceAt(pairs, source);
    if (fault) {
      const answers = (): Answer[] => [{ status: "error", message: fault.message }];
      return { costs: new Float64Array(targets.length).fill(NaN), answers, moved: NONE_MOVED };
    }
    const query = { from: sources[source], to: FREE, parameters, positions };
    const many = known
      ? ofAnswers(known, (this.knownCosts ??= new Float64Array(known.length)))
      : this.solver.solveFrom(query, targets);
    const { totals, load: loadAll, tree } = many;
    if (!this.hasPoints)
      return { costs: many.costs, answers: many.answers, tree, totals, load: loadAll, moved: NONE_MOVED };
    const costs = many.costs.slice();
    for (const i of this.faultyTargets) costs[i] = NaN;
    const answers = (i: number): Answer[] => {
      const message = pairs.targetEnds?.[i].fault?.message;
      if (message !== undefined) return [{ status: "error", message }];
      return many.answers(i).map((answer) => withOuterEnds(graph, answer, positions));
    };
    const moved = new Map<number, Outcome>();
    for (const group of this.groupsToMove(source, { costs, answers })) this.solveGroup(source, group, moved);
    const movedAnswers = (): Map<number, readonly Answer[]> =>
      new Map([...moved].map(([i, each]) => [i, each.answers]));
    const load: SourceAnswers["load"] = (demand, flows) => loadPaths(many, demand, flows, movedAnswers());
    return { costs, answers, moved, totals, load };
  }

  private groupsToMove(source: number, { costs, answers }: Omit<SourceAnswers, "moved">): Iterable<Group> {
    const groups = new Map<string, Group>();
    const from = sourceAt(this.pairs, source);
    let core: number | undefined;
    for (let target = 0; target < costs.length && this.binder.locator.isOnEdges; target++) {
      if (!Number.isNaN(costs[target])) continue;
      // Under a budget most pairs may have no path, so those that are plainly joined must be quick to pass over.
      if (core !== undefined && core >= 0 && core === this.coreOfTarget(target)) continue;
      if (!mayBeCutOff(answers(target))) continue;
      core ??= this.sharedCore(from);
      const trip = this.binder.rejoined({ ...this.values, from, to: targetAt(this.pairs, target) });
      if (!trip) continue;
      const key = [trip.from, ...trip.places.flatMap((list) => list ?? [])].map(keyOf).join();
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push({ target, trip });
    }
    return groups.values();
  }

  /** The core that holds the source and every place in the parameters; negative if none does. */
  private sharedCore(from: Location): number {
    const coreOf = (place: Location): number => this.binder.coreOf(place, this.values);
    this.parameterCores ??= [...new Set(this.values.places.flatMap((list) => list?.map(coreOf) ?? []))];
    const core = coreOf(from);
    return this.parameterCores.every((each) => each === core) ? core : -1;
  }

  private coreOfTarget(target: number): number {
    const cores = (this.targetCores ??= new Float64Array(this.pairs.targets.length).fill(NaN));
    if (Number.isNaN(cores[target])) cores[target] = this.binder.coreOf(targetAt(this.pairs, target), this.values);
    return cores[target];
  }

  private solveGroup(source: number, group: Group, outcomes: Map<number, Outcome>): void {
    const { graph } = this;
    const [{ trip: first }] = group;
    let answersAt: OneToMany["answers"] = () => solveAsItLies(graph, this.spareSolver(), first);
    if (group.length > 1) {
      const { from, parameters, positions, targets } = this.numberGroup(source, group);
      const many = this.spareSolver().solveFrom({ from, to: FREE, parameters, positions }, targets);
      answersAt = (at) => many.answers(at).map((answer) => withOuterEnds(graph, answer, positions));
    }
    group.forEach(({ target, trip }, at) => {
      const outcome = movedOutcome(trip, answersAt(at));
      if (outcome) outcomes.set(target, outcome);
    });
  }

  /** Most sources stay where they are, and have the same few targets moved. */
  private numberGroup(source: number, group: Group): Numbered & { readonly from: number } {
    const { pairs, lastMoved } = this;
    const [{ trip }] = group;
    const targets = group.map((each) => each.trip.to);
    if (keyOf(trip.from) !== keyOf(sourceAt(pairs, source))) {
      const own = this.number(trip, [trip.from], targets);
      return { ...own, from: own.sources[0] };
    }
    const ends = [...targets, ...trip.places.flatMap((list) => list ?? [])];
    const isSame = lastMoved?.ends.length === ends.length && lastMoved.ends.every((end, i) => end === ends[i]);
    const shared = isSame ? lastMoved : { ...this.number(trip, pairs.sourceEnds ?? pairs.sources, targets), ends };
    this.lastMoved = shared;
    return { ...shared, from: shared.sources[source] };
  }

  private number(values: Values, ...sides: (Int32Array | readonly Location[])[]): Numbered {
    const numbering = new Numbering(this.graph.schema.vertexCount);
    const parameters = numbering.ofValues(values);
    const [sources, targets] = sides.map((side) =>
      side instanceof Int32Array ? side : Int32Array.from(side, (end) => numbering.of(end)),
    );
    return { parameters, sources, targets, positions: numbering.listed };
  }
}
