import type { Parameter } from "../../spec/core/parameters.js";

/**
 * A query as it was read: its line, why it is unreadable if it is, and its cells, with one value for each of the
 * plan's parameters. An absent cell is undefined. It is a tuple since those pass between threads faster than objects.
 */
export type QueryRow = readonly [
  line: number | undefined,
  problem: string | undefined,
  id: unknown,
  from: unknown,
  to: unknown,
  ...values: unknown[],
];

/** Where a row's values start. */
export const FIRST_VALUE = 5;

/** Queries in the order of their input, in runs as they arrive. */
export interface QueryRows {
  readonly file?: string;
  readonly hasIds?: boolean;
  /** If it has a position, a table of paths gets the columns for positions. */
  readonly firstRow?: QueryRow;
  readonly rows: AsyncIterable<QueryRow[]> | Iterable<QueryRow[]>;
}

/** A query in the user's terms. An end that is left out is free. */
export interface Request {
  /** An id, `"@lon,lat"` or `[lon, lat]`, or `"column=value"`. */
  readonly from?: number | string | readonly [number, number];
  readonly to?: Request["from"];
  readonly parameters?: Readonly<Record<string, unknown>>;
}

export function rowOfRequest(
  { from, to, parameters: values = {} }: Request,
  parameters: readonly Parameter[],
): QueryRow {
  return [undefined, undefined, undefined, from, to, ...parameters.map(({ name }) => fieldOf(values, name))];
}

export function unreadableRow(line: number, problem: string): QueryRow {
  return [line, problem, undefined, undefined, undefined];
}

/** A record's own field; null counts as absent. */
export function fieldOf(record: Readonly<Record<string, unknown>>, name: string): unknown {
  return Object.hasOwn(record, name) ? (record[name] ?? undefined) : undefined;
}
