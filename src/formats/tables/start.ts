// Finds where a table begins, below what people and spreadsheets put above it.
import type { Input } from "../../io/input.js";
import { withoutByteOrderMark } from "../../io/lines.js";
import { warnAt } from "../core/options.js";
import { cellsOfLine, detectSeparator, WHITESPACE } from "./cells.js";
import { findFrameHeader } from "./frame-header.js";
import { isParquet, ParquetTable } from "./parquet.js";
import type { TableOptions } from "./read.js";

export const HEAD_BYTES = 1 << 16;
const MOST_TITLE_LINES = 20;
const PERCENT_COMMENT = /^%(?:[\s%]|$|a?sym\b|bip\b)/;

export interface StartOptions {
  readonly separator?: string;
  /** Lines to leave out. By default, titles are found. */
  readonly skip?: number;
  /** Whether these are surely a header's names. */
  isHeader(cells: readonly string[]): boolean;
  /** Whether a row of other words may be the header too. */
  readonly allowsAnyNames?: boolean;
  readonly hasNoHeader?: boolean;
}

export interface TableStart extends TableOptions {
  /** The `#` and `%` lines above the first row, without that sign. */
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
  if (await isParquet(input)) {
    const parquet = await ParquetTable.open(input);
    return { parquet, header: parquet.names, separator: ",", comments: [] };
  }
  const head = withoutByteOrderMark(await input.peek(0));
  const texts = head.toString("utf8", 0, HEAD_BYTES).split(/\r*\n|\r/);
  if (head.length > HEAD_BYTES && texts.length > 1) texts.pop();
  const declared = /^"?sep=([^"])"?[,;\s]*$/i.exec(texts[0])?.[1];
  const separator = options.separator ?? declared;
  const skip = options.skip ?? (declared ? 1 : 0);
  const filled = texts
    .slice(0, 1000)
    .map((text, index) => ({ text, index }))
    .filter(({ text, index }) => index >= skip && /[^\s,;"]/.test(text));
  const top = filled[0]?.text ?? "";
  const hasPercentComments =
    isPercentComment(top, filled.find(({ text }) => !text.startsWith("%"))?.text) &&
    !(/[,;\t]/.test(top) && options.isHeader(cellsOfLine(top, detectSeparator(top))));
  const comment = hasPercentComments ? /^(?:\s*#|%+)/ : /^\s*#/;
  const lines = filled.filter(({ text }) => !comment.test(text)).slice(0, MOST_TITLE_LINES);
  const above = filled.filter(({ index }) => index < (lines[0]?.index ?? Infinity));
  const comments = above.map(({ text }) => text.replace(comment, "").trim());
  const start = { separator, skip, comments, hasPercentComments };
  const warn = ({ index }: Line, message: string): void =>
    warnAt(input.text, { file: input.name, line: index + 1 }, message);
  const asFrame = (table: readonly Line[]): TableStart | undefined => {
    if (options.hasNoHeader || table.length === 0) return undefined;
    const own = separator ?? detectSeparator(table[0].text);
    const frame = findFrameHeader(
      table.map(({ text }) => text),
      own,
    );
    if (!frame) return undefined;
    if (frame.doubt) warn(table[0], frame.doubt);
    return {
      ...start,
      header: frame.header,
      isFromR: frame.isFromR,
      separator: own,
      skip: table[frame.height - 1].index,
    };
  };
  const header = options.skip === undefined ? findHeader(lines, { ...options, separator }) : undefined;
  if (!header || header.line === lines[0]) return asFrame(lines) ?? start;
  const stacked = /^[,;\t]/.test(lines[0].text) ? asFrame(lines) : undefined;
  if (stacked) return stacked;
  if (!header.isUnderTitles) return { ...start, lateHeader: header.line.index + 1 };
  warn(header.line, "the header is taken to be here, and the lines above it to be a title");
  return asFrame(lines.slice(lines.indexOf(header.line))) ?? { ...start, skip: header.line.index };
}

/** An id may start with % too, but then its line is as wide as the next row. */
function isPercentComment(line: string, row = line): boolean {
  if (!line.startsWith("%") || PERCENT_COMMENT.test(line)) return line.startsWith("%");
  const separator = detectSeparator(row);
  return cellsOfLine(line, separator).length !== cellsOfLine(row, separator).length;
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
      const isOneTable =
        guess === lines[0] && cellsOfLine(guess.text, separator).length === cellsOfLine(line.text, separator).length;
      return { line, isUnderTitles: !isOneTable && above.every(isTitle) };
    }
    const mayBeHeader =
      names.length > 1 && separator !== WHITESPACE && !names.some((name) => /(?:^|\s\s)[-+.,\d]+$/.test(name));
    const isFollowed = i === 0 || cellsOfLine((lines[i + 1] ?? lines[0]).text, separator).length >= names.length;
    if (options.allowsAnyNames && mayBeHeader && isFollowed && above.every((words) => words.length === 1))
      guess ??= line;
  }
  return guess && { line: guess, isUnderTitles: true };
}

function wordsOf(line: Line, separator: string): string[] {
  return cellsOfLine(line.text, separator).filter(Boolean);
}
