// Answers as the rows of a Parquet file. Any thread packs them, and the one that writes the file unpacks them.
// A packed cell is a double, which is NaN for a null. That of a text is its length, and its UTF-8 follows.
import type { Graph } from "../graph/graph.js";
import { totalledColumn } from "../search/core/summands.js";
import { optionalColumns } from "./answers.js";
import type { Format, TableColumns } from "./core/format.js";
import { TextBuffer } from "./core/text-buffer.js";
import type { ParquetColumn } from "./parquet/column.js";
import type { ParquetWriter } from "./parquet/writer.js";

const OWN_TYPES: Partial<Record<string, ParquetColumn["type"]>> = { approximate: "bool", bound: "real", rank: "int" };

function pack(out: TextBuffer, { type }: ParquetColumn, cell: unknown): void {
  if (cell === undefined || cell === null) return out.float64(NaN);
  // An id that is not the graph's may be any text.
  if (type !== "text") return out.float64(type === "int" && !Number.isSafeInteger(cell) ? NaN : Number(cell));
  const text = typeof cell === "string" ? cell : JSON.stringify(cell);
  out.float64(Buffer.byteLength(text));
  out.text(text);
}

export function answersAsParquet(
  { schema }: Graph,
  asking: TableColumns & { readonly costType?: ParquetColumn["type"] },
): Format {
  const { names, cellsOf } = optionalColumns(asking);
  const { totals: summed = [], costType = "real" } = asking;
  const firstTotal = names.length - summed.length;
  const typeOf = (name: string, i: number): ParquetColumn["type"] => {
    if (i < firstTotal) return OWN_TYPES[name] ?? "text";
    return schema.edgeColumns[totalledColumn(schema, summed[i - firstTotal])].type === "real" ? "real" : "int";
  };
  const table: ParquetColumn[] = [
    { name: "from", type: schema.ids.type },
    { name: "to", type: schema.ids.type },
    { name: "status", type: "text" },
    { name: "cost", type: costType },
    ...names.map((name, i) => ({ name, type: typeOf(name, i) })),
  ];
  const [from, to, text] = table;
  const write: Format["write"] = (out, summary) => {
    const cost = typeof summary.cost === "object" ? summary.cost.join() : summary.cost;
    [summary.from, summary.to, summary.status, cost, ...cellsOf(summary)].forEach((cell, i) =>
      pack(out, table[i], cell),
    );
    return true;
  };
  return {
    table,
    write,
    entry(summary) {
      const out = new TextBuffer();
      write(out, summary);
      return out.take();
    },
    costWriters:
      (idOfTarget, targets) =>
      (source, given, totals = []) =>
      (out, _query, target, cost) => {
        const isFound = cost !== Infinity;
        pack(out, from, source);
        pack(out, to, idOfTarget(target));
        out.float64(isFound ? 2 : 4);
        out.text(isFound ? "ok" : "none");
        out.float64(isFound ? cost : NaN);
        if (asking.hasFromIds) pack(out, text, given?.id);
        if (asking.hasToIds) pack(out, text, targets?.[target].id);
        for (let k = 0; k < totals.length; k++) out.float64(isFound ? totals[k][target] : NaN);
      },
  };
}

/** `entries` holds whole rows. */
export async function addPackedRows(writer: ParquetWriter, entries: Uint8Array): Promise<void> {
  for (let at = 0; at < entries.length;) {
    const end = unpackUntilFull(writer, entries, at);
    if (end < 0) await writer.flush();
    at = Math.abs(end);
  }
}

/** Gives where it has stopped, negated if the row group is full. */
function unpackUntilFull(writer: ParquetWriter, entries: Uint8Array, start: number): number {
  const { cells } = writer;
  const view = new DataView(entries.buffer, entries.byteOffset, entries.length);
  let at = start;
  while (at < entries.length) {
    for (let i = 0; i < cells.length; i++) {
      const value = view.getFloat64(at, true);
      const { type } = cells[i].column;
      at += 8;
      if (Number.isNaN(value)) continue;
      if (type === "text") cells[i].setText(writer.row, entries, at, (at += value | 0));
      else if (type === "bool") cells[i].setBoolean(writer.row, value === 1);
      else cells[i].setNumber(writer.row, value);
    }
    if (writer.endRow()) return -at;
  }
  return at;
}
