// A simple path or cycle through a required stop is two legs that share no vertex. Leave out the directions of arcs and the rest
// of the constraint, and the best such pair takes two Dijkstra searches. If it is feasible after all, it is the answer.
import type { Graph } from "../../../graph/graph.js";
import { layOut } from "../../../plan/derivation/layout.js";
import type { SuurballeStep } from "../../../plan/strategy/strategy.js";
import { TRUE } from "../../../spec/core/build.js";
import { Reads } from "../../../spec/core/core.js";
import { generateConstants } from "../../codegen/generate.js";
import { evaluate } from "../../codegen/module.js";
import type { Query } from "../../core/answers.js";
import type { SearchContext } from "../../core/context.js";
import { type Declined, DECLINED, decliningOnFault, type Engine, type SearchTask } from "../../core/engine.js";
import { type Found, foundOn } from "../../core/found.js";
import { DEAD, ProductAutomaton } from "../../product/automaton.js";
import { replayOf } from "../../product/replay.js";
import { Suurballe, type Weigh } from "./suurballe.js";

export class ViaStop implements Engine {
  private readonly pair: Suurballe;
  private readonly vertices: (query: Query) => number[];
  /** Knows only the objective and the arcs that no path may use. */
  private readonly scales: ProductAutomaton;
  /** For each stop, accepts the paths that have yet to make it. */
  private readonly pending: ProductAutomaton[];

  constructor(
    private readonly context: SearchContext,
    private readonly step: SuurballeStep,
  ) {
    const { graph } = context;
    const { derivation, stops } = step;
    const { model, ranges } = derivation;
    const canStep = model.canStep.reads & Reads.PATH ? TRUE : model.canStep;
    const bare = { ...model, functions: [], canStart: TRUE, canStep, alive: TRUE, accept: TRUE };
    this.pair = new Suurballe(context);
    this.vertices = evaluate(
      generateConstants(
        derivation,
        stops.map(({ vertex }) => vertex),
      ),
      graph,
    );
    this.scales = new ProductAutomaton(graph, { ...derivation, model: bare, layout: layOut([], [], ranges) });
    this.pending = stops.map(
      ({ isPending }) => new ProductAutomaton(graph, { ...derivation, model: { ...model, accept: isPending } }),
    );
  }

  findBest(task: SearchTask): Found | undefined | Declined {
    return decliningOnFault(() => this.search(task));
  }

  private search({ query, start, end }: SearchTask): Found | undefined | Declined {
    const { graph } = this.context;
    const isCycle = this.step.derivation.program.mode === "cycle";
    if (start < 0 || end < 0 || (start === end) !== isCycle) return DECLINED;
    const weigh = this.weigher(query, start);
    for (const [i, stop] of this.vertices(query).entries()) {
      if (stop < 0 || stop === start || stop === end || !this.isDue(this.pending[i], query, start)) continue;
      const vertices = this.pair.between(start, stop, end, weigh);
      if (!vertices) return undefined;
      for (const order of isCycle ? [vertices, vertices.toReversed()] : [vertices]) {
        const route = { start, arcs: order.slice(1).map((to, j) => lightestArc(graph, order[j], to, weigh)) };
        const cost = route.arcs.includes(-1) ? NaN : replayOf(graph, this.step.derivation, query).objectiveOf(route);
        if (cost <= Number.MAX_SAFE_INTEGER) return foundOn(graph, route, cost);
      }
    }
    return DECLINED;
  }

  private weigher(query: Query, start: number): Weigh {
    const { scales } = this;
    scales.bind(query);
    const state = scales.start(start);
    return (tail, arc) => (scales.step(state, 0, tail, arc) === DEAD ? Infinity : scales.cost);
  }

  private isDue(pending: ProductAutomaton, query: Query, start: number): boolean {
    pending.bind(query);
    const state = pending.start(start);
    return state !== DEAD && !Number.isNaN(pending.objective(state, pending.cost, start));
  }
}

/** -1 if the lightest arc between the two vertices goes only the other way. */
function lightestArc({ firstOut, head }: Graph, from: number, to: number, weigh: Weigh): number {
  const lightest = (tail: number, other: number): [number, number] => {
    let best: [number, number] = [-1, Infinity];
    for (let arc = firstOut[tail]; arc < firstOut[tail + 1]; arc++)
      if (head[arc] === other && weigh(tail, arc) < best[1]) best = [arc, weigh(tail, arc)];
    return best;
  };
  const [arc, weight] = lightest(from, to);
  return weight <= lightest(to, from)[1] ? arc : -1;
}
