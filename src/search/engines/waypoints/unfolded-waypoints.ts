import type { Digraph } from "../../../digraph/digraph.js";
import { FanSearch } from "../../../digraph/fan.js";
import { backwardArcs } from "../../../graph/adjacency.js";
import { withRoom } from "../../../graph/arrays.js";
import type { UnfoldedStep } from "../../../plan/strategy/strategy.js";
import type { StopMachine } from "../../codegen/stop-code.js";
import { FREE } from "../../core/answers.js";
import type { SearchContext } from "../../core/context.js";
import type { SearchTask } from "../../core/engine.js";
import { InternTable } from "../../core/intern-table.js";
import { STEPS_BETWEEN_CHECKS } from "../../core/limits.js";
import { DEAD, ProductAutomaton } from "../../product/automaton.js";
import { ChainEngine } from "./chain-engine.js";
import type { LegGraph } from "./leg-table.js";

const BYTES_PER_NODE = 20;
const BYTES_PER_ARC = 24;

/**
 * Takes its legs from the graph paired with all the state but that of the stops, which it lays out for each query.
 * So they keep what the product graph cannot know, such as the rule against turning back at a stop.
 */
export class UnfoldedWaypoints extends ChainEngine {
  private readonly automaton: ProductAutomaton;
  private readonly isWhole: boolean;

  constructor(context: SearchContext, { derivation, unfolding: { legs, rest } }: UnfoldedStep) {
    super(context, derivation, legs, 2 * legs.flags.states);
    this.automaton = new ProductAutomaton(context.graph, { ...derivation, ...rest });
    this.isWhole = derivation.model.cost.type === "int";
  }

  protected graphFor({ query, start, end }: SearchTask, machine: StopMachine): LegGraph | undefined {
    const { automaton, isWhole } = this;
    automaton.bind(query);
    const state = automaton.start(start);
    if (state === DEAD) return undefined;
    const { cost } = automaton;
    const nodes = new InternTable(2);
    nodes.numberOfTuple(Int32Array.of(start, state));
    const { digraph, weights } = this.unfold(nodes);
    const named = new Map([end, ...machine.points()].map((vertex): [number, number[]] => [vertex, []]));
    for (let node = 0; node < nodes.count; node++) named.get(nodes.parts[2 * node])?.push(node);
    const nodesAt = (vertex: number): number[] => named.get(vertex) ?? [];
    const isAccepted = (node: number): boolean => !Number.isNaN(automaton.objective(nodes.parts[2 * node + 1], 0, end));
    const blend = { first: weights, second: weights, multiplier: 0, isWhole };
    const pairs = new FanSearch(digraph, blend, (steps) => this.context.limits.check(0, steps));
    return {
      pairs,
      fan: () => pairs,
      start: { vertex: start, node: 0, cost },
      nodesAt,
      ends: end === FREE ? undefined : nodesAt(end).filter(isAccepted),
      accepts: (_, flags) => machine.accepts(flags, end),
    };
  }

  /** Adds to `nodes` each pair of a vertex and a state that they lead to. */
  private unfold(nodes: InternTable): { digraph: Digraph; weights: Float64Array } {
    const { automaton } = this;
    const { graph, limits } = this.context;
    const next = new Int32Array(2);
    let [firstOut, head, graphArc] = [0, 1, 2].map(() => new Int32Array(0));
    let weights = new Float64Array(0);
    let count = 0;
    for (let node = 0; node < nodes.count; node++) {
      const [tail, state] = [nodes.parts[2 * node], nodes.parts[2 * node + 1]];
      const room = count + graph.firstOut[tail + 1] - graph.firstOut[tail];
      if (room > head.length)
        [head, graphArc, weights] = [withRoom(head, room), withRoom(graphArc, room), withRoom(weights, room)];
      for (let arc = graph.firstOut[tail]; arc < graph.firstOut[tail + 1]; arc++) {
        next[0] = graph.head[arc];
        next[1] = automaton.step(state, 0, tail, arc);
        if (next[1] === DEAD) continue;
        head[count] = nodes.numberOfTuple(next);
        graphArc[count] = arc;
        weights[count++] = automaton.cost;
      }
      firstOut = withRoom(firstOut, node + 2);
      firstOut[node + 1] = count;
      if ((node + 1) % STEPS_BETWEEN_CHECKS === 0)
        limits.check(automaton.bytes + nodes.bytes + BYTES_PER_NODE * nodes.count + BYTES_PER_ARC * count);
    }
    const forward = { firstOut: firstOut.subarray(0, nodes.count + 1), head: head.subarray(0, count) };
    const digraph = { nodeCount: nodes.count, ...forward, ...backwardArcs(forward), graphArc };
    return { digraph, weights: weights.subarray(0, count) };
  }
}
