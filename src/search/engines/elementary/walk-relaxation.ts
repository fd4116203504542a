import { OpqError } from "../../../errors.js";
import type { Derivation } from "../../../plan/derivation/derive.js";
import { COST } from "../../../plan/derivation/model.js";
import { count } from "../../../io/prose.js";
import { isCallOf, type Program } from "../../../spec/core/core.js";
import type { Query } from "../../core/answers.js";
import { QueryFault, Unbounded } from "../../core/limits.js";
import type { Finder, Found, FoundMany, SearchFor, Wanted } from "../../core/found.js";
import { ProductAutomaton } from "../../product/automaton.js";
import type { SearchContext } from "../../core/context.js";
import { searchAllPaths } from "./branch-and-bound.js";
import { decompositionOf } from "./decomposition.js";
import {
  foundOn,
  GAVE_UP,
  type Mode,
  objectiveOf,
  type Outcome,
  repeatsIn,
  type Route,
  type Task,
  withoutCycles,
} from "./instance.js";
import { StopSearch, usableStops } from "./via-stop.js";
import {
  allowsTables,
  cyclesAreUseless,
  startsFromWalks,
  walksMayBeEndless,
  walksMayBeUnbounded,
} from "../../../plan/strategy/elementary.js";
import { searchByTables } from "./treewidth.js";
import { MAX_WATCHED, routeOf, WatchSearch } from "./dssr.js";

/** How far branch and bound goes when no timeout ends it, and when it is only given a first try. */
export const MAX_STEPS = 100_000_000;
const TRIAL_STEPS = 200_000;

const isFault = (error: unknown): boolean => error instanceof QueryFault || error instanceof OpqError;

/** A method may meet a fault, or run out of memory, where the next does not. */
function attempt(method: () => Outcome): Outcome {
  try {
    return method();
  } catch (error) {
    if (isFault(error)) return GAVE_UP;
    throw error;
  }
}

/** Finds simple paths and trails, by the cheapest method that settles the query. */
export class ModeFinder implements Finder {
  private readonly walks: ReturnType<SearchFor>;
  private readonly watch: WatchSearch;
  private stops?: StopSearch;
  private automaton?: ProductAutomaton;

  constructor(
    private readonly context: SearchContext,
    private readonly derivation: Derivation,
    program: Program,
    private readonly mode: Mode,
    searchFor: SearchFor,
  ) {
    this.walks = searchFor({ ...program, mode: undefined });
    this.watch = new WatchSearch(context.graph, program, mode, searchFor);
  }

  find(query: Query, start: number, end: number): Found | undefined {
    const { context, derivation } = this;
    const task = (): Task => this.taskFor(query, start, end);
    const forced = context.options.modeMethod;
    if (forced === "tables" || forced === "branches" || !startsFromWalks(derivation))
      return this.settled(this.withoutWalks(task, forced !== "branches"));
    if (context.graph.schema.acyclic) return this.walks.find(query);
    const early = walksMayBeEndless(derivation) ? this.byBranches(task, TRIAL_STEPS) : GAVE_UP;
    if (early !== GAVE_UP) return early;
    try {
      const walk = this.walks.find(query);
      if (!walk || cyclesAreUseless(derivation)) return walk && this.cutLater(walk);
      const route = routeOf(walk);
      return this.obeys(route) ? foundOn(context.graph, route, walk.cost) : this.repair(query, task, walk.cost, route);
    } catch (error) {
      if (error instanceof Unbounded) return this.despiteCycles(task);
      // Walks can overflow, or fill the memory, on a graph that has few paths.
      const outcome = isFault(error) ? attempt(() => this.byBranches(task, TRIAL_STEPS)) : GAVE_UP;
      if (outcome === GAVE_UP) throw error;
      return outcome;
    }
  }

  findMany(query: Query, start: number, targets: Int32Array): FoundMany | undefined {
    const { context, derivation } = this;
    if (context.graph.schema.acyclic) return this.walks.findMany(query, targets);
    if (walksMayBeUnbounded(derivation) || walksMayBeEndless(derivation)) return undefined;
    try {
      const many = this.walks.findMany(query, targets);
      if (!many || !cyclesAreUseless(derivation)) return many && this.repairMany(query, start, targets, many);
      const found = (i: number): Found | undefined => {
        const walk = many.found(i);
        return walk && this.cutLater(walk);
      };
      return { ...many, found };
    } catch (error) {
      // Each target then gets limits and a status of its own.
      if (isFault(error)) return undefined;
      throw error;
    }
  }

  findRanked(query: Query, _start: number, _end: number, wanted: Wanted): Iterable<Found> | undefined {
    if (this.context.graph.schema.acyclic) return this.walks.findRanked(query, wanted);
    const isPlain = this.mode === "simple" && cyclesAreUseless(this.derivation);
    return isPlain ? this.walks.findRanked(query, { ...wanted, isSimple: true }) : undefined;
  }

