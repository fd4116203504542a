import { OpqError } from "../errors.js";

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

/** An error at a place in a spec, shown with its line and a caret. */
export class SpecError extends OpqError {
  constructor(cause: string, { source, start, end }: Span) {
    const before = source.text.slice(0, start).split(/\r\n|\r|\n/);
    const lead = before[before.length - 1];
    const rest = source.text.slice(start).split(/[\r\n]/, 1)[0];
    const shownLead = lead.slice(-EXCERPT_WIDTH);
    const shownRest = rest.slice(0, EXCERPT_WIDTH);
    const carets = "^".repeat(Math.max(1, Math.min(end - start, shownRest.length)));
    const excerpt = `  ${shownLead}${shownRest}\n  ${shownLead.replace(/[^\t]/gu, " ")}${carets}`;
    super(`${cause}\n${excerpt}`, { file: source.file, line: before.length, column: [...lead].length + 1 });
  }
}

export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

/** The spanned text on one line. */
export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end).replace(/\s+/g, " ");
}
