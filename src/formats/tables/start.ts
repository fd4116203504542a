// Finds where a table begins, below what people and spreadsheets put above it.
import type { Input } from "../../io/input.js";
import { withoutByteOrderMark } from "../../io/lines.js";
import { detectSeparator, splitQuoted, WHITESPACE } from "./cells.js";

export const HEAD_BYTES = 1 << 16;
const MOST_TITLE_LINES = 20;

export interface StartOptions {
  readonly separator?: string;
  /** Lines to leave out. By default, titles are found. */
  readonly skip?: number;
  /** Whether these are surely a header's names. */
  isHeader(cells: readonly string[]): boolean;
  /** Whether a row of other words may be the header too. */
  readonly allowsAnyNames?: boolean;
}

export interface TableStart {
  readonly separator?: string;
  readonly skip: number;
  /** The `#` lines above the first row, without the `#`. */
  readonly comments: readonly string[];
  /** The line of a header that stands below what may be titles or rows. */
  readonly lateHeader?: number;
}

interface Line {
  readonly index: number;
  readonly text: string;
}

/** Looks only at the bytes that have arrived, so it never holds up a pipe. */
export async function findStart(input: Input, options: StartOptions): Promise<TableStart> {
  const texts = withoutByteOrderMark(await input.peek(0))
    .toString("utf8", 0, HEAD_BYTES)
    .split(/\r*\n|\r/);
  const declared = /^"?sep=([^"])"?[,;\s]*$/i.exec(texts[0])?.[1];
  const separator = options.separator ?? declared;
  const skip = options.skip ?? (declared ? 1 : 0);
  const filled = texts
    .slice(0, 1000)
    .map((text, index) => ({ text, index }))
    .filter(({ text, index }) => index >= skip && /[^\s,;"]/.test(text));
  const lines = filled.filter(({ text }) => !/^\s*#/.test(text)).slice(0, MOST_TITLE_LINES);
  const above = filled.filter(({ index }) => index < (lines[0]?.index ?? Infinity));
  const start = { separator, skip, comments: above.map(({ text }) => text.replace(/^\s*#/, "").trim()) };
  const header = options.skip === undefined ? findHeader(lines, { ...options, separator }) : undefined;
  if (!header || header.line === lines[0]) return start;
  if (!header.isUnderTitles) return { ...start, lateHeader: header.line.index + 1 };
  const warning = "the header is taken to be here, and the lines above it to be a title";
  input.text.onWarning?.(`${input.name}:${header.line.index + 1}: ${warning}`);
  return { ...start, skip: header.line.index };
}

function findHeader(lines: readonly Line[], options: StartOptions): { line: Line; isUnderTitles: boolean } | undefined {
  let guess: Line | undefined;
  for (const [i, line] of lines.entries()) {
    const separator = options.separator ?? detectSeparator(line.text);
    const names = wordsOf(line, separator);
    const above = lines.slice(0, i).map((each) => wordsOf(each, separator));
    if (options.isHeader(names)) {
      // Two numbers are more likely a row that is short of a cell.
      const isTitle = (words: string[]): boolean =>
        words.length === 1 || (words.length < names.length && !words.every((word) => /^\d+$/.test(word)));
      // Nor is a first row of the table's own width a title, though some of its cells be empty.
      const isOneTable = guess === lines[0] && cellsOf(guess, separator).length === cellsOf(line, separator).length;
      return { line, isUnderTitles: !isOneTable && above.every(isTitle) };
    }
    const mayBeHeader =
      names.length > 1 && separator !== WHITESPACE && !names.some((name) => /(?:^|\s\s)[-+.,\d]+$/.test(name));
    const isFollowed = i === 0 || cellsOf(lines[i + 1] ?? lines[0], separator).length >= names.length;
    if (options.allowsAnyNames && mayBeHeader && isFollowed && above.every((words) => words.length === 1))
      guess ??= line;
  }
  return guess && { line: guess, isUnderTitles: true };
}

function wordsOf(line: Line, separator: string): string[] {
  return cellsOf(line, separator).filter(Boolean);
}

function cellsOf({ text }: Line, separator: string): string[] {
  const row = splitQuoted(`${text}\n`, 0, text.length, separator);
  return typeof row === "string" ? [text] : row.cells;
}
