import { didYouMean } from "../../errors.js";
import { lex, type Token } from "./lex.js";
import { type Source, type Span, SpecError, textOf } from "../core/source.js";
import { FUNCTION_TYPES, type Name } from "./syntax.js";

/** A cursor over the tokens of a spec. */
export class Tokens {
  private readonly tokens: readonly Token[];
  private position = 0;

  constructor(source: Source) {
    this.tokens = lex(source);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** Whether a symbol or keyword comes next. */
  at(word: string, ahead = 0): boolean {
    const { kind, value } = this.peek(ahead);
    return value === word && (kind === "symbol" || kind === "name");
  }

  accept(word: string): boolean {
    if (!this.at(word)) return false;
    this.position++;
    return true;
  }

  expect(word: string, purpose = ""): void {
    if (!this.accept(word)) this.fail(`"${word}"${purpose && ` ${purpose}`}`, [word]);
  }

  name(purpose: string): Name {
    if (this.peek().kind !== "name") this.fail(purpose);
    const { value, span } = this.next();
    return { text: value, span };
  }

  /** Whether the name follows `let` or a type anywhere in the spec. */
  hasDeclarationOf(name: string): boolean {
    const openers: readonly string[] = ["let", ...FUNCTION_TYPES];
    return this.tokens.some(
      ({ kind, value }, i) => kind === "name" && openers.includes(value) && this.tokens[i + 1].value === name,
    );
  }

  /** Items between commas, up to and including the closing symbol. */
  list<Item>(closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (this.accept(closer)) return items;
    do items.push(item());
    while (this.accept(","));
    if (!this.accept(closer)) this.fail(`"," or "${closer}"`);
    return items;
  }

  /** From the start of `first` to the end of the last token taken. */
  spanFrom(first: Span): Span {
    return { ...first, end: this.peek(-1).span.end };
  }

  fail(expected: string, keywords: readonly string[] = []): never {
    const { kind, value, span } = this.peek();
    const found = kind === "end" ? "the end of the spec" : kind === "text" ? textOf(span) : `"${textOf(span)}"`;
    throw new SpecError(
      `found ${found}, expected ${expected}${kind === "name" ? didYouMean(value, keywords) : ""}`,
      span,
    );
  }
}
