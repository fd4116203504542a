import { OpqError } from "../../errors.js";
import { type Source, type Span, SpecError } from "../core/source.js";

export interface Token {
  readonly kind: "name" | "parameter" | "number" | "text" | "symbol" | "end";
  /** For text, the content without quotes; for a parameter, the name without `$`. */
  readonly value: string;
  readonly span: Span;
}

const MAX_CHARACTERS = 1_000_000;

// Naming Unicode classes in a pattern costs a millisecond of start-up, so any non-ASCII letter range will do.
const NAME = String.raw`[A-Za-z_\u00c0-\u1fff\u3040-\ud7ff][\w\u00c0-\u1fff\u3040-\ud7ff]*`;

const RULES: readonly (readonly [Token["kind"] | "skip", RegExp])[] = [
  ["skip", /\s+|#[^\r\n]*/y],
  ["symbol", /s\.t\.|->|&&|\|\||\?\?|[<>=!]=|[-+*/%<>=!(){}[\],;:.|]/y],
  ["number", /\d+(\.\d+)?([eE][-+]?\d+)?/y],
  ["name", new RegExp(NAME, "y")],
  ["parameter", new RegExp(`\\$${NAME}`, "y")],
  ["text", /"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'/y],
];

const ADVICE = new Map([
  ['"', "the text has no closing quote on this line"],
  ["'", "the text has no closing quote on this line"],
  ["&", 'found "&"; write && for "and"'],
  ["$", 'found "$" without a name; write a parameter as $name'],
  ["“", 'found a curly quote; write text between straight quotes (")'],
  ["”", 'found a curly quote; write text between straight quotes (")'],
  ["≤", 'found "≤"; write <='],
  ["≥", 'found "≥"; write >='],
]);

const ESCAPES = new Map([
  ["n", "\n"],
  ["t", "\t"],
  ["\\", "\\"],
  ['"', '"'],
  ["'", "'"],
]);

function valueOf(kind: Token["kind"], spelling: string): string {
  if (kind === "parameter") return spelling.slice(1);
  if (kind !== "text") return spelling;
  return spelling.slice(1, -1).replace(/\\(.)/g, (escape, letter: string) => ESCAPES.get(letter) ?? escape);
}

function scan(source: Source, start: number): { kind: Token["kind"] | "skip"; end: number } {
  for (const [kind, pattern] of RULES) {
    pattern.lastIndex = start;
    if (pattern.test(source.text)) return { kind, end: pattern.lastIndex };
  }
  const [found] = source.text.slice(start, start + 2);
  const cause = ADVICE.get(found) ?? `found ${JSON.stringify(found)}, which has no meaning in a spec`;
  throw new SpecError(cause, { source, start, end: start + 1 });
}

/** The tokens of a spec, closed by one of kind `end`. */
export function lex(source: Source): Token[] {
  if (source.text.length > MAX_CHARACTERS) {
    const cause = `found ${source.text.length} characters, expected a spec of at most ${MAX_CHARACTERS}`;
    throw new OpqError(`${cause}; put long lists in columns of the graph`, { file: source.file });
  }
  const tokens: Token[] = [];
  for (let start = 0; start < source.text.length;) {
    const { kind, end } = scan(source, start);
    if (kind !== "skip") {
      tokens.push({ kind, value: valueOf(kind, source.text.slice(start, end)), span: { source, start, end } });
    }
    start = end;
  }
  const last = tokens.at(-1)?.span.end ?? 0;
  tokens.push({ kind: "end", value: "", span: { source, start: last, end: last } });
  return tokens;
}
