import { SpecError } from "../core/source.js";
import type { GrammarDeclaration } from "./syntax.js";
import type { Tokens } from "./tokens.js";
import type { GrammarSymbol } from "../core/grammar.js";
import type { Label } from "../languages/pattern.js";

interface Word extends Label {
  readonly kind: "name" | "label" | "any";
}

const MAX_SYMBOLS = 10_000;

function parseBody(tokens: Tokens): Word[] {
  const words: Word[] = [];
  do {
    const { kind, value: text, span } = tokens.peek();
    if (tokens.accept("(")) tokens.expect(")", "(parentheses in a grammar stand only for the empty word)");
    else if (tokens.accept(".")) words.push({ kind: "any", text, span });
    else if (tokens.at("->", 1)) tokens.fail('";" before the next rule');
    else if (kind !== "name" && kind !== "number" && kind !== "text")
      tokens.fail('a name, a label in quotes, or "()" for the empty word');
    else words.push({ kind: tokens.next().kind === "name" ? "name" : "label", text, span });
  } while (![";", "|", "}"].some((end) => tokens.at(end)));
  return words;
}

/** Parses what follows the word `grammar`. */
export function parseGrammar(tokens: Tokens): GrammarDeclaration {
  const name = tokens.name("the grammar's name");
  const written: { head: string; body: Word[] }[] = [];
  tokens.expect("{");
  while (!tokens.accept("}")) {
    const head = tokens.name('a rule, as in S -> a S b; or "}"').text;
    tokens.expect("->");
    do written.push({ head, body: parseBody(tokens) });
    while (tokens.accept("|"));
    tokens.accept(";");
  }
  if (written.length === 0) throw new SpecError("the grammar has no rules; add one, as in S -> a S b | ();", name.span);
  if (written.reduce((count, { body }) => count + 1 + body.length, 0) > MAX_SYMBOLS) {
    throw new SpecError(`the grammar has more than ${MAX_SYMBOLS} symbols; simplify it`, name.span);
  }

  const heads = [...new Set(written.map(({ head }) => head))];
  const isNonterminal = ({ kind, text }: Word): boolean => kind === "name" && heads.includes(text);
  const labels = written.flatMap(({ body }) => body).filter((word) => word.kind !== "any" && !isNonterminal(word));
  const alphabet = [...new Set(labels.map(({ text }) => text))];
  const symbolOf = (word: Word): GrammarSymbol => {
    if (isNonterminal(word)) return { nonterminal: heads.indexOf(word.text) };
    return { classes: word.kind === "any" ? [...alphabet.keys(), alphabet.length] : [alphabet.indexOf(word.text)] };
  };
  const rules = written.map(({ head, body }) => ({ head: heads.indexOf(head), body: body.map(symbolOf) }));
  return { name, grammar: { nonterminalCount: heads.length, rules }, alphabet, labels };
}
