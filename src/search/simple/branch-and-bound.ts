// Tries every simple path or trail, depth first. It is exact for any objective.
import type { Found } from "../found.js";
import { DEAD } from "../machine.js";
import type { Workshop } from "../workshop.js";
import { foundOn, GAVE_UP, type Outcome, startsOf, type Task } from "./route.js";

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
    private readonly workshop: Workshop,
  ) {
    const { head, edgeNumber, schema } = task.graph;
    this.leadsToEnd = leadingToEnd(task);
    this.used = new Uint8Array(task.mode === "simple" ? schema.vertexCount : schema.edgeCount + 1);
    this.itemOfArc = task.mode === "simple" ? head : edgeNumber;
    this.maxCost = workshop.options.maxCost ?? Infinity;
  }

  run(maxSteps: number): Outcome {
    const { task, frames } = this;
    for (const start of startsOf(task)) {
      if (this.leadsToEnd[start]) this.enter(-1, start, task.machine.start(start));
      while (frames.length > 0) {
        if (++this.steps > maxSteps) return GAVE_UP;
        if (this.steps % STEPS_BETWEEN_CHECKS === 0) this.workshop.budget.check(task.machine.bytes);
        this.advance(frames[frames.length - 1]);
      }
    }
    return this.best;
  }

  private advance(frame: Frame): void {
    const { graph, machine } = this.task;
    const move = frame.move++;
    const arc = graph.firstOut[frame.vertex] + Math.floor(move / machine.choices);
    if (arc === graph.firstOut[frame.vertex + 1] || this.isHopeless(frame.cost)) {
      this.mark(frame, 0);
      this.frames.pop();
    } else if (!this.used[this.itemOfArc[arc]] && this.leadsToEnd[graph.head[arc]]) {
      this.enter(
        arc,
        graph.head[arc],
        machine.step(frame.state, frame.cost, frame.vertex, arc, move % machine.choices),
      );
    }
  }

  private enter(arc: number, vertex: number, state: number): void {
    const { machine, mode, end } = this.task;
    if (state === DEAD || this.isHopeless(machine.cost)) return;
    const frame = { arc, vertex, state, cost: machine.cost, move: 0 };
    this.frames.push(frame);
    this.workshop.stats.labels++;
    if (end < 0 || vertex === end) this.offer(machine.objective(state, frame.cost, vertex));
    if (mode === "simple" && vertex === end) this.frames.pop();
    else this.mark(frame, 1);
  }

  private mark({ arc, vertex }: Frame, value: number): void {
    if (this.task.mode === "simple") this.used[vertex] = value;
    else if (arc >= 0) this.used[this.itemOfArc[arc]] = value;
  }

  private isHopeless(cost: number): boolean {
    const promise = this.task.machine.promise(cost);
    return this.best ? promise >= this.best.cost : promise > this.maxCost;
  }

  private offer(objective: number): void {
    if (!(this.best ? objective < this.best.cost : objective <= this.maxCost)) return;
    const route = { start: this.frames[0].vertex, arcs: this.frames.slice(1).map(({ arc }) => arc) };
    this.best = foundOn(this.task.graph, route, objective);
  }
}

export function searchAllPaths(task: Task, workshop: Workshop, maxSteps: number): Outcome {
  return new BranchAndBound(task, workshop).run(maxSteps);
}
