import type { Derivation } from "../../plan/derivation/derive.js";
import { type Field, type PackedField, placeFieldOf } from "../../plan/derivation/layout.js";
import { choicesOf, COST } from "../../plan/derivation/model.js";
import { VANISHING } from "../../plan/derivation/negative-cycles.js";
import { is } from "../../spec/core/build.js";
import type { Expr } from "../../spec/core/core.js";
import { STEPS_BETWEEN_CHECKS } from "../core/limits.js";
import type { Emitter, Site } from "./emitter.js";

export function lines(...parts: (string | readonly string[] | false | undefined)[]): string {
  return parts.flat().filter(Boolean).join("\n");
}

/**
 * The pieces of code that all engines share. In them `x_f` is function f of the path being extended and `y_f` that of
 * the new one. A piece that rejects a path does so with `continue`.
 */
export class Fragments {
  readonly costBefore: string;
  readonly costAfter: string;
  readonly fields: readonly Field[];
  readonly place?: Field;

  constructor(
    readonly derivation: Derivation,
    readonly emitter: Emitter,
    /** Costs are rounded up to this many significant bits. */
    private readonly costBits?: number,
  ) {
    const { packed, wide, resources } = derivation.layout;
    this.place = placeFieldOf(derivation.layout);
    this.costBefore = emitter.variable("x", COST);
    this.costAfter = emitter.variable("y", COST);
    this.fields = [...(this.place ? [this.place] : []), ...packed, ...wide, ...resources];
  }

  before({ name }: Field): string {
    return this.emitter.variable("x", name);
  }

  after({ name }: Field): string {
    return this.emitter.variable("y", name);
  }

  /** Runs `keep` on the empty path at each vertex where a path may start. */
  forEachStart(keep: string): string {
    return lines(
      "for (let v = Math.max(start, 0), last = start < 0 ? vertexCount - 1 : start; v <= last; v++) {",
      this.newPath("start"),
      keep,
      "}",
    );
  }

  /** Loops over the arcs that leave `u`. `body` gets the code that extends the path by one. */
  forEachArc(body: (extend: string) => string): string {
    const { model } = this.derivation;
    const steps = [model.canStep, model.cost.step, ...this.fields.map(({ step }) => step)];
    const choices = this.choices();
    return this.emitter.withArcValues(steps, (declared) =>
      lines(
        choices.map(({ name, count }) => `for (let ${name} = 0; ${name} < ${count}; ${name}++) {`),
        "for (let arc = firstOut[u], last = firstOut[u + 1]; arc < last; arc++) {",
        "const v = head[arc];",
        declared,
        body(this.newPath("step")),
        "}",
        choices.map(() => "}"),
      ),
    );
  }

  /** The guesses that the fields make on a step, each with its variable and its number of values. */
  choices(): { name: string; count: number }[] {
    const guesses = choicesOf({ ...this.derivation.model, functions: this.fields });
    return guesses.map((guess) => ({ name: this.emitter.code(guess, "step"), count: Number(guess.args[0].value) }));
  }

  unless(condition: Expr, site: Site): string | false {
    return !is(condition, true) && `if (!${this.emitter.operand(condition, site)}) continue;`;
  }

  /** Declares the cost and the functions of the new path, if the spec allows that path. */
  newPath(site: "start" | "step"): string {
    const {
      costBits,
      derivation: { model },
    } = this;
    const cost = site === "start" ? this.emitter.code(model.cost.base, site) : this.costAfterStep();
    return lines(
      this.unless(site === "start" ? model.canStart : model.canStep, site),
      `const ${this.costAfter} = ${costBits === undefined ? cost : `runtime.roundUp(${cost}, ${costBits})`};`,
      this.newValues(site),
      this.unless(model.alive, "end"),
    );
  }

  private costAfterStep(): string {
    const { model, cycleEffect } = this.derivation;
    const step = this.emitter.code(model.cost.step, "step");
    if (cycleEffect?.kind !== "product") return step;
    const vanishing = `(${this.emitter.operand(cycleEffect.factor, "step")} > 0 ? ${VANISHING} : 0)`;
    return `${this.costBefore} === ${VANISHING} ? ${vanishing} : ${step}`;
  }

  newValues(site: "start" | "step"): string[] {
    return this.fields.map((field) => {
      const value = this.emitter.code(site === "start" ? field.base : field.step, site);
      return `const ${this.after(field)} = ${field.cap === Infinity ? value : `Math.min(${value}, ${field.cap})`};`;
    });
  }

