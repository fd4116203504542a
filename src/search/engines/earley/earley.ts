import type { Graph } from "../../../graph/graph.js";
import { addsUp, type Derivation } from "../../../plan/derivation/derive.js";
import type { Grammar } from "../../../spec/core/grammar.js";
import { OVERFLOW } from "../../codegen/runtime.js";
import type { Query } from "../../core/answers.js";
import type { SearchContext } from "../../core/context.js";
import type { Finder, Found, FoundMany } from "../../core/found.js";
import { QueryFault, Unbounded } from "../../core/limits.js";
import { ProductAutomaton } from "../../product/automaton.js";
import { LEVELS_OFF } from "../kernel/cycle-detector.js";
import { Chart } from "./chart.js";
import { DerivationCycleDetector, fallsInParts, isEndless } from "./cycle-detector.js";
import { dottedRulesOf } from "./dotted-rules.js";
import { EarleyParser, type Method } from "./parser.js";
import { EMPTY } from "./ropes.js";
import { ManyPaths, OnePath, type Wish } from "./targets.js";

/** Runs a search, and tells whether it came to its end. */
type Attempt = (method: Method, expansionLimit: number, ceiling?: number) => boolean;

const FIRST_EXPANSION_LIMIT = 1024;
const EXPANSION_GROWTH = 4;

/** A solver may have hundreds of finders, but runs one at a time. */
const charts = new WeakMap<SearchContext, Chart>();

/** Whether a part of a path costs the same, and no less than 0, whatever comes before it. */
export function hasSeparateCosts(derivation: Derivation): boolean {
  return addsUp(derivation) && derivation.promise !== undefined;
}

function tailOf({ head, firstIn, inArc, tail }: Graph, arc: number): number {
  return tail[inArc.indexOf(arc, firstIn[head[arc]])];
}

/** Finds the best walks whose words a grammar derives. */
export class GrammarFinder implements Finder {
  private readonly automaton: ProductAutomaton;
  private readonly chart: Chart;
  private readonly falls: DerivationCycleDetector;
  private readonly search: EarleyParser;

  constructor(
    private readonly context: SearchContext,
    private readonly derivation: Derivation,
    grammar: Grammar,
  ) {
    this.automaton = new ProductAutomaton(context.graph, derivation);
    this.chart = charts.get(context) ?? new Chart();
    charts.set(context, this.chart);
    this.falls = new DerivationCycleDetector(this.chart, derivation);
    this.search = new EarleyParser(
      context.graph,
      dottedRulesOf(grammar),
      this.automaton,
      this.chart,
      context.limits,
      this.falls,
    );
  }

  find(query: Query, start: number, end: number): Found | undefined {
    const wish = new OnePath(end);
    const attempt = this.attemptFor(query, start, wish);
    if (!fallsInParts(this.derivation)) this.solve(attempt, wish);
    else if (attempt("falls", Infinity) && !this.isReal(wish.incumbent.node)) {
      const cost = this.chart.cost[wish.incumbent.node];
      if (!isEndless(cost)) throw new QueryFault("error", `the cost of a part of the path ${OVERFLOW}`);
      if (wish.incumbent.bound === cost) throw new Unbounded();
      throw new QueryFault("limit", LEVELS_OFF);
    }
    return this.foundAt(wish.incumbent.node, wish.incumbent.bound, start);
  }

  findMany(query: Query, start: number, targets: Int32Array): FoundMany | undefined {
    const incumbent = this.context.manyTargets();
    const wish = new ManyPaths(incumbent, targets);
    const attempt = this.attemptFor(query, start, wish);
    if (!fallsInParts(this.derivation)) this.solve(attempt, wish);
    else if (attempt("falls", Infinity) && !targets.every((target) => this.isReal(incumbent.nodes[target])))
      return undefined;
    const costs = this.context.costsBuffer(targets.length);
    targets.forEach((target, i) => (costs[i] = wish.costAt(target)));
    return { costs, found: (i) => this.foundAt(incumbent.nodes[targets[i]], incumbent.costs[targets[i]], start) };
  }

  /** Whether a label of the method `falls`, if there is one, has the cost of its path. */
  private isReal(label: number): boolean {
    return label < 0 || !(isEndless(this.chart.cost[label]) || this.falls.isRounded(label));
  }

  private attemptFor(query: Query, start: number, wish: Wish): Attempt {
    const { options, stats } = this.context;
    return (method, expansionLimit, ceiling = Infinity) => {
      this.automaton.bind(query);
      try {
        return this.search.run(
          method,
          start,
          wish.aim(method === "edges" ? undefined : options.maxCost),
          expansionLimit,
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
    for (let expansionLimit = FIRST_EXPANSION_LIMIT; ; expansionLimit *= EXPANSION_GROWTH) {
      if (!isReachable && attempt("edges", expansionLimit)) {
        isReachable = wish.keepReached();
        if (!isReachable) return;
      }
      if (attempt("stacks", expansionLimit) || attempt("costs", expansionLimit)) return;
      // The proof overwrites the paths, so they are found once more.
      if (dearPathsMayWin && this.provesBest(attempt, wish, expansionLimit))
        return void attempt("costs", expansionLimit);
    }
  }

  /** With a ceiling on costs there are fewer to try, and no path gets dearer. If none wins even so, those found are the best. */
  private provesBest(attempt: Attempt, wish: Wish, expansionLimit: number): boolean {
    const found = wish.costs();
    const dearest = found.reduce((most, cost) => (cost > most ? cost : most), this.context.options.maxCost ?? 0);
    return attempt("costs", expansionLimit, dearest + 1) && wish.costs().every((cost, i) => Object.is(cost, found[i]));
  }

  private foundAt(label: number, cost: number, pinned: number): Found | undefined {
    if (label < 0) return undefined;
    const { ropes } = this.chart;
    const [rope, end] = [this.chart.rope[label], this.chart.vertexOf(label)];
    const start = pinned >= 0 ? pinned : rope === EMPTY ? end : tailOf(this.context.graph, ropes.firstArc(rope));
    return { cost, start, end, path: () => ({ start, arcs: ropes.unfold(rope) }) };
  }
}
