// A pattern as a grammar. A repeat is built by squaring, so its count costs only its number of bits.
import type { Grammar, GrammarSymbol, Rule } from "../core/grammar.js";
import { classesOf, type Pattern } from "./pattern.js";

type Body = readonly GrammarSymbol[];

export function grammarOfPattern(whole: Pattern, alphabet: readonly string[]): Grammar {
  const rules: Rule[] = [];
  let nonterminalCount = 1;
  const define = (bodies: (self: GrammarSymbol) => Body[]): GrammarSymbol => {
    const head = nonterminalCount++;
    for (const body of bodies({ nonterminal: head })) rules.push({ head, body });
    return { nonterminal: head };
  };
  const power = (symbol: GrammarSymbol, count: number): Body => {
    if (count <= 1) return count === 1 ? [symbol] : [];
    const square = define(() => [[symbol, symbol]]);
    return [...power(square, Math.floor(count / 2)), ...power(symbol, count % 2)];
  };
  const repeat = (part: GrammarSymbol, least: number, most: number): Body => {
    const rest =
      most === Infinity
        ? [define((self) => [[], [self, part]])]
        : most > least
          ? power(
              define(() => [[], [part]]),
              most - least,
            )
          : [];
    return [...power(part, least), ...rest];
  };
  const symbolOf = (pattern: Pattern): GrammarSymbol => {
    if (pattern.kind === "labels") return { classes: classesOf(pattern, alphabet) };
    if (pattern.kind === "repeat") return define(() => [repeat(symbolOf(pattern.part), pattern.least, pattern.most)]);
    const parts = pattern.parts.map(symbolOf);
    return define(() => (pattern.kind === "sequence" ? [parts] : parts.map((part) => [part])));
  };
  const start = symbolOf(whole);
  return { nonterminalCount, rules: [{ head: 0, body: [start] }, ...rules] };
}
