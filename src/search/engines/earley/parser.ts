// Knuth's generalisation of Dijkstra's algorithm, over the items of an Earley parser whose input is the graph.
import type { Graph } from "../../../graph/graph.js";
import { type QueryLimits, STEPS_BETWEEN_CHECKS } from "../../core/limits.js";
import type { Incumbent } from "../../core/incumbent.js";
import { DEAD, type ProductAutomaton } from "../../product/automaton.js";
import { type Chart, NONE } from "./chart.js";
import type { DerivationCycleDetector } from "./cycle-detector.js";
import { DONE, type DottedRule, START } from "./dotted-rules.js";
import { EMPTY, ropeOfArc } from "./ropes.js";

/**
 * Which attempts to derive a nonterminal are one call.
 * - `sums`: those from one vertex and state. A label's cost counts from there, so steps must add amounts of 0 or more.
 * - `falls`: the same, for sums and products that can fall. Every derivation is followed until none improves.
 * - `edges`: the same, with 1 for each edge in place of the objective. It only tells which paths exist.
 * - `costs`: those from one vertex, state and cost so far.
 * - `stacks`: those that have the same left to do afterwards, wherever they begin.
 */
export type Method = "sums" | "falls" | "edges" | "costs" | "stacks";

/** The call that derives the whole path. Its labels' costs leave nothing out. */
const ROOT = 0;

const costBits = new Float64Array(1);
const costHalves = new Int32Array(costBits.buffer);

/** A state `s` is written `~s` while the label of the path's first vertex is still to be read. */
export class EarleyParser {
  private method: Method = "sums";
  private isRelative = true;
  /** The cost that a step is given, where costs are relative. */
  private neutral = 0;
  private bound = NaN;
  private ceiling = Infinity;
  private steps = 0;

  constructor(
    private readonly graph: Graph,
    private readonly dottedRules: readonly DottedRule[],
    private readonly automaton: ProductAutomaton,
    private readonly chart: Chart,
    private readonly limits: QueryLimits,
    private readonly falls: DerivationCycleDetector,
  ) {}

  /** Offers labels to the incumbent. False if it gave up after `expansionLimit` steps. Costs above `ceiling` count as that. */
  run(method: Method, start: number, incumbent: Incumbent, expansionLimit: number, ceiling: number): boolean {
    const { chart } = this;
    this.method = method;
    this.isRelative = method !== "costs" && method !== "stacks";
    this.neutral = method === "falls" ? this.falls.neutral : 0;
    this.bound = incumbent.bound;
    this.ceiling = ceiling;
    this.steps = 0;
    chart.clear();
    chart.call(NONE, NONE, NONE, NONE, 0);
    const last = start < 0 ? this.graph.schema.vertexCount - 1 : start;
    for (let vertex = Math.max(start, 0); vertex <= last; vertex++) this.begin(vertex);
    for (let label = chart.queue.pop(); label >= 0 && !this.isHopeless(chart.queue.key); label = chart.queue.pop()) {
      if (this.steps > expansionLimit) return false;
      if (chart.isBest(label)) this.extend(label, incumbent);
    }
    return true;
  }

  private isHopeless(cost: number): boolean {
    if (Number.isNaN(this.bound)) return false;
    return this.method === "edges" || this.automaton.promise(cost) >= this.bound;
  }

  /** The new path is that of the label `before`, then the rope `right`, which may be that of the label `result`. */
  private reach(
    call: number,
    dot: number,
    vertex: number,
    state: number,
    cost: number,
    before: number,
    right: number,
    result = NONE,
  ): void {
    const { chart } = this;
    if (++this.steps % STEPS_BETWEEN_CHECKS === 0) this.limits.check(chart.bytes + this.automaton.bytes);
    const key = chart.offset[call] + cost;
    if (this.isHopeless(key)) return;
    const item = chart.itemAt(call, dot, vertex, state);
    if (this.method === "falls") return this.falls.add(item, cost, before, result, right);
    const best = chart.best[item];
    if (best === NONE || cost < chart.cost[best]) chart.push(item, cost, before, right, key);
  }

  private begin(vertex: number): void {
    const { automaton, graph } = this;
    const state = automaton.start(vertex);
    if (state === DEAD) return;
    const cost = this.method === "edges" ? 0 : Math.min(automaton.cost, this.ceiling);
    const isLabelled = automaton.symbol >= 0;
    this.reach(ROOT, START, vertex, isLabelled ? ~state : state, cost, NONE, EMPTY);
    if (isLabelled) return;
    // Where labels belong to pairs of edges, the first edge has none.
    for (let arc = graph.firstOut[vertex]; arc < graph.firstOut[vertex + 1]; arc++) {
      for (let choice = 0; choice < automaton.choices; choice++) {
        const next = automaton.step(state, this.isRelative ? this.neutral : cost, vertex, arc, choice);
        if (next !== DEAD && automaton.symbol < 0)
          this.reach(ROOT, START, graph.head[arc], next, this.costAfterStep(cost), NONE, ropeOfArc(arc));
      }
    }
  }

