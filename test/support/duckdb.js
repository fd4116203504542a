// DuckDB, as the independent reader and writer of Parquet.
import { DuckDBInstance } from "@duckdb/node-api";

const OFFLINE = { autoinstall_known_extensions: "false", autoload_known_extensions: "false", threads: "1" };
const connection = await (await DuckDBInstance.create(":memory:", OFFLINE)).connect();

/** The rows of a query's result, as lists. Integers of 64 bits are bigints. */
export async function sql(query) {
  return (await connection.runAndReadAll(query)).getRowsJS();
}

/** A Parquet file's columns, as `name TYPE`. */
export async function columnsOf(path) {
  return (await sql(`describe from read_parquet('${path}')`)).map(([name, type]) => `${name} ${type}`);
}

export const rowsOf = (path) => sql(`from read_parquet('${path}')`);
