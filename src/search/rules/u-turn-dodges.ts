// A shortest path turns back in mid-street only to dodge a ban: it goes down a side street, and returns the same way.
// This finds the arcs after which that would pay. If they are remembered, no other U-turn can lower a distance.
import type { Weights } from "../../digraph/digraph.js";
import { Heap } from "../../digraph/queues.js";
import type { Graph } from "../../graph/graph.js";
import { FORBIDDEN, stateAfter, UNHINDERED } from "../../graph/junctions.js";
import { type JunctionAutomaton, Phase } from "../../graph/rules/automaton.js";
import { TRIE_ROOT } from "../../graph/rules/ban-trie.js";
import { twinOf } from "../../graph/streets.js";

/** Remembering an arc too many does no harm, so the search for a lawful way round gets only this many steps for each. */
const STEPS_PER_ARC = 64;
const MOST_ARCS_PER_DODGE = 4096;

/** A path's last arc and state, and what it has cost since the junction. */
interface Arrival {
  readonly arc: number;
  readonly state: number;
  readonly cost: number;
}

/** Dijkstra's algorithm over arrivals, within a few streets of one junction. */
class LocalSearch {
  settledCount = 0;
  private readonly queue = new Heap(16);
  private readonly arrivals: Arrival[] = [];
  private readonly settled = new Set<number>();

  constructor(private readonly arcCount: number) {}

  restart(): this {
    this.queue.clear();
    this.settled.clear();
    this.arrivals.length = this.settledCount = 0;
    return this;
  }

  get floor(): number {
    return this.queue.size > 0 ? this.queue.peek() : Infinity;
  }

  offer(arrival: Arrival): void {
    if (arrival.cost < Infinity) this.queue.push(arrival.cost, this.arrivals.push(arrival) - 1);
  }

  /** Undefined if the next in the queue has been settled before. */
  settle(): Arrival | undefined {
    const arrival = this.arrivals[this.queue.pop()];
    const key = arrival.state * this.arcCount + arrival.arc;
    if (this.settled.has(key)) return undefined;
    this.settled.add(key);
    this.settledCount++;
    return arrival;
  }
}

/** An arc out of the junction that a dodge opens, and the node of the trie that it then leads to. */
interface Gain {
  readonly arc: number;
  readonly node: number;
  readonly staysFree: boolean;
}

export interface Dodges {
  readonly arcs: Int32Array;
  /** False if some dodge had too many ways to list. */
  readonly isComplete: boolean;
}

class DodgeFinder {
  readonly arcs = new Set<number>();
  isComplete = true;
  private readonly lawful: LocalSearch;
  private readonly spurs: LocalSearch;
  /** By arc: its twin plus two, once that is known. */
  private readonly twins: Int32Array;
  /** The lawful ways out of the junction so far, each at its cost before its last arc. */
  private exits: Arrival[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly automaton: JunctionAutomaton,
    private readonly weights: Weights,
  ) {
    const { arcCount } = graph.schema;
    this.lawful = new LocalSearch(arcCount);
    this.spurs = new LocalSearch(arcCount);
    this.twins = new Int32Array(arcCount);
  }

  findFrom(state: number): void {
    const { automaton } = this;
    const arc = automaton.trie.lastArc[automaton.nodeOf[state]];
    const start = { arc, state, cost: 0 };
    this.lawful.restart().offer(start);
    this.exits = [];
    this.forEachStep(start, (first, after) => {
      // Within streets for access only, a dodge keeps the path's phase, and so must the way round.
      if (automaton.isForAccess(arc)) this.followSpurs(start, first, after, true);
      if (automaton.phaseOf[state] !== Phase.BOUND) this.followSpurs(start, first, after, false);
    });
  }

  private twinOf(arc: number): number {
    return (this.twins[arc] ||= twinOf(this.graph, arc) + 2) - 2;
  }

  private forEachStep({ arc, state }: Arrival, visit: (next: number, after: number) => void): void {
    const { firstOut, head } = this.graph;
    const back = this.automaton.uTurnAfter(arc);
    for (let next = firstOut[head[arc]]; next < firstOut[head[arc] + 1]; next++) {
      const after = stateAfter(this.automaton, state, next);
      if (next !== back && after !== FORBIDDEN && this.weights[next] < Infinity) visit(next, after);
    }
  }

