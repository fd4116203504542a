import assert from "node:assert/strict";
import { bestWalks, edgeNumbersOf, evaluate } from "./brute-force.js";

/** Judges the answers to one question. Its vertices are positions in `world.vertices`; a free end is null. */
export class Referee {
  #bestByTarget = new Map();

  constructor({ world, spec, graph, walks }, question) {
    Object.assign(this, { world, spec, graph, walks, question });
  }

  /** Whether the spec excuses a search that gave up. */
  excuses(to, { status, message }) {
    const endless = this.spec.uncapped && !this.world.acyclic;
    if (status === "limit") return endless && this.#mayReach(to);
    const overflowed = status === "error" && this.spec.multiplies && message.includes("2^53");
    return overflowed && (this.spec.uncapped || !(this.#best(to)?.cost < 2 ** 53));
  }

  /** The cost may be up to `slack` times the best. */
  judge(to, answer, slack = 1) {
    assert.ok(["ok", "none"].includes(answer.status), "the search gave up");
    if (answer.status === "ok") this.#checkPath(to, answer);
    const rival = this.#best(to);
    if (rival && !(answer.status === "ok" && answer.cost <= rival.cost * slack)) {
      const start = this.world.vertices[rival.walk.start].id;
      assert.fail(`brute force found cost ${rival.cost}: from ${start} along edges [${edgeNumbersOf(rival.walk)}]`);
    }
  }

  judgeBound(to, bound) {
    const rival = this.#best(to);
    assert.ok(!(rival?.cost < bound), `brute force found cost ${rival?.cost}, below the bound ${bound}`);
  }

  #mayReach(to) {
    if (to === null || this.spec.ownsTo || !this.#pinsFrom()) return true;
    const reached = new Set([this.question.from]);
    for (const vertex of reached) for (const { target } of this.world.steps[vertex]) reached.add(target);
    return reached.has(to);
  }

  #checkPath(to, answer) {
    const cost = this.costOf(to, answer);
    assert.ok(cost === answer.cost, `the path really costs ${cost}`);
  }

  /** Throws unless the answer's path is a feasible walk between the right ends. */
  costOf(to, { start, end, arcs }) {
    const { world, spec, question } = this;
    const first = this.#position(start);
    const steps = this.#follow(first, arcs);
    const last = steps.at(-1)?.target ?? first;
    assert.equal(this.#position(end), last, "the path does not stop at its stated end");
    if (this.#pinsFrom()) assert.equal(first, question.from, "the path starts at the wrong vertex");
    if (to !== null && !spec.ownsTo) assert.equal(last, to, "the path ends at the wrong vertex");
    const actual = evaluate(world, spec, this.#parameters(to), first, steps);
    const path = `the path along edges [${steps.map((step) => step.number)}]`;
    assert.ok(actual.feasible, `${path} breaks the condition`);
    return actual.cost;
  }

  #follow(start, arcs) {
    let here = start;
    return Array.from(arcs, (arc) => {
      const [number, target] = [this.graph.edgeNumber[arc], this.#position(this.graph.head[arc])];
      const step = this.world.steps[here].find((step) => step.number === number && step.target === target);
      assert.ok(step, `the path is not a walk: edge ${number} does not continue it`);
      here = target;
      return step;
    });
  }

  #best(to) {
    const { world, spec, question } = this;
    const key = spec.ownsTo ? to : null;
    if (!this.#bestByTarget.has(key)) {
      const starts = this.#pinsFrom() ? [question.from] : [...world.vertices.keys()];
      this.#bestByTarget.set(key, bestWalks(world, spec, this.#parameters(to), starts, this.walks));
    }
    const best = this.#bestByTarget.get(key);
    if (to !== null && !spec.ownsTo) return best[to];
    return best.reduce((least, other) => (!least || other?.cost < least.cost ? other : least), undefined);
  }

  #pinsFrom() {
    return this.question.from !== null && !this.spec.ownsFrom;
  }

  #parameters(to) {
    return { ...this.question.parameters, from: this.question.from, to };
  }

  #position(vertex) {
    const id = this.graph.ids.id(vertex);
    return this.world.vertices.findIndex((row) => row.id === id);
  }
}
