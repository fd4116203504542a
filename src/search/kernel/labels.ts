// Searches that keep a record, or label, for each partial path. Paths stay whole even when a state is improved later.
import { NEGLIGIBLE } from "../../network/heights.js";
import type { Derivation } from "../../plan/derive.js";
import type { Guidance } from "../../plan/guidance.js";
import type { Layout } from "../../plan/layout.js";
import { LabelField, RETIRED } from "../label-store.js";
import type { Site } from "./emitter.js";
import { type Fragments, lines } from "./fragments.js";
import { networkFragments } from "./network.js";

export function labelShape({ words, wide, resources }: Layout): { ints: number; reals: number } {
  return { ints: LabelField.WORDS + words, reals: 1 + wide.length + resources.length };
}

/** Whether the keys of a search's queue are whole and never fall, and must be served in their exact order. */
export function countsInOnes({ engine, model, layout, approximation }: Derivation, isGuided: boolean): boolean {
  const needsOrder = isGuided || layout.resources.length > 0;
  return needsOrder && engine.order === "dijkstra" && model.cost.type === "int" && !approximation;
}

export class LabelSearch {
  private readonly layout: Layout;
  private readonly isHashed: boolean;
  private readonly words: readonly number[];

  /** With `guidance`, the search takes a `Guide` and follows its estimates. */
  constructor(
    private readonly code: Fragments,
    private readonly guidance?: Guidance,
  ) {
    this.layout = code.derivation.layout;
    this.isHashed = code.derivation.engine.store === "hashed labels";
    this.words = Array.from({ length: this.layout.words }, (_, word) => word);
  }

  source(): string {
    const { code, layout, guidance } = this;
    const { engine, descent, model } = code.derivation;
    const isOver = engine.order === "dijkstra" ? code.isHopeless("queue.floor") : descent && "bound === -Infinity";
    const cost = this.real("label", 0);
    return lines(
      "store.clear();",
      "queue.clear();",
      "let { ints, reals, table } = store;",
      guidance && "const { usage, allowance } = guide;",
      code.forEachStart(this.keep("start")),
      `for (let label = queue.pop(); label >= 0${isOver ? ` && !(${isOver})` : ""}; label = queue.pop()) {`,
      `if (${this.int("label", LabelField.NEXT)} === ${RETIRED}) continue;`,
      `const u = ${this.int("label", LabelField.VERTEX)};`,
      `const ${code.costBefore} = ${descent ? `pump.costToExtend(label, ${cost})` : cost};`,
      layout.lastArc && `const ${code.before(layout.lastArc)} = ${this.int("label", LabelField.ARC)};`,
      code.unpack((word) => this.int("label", LabelField.WORDS + word)),
      [...layout.wide, ...layout.resources].map(
        (field, i) => `const ${code.before(field)} = ${this.real("label", 1 + i)};`,
      ),
      model.later.length > 0 && this.settleOnFront(),
      guidance && "if (steps === allowance) return ~steps;",
      code.checkBudget("store.bytes + queue.bytes"),
      code.forEachArc((extend) => lines(extend, this.keep("step"))),
      "}",
    );
  }