  private followSpurs(start: Arrival, first: number, after: number, isInside: boolean): void {
    const { graph, automaton, weights } = this;
    const returning = this.twinOf(first);
    const gains = returning < 0 ? [] : this.gainsOf(start, returning, isInside);
    if (gains.length === 0) return;
    const spurs = this.spurs.restart();
    const offer = (arc: number, state: number, twin: number, cost: number): void => {
      if (!isInside || (automaton.isForAccess(arc) && automaton.isForAccess(twin)))
        spurs.offer({ arc, state, cost: cost + weights[arc] + weights[twin] });
    };
    offer(first, after, returning, 0);
    while (spurs.floor < Infinity) {
      const spur = spurs.settle();
      if (!spur) continue;
      if (this.hasWaysRound(gains, spur.cost, graph.head[start.arc], spurs.settledCount)) return;
      if (spurs.settledCount > MOST_ARCS_PER_DODGE) return void (this.isComplete = false);
      if (automaton.uTurnAfter(spur.arc) >= 0) this.arcs.add(spur.arc);
      const back = this.twinOf(spur.arc);
      this.forEachStep(spur, (arc, state) => {
        const twin = this.twinOf(arc);
        if (twin >= 0 && this.afterBoth(twin, back) !== FORBIDDEN) offer(arc, state, twin, spur.cost);
      });
    }
  }

  /** The least hindered state that two arcs in a row can lead to. */
  private afterBoth(first: number, second: number): number {
    return stateAfter(this.automaton, stateAfter(this.automaton, UNHINDERED, first), second);
  }

  private gainsOf({ arc: last, state }: Arrival, returning: number, isInside: boolean): Gain[] {
    const { automaton, weights } = this;
    const { firstOut, head } = this.graph;
    const isBound = automaton.phaseOf[state] === Phase.BOUND;
    // A spur that has been outside the streets for access only, and returns by one, must end in them.
    const mustStay = isBound || (!isInside && automaton.isForAccess(returning));
    const gains: Gain[] = [];
    const back = this.twinOf(last);
    for (let arc = firstOut[head[last]]; arc < firstOut[head[last] + 1]; arc++) {
      // Going back along the last arc only makes the spur longer, and that starts at another junction.
      if (arc === back || weights[arc] === Infinity || (mustStay && !automaton.isForAccess(arc))) continue;
      const dodged = this.afterBoth(returning, arc);
      if (dodged === FORBIDDEN) continue;
      const gain = { arc, node: automaton.nodeOf[dodged] ?? TRIE_ROOT, staysFree: isInside && !isBound };
      if (!this.isAsGood(stateAfter(automaton, state, arc), gain)) gains.push(gain);
    }
    return gains;
  }

  private isAsGood(state: number, { node, staysFree }: Gain): boolean {
    if (state < 0) return state === UNHINDERED;
    const { nodeOf, phaseOf, trie } = this.automaton;
    return (nodeOf[state] === node || trie.depth[nodeOf[state]] <= 1) && !(staysFree && phaseOf[state] === Phase.BOUND);
  }

  /** Whether lawful paths are known to make all these gains for no more than the cost. */
  private hasWaysRound(gains: readonly Gain[], cost: number, junction: number, spurCount: number): boolean {
    const { lawful, exits, weights } = this;
    while (lawful.floor <= cost && lawful.settledCount < STEPS_PER_ARC * spurCount) {
      const arrival = lawful.settle();
      if (!arrival) continue;
      this.forEachStep(arrival, (arc, state) => {
        if (this.graph.head[arrival.arc] === junction) exits.push({ arc, state, cost: arrival.cost });
        lawful.offer({ arc, state, cost: arrival.cost + weights[arc] });
      });
    }
    return gains.every((gain) =>
      exits.some((exit) => exit.arc === gain.arc && exit.cost < cost && this.isAsGood(exit.state, gain)),
    );
  }
}

/** The automaton must remember no arcs yet. An arc of infinite weight is closed. */
export function findDodges(graph: Graph, automaton: JunctionAutomaton, weights: Weights): Dodges {
  const finder = new DodgeFinder(graph, automaton, weights);
  automaton.nodeOf.forEach((node, state) => node !== TRIE_ROOT && finder.findFrom(state));
  return { arcs: Int32Array.from(finder.arcs).sort(), isComplete: finder.isComplete };
}
