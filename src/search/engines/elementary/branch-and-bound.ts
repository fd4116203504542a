// Tries every simple path, trail or cycle, depth first. It is exact for any objective.
import { reachable } from "../../../digraph/reachable.js";
import { REPLAY_SLACK, widened } from "../../../digraph/tolerances.js";
import { count } from "../../../io/prose.js";
import type { BranchAndBoundStep } from "../../../plan/strategy/strategy.js";
import type { SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, type Engine } from "../../core/engine.js";
import { type Found, foundOn } from "../../core/found.js";
import { QueryFault, STEPS_BETWEEN_CHECKS } from "../../core/limits.js";
import { DEAD } from "../../product/automaton.js";
import { type Prefix, Recognizer } from "../earley/recognizer.js";
import { type Instance, instancesOf, modeOf, startsOf } from "./instance.js";

/** A path that is being extended. `move` counts through its last vertex's arcs, and the choices for each. */
interface Frame {
  readonly arc: number;
  readonly vertex: number;
  readonly state: number;
  readonly cost: number;
  /** Under a grammar, what its word may be part of. */
  readonly prefix?: Prefix;
  move: number;
}

class DepthFirstSearch {
  private best?: Found;
  private steps = 0;
  /** From the best path that any other search has found. */
  private cutoff = Infinity;
  private readonly frames: Frame[] = [];
  private readonly leadsToEnd: Uint8Array;
  /** By vertex, or by edge number. */
  private readonly used: Uint8Array;
  private readonly itemOfArc: Int32Array;

  constructor(
    private readonly instance: Instance,
    private readonly context: SearchContext,
    private readonly recognizer?: Recognizer,
  ) {
    const { head, edgeNumber, schema } = instance.graph;
    this.leadsToEnd =
      instance.end < 0
        ? new Uint8Array(schema.vertexCount).fill(1)
        : reachable(instance.graph, [instance.end], "backward");
    this.used = new Uint8Array(instance.mode === "trail" ? schema.edgeCount + 1 : schema.vertexCount);
    this.itemOfArc = instance.mode === "trail" ? edgeNumber : head;
  }

  run(maxSteps: number): Found | undefined | Declined {
    const { instance, frames } = this;
    for (const start of startsOf(instance)) {
      if (this.leadsToEnd[start]) this.enter(-1, start, instance.automaton.start(start));
      while (frames.length > 0) {
        if (++this.steps > maxSteps) return DECLINED;
        if (this.steps % STEPS_BETWEEN_CHECKS === 0) this.report();
        this.advance(frames[frames.length - 1]);
      }
    }
    return this.best;
  }

  private report(): void {
    const { limits, progress } = this.context;
    if (this.best && this.best.cost < progress.cutoff) progress.offer(this.best.path());
    limits.check(this.instance.automaton.bytes);
    this.cutoff = widened(progress.cutoff, REPLAY_SLACK);
  }

  private advance(frame: Frame): void {
    const { graph, automaton } = this.instance;
    const move = frame.move++;
    const arc = graph.firstOut[frame.vertex] + Math.floor(move / automaton.choices);
    if (arc === graph.firstOut[frame.vertex + 1] || this.isHopeless(frame.cost)) {
      this.mark(frame, 0);
      this.frames.pop();
    } else if (!this.used[this.itemOfArc[arc]] && this.leadsToEnd[graph.head[arc]]) {
      this.enter(
        arc,
        graph.head[arc],
        automaton.step(frame.state, frame.cost, frame.vertex, arc, move % automaton.choices),
      );
    }
  }

  private enter(arc: number, vertex: number, state: number): void {
    const { automaton, mode, end } = this.instance;
    if (state === DEAD || this.isHopeless(automaton.cost)) return;
    const { recognizer } = this;
    const prefix = recognizer?.scan(this.frames.at(-1)?.prefix ?? recognizer.empty, automaton.symbol);
    if (prefix?.length === 0) return;
    const frame = { arc, vertex, state, cost: automaton.cost, prefix, move: 0 };
    this.frames.push(frame);
    this.context.stats.labels++;
    if ((end < 0 || vertex === end) && (!prefix || recognizer?.isWord(prefix)))
      this.offer(automaton.objective(state, frame.cost, vertex));
    const isAtEnd =
      mode === "cycle" ? arc >= 0 && vertex === this.frames[0].vertex : mode === "simple" && vertex === end;
    if (isAtEnd) this.frames.pop();
    else this.mark(frame, 1);
  }

  private mark({ arc, vertex }: Frame, value: number): void {
    if (this.instance.mode === "simple") this.used[vertex] = value;
    else if (arc >= 0) this.used[this.itemOfArc[arc]] = value;
  }

  private isHopeless(cost: number): boolean {
    const promise = this.instance.automaton.promise(cost);
    if (promise > this.cutoff) return true;
    return this.best ? promise >= this.best.cost : promise > this.instance.maxCost;
  }

  private offer(objective: number): void {
    if (!(this.best ? objective < this.best.cost : objective <= this.instance.maxCost)) return;
    const route = { start: this.frames[0].vertex, arcs: this.frames.slice(1).map(({ arc }) => arc) };
    this.best = foundOn(this.instance.graph, route, objective);
  }
}

export function branchAndBound(context: SearchContext, { derivation, maxSteps, isTrial }: BranchAndBoundStep): Engine {
  const instanceOf = instancesOf(context.graph, derivation);
  const { grammar } = derivation.program;
  const recognizer = grammar && new Recognizer(grammar.grammar);
  return {
    findBest(task) {
      const found = new DepthFirstSearch(instanceOf(task), context, recognizer).run(maxSteps);
      if (found !== DECLINED || isTrial) return found;
      const reason = `it takes more than ${count(maxSteps)} steps; give --timeout to search for that long instead`;
      throw new QueryFault("limit", `the search for ${modeOf(derivation)}(x) gave up: ${reason}`);
    },
  };
}
