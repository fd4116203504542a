import { type Expr, findAll } from "./core/core.js";
import type { Language } from "./languages/language.js";
import type { Label } from "./languages/pattern.js";

/** A text that the spec expects some edge or vertex to have. */
export interface LabelUse extends Label {
  /** What it is compared with. */
  readonly argument: Expr;
}

export function labelUses(languages: readonly Language[], exprs: readonly Expr[]): LabelUse[] {
  const inLanguages = languages.flatMap(({ labels, argument }) =>
    labels.map(({ text, span }) => ({ text, span, argument })),
  );
  const comparisons = findAll(
    exprs,
    ({ op, args }) => op === "equal" && args[0].type === "text" && args[1].op === "constant",
  );
  const compared = comparisons.flatMap(({ args: [argument, { value, span }] }) =>
    span ? [{ text: String(value), span, argument }] : [],
  );
  return [...inLanguages, ...compared];
}
