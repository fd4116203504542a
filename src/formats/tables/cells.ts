// Splits table text into cells. Hand-written, since rows need line numbers and a bad row must cost only itself.

/** Stands for any run of spaces and tabs. */
export const WHITESPACE = " ";

const QUOTE = 34;
const SPACE = 32;
const TAB = 9;

/** Chooses the separator from a table's first row. */
export function detectSeparator(line: string): string {
  // A bare geometry has commas and spaces of its own.
  if (/^(?:SRID=\d+;)?(?:MULTI)?LINESTRING[ ZM]*\([^\t]*\)\s*$/i.test(line)) return "\t";
  const bare = line.replace(/"[^"]*(?:"|$)/g, "_");
  const count = (separator: string): number => bare.split(separator).length - 1;
  const isSpacedNumbers = /^[-+.\d\s]+$/.test(bare) && /\d +[-+.\d]/.test(bare);
  if (count("\t") > 0 && !isSpacedNumbers && !/[,;]\t/.test(bare) && /\t./.test(bare.trimEnd())) return "\t";
  if (count(";") > 0 && count(";") >= count(",")) return ";";
  // In `a b 1,5` the comma is a decimal one.
  if (count(",") > 0) return /^\s*[^\s,]+\s+[^\s,]+(?:\s+-?\d+(?:,\d+)?)+\s*$/.test(bare) ? WHITESPACE : ",";
  return count("|") > 0 && !/^\S+\s+[^\s|]/.test(bare.trim()) ? "|" : WHITESPACE;
}

/** The trimmed cells of a line that has no quotes. */
export function splitPlain(text: string, start: number, end: number, separator: string): string[] {
  const cells: string[] = [];
  if (separator === WHITESPACE) {
    for (let at = start; at < end; at++) {
      const first = at;
      while (at < end && text.charCodeAt(at) > SPACE) at++;
      if (at > first) cells.push(text.slice(first, at));
    }
    return cells;
  }
  const code = separator.charCodeAt(0);
  for (let at = start; at <= end; at++) {
    const first = at;
    while (at < end && text.charCodeAt(at) !== code) at++;
    cells.push(trimmed(text, first, at));
  }
  return cells;
}

function trimmed(text: string, start: number, end: number): string {
  while (start < end && text.charCodeAt(start) <= SPACE) start++;
  while (end > start && text.charCodeAt(end - 1) <= SPACE) end--;
  return text.slice(start, end);
}

export type QuotedRow = { readonly cells: string[]; readonly end: number } | "unclosed" | "stray";

/**
 * The cells of a row that has quotes, and the position of the line feed that ends it.
 * A quoted cell may run on over lines, up to `limit`. R's `\"` is a quote where nothing else fits, or if `isFromR`.
 */
export function splitQuoted(text: string, start: number, limit: number, separator: string, isFromR = false): QuotedRow {
  const cells: string[] = [];
  const separates = (at: number): boolean =>
    text[at] === separator || (separator === WHITESPACE && text.charCodeAt(at) === TAB);
  const endsCell = (at: number): boolean => text[at] === "\n" || separates(at);
  const skipPadding = (at: number): number => {
    while (text.charCodeAt(at) <= SPACE && !endsCell(at)) at++;
    return at;
  };
  const closesCell = (quote: number): boolean => quote >= 0 && endsCell(skipPadding(quote + 1));
  for (let at = start; ; at++) {
    at = skipPadding(at);
    const first = at;
    const isQuoted = text.charCodeAt(at) === QUOTE;
    const close = isQuoted ? closingQuote(text, at + 1, limit) : -1;
    const escapedClose = isQuoted ? closingQuoteAfterEscapes(text, first + 1) : -1;
    if (closesCell(escapedClose) && (isFromR || separator === WHITESPACE || !closesCell(close))) {
      cells.push(text.slice(first + 1, escapedClose).replaceAll('\\"', '"'));
      at = skipPadding(escapedClose + 1);
    } else if (close >= 0 && endsCell((at = skipPadding(close + 1)))) {
      const inner = text.slice(first + 1, close);
      cells.push(inner.replaceAll('""', '"').replaceAll("\r\n", "\n"));
    } else if (isQuoted && (close < 0 || separator !== "\t")) {
      return close < 0 ? "unclosed" : "stray";
    } else {
      // Plain TSV does not quote, so there `"Weird" Al` is just text.
      for (at = first; !endsCell(at);) at++;
      if (at > first || separator !== WHITESPACE) cells.push(trimmed(text, first, at));
    }
    if (text[at] === "\n") return { cells, end: at };
  }
}

/** -1 unless the cell holds a `\"` and closes on its line. */
function closingQuoteAfterEscapes(text: string, from: number): number {
  let at = text.indexOf('"', from);
  if (text[at - 1] !== "\\") return -1;
  while (text[at - 1] === "\\") at = text.indexOf('"', at + 1);
  return at < text.indexOf("\n", from) ? at : -1;
}

function closingQuote(text: string, from: number, limit: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at < limit ? at : -1;
}

/** The cells of one line by itself; the whole line if its quotes are amiss. */
export function cellsOfLine(text: string, separator: string, isFromR?: boolean): string[] {
  const row = splitQuoted(`${text}\n`, 0, text.length, separator, isFromR);
  return typeof row === "string" ? [text] : row.cells;
}

export function isNumeric(cell: string): boolean {
  return cell !== "" && Number.isFinite(Number(cell.replace(",", ".")));
}
