/** A terminal matches an edge or vertex whose label has one of these classes. */
export type GrammarSymbol = { readonly nonterminal: number } | { readonly classes: readonly number[] };

export interface Rule {
  readonly head: number;
  readonly body: readonly GrammarSymbol[];
}

/** A context-free grammar in no special form. Nonterminal 0 is the start symbol. */
export interface Grammar {
  readonly nonterminalCount: number;
  readonly rules: readonly Rule[];
}
