// Lazy dominance, as in NAMOA* and BOA*: a label meets only those that were extended before it, when it is made and when its turn comes.
import type { Field } from "../../plan/derivation/layout.js";
import { type Fragments, lines } from "./fragments.js";

/** Code for the `Bags` of a search. It reads the state's `cell` in `table`. */
export class BagCode {
  private readonly width: number;

  constructor(private readonly code: Fragments) {
    this.width = 1 + code.derivation.layout.resources.length;
  }

  /** A long bag is read only for a label whose turn comes. Its newest row mostly beats a path that has turned back. */
  skipIfPlainlyBeaten(): string {
    if (this.width === 2) return this.skipIfBeaten("after", "continue;");
    const isNoWorse = this.row("after").map((value, i) => `bags[row + ${i}] <= ${value}`);
    return lines("const row = table[cell];", `if (row !== 0 && ${isNoWorse.join(" && ")}) continue;`);
  }

  /** With one resource a bag is a staircase, dearest first, so the first row that is no dearer decides. */
  skipIfBeaten(path: "before" | "after", skip: string): string {
    const isWorse = this.row(path).map((value, i) => `(bags[row + ${i}] > ${value})`);
    return lines(
      "let row = table[cell];",
      `while (${this.width === 2 ? isWorse[0] : isWorse.join(" | ")}) row += ${this.width};`,
      `if (bags[row] !== -Infinity${this.width === 2 ? ` && !${isWorse[1]}` : ""}) {`,
      skip,
      "}",
    );
  }

  /** Follows `skipIfBeaten` for the path that is being extended. */
  add(): string {
    const row = this.row("before");
    return lines(
      this.width === 2 && "let dearer = row - table[cell];",
      "row = table[cell] = store.bags.withRow(table[cell]);",
      "bags = store.bags.values;",
      this.width === 2 && [
        "for (; dearer > 0; dearer -= 2, row += 2) {",
        "bags[row] = bags[row + 2];",
        `bags[row + 1] = Math.min(bags[row + 3], ${row[1]});`,
        "}",
      ],
      row.map((value, i) => `bags[row + ${i}] = ${value};`),
    );
  }

  private row(path: "before" | "after"): string[] {
    const { code } = this;
    const valueOf = (field: Field): string => code[path](field);
    return [
      path === "before" ? code.costBefore : code.costAfter,
      ...code.derivation.layout.resources.map((each) =>
        each.prefers === "less" ? valueOf(each) : `-${valueOf(each)}`,
      ),
    ];
  }
}