  /** Whether no extension of a path that costs `cost` can beat the best answer so far. */
  isHopeless(cost: string): string | undefined {
    const { promise } = this.derivation;
    if (!promise) return undefined;
    const name = promise.op === "call" ? cost : `promise(${cost})`;
    return `${name} >= bound`;
  }

  skipIfHopeless(): string | undefined {
    const test = this.isHopeless(this.costAfter);
    return test && `if (${test}) continue;`;
  }

  /** What every search declares first. */
  prologue(): string {
    const { promise } = this.derivation;
    return lines(
      "const target = incumbent.target;",
      "let bound = incumbent.bound;",
      "let steps = 0;",
      promise &&
        promise.op !== "call" &&
        `const promise = (${this.costAfter}) => ${this.emitter.code(promise, "end")};`,
    );
  }

  checkLimits(bytes: string): string {
    return `if ((++steps & ${STEPS_BETWEEN_CHECKS - 1}) === 0) limits.check(${bytes});`;
  }

  /** Whether the new path ends where one is wanted, and meets the constraint. */
  isFeasible(): string {
    const { accept } = this.derivation.model;
    const isWanted = "v === target || target < 0";
    return is(accept, true) ? isWanted : `(${isWanted}) && ${this.emitter.operand(accept, "end")}`;
  }

  /** Reports the new path to the incumbent if it is feasible. */
  offer(node: string): string {
    return `if (${this.isFeasible()}) bound = incumbent.offer(v, ${this.emitter.code(this.derivation.model.finish, "end")}, ${node});`;
  }

  /** The new path's vertex, or the number past the vertices that stands for its last arc or its state at a junction. */
  position(site: Site | "label"): string {
    const { place } = this;
    if (!place || site === "start") return "v";
    return site === "step" && this.derivation.layout.lastArc
      ? "(vertexCount + arc)"
      : `(${this.after(place)} < 0 ? v : vertexCount + ${this.after(place)})`;
  }

  /** The new path's slot in a dense array. */
  slot(site: Site | "label"): string {
    const { states } = this.derivation.layout;
    return states === 1 ? this.position(site) : `${this.position(site)} * ${states} + (${this.pack(0)})`;
  }

  pack(word: number): string {
    const place = (field: PackedField): string => {
      const { type, range, shift } = field;
      const value = this.after(field);
      if (type === "bool") return `(${value} ? ${1 << shift} : 0)`;
      const offset = range.lo === 0 ? value : `(${value} - ${range.lo})`;
      return shift === 0 ? `(${offset} | 0)` : `(${offset} << ${shift})`;
    };
    const parts = this.derivation.layout.packed.filter((field) => field.word === word && field.bits > 0).map(place);
    return parts.join(" | ") || "0";
  }

  /** Declares `u` and the functions of the path being extended, from its `slot`. */
  unpackSlot(): string {
    const { place } = this;
    const { states, junction } = this.derivation.layout;
    const vertexOf = junction ? this.emitter.shared("vertexOfJunction", "graph.junctions.vertexOf") : "head";
    const position =
      states === 1
        ? "slot"
        : Number.isInteger(Math.log2(states))
          ? `slot >> ${Math.log2(states)}`
          : `(slot / ${states}) | 0`;
    return lines(
      `const ${place ? "position" : "u"} = ${position};`,
      place && [
        `const ${this.before(place)} = Math.max(position - vertexCount, -1);`,
        `const u = position < vertexCount ? position : ${vertexOf}[${this.before(place)}];`,
      ],
      states > 1 && `const state = slot - ${place ? "position" : "u"} * ${states};`,
      this.unpack(() => "state"),
    );
  }

  /** Declares the packed functions of the path being extended. */
  unpack(wordAt: (word: number) => string): string[] {
    return this.derivation.layout.packed.map((field) => {
      const { type, range, word, shift, bits } = field;
      const stored = `${shift === 0 ? wordAt(word) : `(${wordAt(word)} >> ${shift})`} & ${2 ** bits - 1}`;
      const number = bits === 0 ? `${range.lo}` : range.lo === 0 ? stored : `(${stored}) + ${range.lo}`;
      return `const ${this.before(field)} = ${type === "bool" ? `(${number}) === 1` : number};`;
    });
  }
}
