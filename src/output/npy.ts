// NumPy's array file, version 1.0: a header that is a Python literal, then the numbers row by row.
import { type Format, type Summary, type TableColumns, totalCells } from "./core/format.js";

/** The magic string and the version. The header's length follows, in two bytes. */
const PREFIX = "\x93NUMPY\x01\x00";
const ALIGNMENT = 64;

export type Shape = readonly [rows: number, columns: number];

/** Spelled out, since the bits of a NaN differ between machines. */
const NOT_A_NUMBER = Buffer.from("000000000000f87f", "hex");

/** A dense matrix of costs, each followed by its totals. No path is the worst of all costs, and an unbounded one the best. */
export function costsAsNpy(shape: Shape, isMaximized: boolean, columns: TableColumns): Format {
  const worst = isMaximized ? -Infinity : Infinity;
  const depth = 1 + (columns.totals?.length ?? 0);
  return {
    header: npyHeader(depth > 1 ? [...shape, depth] : shape),
    entry: (summary) => Buffer.concat([costOf(summary, worst), ...totalCells(columns, summary)].map(cellOf)),
    costWriters:
      () =>
      (_source, _given, totals = []) =>
      (out, _query, target, cost) => {
        out.float64(cost === Infinity ? worst : cost);
        for (const sums of totals) {
          if (cost === Infinity || Number.isNaN(sums[target])) out.append(NOT_A_NUMBER);
          else out.float64(sums[target]);
        }
      },
    writeRow(out, costs, totals = []) {
      const planes = [costs, ...totals];
      if (planes.some((plane) => plane.includes(NaN))) return false;
      out.interleaved(planes);
      return true;
    },
  };
}

export function npyHeader(shape: readonly number[]): Uint8Array {
  const literal = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(", ")}), }`;
  const start = PREFIX.length + 2;
  const length = Math.ceil((start + literal.length + 1) / ALIGNMENT) * ALIGNMENT - start;
  const header = Buffer.from(`${PREFIX}\0\0${literal.padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length, PREFIX.length);
  return header;
}

function costOf({ status, cost }: Summary, worst: number): unknown {
  return status === "none" ? worst : status === "unbounded" ? -worst : cost;
}

function cellOf(value: unknown): Uint8Array {
  if (typeof value !== "number" || Number.isNaN(value)) return NOT_A_NUMBER;
  const cell = Buffer.allocUnsafe(8);
  cell.writeDoubleLE(value);
  return cell;
}
