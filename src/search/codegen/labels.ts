// Searches that keep a record, or label, for each partial path. Paths stay whole even when a state is improved later.
import { NEGLIGIBLE } from "../../digraph/tolerances.js";
import type { Derivation } from "../../plan/derivation/derive.js";
import type { Layout } from "../../plan/derivation/layout.js";
import type { Relaxation } from "../../plan/derivation/relaxation.js";
import type { KernelDesign } from "../../plan/strategy/kernel.js";
import { incrementOf } from "../../spec/core/linear.js";
import { BagCode } from "./bags.js";
import type { Site } from "./emitter.js";
import { type Fragments, lines } from "./fragments.js";
import { productFragments } from "./product-code.js";
import { LabelField, RETIRED } from "./stores/label-store.js";

/** The state at a junction is kept as one more word. */
export function labelShape({ words, wide, resources, junction }: Layout): { ints: number; reals: number } {
  return { ints: LabelField.WORDS + words + (junction ? 1 : 0), reals: 1 + wide.length + resources.length };
}

/** Whether the keys of a search's queue are whole and never fall, and must be served in their exact order. */
export function countsInOnes({ model, layout }: Derivation, design: KernelDesign): boolean {
  const needsOrder = design.relaxation !== undefined || layout.resources.length > 0;
  return needsOrder && design.order === "dijkstra" && model.cost.type === "int" && !design.approximation;
}

/** Whether the heuristic knows enough about the keys to choose the queue. A front needs them in their exact order. */
export function choosesQueue({ model }: Derivation, { limits, approximation }: KernelDesign): boolean {
  return model.later.length === 0 && !approximation && !!limits?.length;
}

export class LabelLoop {
  private readonly layout: Layout;
  private readonly isHashed: boolean;
  private readonly words: readonly number[];
  /** With it, the search takes a `Heuristic` and follows its estimates. */
  private readonly relaxation?: Relaxation;
  private readonly bags?: BagCode;

  constructor(
    private readonly code: Fragments,
    private readonly design: KernelDesign,
  ) {
    this.relaxation = design.relaxation;
    this.layout = code.derivation.layout;
    this.bags = design.hasBags ? new BagCode(code) : undefined;
    this.isHashed = design.store === "hashed labels";
    this.words = Array.from({ length: this.layout.words }, (_, word) => word);
  }

  source(): string {
    const { code, layout, relaxation, bags } = this;
    const { cycleEffect, model } = code.derivation;
    const isOver =
      this.design.order === "dijkstra"
        ? code.isHopeless(this.breaksTies() ? "Math.floor(queue.floor)" : "queue.floor")
        : cycleEffect && "bound === -Infinity";
    const cost = this.real("label", 0);
    return lines(
      "store.clear();",
      choosesQueue(code.derivation, this.design) && `const queue = queueFor(heuristic);`,
      "queue.clear();",
      "let { ints, reals, table } = store;",
      bags && "let bags = store.bags.values;",
      relaxation && ["const { usage } = heuristic;", "let { expansionLimit } = heuristic;"],
      code.forEachStart(this.keep("start")),
      `for (let label = queue.pop(); label >= 0${isOver ? ` && !(${isOver})` : ""}; label = queue.pop()) {`,
      !bags && `if (${this.int("label", LabelField.NEXT)} === ${RETIRED}) continue;`,
      `const u = ${this.int("label", LabelField.VERTEX)};`,
      `const ${code.costBefore} = ${cycleEffect ? `cycles.costToExtend(label, ${cost})` : cost};`,
      layout.lastArc && `const ${code.before(layout.lastArc)} = ${this.int("label", LabelField.ARC)};`,
      layout.junction &&
        `const ${code.before(layout.junction)} = ${this.int("label", LabelField.WORDS + layout.words)};`,
      code.unpack((word) => this.int("label", LabelField.WORDS + word)),
      [...layout.wide, ...layout.resources].map(
        (field, i) => `const ${code.before(field)} = ${this.real("label", 1 + i)};`,
      ),
      bags && [
        `const cell = ${this.int("label", LabelField.KEY)};`,
        bags.skipIfBeaten("before", lines("if (u !== target) store.release(label);", "continue;")),
      ],
      model.later.length > 0 && this.settleOnFront(),
      bags?.add(),
      relaxation && [
        "if (steps === expansionLimit) {",
        "expansionLimit = heuristic.passLimit(queue.floor);",
        "if (heuristic.isExhausted) break;",
        "}",
      ],
      code.checkLimits("store.bytes + queue.bytes"),
      code.forEachArc((extend) => lines(extend, this.keep("step"))),
      "}",
    );
  }

