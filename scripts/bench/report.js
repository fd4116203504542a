const number = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** Three significant digits; a dash for what could not be measured. */
export const figure = (value) => (Number.isFinite(value) && value > 0 ? number.format(value) : "-");

export function markdownTable(rows) {
  const names = Object.keys(rows[0]);
  const lines = [names, ...rows.map((row) => names.map((name) => String(row[name])))];
  const widths = names.map((_, i) => Math.max(3, ...lines.map((cells) => cells[i].length)));
  const rule = widths.map((width) => "-".repeat(width));
  const print = (cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  return lines.toSpliced(1, 0, rule).map(print).join("\n");
}
