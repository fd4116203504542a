// The headers that data frames write, which are not one name above each column.
import { cellsOfLine, isNumeric, WHITESPACE } from "./cells.js";

const DOUBT = "the header is one name short, so the first column is taken to label the rows";

export interface FrameHeader {
  /** A name for each column; "" for that of the rows' labels. */
  readonly header: readonly string[];
  /** How many lines the header takes. */
  readonly height: number;
  readonly isFromR?: boolean;
  /** What to tell the user, if the lines could be read another way. */
  readonly doubt?: string;
}

/** Undefined if the first of the table's lines is a plain header, or none. */
export function findFrameHeader(lines: readonly string[], separator: string): FrameHeader | undefined {
  return lines.length < 2 ? undefined : (shortHeader(lines, separator) ?? stackedHeader(lines, separator));
}

/** R's `write.table` gives the rows' labels no name. Rows that are one cell too long by accident must not pass for that. */
function shortHeader([first, ...below]: readonly string[], separator: string): FrameHeader | undefined {
  const names = cellsOfLine(first, separator);
  const rows = below.map((line) => cellsOfLine(line, separator, true));
  // Past a cell that runs on over lines, these are no longer rows.
  const cut = rows.findIndex((cells) => cells.length === 1);
  if (cut >= 0) rows.length = cut;
  if (rows.length === 0 || !names.every(Boolean) || rows.some((cells) => cells.length !== names.length + 1))
    return undefined;
  if (new Set(rows.map(([label]) => label)).size < rows.length) return undefined;
  const found = { header: ["", ...names], height: 1 };
  const isQuoted = first.trim() === names.map((name) => `"${name}"`).join(separator);
  const isLastEmpty = rows.every((cells) => cells.at(-1) === "");
  if (isQuoted && !isLastEmpty && rows.every((_, i) => below[i].startsWith('"'))) {
    return { ...found, isFromR: true, doubt: rows.every(([label]) => isNumeric(label)) ? undefined : DOUBT };
  }
  const start = Number(rows[0][0]);
  const isCounted = (start === 0 || start === 1) && rows.every(([label], i) => label === String(start + i));
  if (!isCounted || isLastEmpty || names.some(isNumeric)) return undefined;
  // That is pandas, whose blank name is lost in the white space.
  if (separator === WHITESPACE && /^ \S/.test(first) && /^0/.test(below[0])) return found;
  // A comma or a space may have slipped into the last cell of every edge of a chain.
  const mayBeSlip = separator === "," || separator === WHITESPACE;
  const isChain = rows.slice(0, -1).every((cells, i) => cells[1] === rows[i + 1][0]);
  return mayBeSlip && isChain ? undefined : { ...found, doubt: DOUBT };
}

/** pandas writes a line for each level of its columns' names, and then one for those of its index. */
function stackedHeader(lines: readonly string[], separator: string): FrameHeader | undefined {
  const rows = lines.map((line) => cellsOfLine(line, separator));
  const [top] = rows;
  const labelCount = top.findIndex(Boolean);
  const isNames = (cells: string[]): boolean => cells.length === top.length && !cells.some(isNumeric);
  const levels = rows.slice(
    0,
    Math.max(
      0,
      rows.findIndex(([label]) => label !== ""),
    ),
  );
  if (levels.length < 2 || !levels.every(isNames) || !top.slice(labelCount).every(Boolean)) return undefined;
  const next = rows[levels.length];
  const labels = isNames(next) && !next.slice(labelCount).some(Boolean) ? next : undefined;
  const header = top.map((name, i) => {
    if (i < labelCount) return labels?.[i] ?? "";
    const isShared = top.indexOf(name) !== top.lastIndexOf(name);
    return isShared ? levels.flatMap((level) => level[i] || []).join("_") : name;
  });
  const height = levels.length + (labels ? 1 : 0);
  return {
    header,
    height,
    doubt: `the header is taken to be ${height} rows, with the names ${header.filter(Boolean).join(", ")}`,
  };
}
