import fc from "fast-check";
import { buildIndexSync, createSolver, SPEED_UPS, withoutSpeedUps } from "../../src/index.ts";

const indexes = new WeakMap();
const diceOf = (plan) => Math.abs(fc.hash(plan.source.text + plan.schema.fingerprint));

function indexed(graph, plan, options) {
  // Every other index stops at a core, as those of dense graphs do.
  if (!indexes.has(plan)) indexes.set(plan, buildIndexSync(graph, plan, { coreNodes: diceOf(plan) % 2 ? 4 : 0 }));
  return createSolver(graph, plan, { ...options, index: indexes.get(plan) });
}

function someSwitchedOff(graph, plan, options) {
  const dice = diceOf(plan);
  const without = SPEED_UPS.filter((_, i) => (dice >> (i + 2)) & 1);
  return createSolver(graph, withoutSpeedUps(plan, without), { ...options, store: dice & 2 ? "hashed" : undefined });
}

/** Ways to make a solver, by name. Each must give optimal paths. */
export const VARIANTS = {
  default: createSolver,
  indexed,
  "no speed-ups": (graph, plan, options) => createSolver(graph, withoutSpeedUps(plan, SPEED_UPS), options),
  "some speed-ups off, perhaps hashed": someSwitchedOff,
};
