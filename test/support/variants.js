import fc from "fast-check";
import {
  buildIndexSync,
  createPlan,
  createSolver,
  graphFromRecords,
  SPEED_UPS,
  withoutSpeedUps,
} from "../../dist/index.js";
import { countSpec } from "./tally.js";

export const graphOf = ({ vertices, edges, turns, undirected }) =>
  graphFromRecords({ vertices, edges, turns, undirected });

export function planOf(graph, text) {
  countSpec();
  return createPlan(graph.schema, { text, file: "random.opq" });
}

/** It replays every path on the spec, so a replay that rejects a right path is caught too. */
export const verifying = (graph, plan, options) => createSolver(graph, plan, { ...options, verify: true });

const indexes = new WeakMap();
const diceOf = (plan) => Math.abs(fc.hash(plan.source.text + plan.schema.fingerprint));

function indexed(graph, plan, options) {
  // Every other index stops at a core, as those of dense graphs do.
  if (!indexes.has(plan)) indexes.set(plan, buildIndexSync(graph, plan, { coreNodes: diceOf(plan) % 2 ? 4 : 0 }));
  return verifying(graph, plan, { ...options, index: indexes.get(plan) });
}

function someSwitchedOff(graph, plan, options) {
  const dice = diceOf(plan);
  const without = SPEED_UPS.filter((_, i) => (dice >> (i + 2)) & 1);
  return verifying(graph, withoutSpeedUps(plan, without), { ...options, store: dice & 2 ? "hashed" : undefined });
}

/** Ways to make a solver, by name. Each must give optimal paths. One is left without `verify`, as most users leave it. */
export const VARIANTS = {
  default: verifying,
  indexed,
  "no speed-ups": (graph, plan, options) => createSolver(graph, withoutSpeedUps(plan, SPEED_UPS), options),
  "some speed-ups off, perhaps hashed": someSwitchedOff,
};
