import type { Expr, FoldRange } from "../core/core.js";
import type { Span } from "../core/source.js";
import type { Grammar } from "../core/grammar.js";
import type { Label, Pattern } from "./pattern.js";

/** A `matches` or `derives`, as written. How it is searched depends on where it stands, so it is lowered last. */
export interface Language {
  readonly span: Span;
  /** What gives each edge, vertex or pair of edges its label. */
  readonly argument: Expr;
  readonly range: FoldRange;
  readonly alphabet: readonly string[];
  readonly labels: readonly Label[];
  readonly words: { readonly pattern: Pattern } | { readonly grammar: Grammar };
}
