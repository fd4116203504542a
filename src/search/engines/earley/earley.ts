import { tailOf } from "../../../graph/lookup.js";
import type { EarleyStep } from "../../../plan/strategy/strategy.js";
import type { GrammarCondition } from "../../../spec/core/core.js";
import { costsBuffer, incumbentsOf, perContext, type SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, type Engine, type SearchTask } from "../../core/engine.js";
import type { Found, FoundMany } from "../../core/found.js";
import { Overflow, QueryFault, Unbounded } from "../../core/limits.js";
import { ProductAutomaton } from "../../product/automaton.js";
import { LEVELS_OFF } from "../kernel/cycle-detector.js";
import { Chart } from "./chart.js";
import { DerivationCycleDetector, isEndless } from "./cycle-detector.js";
import { dottedRulesOf } from "./dotted-rules.js";
import { EarleyParser, type Method } from "./parser.js";
import { EMPTY } from "./ropes.js";
import { ManyTargets, OneTarget, type Targets } from "./targets.js";

/** Runs a search, and tells whether it came to its end. */
type Attempt = (method: Method, expansionLimit: number, ceiling?: number) => boolean;

const FIRST_EXPANSION_LIMIT = 1024;
const EXPANSION_GROWTH = 4;

const charts = perContext(() => new Chart());

/** Finds the best walks whose words a grammar derives. */
export class Earley implements Engine {
  private readonly automaton: ProductAutomaton;
  private readonly chart: Chart;
  private readonly falls: DerivationCycleDetector;
  private readonly parser: EarleyParser;

  constructor(
    private readonly context: SearchContext,
    private readonly step: EarleyStep,
  ) {
    const { graph, limits } = context;
    const rules = dottedRulesOf((step.derivation.program.grammar as GrammarCondition).grammar);
    this.automaton = new ProductAutomaton(graph, step.derivation);
    this.chart = charts(context);
    this.falls = new DerivationCycleDetector(this.chart, step.derivation);
    this.parser = new EarleyParser(graph, rules, this.automaton, this.chart, limits, this.falls);
  }

  findBest(task: SearchTask): Found | undefined {
    const wanted = new OneTarget(task.end);
    this.solve(task, wanted);
    const { node, bound } = wanted.incumbent;
    if (this.isReal(node)) return this.foundAt(node, bound, task.start);
    const cost = this.chart.cost[node];
    if (!isEndless(cost)) throw new Overflow("the cost of a part of the path");
    throw bound === cost ? new Unbounded() : new QueryFault("limit", LEVELS_OFF);
  }

  findMany(task: SearchTask, targets: Int32Array): FoundMany | Declined {
    const incumbent = incumbentsOf(this.context);
    const wanted = new ManyTargets(incumbent, targets);
    this.solve(task, wanted);
    const { nodes } = incumbent;
    if (!targets.every((target) => this.isReal(nodes[target]))) return DECLINED;
    const costs = costsBuffer(this.context, targets.length);
    targets.forEach((target, i) => (costs[i] = wanted.costAt(target)));
    return { costs, found: (i) => this.foundAt(nodes[targets[i]], incumbent.costs[targets[i]], task.start) };
  }

  /** Whether a label, if there is one, has the cost of its path. */
  private isReal(label: number): boolean {
    if (label < 0 || this.step.costs !== "falling") return true;
    return !(isEndless(this.chart.cost[label]) || this.falls.isRounded(label));
  }

  private solve({ query, start, maxCost }: SearchTask, wanted: Targets): void {
    const attempt: Attempt = (method, expansionLimit, ceiling = Infinity) => {
      this.automaton.bind(query);
      try {
        const incumbent = wanted.aim(method === "edges" ? Infinity : maxCost);
        return this.parser.run(method, start, incumbent, expansionLimit, ceiling);
      } finally {
        this.context.stats.labels += this.chart.labelCount;
      }
    };
    if (this.step.costs === "dependent") this.takeTurns(attempt, wanted, maxCost);
    else attempt(this.step.costs === "separate" ? "sums" : "falls", Infinity);
  }

  /** Each method is endless on some grammar that another does at once. */
  private takeTurns(attempt: Attempt, wanted: Targets, maxCost: number): void {
    const dearPathsMayWin = this.step.derivation.promise?.op !== "call";
    let isReachable = false;
    for (let expansionLimit = FIRST_EXPANSION_LIMIT; ; expansionLimit *= EXPANSION_GROWTH) {
      if (!isReachable && attempt("edges", expansionLimit)) {
        isReachable = wanted.keepReached();
        if (!isReachable) return;
      }
      if (attempt("stacks", expansionLimit) || attempt("costs", expansionLimit)) return;
      // The proof overwrites the paths, so they are found once more.
      if (dearPathsMayWin && this.provesBest(attempt, wanted, expansionLimit, maxCost))
        return void attempt("costs", expansionLimit);
    }
  }

  /** With a ceiling on costs there are fewer to try, and no path gets dearer. If none wins even so, those found are the best. */
  private provesBest(attempt: Attempt, wanted: Targets, expansionLimit: number, maxCost: number): boolean {
    const found = wanted.costs();
    const dearest = found.reduce((most, cost) => (cost > most ? cost : most), maxCost < Infinity ? maxCost : 0);
    return (
      attempt("costs", expansionLimit, dearest + 1) && wanted.costs().every((cost, i) => Object.is(cost, found[i]))
    );
  }

  private foundAt(label: number, cost: number, pinned: number): Found | undefined {
    if (label < 0) return undefined;
    const { ropes } = this.chart;
    const [rope, end] = [this.chart.rope[label], this.chart.vertexOf(label)];
    const start = pinned >= 0 ? pinned : rope === EMPTY ? end : tailOf(this.context.graph, ropes.firstArc(rope));
    return { cost, start, end, path: () => ({ start, arcs: ropes.unfold(rope) }) };
  }
}
