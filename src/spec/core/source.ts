import { OpqError, type Place } from "../../errors.js";

export interface Source {
  readonly text: string;
  /** The name that messages give it. */
  readonly file: string;
}

/** Offsets into a source's text. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

const EXCERPT_WIDTH = 100;

export function placeOf({ source, start }: Span): Place {
  const before = source.text.slice(0, start).split(/\r\n|\r|\n/);
  return { file: source.file, line: before.length, column: [...before[before.length - 1]].length + 1 };
}

/** An error at a place in a spec, shown with its line and a caret. */
export class SpecError extends OpqError {
  constructor(cause: string, span: Span) {
    const { source, start, end } = span;
    const lead =
      source.text
        .slice(Math.max(0, start - EXCERPT_WIDTH), start)
        .split(/[\r\n]/)
        .at(-1) ?? "";
    const rest = source.text.slice(start, start + EXCERPT_WIDTH).split(/[\r\n]/, 1)[0];
    const carets = "^".repeat(Math.max(1, Math.min(end - start, rest.length)));
    super(`${cause}\n  ${lead}${rest}\n  ${lead.replace(/[^\t]/gu, " ")}${carets}`, placeOf(span));
  }
}

export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

/** The spanned text on one line. */
export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end).replace(/\s+/g, " ");
}