  private costAfterStep(cost: number): number {
    if (this.method === "sums") return cost + this.automaton.cost;
    if (this.method === "falls") return this.falls.join(cost, this.automaton.cost);
    return this.method === "edges" ? cost + 1 : Math.min(this.automaton.cost, this.ceiling);
  }

  private extend(label: number, incumbent: Incumbent): void {
    const { chart } = this;
    const { parts } = chart.items;
    const at = 4 * chart.item[label];
    const call = parts[at];
    const vertex = parts[at + 2];
    const state = parts[at + 3];
    if (parts[at + 1] === DONE) {
      return call === ROOT ? this.offer(label, vertex, state, incumbent) : this.finish(label, call, vertex, state);
    }
    const { scans, calls, jumps } = this.dottedRules[parts[at + 1]];
    for (const next of jumps) this.reach(call, next, vertex, state, chart.cost[label], label, EMPTY);
    for (const { callee, next } of calls) this.predict(label, call, vertex, state, callee, next);
    if (scans.length === 0) return;
    if (state < 0) this.scanFirstVertex(label, call, vertex, ~state, scans);
    else this.scan(label, call, vertex, state, scans);
  }

  private offer(label: number, vertex: number, state: number, incumbent: Incumbent): void {
    if (state < 0 || (incumbent.target >= 0 && vertex !== incumbent.target)) return;
    const objective = this.automaton.objective(state, this.method === "edges" ? 0 : this.chart.cost[label], vertex);
    if (!Number.isNaN(objective)) this.bound = incumbent.offer(vertex, objective, label);
  }

  private scanFirstVertex(
    label: number,
    call: number,
    vertex: number,
    state: number,
    scans: DottedRule["scans"],
  ): void {
    this.automaton.start(vertex);
    for (const next of scans[this.automaton.symbol] ?? [])
      this.reach(call, next, vertex, state, this.chart.cost[label], label, EMPTY);
  }

  private scan(label: number, call: number, vertex: number, state: number, scans: DottedRule["scans"]): void {
    const { automaton, chart } = this;
    const { firstOut, head } = this.graph;
    const cost = chart.cost[label];
    for (let arc = firstOut[vertex], last = firstOut[vertex + 1]; arc < last; arc++) {
      for (let choice = 0; choice < automaton.choices; choice++) {
        const after = automaton.step(state, this.isRelative ? this.neutral : cost, vertex, arc, choice);
        const { symbol } = automaton;
        const nexts = after === DEAD || symbol < 0 || symbol >= scans.length ? undefined : scans[symbol];
        if (!nexts) continue;
        for (const next of nexts)
          this.reach(call, next, head[arc], after, this.costAfterStep(cost), label, ropeOfArc(arc));
      }
    }
  }

  /** Has the label wait for the nonterminal that begins at `callee`, to go on at `next`. */
  private predict(label: number, caller: number, vertex: number, state: number, callee: number, next: number): void {
    const { chart, isRelative } = this;
    const cost = chart.cost[label];
    if (this.method === "stacks") {
      return this.reach(chart.call(caller, next, 0, 0, 0), callee, vertex, state, cost, label, EMPTY);
    }
    const initial = this.method === "falls" ? this.falls.entryFor(cost) : isRelative ? 0 : cost;
    const entry = isRelative ? initial : this.numberOfCost(cost);
    const known = chart.calls.count;
    // The first label to ask is the cheapest, so no path through the call costs less than the offset says.
    const call = chart.call(callee, vertex, state, entry, isRelative ? chart.offset[caller] + cost : 0);
    if (call === known) this.reach(call, callee, vertex, state, initial, NONE, EMPTY);
    chart.firstWaiter[call] = chart.prepend(chart.firstWaiter[call], label, next);
    for (let entry = chart.firstResult[call]; entry !== NONE; entry = chart.entries[entry + 2])
      this.resume(label, next, chart.entries[entry]);
  }

  /** Borrows the numbering of calls, under keys that no call has. */
  private numberOfCost(cost: number): number {
    costBits[0] = cost;
    return this.chart.call(DONE, costHalves[0], costHalves[1], 0, 0);
  }

  private finish(label: number, call: number, vertex: number, state: number): void {
    const { chart } = this;
    if (this.method === "stacks") {
      const { parts } = chart.calls;
      return this.reach(parts[4 * call], parts[4 * call + 1], vertex, state, chart.cost[label], label, EMPTY);
    }
    chart.firstResult[call] = chart.prepend(chart.firstResult[call], label, DONE);
    for (let entry = chart.firstWaiter[call]; entry !== NONE; entry = chart.entries[entry + 2])
      this.resume(chart.entries[entry], chart.entries[entry + 1], label);
  }

  private resume(waiter: number, next: number, result: number): void {
    const { item, cost, rope, items } = this.chart;
    const end = 4 * item[result];
    const total =
      this.method === "falls"
        ? this.falls.join(cost[waiter], cost[result])
        : this.isRelative
          ? cost[waiter] + cost[result]
          : cost[result];
    this.reach(
      items.parts[4 * item[waiter]],
      next,
      items.parts[end + 2],
      items.parts[end + 3],
      total,
      waiter,
      rope[result],
      result,
    );
  }
}
