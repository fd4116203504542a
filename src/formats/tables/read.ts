// The one reader of CSV, TSV and whitespace tables: edges, vertices, turns and queries.
import { isUtf8 } from "node:buffer";
import { MAX_COLUMNS, TOO_MANY_COLUMNS } from "../../graph/builder.js";
import { NOT_UTF8 } from "../../io/encoding.js";
import type { Input } from "../../io/input.js";
import { lineBlocks, MAX_LINE_BYTES } from "../../io/lines.js";
import { detectSeparator, splitPlain, splitQuoted, WHITESPACE } from "./cells.js";

export interface Row {
  /** The 1-based line on which the row starts. */
  readonly line: number;
  /** Trimmed and unquoted. Rows may differ in length. */
  readonly cells: readonly string[];
  /** Why the row cannot be read, as a message without its place. It then has no cells. */
  readonly fault?: string;
}

export interface TableOptions {
  /** One character; " " is any white space, and "\n" keeps each line whole. By default the first row tells. */
  readonly separator?: string;
  /** Set if the table is no text. */
  readonly parquet?: { readonly textColumns: readonly string[]; rows(): AsyncGenerator<Row[]> };
  /** Lines to leave out at the start. */
  readonly skip?: number;
  /** Stands in for the cells of the first row. */
  readonly header?: readonly string[];
  /** Whether a quote within a quoted cell has a backslash before it. */
  readonly isFromR?: boolean;
  /** Whether `%` starts a comment too. */
  readonly hasPercentComments?: boolean;
  /** Told the separator that the first row shows. */
  readonly onSeparator?: (separator: string) => void;
  /** False ends every row at its line's end, so that a stray quote cannot hold up a slow pipe. */
  readonly quotedNewlines?: boolean;
  /** Gives no rows after a quote that never closes: there may be millions, and the caller will stop there. */
  readonly endsAtOpenQuote?: boolean;
}

const FAULTS = {
  unclosed: 'found a quote that is never closed; close it, and write a quote inside a quoted cell as ""',
  stray: 'found text after a closing quote, expected the end of the cell; write a quote inside a quoted cell as ""',
  encoding: NOT_UTF8,
  hash: 'found a line that starts with "#" but looks like a row; quote its first cell, or write "# " for a comment',
};

/**
 * A table's rows, header included, in non-empty batches: whatever has arrived so far.
 * Blank rows and `#` comments are left out. A bad row has a `fault`, and the rows after it are read as usual.
 */
export async function* readTable(input: Input, options: TableOptions = {}): AsyncGenerator<Row[]> {
  if (options.parquet) return yield* options.parquet.rows();
  const parser = new TableParser(options);
  for await (const block of lineBlocks(input)) {
    const rows = parser.parse(block);
    if (rows.length > 0) yield rows;
  }
  const rows = parser.parse();
  if (rows.length > 0) yield rows;
}

class TableParser {
  private separator?: string;
  private width = 0;
  private line = 1;
  /** The start of a row whose quoted cell has not ended yet. */
  private pending = "";
  private hasBadBytes = false;

  constructor(private readonly options: TableOptions) {
    this.separator = options.separator;
  }

  /** The rows that a block of lines completes; with no block, those that are left. */
  parse(block?: Buffer): Row[] {
    if (block && !isUtf8(block)) this.hasBadBytes = true;
    // An open quote is not searched again until a block could close it.
    if (block && this.pending !== "" && this.pending.length < MAX_LINE_BYTES && !block.includes('"')) {
      this.pending += block.toString();
      return [];
    }
    let text = this.pending + (block?.toString() ?? "");
    if (text !== "" && !text.endsWith("\n")) text += "\n";
    const mayRunOn = this.options.quotedNewlines !== false;
    const { skip = 0, isFromR, hasPercentComments } = this.options;
    const rows: Row[] = [];
    let start = 0;
    let quote = -1;
    while (start < text.length) {
      let end = text.indexOf("\n", start);
      if (quote < start) quote = text.indexOf('"', start) >>> 0;
      const line = this.line;
      if (line <= skip || (this.separator === undefined && /^[\s,;]*$/.test(text.slice(start, end)))) {
        // Not yet the table.
      } else if (hasPercentComments && text[start] === "%") {
        // A comment.
      } else if (text[start] === "#" || (text[start] <= " " && this.isIndentedComment(text.slice(start, end)))) {
        if (this.looksLikeRow(text, start, end)) rows.push({ line, cells: [], fault: FAULTS.hash });
      } else if (quote > end) {
        this.add(rows, line, splitPlain(text, start, end, this.separatorFor(text, start, end)));
      } else {
        const row = splitQuoted(
          text,
          start,
          mayRunOn ? text.length : end,
          this.separatorFor(text, start, end),
          isFromR,
        );
        if (row === "unclosed" && mayRunOn && block && text.length - start < MAX_LINE_BYTES) break;
        if (row === "unclosed" && this.options.endsAtOpenQuote) end = text.length - 1;
        if (typeof row === "string") rows.push({ line, cells: [], fault: FAULTS[row] });
        else {
          this.add(rows, line, row.cells);
          for (; end < row.end; end = text.indexOf("\n", end + 1)) this.line++;
        }
      }
      this.line++;
      start = end + 1;
    }
    this.pending = text.slice(start);
    return rows;
  }

  private separatorFor(text: string, start: number, end: number): string {
    if (this.separator !== undefined) return this.separator;
    this.separator = detectSeparator(text.slice(start, end));
    this.options.onSeparator?.(this.separator);
    return this.separator;
  }

  private add(rows: Row[], line: number, cells: readonly string[]): void {
    if (cells.length > MAX_COLUMNS) return void rows.push({ line, cells: [], fault: TOO_MANY_COLUMNS });
    if (!cells[0] && cells.every((cell) => cell === "")) return;
    if (this.width === 0) this.width = (cells = this.options.header ?? cells).length;
    const isGarbled = this.hasBadBytes && cells.some((cell) => cell.includes("\ufffd"));
    rows.push(isGarbled ? { line, cells: [], fault: FAULTS.encoding } : { line, cells });
  }

  private isIndentedComment(line: string): boolean {
    return /^ *#/.test(line) || (this.separator !== "\t" && /^\s*#/.test(line));
  }

  /** An id such as `#news` must not silently drop its row. */
  private looksLikeRow(text: string, start: number, end: number): boolean {
    if (this.width < 2 || this.separator === WHITESPACE || !/^\s*#[^\s#]/.test(text.slice(start, end))) return false;
    return splitPlain(text, start, end, this.separator!).length === this.width;
  }
}
