// The meaning of a goal on walks of any length: rounds of Bellman-Ford over vertices paired with what conditions see.
// Of two walks, the one that is better in an objective must stay so. Conditions must not tell
// numbers above CAP apart, or above an accumulator's own `cap`.
import { extend, startAt } from "./brute-force.js";

const CAP = 17;
const ROUNDS = 400;
const MAX_LABELS = 4000;

export const beats = (a, b) => a.every((cost, i) => cost <= b[i]);
export const inOrder = (a, b) => a.map((cost, i) => (cost === b[i] ? 0 : cost - b[i])).find(Boolean) ?? 0;

/** The vectors that no other beats, in lexicographic order. */
export function frontOf(vectors) {
  const front = [];
  for (const vector of vectors.toSorted(inOrder)) if (!front.some((kept) => beats(kept, vector))) front.push(vector);
  return front;
}

export class ProductGraph {
  constructor(world, spec, parameters, starts) {
    Object.assign(this, { spec, context: { vertices: world.vertices, parameters } });
    const caps = spec.accumulators.map(({ cap = CAP }) => cap);
    const nodes = new Map();
    const nodeOf = (walk) => {
      const seen = walk.values.map((value, slot) => (value > caps[slot] ? caps[slot] : value)).slice(spec.goalSlots);
      const key = `${walk.end} ${spec.readsPrev && walk.last ? `${walk.last.number} ${walk.last.source}` : ""} ${seen}`;
      return (nodes.has(key) ? nodes : nodes.set(key, { walk, out: [], into: [] })).get(key);
    };
    this.roots = starts.map((v) => startAt(spec, this.context, v)).map((walk) => [nodeOf(walk), walk.values]);
    for (const node of nodes.values()) {
      for (const e of world.steps[node.walk.end]) {
        const next = nodeOf(extend(spec, this.context, node.walk, e));
        node.out.push([e, next]);
        next.into.push(node);
      }
    }
    this.nodes = [...nodes.values()];
  }

  /** The nodes where a feasible walk to `to` ends, and those that it can pass. */
  towards(to) {
    const ends = this.nodes.filter(
      ({ walk }) => (to === null || walk.end === to) && this.spec.feasible({ ...this.context, x: walk.values }),
    );
    const useful = new Set(ends);
    for (const node of useful) for (const before of node.into) useful.add(before);
    return { ends, useful };
  }

  /** The front of the objectives at `slots`, all as minimized: at the end, and after half the rounds. */
  search({ ends, useful }, slots) {
    const goals = slots.map((slot) => this.spec.goals[slot]);
    const { parameters } = this.context;
    const labels = new Map();
    let [layer, made, halfway] = [[], 0, undefined];
    const offer = (node, x) => {
      if (!useful.has(node)) return;
      const costs = goals.map(({ sign, term }) => sign * term.value({ x, parameters }) + 0);
      const known = labels.get(node) ?? [];
      if (known.some((other) => beats(other, costs))) return;
      labels.set(node, [...known.filter((other) => !beats(costs, other)), costs]);
      layer.push({ node, x, costs });
      if (slots.length > 1) made++;
    };
    const front = () => frontOf(ends.flatMap((node) => labels.get(node) ?? []));
    for (const [node, x] of this.roots) offer(node, x);
    for (let round = 0; round < ROUNDS && layer.length > 0 && made < MAX_LABELS; round++) {
      if (round === ROUNDS / 2) halfway = front();
      for (const { node, x } of layer.splice(0).filter(({ node, costs }) => labels.get(node).includes(costs)))
        for (const [e, next] of node.out) offer(next, this.#step(node, x, e));
    }
    return { front: front(), halfway, isSettled: layer.length === 0 };
  }

  #step(node, x, e) {
    const { vertices, parameters } = this.context;
    const at = { vertices, parameters, x, prev: node.walk.last, e, v: e.target };
    return this.spec.accumulators.slice(0, this.spec.goalSlots).map(({ step }) => step(at));
  }
}
