// Reads queries with their demand, and groups them so that each origin takes one search.
import { crc32 } from "node:zlib";
import { OpqError } from "../../../errors.js";
import { sharedArray, withRoom } from "../../../graph/arrays.js";
import { decimalValue } from "../../../graph/numerals.js";
import type { Location } from "../../../places/location.js";
import type { Binder } from "../../queries/binder.js";
import type { End } from "../../queries/located-pairs.js";
import { FIRST_VALUE, type QueryRow } from "../../queries/rows.js";
import { addFault, type Faults } from "../../run/tasks.js";
import { hex } from "../../shards/identity.js";
import { type Amounts, amountsOf } from "./amounts.js";

/** The queries that have the same values of the parameters. */
export interface DemandTable {
  /** Any one of them. */
  readonly row: QueryRow;
  readonly origins: End[];
  readonly destinations: End[];
}

/** It is plain data, so workers can be sent it. */
export interface Demand extends Amounts {
  readonly tables: readonly DemandTable[];
  /** Group g has the queries `first[g]` up to `first[g + 1]`, which share this table and origin. */
  readonly groups: { readonly table: Int32Array; readonly origin: Int32Array; readonly first: Int32Array };
  /** By query, as the planes are: its place among its table's destinations, and its position in the input, from 1. */
  readonly destination: Int32Array;
  readonly query: Int32Array;
}

/** Numbers the places of one side of a table. Each cell is looked up once, even if it is bad. */
class Side {
  readonly ends: End[] = [];
  private readonly known = new Map<unknown, number | OpqError>();

  constructor(
    private readonly name: string,
    private readonly locate: (cell: unknown, name: string) => Location,
  ) {}

  numberOf(cell: unknown): number {
    if (cell === undefined) throw new OpqError(`found no "${this.name}"; demand needs both of its ends`);
    const key = typeof cell === "object" ? JSON.stringify(cell) : cell;
    let known = this.known.get(key);
    if (known === undefined) {
      try {
        known = this.ends.push(this.locate(cell, this.name)) - 1;
      } catch (error) {
        if (!(error instanceof OpqError)) throw error;
        known = error;
      }
      this.known.set(key, known);
    }
    if (typeof known !== "number") throw known;
    return known;
  }
}

interface OpenTable {
  readonly number: number;
  readonly row: QueryRow;
  readonly origins: Side;
  readonly destinations: Side;
  /** By origin. */
  readonly groups: number[];
}

/** The integers that are kept of a query until all are read. */
const [GROUP, DESTINATION, QUERY, INTS] = [0, 1, 2, 3];

export class DemandReader {
  readonly faults: Faults = { count: 0, examples: [] };
  /** Whether any row had a cell in the column of weights. */
  hasWeights = false;
  rowCount = 0;
  private readonly tables = new Map<string, OpenTable>();
  private readonly groups = { table: [] as number[], origin: [] as number[] };
  private ints = new Int32Array(INTS << 10);
  private values = new Float64Array(1 << 10);
  private count = 0;
  private latest!: QueryRow;

  constructor(
    private readonly binder: Binder,
    private readonly parameterCount: number,
    /** The name of the cell that follows a row's parameters. Without one, each query weighs 1. */
    private readonly weight: string | undefined,
    private readonly file: string | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  /** A bad row costs only itself. */
  add(row: QueryRow): void {
    this.rowCount++;
    try {
      if (row[1] !== undefined) throw new OpqError(row[1]);
      const value = this.valueOf(row);
      const table = this.tableOf(row);
      const origin = table.origins.numberOf(row[3]);
      const destination = table.destinations.numberOf(row[4]);
      if (value > 0) this.keep(table, origin, destination, value);
    } catch (error) {
      if (!(error instanceof OpqError)) throw error;
      addFault(this.faults, this.rowCount, this.placed(error.message, row));
    }
  }

  finish(): Demand {
    const { ints, count, groups } = this;
    const first = new Int32Array(groups.table.length + 1);
    for (let i = 0; i < count; i++) first[ints[INTS * i + GROUP] + 1]++;
    for (let group = 1; group < first.length; group++) first[group] += first[group - 1];
    const [next, values] = [first.slice(), new Float64Array(count)];
    const [destination, query] = [0, 1].map(() => sharedArray(Int32Array, count));
    for (let i = 0; i < count; i++) {
      const at = next[ints[INTS * i + GROUP]]++;
      destination[at] = ints[INTS * i + DESTINATION];
      query[at] = ints[INTS * i + QUERY];
      values[at] = this.values[i];
    }
    return {
      tables: [...this.tables.values()].map(({ row, origins, destinations }) => ({
        row,
        origins: origins.ends,
        destinations: destinations.ends,
      })),
      groups: { table: Int32Array.from(groups.table), origin: Int32Array.from(groups.origin), first },
      destination,
      query,
      ...amountsOf(values),
    };
  }

  private keep(table: OpenTable, origin: number, destination: number, value: number): void {
    const { groups, count } = this;
    if (table.groups[origin] === undefined) {
      table.groups[origin] = groups.table.push(table.number) - 1;
      groups.origin.push(origin);
    }
    const ints = (this.ints = withRoom(this.ints, INTS * (count + 1)));
    ints[INTS * count + GROUP] = table.groups[origin];
    ints[INTS * count + DESTINATION] = destination;
    ints[INTS * count + QUERY] = this.rowCount;
    (this.values = withRoom(this.values, count + 1))[this.count++] = value;
  }

  private valueOf(row: QueryRow): number {
    if (this.weight === undefined) return 1;
    const cell = row[FIRST_VALUE + this.parameterCount];
    this.hasWeights ||= cell !== undefined;
    const value = typeof cell === "number" ? cell : typeof cell === "string" ? decimalValue(cell) : NaN;
    if (value >= 0 && value < Number.MAX_SAFE_INTEGER) return value;
    const found = cell === undefined ? "nothing" : JSON.stringify(cell);
    throw new OpqError(`found ${found} for ${JSON.stringify(this.weight)}, expected a number from 0`);
  }

  private tableOf(given: QueryRow): OpenTable {
    const { binder, parameterCount, tables } = this;
    const key = parameterCount === 0 ? "" : JSON.stringify(given.slice(FIRST_VALUE, FIRST_VALUE + parameterCount));
    this.latest = given;
    const known = tables.get(key);
    if (known) return known;
    const values = binder.values(given);
    binder.doubtsOn(values).forEach((doubt) => this.warn(doubt));
    const locate = (cell: unknown, name: string): Location => {
      const location = binder.locate(cell, name, values);
      const doubt = binder.locator.doubtOn(location, name);
      if (doubt) this.warn(this.placed(doubt, this.latest));
      return location;
    };
    const table = {
      number: tables.size,
      row: given,
      origins: new Side("from", locate),
      destinations: new Side("to", locate),
      groups: [],
    };
    tables.set(key, table);
    return table;
  }

  private placed(message: string, [line]: QueryRow): string {
    return this.file === undefined ? message : new OpqError(message, { file: this.file, line }).message;
  }
}

export function checksumOfDemand({ tables, groups, destination, query, planes }: Demand): string {
  const arrays = [groups.table, groups.origin, groups.first, destination, query, ...planes];
  return hex(arrays.reduce((sum, array) => crc32(array, sum), crc32(JSON.stringify(tables))));
}