  /**
   * For a Pareto front, a label is looked at again when its turn comes: paths found since may cover it, or raise its
   * estimate so that it must wait. If it is feasible, no cheaper path is to come, and it joins the front.
   */
  private settleOnFront(): string {
    const { code, relaxation } = this;
    return lines(
      "{",
      "const v = u;",
      `const ${code.costAfter} = ${code.costBefore};`,
      code.fields.map((field) => `const ${code.after(field)} = ${code.before(field)};`),
      // With bags, a label's link is free to say how many points the front had when it was last looked at.
      this.bags ? `if (${this.next("label")} !== front.points.length) {` : "{",
      this.skipIfCovered(),
      relaxation && [
        this.estimate(relaxation, "label"),
        "if (estimate > queue.key) {",
        ...(this.bags ? [`${this.next("label")} = front.points.length;`] : []),
        "queue.push(estimate, label);",
        "continue;",
        "}",
      ],
      "}",
      `if (${code.isFeasible()}) {`,
      this.noteLater(),
      `front.add(${code.costAfter}, label);`,
      "continue;",
      "}",
      "}",
    );
  }

  private noteLater(): string[] {
    const { derivation, emitter } = this.code;
    return derivation.model.later.map((objective, i) => `front.later[${i}] = ${emitter.code(objective, "end")};`);
  }

  private skipIfCovered(): string {
    return lines(this.noteLater(), "if (front.covers()) continue;");
  }

  private breaksTies(): boolean {
    return countsInOnes(this.code.derivation, this.design) && choosesQueue(this.code.derivation, this.design);
  }

  private int(label: string, offset: number): string {
    return `ints[${label} * ${labelShape(this.layout).ints} + ${offset}]`;
  }

  private real(label: string, offset: number): string {
    return `reals[${label} * ${labelShape(this.layout).reals} + ${offset}]`;
  }

  /** Makes a label of the new path, unless one of the same state is as good. */
  private keep(site: Site): string {
    const { code } = this;
    const isFront = code.derivation.model.later.length > 0;
    const isChain = this.layout.resources.length <= 1;
    return lines(
      this.design.mayBeEndless && "if (leadsToTarget?.[v] === 0) continue;",
      isFront ? this.skipIfCovered() : code.skipIfHopeless(),
      this.words.map((word) => `const word${word} = ${code.pack(word)};`),
      this.isHashed ? this.probe(site) : [`const key = ${code.slot(site)};`, "const cell = key;"],
      this.bags?.skipIfPlainlyBeaten() ?? [
        "const first = table[cell];",
        `const toBeat = ${this.costToBeat(site)};`,
        "let before = 0;",
        "let after = first;",
        isChain ? this.findPlaceInChain() : this.skipIfBeaten(),
      ],
      this.relaxation && this.estimate(this.relaxation, site),
      this.write(site),
      !this.bags && [this.retireBeaten(isChain), this.link("added"), `${this.next("added")} = after;`],
      this.isHashed && ["if (first === 0) store.addKey();", "table = store.table;"],
      !isFront && code.offer("added"),
      `queue.push(${this.priority(site)}, added);`,
    );
  }

  /** Round a cycle of reals that add up to zero, rounding alone could lower the cost again and again. */
  private costToBeat(site: Site): string {
    const { derivation, costBefore, costAfter } = this.code;
    if (this.design.order !== "correcting" || derivation.model.cost.type !== "real" || site === "start")
      return costAfter;
    // Only a sum keeps the error of the cost before it.
    const carried = incrementOf(derivation.model.cost) ? ` + Math.abs(${costBefore})` : "";
    return `${costAfter} + (Number.isFinite(${costAfter}) ? ${NEGLIGIBLE} * (Math.abs(${costAfter})${carried}) : 0)`;
  }

  private next(label: string): string {
    return this.int(label, LabelField.NEXT);
  }

  private link(label: string): string {
    return lines(`if (before === 0) table[cell] = ${label};`, `else ${this.next("before")} = ${label};`);
  }

  /**
   * The labels of a state form a list, dearest first, in which none beats another. With one resource they are also in
   * its order, best first, so one walk finds both a label that beats the new path and the place where it belongs.
   */
  private findPlaceInChain(): string {
    const isDearer = `${this.real("after", 0)} > toBeat`;
    return lines(
      this.layout.resources.length > 0 && [
        `while (after !== 0 && ${isDearer} && !(${this.hasResources("after", "no better")})) {`,
        "before = after;",
        `after = ${this.next("after")};`,
        "}",
      ],
      `if (after !== 0 && !(${isDearer}) && ${this.hasResources("after", "no worse")}) continue;`,
    );
  }

  private skipIfBeaten(): string {
    const beats = `${this.real("other", 0)} <= toBeat && ${this.hasResources("other", "no worse")}`;
    return lines(
      "let other = first;",
      `while (other !== 0 && !(${beats})) other = ${this.next("other")};`,
      "if (other !== 0) continue;",
    );
  }

