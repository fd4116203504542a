// What a list of alternatives must be. A walk here is `{key, cost, edges, amounts}`, with an amount for each edge.
import assert from "node:assert/strict";
import { extend, startAt } from "./brute-force.js";

/** A unit in which millionths and sevenths are whole. */
const UNIT = 7e6;
export const inUnits = (value) => BigInt(Math.round(value * UNIT));

/** What each step adds to the cost. */
export function increments({ vertices }, spec, parameters, { start, steps }) {
  const context = { vertices, parameters };
  const costOf = ({ values }) => inUnits(spec.cost({ ...context, x: values }));
  let walk = startAt(spec, context, start);
  return steps.map((step) => -costOf(walk) + costOf((walk = extend(spec, context, walk, step))));
}

const sharedWith = ({ edges, amounts }, earlier) =>
  amounts.reduce((total, amount, i) => (earlier.edges.includes(edges[i]) ? total + amount : total), 0n);

/** `overlap` has at most two decimals. Unless the list is `isCut`, no rival may be left that could follow it. */
export function judgeAlternatives(listed, rivals, { alternatives, overlap, isCut = false }) {
  const percent = BigInt(Math.round(100 * overlap));
  const isApart = (walk, earlier) =>
    walk.key !== earlier.key &&
    (overlap === 1 || 100n * sharedWith(walk, earlier) <= percent * sharedWith(earlier, earlier));
  const mayStandAt = (walk, place) => listed.slice(0, place).every((earlier) => isApart(walk, earlier));
  assert.ok(listed.length <= alternatives, "too many paths are listed");
  listed.forEach((walk, place) => {
    assert.ok(mayStandAt(walk, place), `path ${place + 1} shares too much`);
    const better = rivals.find((rival) => inUnits(rival.cost) < inUnits(walk.cost) && mayStandAt(rival, place));
    assert.ok(!better, `${better?.key} beats path ${place + 1}`);
  });
  const missed = !isCut && listed.length < alternatives && rivals.find((rival) => mayStandAt(rival, listed.length));
  assert.ok(!missed, `${missed?.key} is missing`);
}
