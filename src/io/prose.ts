// Laying out explanations.

const WIDTH = 98;

export function count(value: number): string {
  return Number.isInteger(value) ? String(value).replace(/\B(?=(\d{3})+$)/g, ",") : String(value);
}

export function size(bytes: number): string {
  const unit = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** unit).toPrecision(3))} ${["bytes", "KiB", "MiB", "GiB"][unit]}`;
}

/** Rows with their columns aligned, indented so that `section` leaves them unwrapped. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(width(column))).join("  ")}`.trimEnd());
}

function wrapped(text: string): string[] {
  return text.startsWith(" ") ? [text] : (text.match(new RegExp(`\\S.{0,${WIDTH - 1}}(?=\\s|$)|\\S+`, "g")) ?? []);
}

/** A title over its paragraphs; nothing if there are none. */
export function section(title: string, paragraphs: readonly (string | false | undefined)[]): string {
  const body = paragraphs.flatMap((paragraph) => (paragraph ? wrapped(paragraph) : []));
  return body.length === 0 ? "" : `${title}\n${body.map((line) => `  ${line}\n`).join("")}`;
}
