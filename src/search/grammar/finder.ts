import type { Graph } from "../../graph/graph.js";
import type { Derivation } from "../../plan/derive.js";
import type { Grammar } from "../../spec/languages/grammar.js";
import type { Query } from "../answers.js";
import { QueryFault, Unbounded } from "../budget.js";
import type { Finder, Found, FoundMany } from "../found.js";
import { OVERFLOW } from "../kernel/runtime.js";
import { addsUp, Machine } from "../machine.js";
import { LEVELS_OFF } from "../objectives/pump.js";
import type { Workshop } from "../workshop.js";
import { Chart } from "./chart.js";
import { Falls, fallsInParts, isEndless } from "./falls.js";
import { placesOf } from "./places.js";
import { EMPTY } from "./ropes.js";
import { GrammarSearch, type Method } from "./search.js";
import { ManyPaths, OnePath, type Wish } from "./wishes.js";

/** Runs a search, and tells whether it came to its end. */
type Attempt = (method: Method, allowance: number, ceiling?: number) => boolean;

const FIRST_ALLOWANCE = 1024;
const ALLOWANCE_GROWTH = 4;

/** A solver may have hundreds of finders, but runs one at a time. */
const charts = new WeakMap<Workshop, Chart>();

/** Whether a part of a path costs the same, and no less than 0, whatever comes before it. */
export function hasSeparateCosts(derivation: Derivation): boolean {
  return addsUp(derivation) && derivation.promise !== undefined;
}

function tailOf({ head, firstIn, inArc, tail }: Graph, arc: number): number {
  return tail[inArc.indexOf(arc, firstIn[head[arc]])];
}

/** Finds the best walks whose words a grammar derives. */
export class GrammarFinder implements Finder {
  private readonly machine: Machine;
  private readonly chart: Chart;
  private readonly falls: Falls;
  private readonly search: GrammarSearch;

  constructor(
    private readonly workshop: Workshop,
    private readonly derivation: Derivation,
    grammar: Grammar,
  ) {
    this.machine = new Machine(workshop.graph, derivation);
    this.chart = charts.get(workshop) ?? new Chart();
    charts.set(workshop, this.chart);
    this.falls = new Falls(this.chart, derivation);
    this.search = new GrammarSearch(
      workshop.graph,
      placesOf(grammar),
      this.machine,
      this.chart,
      workshop.budget,
      this.falls,
    );
  }

  find(query: Query, start: number, end: number): Found | undefined {
    const wish = new OnePath(end);
    const attempt = this.attemptFor(query, start, wish);
    if (!fallsInParts(this.derivation)) this.solve(attempt, wish);
    else if (attempt("falls", Infinity) && !this.isReal(wish.goal.node)) {
      const cost = this.chart.cost[wish.goal.node];
      if (!isEndless(cost)) throw new QueryFault("error", `the cost of a part of the path ${OVERFLOW}`);
      if (wish.goal.bound === cost) throw new Unbounded();
      throw new QueryFault("limit", LEVELS_OFF);
    }
    return this.foundAt(wish.goal.node, wish.goal.bound, start);
  }

  findMany(query: Query, start: number, targets: Int32Array): FoundMany | undefined {
    const goal = this.workshop.manyTargets();
    const wish = new ManyPaths(goal, targets);
    const attempt = this.attemptFor(query, start, wish);
    if (!fallsInParts(this.derivation)) this.solve(attempt, wish);
    else if (attempt("falls", Infinity) && !targets.every((target) => this.isReal(goal.nodes[target])))
      return undefined;
    const costs = this.workshop.fanCosts(targets.length);
    targets.forEach((target, i) => (costs[i] = wish.costAt(target)));
    return { costs, found: (i) => this.foundAt(goal.nodes[targets[i]], goal.costs[targets[i]], start) };
  }

  /** Whether a label of the method `falls`, if there is one, has the cost of its path. */
  private isReal(label: number): boolean {
    return label < 0 || !(isEndless(this.chart.cost[label]) || this.falls.isRounded(label));
  }

  private attemptFor(query: Query, start: number, wish: Wish): Attempt {
    const { options, stats } = this.workshop;
    return (method, allowance, ceiling = Infinity) => {
      this.machine.bind(query);
      try {
        return this.search.run(
          method,
          start,
          wish.aim(method === "edges" ? undefined : options.maxCost),
          allowance,
          ceiling,
        );
      } finally {
        stats.labels += this.chart.labelCount;
      }
    };
  }

  private solve(attempt: Attempt, wish: Wish): void {
    if (hasSeparateCosts(this.derivation)) attempt("sums", Infinity);
    else this.takeTurns(attempt, wish);
  }

  /** Each method is endless on some grammar that another does at once. */
  private takeTurns(attempt: Attempt, wish: Wish): void {
    const dearPathsMayWin = this.derivation.promise?.op !== "call";
    let isReachable = false;
    for (let allowance = FIRST_ALLOWANCE; ; allowance *= ALLOWANCE_GROWTH) {
      if (!isReachable && attempt("edges", allowance)) {
        isReachable = wish.keepReached();
        if (!isReachable) return;
      }
      if (attempt("stacks", allowance) || attempt("costs", allowance)) return;
      // The proof overwrites the paths, so they are found once more.
      if (dearPathsMayWin && this.provesBest(attempt, wish, allowance)) return void attempt("costs", allowance);
    }
  }

  /** With a ceiling on costs there are fewer to try, and no path gets dearer. If none wins even so, those found are the best. */
  private provesBest(attempt: Attempt, wish: Wish, allowance: number): boolean {
    const found = wish.costs();
    const dearest = found.reduce((most, cost) => (cost > most ? cost : most), this.workshop.options.maxCost ?? 0);
    return attempt("costs", allowance, dearest + 1) && wish.costs().every((cost, i) => Object.is(cost, found[i]));
  }

  private foundAt(label: number, cost: number, pinned: number): Found | undefined {
    if (label < 0) return undefined;
    const { ropes } = this.chart;
    const [rope, end] = [this.chart.rope[label], this.chart.vertexOf(label)];
    const start = pinned >= 0 ? pinned : rope === EMPTY ? end : tailOf(this.workshop.graph, ropes.firstArc(rope));
    return { cost, start, end, path: () => ({ start, arcs: ropes.unfold(rope) }) };
  }
}
