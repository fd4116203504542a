// NumPy's array file, version 1.0: a header that is a Python literal, then the numbers row by row.
import type { Format, Summary } from "./core/format.js";

/** The magic string and the version. The header's length follows, in two bytes. */
const PREFIX = "\x93NUMPY\x01\x00";
const ALIGNMENT = 64;

export type Shape = readonly [rows: number, columns: number];

/** Spelled out, since the bits of a NaN differ between machines. */
const NOT_A_NUMBER = Buffer.from("000000000000f87f", "hex");

/** A dense matrix of costs. No path is the worst of all values, and an unbounded one the best. */
export function costsAsNpy(shape: Shape, isMaximized: boolean): Format {
  const worst = isMaximized ? -Infinity : Infinity;
  return {
    header: npyHeader(shape),
    entry: (summary) => cellOf(summary, worst),
    costWriters: () => () => (out, _query, _target, cost) => out.float64(cost === Infinity ? worst : cost),
  };
}

export function npyHeader([rows, columns]: Shape): Uint8Array {
  const literal = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`;
  const start = PREFIX.length + 2;
  const length = Math.ceil((start + literal.length + 1) / ALIGNMENT) * ALIGNMENT - start;
  const header = Buffer.from(`${PREFIX}\0\0${literal.padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length, PREFIX.length);
  return header;
}

function cellOf({ status, cost }: Summary, worst: number): Uint8Array {
  const value = status === "none" ? worst : status === "unbounded" ? -worst : cost;
  if (typeof value !== "number") return NOT_A_NUMBER;
  const cell = Buffer.allocUnsafe(8);
  cell.writeDoubleLE(value);
  return cell;
}
