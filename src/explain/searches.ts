// What the engines that search with labels, or read the product graph, have in common.
import { count, size } from "../io/prose.js";
import type { Derivation } from "../plan/derivation/derive.js";
import type { Relaxation } from "../plan/derivation/relaxation.js";
import { BYTES_PER_SLOT, type KernelDesign } from "../plan/strategy/kernel.js";

export type Paragraphs = readonly [summary: string, ...details: (string | false)[]];

export function productName({ product }: Relaxation): string {
  const { lastArc, junction, packed, positions, states } = product.layout;
  const fields = [...(lastArc ? [lastArc] : []), ...packed].map(({ label }) => label);
  const graph = junction ? "the graph with its junctions split where a rule binds" : "the graph";
  return fields.length === 0
    ? graph
    : `${junction ? `${graph},` : graph} paired with ${fields.join(", ")} (${count(positions * states)} nodes)`;
}

export function aboutStore({ layout }: Derivation, { store, counter }: KernelDesign): string {
  const { states, positions, lastArc, junction } = layout;
  const places = junction
    ? `about ${count(positions)} vertices and ways into junctions`
    : `${count(positions)} ${lastArc ? "vertices and edges" : "vertices"}`;
  const total = `${places} x ${count(states)} = ${count(positions * states)} search states at most`;
  if (counter)
    return `As in a knapsack, an edge shifts a whole row of states at once: ${total}, with one bit per edge and state to find the path again.`;
  return {
    slots: `Dense arrays: ${total}, in ${size(positions * states * BYTES_PER_SLOT)} a thread.`,
    "dense labels": `A record for each path kept, found through a dense array: ${total}.`,
    "hashed labels": `A hash table that grows with the states reached${Number.isFinite(states) ? `: ${total}` : `, for each of ${places}`}.`,
  }[store];
}

export function aboutFront({ model }: Derivation): string | false {
  return (
    model.later.length > 0 &&
    "One search finds the whole front, since no objective improves as a path grows. It takes paths in order of the first objective, and drops one when a path on the front is as good in all the others as it can still become."
  );
}
