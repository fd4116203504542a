import { type Span, SpecError } from "../core/source.js";

/** A set of labels, or with `isComplement`, all others. */
export interface LabelSet {
  readonly kind: "labels";
  readonly labels: readonly string[];
  readonly isComplement: boolean;
}

export type Pattern =
  | LabelSet
  | { readonly kind: "sequence" | "either"; readonly parts: readonly Pattern[] }
  | { readonly kind: "repeat"; readonly part: Pattern; readonly least: number; readonly most: number };

export interface Label {
  readonly text: string;
  readonly span: Span;
}

const WORD = String.raw`[^\s()[\]{}|*+?.']+`;
const BARE_LABEL = new RegExp(String.raw`${WORD}(\.${WORD})*`, "y");
const QUOTED_LABEL = /'((?:[^']|'')*)'/y;
const COUNTS = /\{\s*(\d+)\s*(,\s*(\d*)\s*)?\}/y;
const SHORT_REPEATS = new Map([
  ["*", [0, Infinity]],
  ["+", [1, Infinity]],
  ["?", [0, 1]],
]);
const MAX_NESTING = 200;
const MAX_CHARACTERS = 20_000;

class PatternParser {
  readonly labels: Label[] = [];
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly literal: Span,
  ) {}

  whole(): Pattern {
    if (this.text.length > MAX_CHARACTERS) {
      throw new SpecError(`the pattern has more than ${MAX_CHARACTERS} characters; shorten it`, this.literal);
    }
    const pattern = this.either(0);
    if (this.peek() !== "") this.fail('a label, or "(" before it');
    return pattern;
  }

  private peek(): string {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    return this.text.charAt(this.at);
  }

  private accept(symbol: string): boolean {
    if (this.peek() !== symbol) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    this.peek();
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** Points into the quotes, unless escapes have moved the text. */
  private spanOf(start: number, end: number): Span {
    const { literal } = this;
    const isVerbatim = literal.source.text.slice(literal.start + 1, literal.end - 1) === this.text;
    return isVerbatim ? { ...literal, start: literal.start + 1 + start, end: literal.start + 1 + end } : literal;
  }

  private fail(expected: string): never {
    const found = this.peek() ? `"${this.peek()}" in the pattern` : "the end of the pattern";
    throw new SpecError(`found ${found}, expected ${expected}`, this.spanOf(this.at, this.at + 1));
  }

  private either(depth: number): Pattern {
    const parts = [this.sequence(depth)];
    while (this.accept("|")) parts.push(this.sequence(depth));
    return parts.length === 1 ? parts[0] : { kind: "either", parts };
  }

  private sequence(depth: number): Pattern {
    const parts: Pattern[] = [];
    while (!["", "|", ")"].includes(this.peek())) parts.push(this.repeated(depth));
    return parts.length === 1 ? parts[0] : { kind: "sequence", parts };
  }

  private repeated(depth: number): Pattern {
    if (depth > MAX_NESTING) this.fail(`at most ${MAX_NESTING} levels of nesting`);
    let part = this.atom(depth);
    for (let counts = this.counts(), level = depth; counts; counts = this.counts()) {
      if (++level > MAX_NESTING) this.fail(`at most ${MAX_NESTING} levels of nesting`);
      part = { kind: "repeat", part, least: counts[0], most: counts[1] };
    }
    return part;
  }

  private counts(): number[] | undefined {
    const short = SHORT_REPEATS.get(this.peek());
    if (short) this.at++;
    if (short || this.peek() !== "{") return short;
    const start = this.at;
    const [, first, comma, second] = this.match(COUNTS) ?? this.fail("{n}, {m,n} or {m,}");
    const [least, most] = [Number(first), comma ? Number(second || Infinity) : Number(first)];
    if (least <= most && Number.isSafeInteger(most === Infinity ? least : most)) return [least, most];
    throw new SpecError("the counts of a repeat must rise, and stay below 2^53", this.spanOf(start, this.at));
  }

  private atom(depth: number): Pattern {
    if (this.accept(".")) return { kind: "labels", labels: [], isComplement: true };
    if (this.accept("(")) {
      const inner = this.either(depth + 1);
      return this.accept(")") ? inner : this.fail('")"');
    }
    if (!this.accept("[")) return { kind: "labels", labels: [this.label("a label")], isComplement: false };
    const isComplement = this.accept("^");
    const labels = [this.label("a label")];
    while (!this.accept("]")) labels.push(this.label('a label or "]"'));
    return { kind: "labels", labels, isComplement };
  }

  private label(expected: string): string {
    const isQuoted = this.peek() === "'";
    const start = this.at;
    const match =
      this.match(isQuoted ? QUOTED_LABEL : BARE_LABEL) ?? this.fail(isQuoted ? "a closing quote after it" : expected);
    const text = isQuoted ? match[1].replaceAll("''", "'") : match[0];
    this.labels.push({ text, span: this.spanOf(start, this.at) });
    return text;
  }
}

/** `literal` is where the text stands in the spec, quotes included. */
export function parsePattern(text: string, literal: Span): { pattern: Pattern; labels: Label[] } {
  const parser = new PatternParser(text, literal);
  return { pattern: parser.whole(), labels: parser.labels };
}

/** The classes of a set's labels. A label's class is its position in `alphabet`; all others share the one past its end. */
export function classesOf({ labels, isComplement }: LabelSet, alphabet: readonly string[]): number[] {
  const listed = new Set(labels);
  return [...alphabet.keys(), alphabet.length].filter((i) => listed.has(alphabet[i]) !== isComplement);
}

/** How many parts the pattern has once its repeats are written out. */
export function unrolledSize(pattern: Pattern): number {
  if (pattern.kind === "labels") return 1;
  if (pattern.kind !== "repeat") return pattern.parts.reduce((size, part) => size + unrolledSize(part), 1);
  const copies = pattern.most === Infinity ? pattern.least + 1 : pattern.most;
  return copies === 0 ? 1 : 1 + copies * unrolledSize(pattern.part);
}
