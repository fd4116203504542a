// Carries the order of an earlier index over to the nodes of a new one. Any order gives right answers.
import type { Graph } from "../../graph/graph.js";
import { JunctionAutomaton } from "../../graph/rules/automaton.js";
import type { Order } from "../../hierarchy/hierarchy.js";
import type { Index } from "../../hierarchy/index-file.js";

/** For each node, the earlier index's node that is most like it. */
export interface Counterparts {
  readonly earlierCount: number;
  readonly nodes: Int32Array;
}

/**
 * New weights make other U-turns worth forbidding, so the automaton has other states, in another order. Each goes with
 * the earlier state after the same arc, or else with its vertex. Undefined if there are no such states.
 */
export function counterpartsIn(like: Index, graph: Graph, nodeCount: number): Counterparts | undefined {
  const { vertexCount, arcCount } = graph.schema;
  const now = graph.junctions as JunctionAutomaton | undefined;
  const places = vertexCount + (now?.vertexOf.length ?? 0);
  if (!now || !like.dodges?.arcs.every((arc) => arc >= 0 && arc < arcCount) || nodeCount % places !== 0)
    return undefined;
  const before = new JunctionAutomaton(graph, now.rules, like.dodges.arcs, now);
  const nameOf = ({ vertexOf, trie, nodeOf, phaseOf }: JunctionAutomaton, state: number): string =>
    `${vertexOf[state]} ${trie.lastArc[nodeOf[state]]} ${phaseOf[state]}`;
  const earlierPlaces = new Map(
    Array.from(before.vertexOf, (_, state) => [nameOf(before, state), vertexCount + state]),
  );
  const states = nodeCount / places;
  const nodes = new Int32Array(nodeCount);
  for (let place = 0; place < places; place++) {
    const state = place - vertexCount;
    const earlier = state < 0 ? place : (earlierPlaces.get(nameOf(now, state)) ?? now.vertexOf[state]);
    for (let i = 0; i < states; i++) nodes[place * states + i] = earlier * states + i;
  }
  return { earlierCount: (vertexCount + before.vertexOf.length) * states, nodes };
}

/** Undefined if the earlier hierarchy has other nodes. */
export function orderLike(earlier: Order, nodeCount: number, counterparts?: Counterparts): Order | undefined {
  const { length } = earlier.rank;
  if (counterparts?.earlierCount !== length) return length === nodeCount ? earlier : undefined;
  // A counting sort by the counterpart's rank.
  const next = new Int32Array(length + 1);
  for (const node of counterparts.nodes) next[earlier.rank[node] + 1]++;
  for (let rank = 0; rank < length; rank++) next[rank + 1] += next[rank];
  const coreStart = next[earlier.coreStart];
  return { coreStart, rank: counterparts.nodes.map((node) => next[earlier.rank[node]]++) };
}
