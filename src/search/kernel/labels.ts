// Searches that keep a record, or label, for each partial path. Paths stay whole even when a state is improved later.
import type { Layout } from "../../plan/layout.js";
import { LabelField, RETIRED } from "../label-store.js";
import type { Site } from "./emitter.js";
import { type Fragments, lines } from "./fragments.js";

export function labelShape({ words, wide }: Layout): { ints: number; reals: number } {
  return { ints: LabelField.WORDS + words, reals: 1 + wide.length };
}

export class LabelSearch {
  private readonly layout: Layout;
  private readonly isHashed: boolean;
  private readonly words: readonly number[];

  constructor(private readonly code: Fragments) {
    this.layout = code.derivation.layout;
    this.isHashed = code.derivation.engine.store === "hashed labels";
    this.words = Array.from({ length: this.layout.words }, (_, word) => word);
  }

  source(): string {
    const { code, layout } = this;
    const isBestFirst = code.derivation.engine.order === "dijkstra";
    return lines(
      "store.clear();",
      "queue.clear();",
      "let { ints, reals, table } = store;",
      code.forEachStart(this.keep("start")),
      `for (let label = queue.pop(); label >= 0${isBestFirst ? ` && !(${code.isHopeless("queue.floor")})` : ""}; label = queue.pop()) {`,
      code.checkBudget("store.bytes + queue.bytes"),
      `if (${this.int("label", LabelField.NEXT)} === ${RETIRED}) continue;`,
      `const u = ${this.int("label", LabelField.VERTEX)};`,
      `const ${code.costBefore} = ${this.real("label", 0)};`,
      layout.lastArc && `const ${code.before(layout.lastArc)} = ${this.int("label", LabelField.ARC)};`,
      code.unpack((word) => this.int("label", LabelField.WORDS + word)),
      layout.wide.map((field, i) => `const ${code.before(field)} = ${this.real("label", 1 + i)};`),
      code.forEachArc((extend) => lines(extend, this.keep("step"))),
      "}",
    );
  }

  private int(label: string, offset: number): string {
    return `ints[${label} * ${labelShape(this.layout).ints} + ${offset}]`;
  }

  private real(label: string, offset: number): string {
    return `reals[${label} * ${labelShape(this.layout).reals} + ${offset}]`;
  }

  /** Makes a label of the new path, unless the label of its state is as good. */
  private keep(site: Site): string {
    const { code } = this;
    return lines(
      code.skipIfHopeless(),
      this.words.map((word) => `const word${word} = ${code.pack(word)};`),
      this.isHashed ? this.probe(site) : [`const key = ${code.slot(site)};`, "const cell = key;"],
      "const rival = table[cell];",
      "if (rival !== 0) {",
      `if (${this.real("rival", 0)} <= ${code.costAfter}) continue;`,
      `${this.int("rival", LabelField.NEXT)} = ${RETIRED};`,
      "}",
      this.write(site),
      "table[cell] = added;",
      this.isHashed && ["if (rival === 0) store.addKey();", "table = store.table;"],
      code.offer("added"),
      `queue.push(${this.priority()}, added);`,
    );
  }

  private priority(): string {
    const { derivation, emitter, costAfter } = this.code;
    if (derivation.engine.order !== "topological") return costAfter;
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
    const reals = [code.costAfter, ...layout.wide.map((field) => code.after(field))];
    return lines(
      "const added = store.add();",
      "ints = store.ints;",
      "reals = store.reals;",
      ints.map((value, offset) => `${this.int("added", offset)} = ${value};`),
      reals.map((value, offset) => `${this.real("added", offset)} = ${value};`),
    );
  }
}
