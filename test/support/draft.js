import { plus } from "./fractions.js";
import { PARAMETER_TYPES } from "./worlds.js";
import { call, term, USUAL_NAMES, variable, x } from "./terms.js";

const FOLDS = {
  sum: [0, plus],
  count: [0, (total, item) => total + (item ? 1 : 0)],
  product: [1, (total, item) => total * item],
  largest: [0, Math.max],
  smallest: [Infinity, Math.min],
  any: [false, (total, item) => total || item],
  all: [true, (total, item) => total && item],
};

const NAMINGS = [USUAL_NAMES, { x: "p", e: "a", v: "w" }, { x: "x", e: "v", v: "e" }];
const LET_NAMES = { x: "path", e: "edge", v: "place", prev: "before" };

function goalText(goals, isPareto) {
  const sense = (i) => (goals[i].sign === goals[i - 1]?.sign ? "" : goals[i].sign > 0 ? "minimize " : "maximize ");
  const list = goals.map(({ term }, i) => (i > 0 ? sense(i) : "") + term.print(USUAL_NAMES)).join(", ");
  return sense(0) + (isPareto ? `pareto(${list})` : list);
}

/**
 * A spec in the making. Every random decision is read from a tape of numbers, and 0 always takes the simplest option,
 * so fast-check shrinks a spec by shrinking its tape.
 */
export class Draft {
  /** What the evaluator carries along a walk: for each function and fold, `start(at)` and `step(at)`. */
  accumulators = [];
  declarations = [];
  /** `uncapped`: a value may fall, so the search may not end. `multiplies`: a value may pass 2^53. */
  traits = { uncapped: false, multiplies: false, readsPrev: false };
  #tape;
  #position = 0;

  constructor(tape, world) {
    this.#tape = tape;
    this.world = world;
  }

  integer(least, most) {
    return least + ((this.#tape[this.#position++] ?? 0) % (most - least + 1));
  }

  pick(...options) {
    return options[this.integer(0, options.length - 1)];
  }

  /** Runs one of the makers; those that are `false` are not on offer. */
  oneOf(...makers) {
    return this.pick(...makers.filter(Boolean))();
  }

  oneIn(n) {
    return this.integer(1, n) === n;
  }

  several(least, most, make) {
    return Array.from({ length: this.integer(least, most) }, make);
  }

  /** Notes a trait that `result` gives the spec. */
  marked(trait, result) {
    this.traits[trait] = true;
    return result;
  }

  /** Gives the term `name(x)`. Its equations come later, through `define`, so that functions can call each other. */
  declare(type) {
    const slot = this.accumulators.push(undefined) - 1;
    const name = `f${slot}`;
    return { ...call(name, [x], (at) => at.x[slot]), name, slot, type };
  }

  define(self, base, step) {
    const names = this.pick(...NAMINGS);
    this.accumulators[self.slot] = { start: base.value, step: step.value };
    this.declarations.push(
      `${self.type} ${self.name}(${names.v}) = ${base.print(names)};\n  ` +
        `${self.name}(${names.x} -${names.e}-> ${names.v}) = ${step.print(names)};`,
    );
    return self;
  }

  recursive(type, base, stepOf) {
    const self = this.declare(type);
    return this.define(self, base, stepOf(self));
  }

  fold(name, item) {
    const [empty, combine] = FOLDS[name];
    const overPairs = item.mentions.has("prev");
    const overVertices = !overPairs && !item.mentions.has("e");
    const slot = this.accumulators.length;
    this.traits.readsPrev ||= overPairs;
    this.accumulators.push({
      start: (at) => (overVertices ? combine(empty, item.value(at)) : empty),
      step: (at) => (overPairs && !at.prev ? at.x[slot] : combine(at.x[slot], item.value(at))),
    });
    return term(
      [variable("fold")],
      () => `${name}(${item.print(USUAL_NAMES)})`,
      (at) => at.x[slot],
    );
  }

  /** `matches` of the item's word, by a pattern from patterns.js. */
  matches(item, pattern) {
    const overPairs = item.mentions.has("prev");
    const overVertices = !overPairs && !item.mentions.has("e");
    const slot = this.accumulators.length;
    const read = (rest, at) => rest.after(String(item.value(at)));
    this.traits.readsPrev ||= overPairs;
    this.accumulators.push({
      start: (at) => (overVertices ? read(pattern.language, at) : pattern.language),
      step: (at) => (overPairs && !at.prev ? at.x[slot] : read(at.x[slot], at)),
    });
    return term(
      [variable("fold")],
      () => `matches(${item.print(USUAL_NAMES)}, ${JSON.stringify(pattern.text)})`,
      (at) => at.x[slot].hasEmptyWord,
    );
  }

  hops() {
    const slot = this.accumulators.length;
    this.accumulators.push({ start: () => 0, step: (at) => at.x[slot] + 1 });
    return call("hops", [x], (at) => at.x[slot]);
  }

  /** Now and then, moves the term into a `let`. */
  abbreviated(body) {
    if (body.mentions.size === 0 || body.mentions.has("fold") || !this.oneIn(8)) return body;
    const [name, inputs] = [`let${this.declarations.length}`, [...body.mentions]];
    this.declarations.push(
      `let ${name}(${inputs.map((input) => LET_NAMES[input]).join(", ")}) = ${body.print(LET_NAMES)};`,
    );
    return call(name, inputs.map(variable), body.value);
  }

  /**
   * `unspoken` is a condition that must hold though the spec does not state it. With `goals`, a cost is an array, and
   * the first `goalSlots` accumulators are theirs. A printed cost is the objective's value over its `scale`.
   */
  finish({ objective, scale, goals, goalSlots, isPareto, condition, unspoken }) {
    const goal = `${goalText(goals ?? [{ term: objective, sign: 1 }], isPareto)}${condition ? `\ns.t. ${condition.print(USUAL_NAMES)}` : ""}`;
    const declarations = this.oneIn(2) ? this.declarations.toReversed() : this.declarations;
    const lines =
      declarations.length === 0 || this.oneIn(3) ? [...declarations, goal] : [goal, "where", ...declarations];
    const read = new Set(lines.join("\n").match(/(?<=\$)\w+/g));
    const parameters = Object.entries(PARAMETER_TYPES).filter(([name]) => read.has(name));
    return {
      ...this.traits,
      text: [...parameters.map(([name, type]) => `param ${name}: ${type};`), ...lines].join("\n"),
      ownsFrom: read.has("from"),
      ownsTo: read.has("to"),
      accumulators: this.accumulators,
      scale,
      goals,
      goalSlots,
      isPareto,
      cost: goals ? (at) => goals.map(({ term, sign }) => sign * term.value(at) + 0) : objective.value,
      feasible: (at) => (!condition || condition.value(at)) && (!unspoken || unspoken.value(at)),
    };
  }
}