  /** Moves `before` and `after` on to the new label's place, and takes out the labels that it beats. */
  private retireBeaten(isChain: boolean): string {
    return lines(
      `while (after !== 0 && ${this.real("after", 0)} >= ${this.code.costAfter}) {`,
      "const rival = after;",
      `after = ${this.next("rival")};`,
      !isChain && [
        `if (!(${this.hasResources("rival", "no better")})) {`,
        this.link("rival"),
        "before = rival;",
        "continue;",
        "}",
      ],
      `${this.next("rival")} = ${RETIRED};`,
      "}",
    );
  }

  /** Compares a label's resources with the new path's. */
  private hasResources(label: string, how: "no worse" | "no better"): string {
    const { wide, resources } = this.layout;
    const tests = resources.map((resource, i) => {
      const operator = (resource.prefers === "less") === (how === "no worse") ? "<=" : ">=";
      return `${this.real(label, 1 + wide.length + i)} ${operator} ${this.code.after(resource)}`;
    });
    return tests.join(" && ") || "true";
  }

  private estimate(relaxation: Relaxation, site: Site | "label"): string {
    const { code } = this;
    const { emitter, derivation } = code;
    const node = productFragments(derivation, relaxation, emitter).slot(site);
    const pending = relaxation.stops.map(
      ({ isPending }, i) => `(${emitter.operand(isPending, "end")} ? ${1 << i} : 0)`,
    );
    const method = site === "start" ? "estimateStart" : "estimate";
    return lines(
      this.design.limits?.map(({ usage }, i) => `usage[${i}] = ${emitter.code(usage, "end")};`),
      `const estimate = heuristic.${method}(${node}, ${code.costAfter}, ${pending.join(" | ") || 0});`,
      `if (estimate === Infinity || ${code.isHopeless("estimate")}) continue;`,
    );
  }

  private priority(site: Site): string {
    const { derivation, emitter, costAfter } = this.code;
    // A path's estimate also holds for its extensions, where rounding might put theirs just below it.
    if (
      this.relaxation &&
      site === "step" &&
      (countsInOnes(derivation, this.design) || choosesQueue(derivation, this.design))
    )
      return `Math.max(estimate${this.breaksTies() ? " + heuristic.tie" : ""}, queue.floor)`;
    if (this.design.order !== "topological") return this.relaxation ? "estimate" : costAfter;
    return `${emitter.shared("rank", "runtime.topologicalRanks()")}[v]`;
  }

  /** Finds the cell of the hash table that holds the new path's state, or the empty one where it belongs. */
  private probe(site: Site): string {
    const { code, layout } = this;
    const wideValues = layout.wide.map((field) => code.after(field));
    const hashOfDouble = wideValues.length > 0 && code.emitter.shared("hashOfDouble", "runtime.hashOfDouble");
    const parts = [
      ...this.words.map((word) => `word${word}`),
      ...wideValues.map((value) => `${hashOfDouble}(${value})`),
    ];
    const isSame = [
      layout.lastArc && `${this.int("other", LabelField.ARC)} === ${site === "step" ? "arc" : -1}`,
      layout.junction && `${this.int("other", LabelField.WORDS + layout.words)} === ${code.after(layout.junction)}`,
      `${this.int("other", LabelField.VERTEX)} === v`,
      ...this.words.map((word) => `${this.int("other", LabelField.WORDS + word)} === word${word}`),
      ...wideValues.map((value, i) => `${this.real("other", 1 + i)} === ${value}`),
    ];
    return lines(
      `let key = Math.imul(${code.position(site)}, 0x9e3779b1);`,
      parts.map((part) => `key = Math.imul(key ^ (key >>> 15) ^ ${part}, 0x85ebca6b);`),
      "key ^= key >>> 15;",
      "let cell = key & (table.length - 1);",
      "for (let other = table[cell]; other !== 0; other = table[cell]) {",
      `if (${isSame.filter(Boolean).join(" && ")}) break;`,
      "cell = (cell + 1) & (table.length - 1);",
      "}",
    );
  }

  private write(site: Site): string {
    const { code, layout } = this;
    const isStep = site === "step";
    const ints = [
      "v",
      isStep ? "arc" : "-1",
      isStep ? "label" : "0",
      this.bags && code.derivation.model.later.length > 0 ? "front.points.length" : "0",
      "key",
      ...this.words.map((word) => `word${word}`),
      ...(layout.junction ? [code.after(layout.junction)] : []),
    ];
    const reals = [code.costAfter, ...[...layout.wide, ...layout.resources].map((field) => code.after(field))];
    return lines(
      "const added = store.add();",
      "ints = store.ints;",
      "reals = store.reals;",
      ints.map((value, offset) => `${this.int("added", offset)} = ${value};`),
      reals.map((value, offset) => `${this.real("added", offset)} = ${value};`),
    );
  }
}
