// A Parquet file as the rows of a table, a row group at a time. Its cells are spelled as a plain table has them.
import type { AsyncBuffer, ColumnData, FileMetaData, SchemaElement } from "hyparquet";
import { type FileHandle, mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OpqError } from "../../errors.js";
import type { Input } from "../../io/input.js";

const MAGIC = "PAR1";
const BATCH_ROWS = 4096;
const FLOAT_DIGITS = 9;

type Library = typeof import("hyparquet");

interface ParquetRow {
  readonly line: number;
  readonly cells: readonly string[];
}

/** A file that can be read in any order. */
interface Stored extends AsyncBuffer {
  close(): Promise<void>;
}

/** It looks only at the bytes that have arrived. A table may well begin with these letters, but not with a control code. */
export async function isParquet(input: Input): Promise<boolean> {
  const head = await input.peek(0);
  return head.toString("latin1", 0, MAGIC.length) === MAGIC && head[MAGIC.length] === 0x15;
}

/** The directory of a Parquet file is at its end, so what comes from a pipe is first put in a temporary file. */
async function stored(input: Input): Promise<Stored> {
  let handle: FileHandle;
  if (input.size !== undefined) handle = await open(input.name);
  else {
    const folder = await mkdtemp(join(tmpdir(), "opq-parquet-"));
    handle = await open(join(folder, "copy"), "w+");
    await rm(folder, { recursive: true });
    for await (const chunk of input.chunks()) await handle.writeFile(chunk);
  }
  await input.close();
  const { size } = await handle.stat();
  return {
    byteLength: size,
    close: () => handle.close(),
    async slice(start, end = size) {
      const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
      await handle.read(bytes, 0, bytes.length, start);
      return bytes.buffer;
    },
  };
}

const hexOf = (bytes: Uint8Array): string => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");

/** 0.1 in single precision was written as 0.1, and so means that. */
function shortestFloat(value: number): string {
  let digits = 1;
  while (digits < FLOAT_DIGITS && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

function spell(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (typeof value !== "object") return String(value);
  if (value instanceof Uint8Array) return hexOf(value);
  if (value instanceof Date) return value.toISOString().replace(/T00:00:00.000Z$/, "");
  if (Array.isArray(value) && value.every((item) => typeof item !== "object")) return value.map(spell).join();
  return JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? Number(item) : item));
}

function spellerOf({ type, converted_type: converted, scale = 0 }: SchemaElement): (value: unknown) => string {
  if (converted === "DECIMAL") return (value) => (typeof value === "number" ? value.toFixed(scale) : "");
  return type === "FLOAT" ? (value) => (Number.isFinite(value) ? shortestFloat(value as number) : spell(value)) : spell;
}

export class ParquetTable {
  readonly names: readonly string[];
  /** Those that are stored as text, and so stay text whatever they hold. */
  readonly textColumns: readonly string[];
  private readonly elements: readonly SchemaElement[];

  private constructor(
    private readonly library: Library,
    private readonly name: string,
    private readonly file: Stored,
    private readonly metadata: FileMetaData,
  ) {
    this.elements = library.parquetSchema(metadata).children.map(({ element }) => element);
    this.names = this.elements.map(({ name }) => name);
    this.textColumns = this.elements
      .filter((element) => element.converted_type === "UTF8" || element.logical_type?.type === "STRING")
      .map(({ name }) => name);
  }

  static async open(input: Input): Promise<ParquetTable> {
    const [library, file] = [await import("hyparquet"), await stored(input)];
    try {
      return new ParquetTable(library, input.name, file, await library.parquetMetadataAsync(file));
    } catch (error) {
      await file.close();
      throw damaged(input.name, error);
    }
  }

  /** The header comes first, as line 0, so that each row's line is its number. */
  async *rows(): AsyncGenerator<ParquetRow[]> {
    const spellers = this.elements.map(spellerOf);
    const batch: ParquetRow[] = [{ line: 0, cells: this.names }];
    let line = 0;
    try {
      for (const { num_rows: count } of this.metadata.row_groups) {
        const columns = await this.columnsOf(line, Number(count));
        for (let i = 0; i < count; i++) {
          batch.push({ line: ++line, cells: columns.map((values, k) => spellers[k](values[i])) });
          if (batch.length === BATCH_ROWS) yield batch.splice(0);
        }
      }
      if (batch.length > 0) yield batch;
    } finally {
      await this.file.close();
    }
  }

  private async columnsOf(rowStart: number, count: number): Promise<unknown[][]> {
    const { library, file, metadata, names } = this;
    const { compressors } = await import("hyparquet-compressors");
    const columns = names.map(() => new Array<unknown>(count));
    const onChunk = ({ columnName, columnData, rowStart: first }: ColumnData): void => {
      const values = columns[names.indexOf(columnName)];
      for (let i = 0; i < columnData.length; i++) values[first - rowStart + i] = columnData[i];
    };
    // Geometry goes on as hex, as a table has it.
    const parsers = { geometryFromBytes: hexOf, geographyFromBytes: hexOf };
    try {
      if (count > 0)
        await library.parquetRead({
          file,
          metadata,
          compressors,
          rowStart,
          rowEnd: rowStart + count,
          onChunk,
          utf8: false,
          parsers,
        });
    } catch (error) {
      throw damaged(this.name, error);
    }
    return columns;
  }
}

function damaged(file: string, error: unknown): OpqError {
  const cause = error instanceof Error ? error.message : String(error);
  return new OpqError(`the Parquet data is damaged or cut short (${cause}); fetch or write it again`, { file });
}