  private repairMany(query: Query, start: number, targets: Int32Array, walks: FoundMany): FoundMany {
    const { limits } = this.context;
    const broken = [...targets.keys()].filter((i) => {
      limits.check(0);
      const walk = walks.found(i);
      return walk && !this.obeys(routeOf(walk));
    });
    if (broken.length === 0) return walks;
    const repaired = new Map<number, Found | undefined>();
    for (const i of broken) {
      limits.restart();
      repaired.set(i, this.find({ ...query, to: targets[i] }, start, targets[i]));
    }
    // Those searches have overwritten the walks.
    limits.restart();
    const again = this.walks.findMany(query, targets) as FoundMany;
    for (const [i, found] of repaired) again.costs[i] = found?.cost ?? NaN;
    return { costs: again.costs, found: (i) => (repaired.has(i) ? repaired.get(i) : again.found(i)) };
  }

  private obeys(route: Route | undefined): route is Route {
    return route !== undefined && repeatsIn(this.context.graph, this.mode, route).length === 0;
  }

  private cutLater(walk: Found): Found {
    return { ...walk, path: () => withoutCycles(this.context.graph, walk.path()) };
  }

  /** Goes on from a best walk that breaks the mode. */
  private repair(query: Query, task: () => Task, cost: number, route: Route | undefined): Found | undefined {
    const shortcut = (method: () => Outcome): Outcome =>
      this.context.options.modeMethod === "watch" ? GAVE_UP : attempt(method);
    const methods = [
      () => (route ? attempt(() => this.byCutting(task(), cost, route)) : GAVE_UP),
      () => shortcut(() => this.byStops(query, task)),
      () => shortcut(() => this.byTables(task)),
      () => this.watch.search(query, route),
    ];
    for (const method of methods) {
      const outcome = method();
      if (outcome !== GAVE_UP) return outcome;
    }
    return this.settled(this.withoutWalks(task, false));
  }

  /** Walks improve without end, so they give no bound. Under a grammar no method is left. */
  private despiteCycles(task: () => Task): Found | undefined {
    if (!this.derivation.program.grammar) return this.settled(this.withoutWalks(task, true));
    const reason = "walks that the grammar derives improve without end; bound the number of edges";
    throw new QueryFault("limit", `the search for ${this.mode}(x) gave up: ${reason}`);
  }

  private withoutWalks(task: () => Task, triesTables: boolean): Outcome {
    const outcome = triesTables ? attempt(() => this.byTables(task)) : GAVE_UP;
    const maxSteps = this.context.options.timeoutSeconds === undefined ? MAX_STEPS : Infinity;
    return outcome === GAVE_UP ? this.byBranches(task, maxSteps) : outcome;
  }

  private byCutting(task: Task, walkCost: number, walk: Route): Outcome {
    if (this.derivation.program.grammar) return GAVE_UP;
    const route = withoutCycles(task.graph, walk);
    const cost = objectiveOf(task, route);
    return cost <= walkCost ? foundOn(task.graph, route, cost) : GAVE_UP;
  }

  private byStops(query: Query, task: () => Task): Outcome {
    const stops = usableStops(this.derivation);
    if (stops.length === 0) return GAVE_UP;
    return (this.stops ??= new StopSearch(this.context, this.derivation, stops)).search(query, task());
  }

  private byTables(task: () => Task): Outcome {
    const { context, derivation } = this;
    const tree = allowsTables(derivation) && decompositionOf(context.graph, this.mode);
    return tree ? searchByTables(task(), tree, isCallOf(derivation.model.finish, COST), context) : GAVE_UP;
  }

  private byBranches(task: () => Task, maxSteps: number): Outcome {
    return this.derivation.program.grammar ? GAVE_UP : searchAllPaths(task(), this.context, maxSteps);
  }

  private settled(outcome: Outcome): Found | undefined {
    if (outcome !== GAVE_UP) return outcome;
    const items = this.mode === "simple" ? "vertices" : "edges";
    const reason = this.derivation.program.grammar
      ? `more than ${MAX_WATCHED} ${items} would have to be kept from repeating`
      : `it takes more than ${count(MAX_STEPS)} steps; give --timeout to search for that long instead`;
    throw new QueryFault("limit", `the search for ${this.mode}(x) gave up: ${reason}`);
  }

  private taskFor(query: Query, start: number, end: number): Task {
    const { graph } = this.context;
    const automaton = (this.automaton ??= new ProductAutomaton(graph, this.derivation));
    automaton.bind(query);
    return { graph, mode: this.mode, automaton, start, end };
  }
}