  /**
   * For a Pareto front, a label is looked at again when its turn comes: paths found since may cover it, or raise its
   * estimate so that it must wait. If it is feasible, no cheaper path is to come, and it joins the front.
   */
  private settleOnFront(): string {
    const { code, guidance } = this;
    return lines(
      "{",
      "const v = u;",
      `const ${code.costAfter} = ${code.costBefore};`,
      code.fields.map((field) => `const ${code.after(field)} = ${code.before(field)};`),
      this.skipIfCovered(),
      guidance && [
        this.estimate(guidance, "label"),
        "if (estimate > queue.key) {",
        "queue.push(estimate, label);",
        "continue;",
        "}",
      ],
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

  private int(label: string, offset: number): string {
    return `ints[${label} * ${labelShape(this.layout).ints} + ${offset}]`;
  }

  private real(label: string, offset: number): string {
    return `reals[${label} * ${labelShape(this.layout).reals} + ${offset}]`;
  }

  /**
   * Makes a label of the new path, unless one of the same state is as good. The labels of a state form a list, dearest
   * first, in which none beats another. New labels tend to be dear, so they find their place in a few steps.
   */
  private keep(site: Site): string {
    const { code } = this;
    const { model, engine } = code.derivation;
    const isFront = model.later.length > 0;
    // Round a cycle of reals that add up to zero, rounding alone could lower the cost again and again.
    const isBlurred = engine.order === "correcting" && model.cost.type === "real" && site === "step";
    const blur = `${NEGLIGIBLE} * (Math.abs(${code.costBefore}) + Math.abs(${code.costAfter}))`;
    const next = (label: string): string => this.int(label, LabelField.NEXT);
    return lines(
      isFront ? this.skipIfCovered() : code.skipIfHopeless(),
      this.words.map((word) => `const word${word} = ${code.pack(word)};`),
      this.isHashed ? this.probe(site) : [`const key = ${code.slot(site)};`, "const cell = key;"],
      "const first = table[cell];",
      `const toBeat = ${code.costAfter}${isBlurred ? ` + (Number.isFinite(${code.costAfter}) ? ${blur} : 0)` : ""};`,
      "let cheaper = first;",
      `while (cheaper !== 0 && ${this.real("cheaper", 0)} > toBeat) cheaper = ${next("cheaper")};`,
      this.skipIfBeaten(),
      this.guidance && this.estimate(this.guidance, site),
      this.write(site),
      "let before = 0;",
      "let after = first;",
      `while (after !== 0 && ${this.real("after", 0)} >= ${code.costAfter}) {`,
      "const rival = after;",
      `after = ${next("rival")};`,
      `if (${this.hasResources("rival", "no better")}) {`,
      `${next("rival")} = ${RETIRED};`,
      "continue;",
      "}",
      "if (before === 0) table[cell] = rival;",
      `else ${next("before")} = rival;`,
      "before = rival;",
      "}",
      "if (before === 0) table[cell] = added;",
      `else ${next("before")} = added;`,
      `${next("added")} = after;`,
      this.isHashed && ["if (first === 0) store.addKey();", "table = store.table;"],
      !isFront && code.offer("added"),
      `queue.push(${this.priority(site)}, added);`,
    );
  }

  /** With one resource, the dearest of the cheaper labels has the best of it, so no other needs a look. */
  private skipIfBeaten(): string {
    const beats = this.hasResources("cheaper", "no worse");
    if (this.layout.resources.length <= 1) return `if (cheaper !== 0 && ${beats}) continue;`;
    return lines(
      `while (cheaper !== 0 && !(${beats})) cheaper = ${this.int("cheaper", LabelField.NEXT)};`,
      "if (cheaper !== 0) continue;",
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

  private estimate(guidance: Guidance, site: Site | "label"): string {
    const { code } = this;
    const { emitter, derivation } = code;
    const node = networkFragments(derivation, guidance, emitter).slot(site);
    const pending = guidance.stops.map(({ isPending }, i) => `(${emitter.operand(isPending, "end")} ? ${1 << i} : 0)`);
    const method = site === "start" ? "estimateStart" : "estimate";
    return lines(
      guidance.limits.map(({ usage }, i) => `usage[${i}] = ${emitter.code(usage, "end")};`),
      `const estimate = guide.${method}(${node}, ${code.costAfter}, ${pending.join(" | ") || 0});`,
      `if (estimate === Infinity || ${code.isHopeless("estimate")}) continue;`,
    );
  }

  private priority(site: Site): string {
    const { derivation, emitter, costAfter } = this.code;
    // A path's estimate also holds for its extensions, where rounding might put theirs just below it.
    if (this.guidance && site === "step" && countsInOnes(derivation, true)) return "Math.max(estimate, queue.floor)";
    if (derivation.engine.order !== "topological") return this.guidance ? "estimate" : costAfter;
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
      "0",
      "key",
      ...this.words.map((word) => `word${word}`),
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
