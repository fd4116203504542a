// Tries every simple path or trail, depth first. It is exact for any objective.
import type { Found } from "../../core/found.js";
import { DEAD } from "../../product/automaton.js";
import type { SearchContext } from "../../core/context.js";
import { foundOn, GAVE_UP, type Outcome, startsOf, type Task } from "./instance.js";

const STEPS_BETWEEN_CHECKS = 4096;

/** A path that is being extended. `move` counts through its last vertex's arcs, and the choices for each. */
interface Frame {
  readonly arc: number;
  readonly vertex: number;
  readonly state: number;
  readonly cost: number;
  move: number;
}

/** 1 for the vertices from which the end can be reached. */
function leadingToEnd({ graph: { firstIn, tail, schema }, end }: Task): Uint8Array {
  const leads = new Uint8Array(schema.vertexCount);
  if (end < 0) return leads.fill(1);
  const reached = [end];
  leads[end] = 1;
  for (const v of reached) {
    for (let i = firstIn[v]; i < firstIn[v + 1]; i++) {
      if (!leads[tail[i]]) reached.push(tail[i]);
      leads[tail[i]] = 1;
    }
  }
  return leads;
}

class BranchAndBound {
  private best?: Found;
  private steps = 0;
  private readonly frames: Frame[] = [];
  private readonly leadsToEnd: Uint8Array;
  /** By vertex, or by edge number. */
  private readonly used: Uint8Array;
  private readonly itemOfArc: Int32Array;
  private readonly maxCost: number;

  constructor(
    private readonly task: Task,
    private readonly context: SearchContext,
  ) {
    const { head, edgeNumber, schema } = task.graph;
    this.leadsToEnd = leadingToEnd(task);
    this.used = new Uint8Array(task.mode === "simple" ? schema.vertexCount : schema.edgeCount + 1);
    this.itemOfArc = task.mode === "simple" ? head : edgeNumber;
    this.maxCost = context.options.maxCost ?? Infinity;
  }

  run(maxSteps: number): Outcome {
    const { task, frames } = this;
    for (const start of startsOf(task)) {
      if (this.leadsToEnd[start]) this.enter(-1, start, task.automaton.start(start));
      while (frames.length > 0) {
        if (++this.steps > maxSteps) return GAVE_UP;
        if (this.steps % STEPS_BETWEEN_CHECKS === 0) this.context.limits.check(task.automaton.bytes);
        this.advance(frames[frames.length - 1]);
      }
    }
    return this.best;
  }

  private advance(frame: Frame): void {
    const { graph, automaton } = this.task;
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
    const { automaton, mode, end } = this.task;
    if (state === DEAD || this.isHopeless(automaton.cost)) return;
    const frame = { arc, vertex, state, cost: automaton.cost, move: 0 };
    this.frames.push(frame);
    this.context.stats.labels++;
    if (end < 0 || vertex === end) this.offer(automaton.objective(state, frame.cost, vertex));
    if (mode === "simple" && vertex === end) this.frames.pop();
    else this.mark(frame, 1);
  }

  private mark({ arc, vertex }: Frame, value: number): void {
    if (this.task.mode === "simple") this.used[vertex] = value;
    else if (arc >= 0) this.used[this.itemOfArc[arc]] = value;
  }

  private isHopeless(cost: number): boolean {
    const promise = this.task.automaton.promise(cost);
    return this.best ? promise >= this.best.cost : promise > this.maxCost;
  }

  private offer(objective: number): void {
    if (!(this.best ? objective < this.best.cost : objective <= this.maxCost)) return;
    const route = { start: this.frames[0].vertex, arcs: this.frames.slice(1).map(({ arc }) => arc) };
    this.best = foundOn(this.task.graph, route, objective);
  }
}

export function searchAllPaths(task: Task, context: SearchContext, maxSteps: number): Outcome {
  return new BranchAndBound(task, context).run(maxSteps);
}
