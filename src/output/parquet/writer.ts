// A flat table as Parquet, one row group at a time. The bytes depend only on the columns and the rows.
import type { Output } from "../../io/output.js";
import { encodeChunk, schemaElementOf } from "./chunk.js";
import { ColumnBuffer, type ParquetCell, type ParquetColumn } from "./column.js";
import { loadLibrary, type Library, type RowGroup } from "./library.js";

export type { ParquetCell, ParquetColumn };

/** A cell for each column. Those that are left off its end are null. */
export type ParquetRow = readonly ParquetCell[];

const MAGIC = Buffer.from("PAR1");
const GROUP_ROWS = 1 << 19;
/** A row group ends early once a column's distinct texts take this much. That is looked at every so many rows. */
const GROUP_TEXT_BYTES = 1 << 24;
const TEXT_CHECK_ROWS = 1 << 6;

/** Writes a whole file. The caller commits the output. */
export async function writeParquet(
  output: Pick<Output, "write">,
  columns: readonly ParquetColumn[],
  rows: Iterable<ParquetRow>,
): Promise<void> {
  const writer = await ParquetWriter.open(output, columns);
  await writer.add(rows);
  await writer.end();
}

export class ParquetWriter {
  readonly cells: readonly ColumnBuffer[];
  /** The position in its group of the row that is being filled. */
  row = 0;
  private readonly texts: readonly ColumnBuffer[];
  private readonly scratch: Int32Array;
  private readonly groups: RowGroup[] = [];
  private offset = MAGIC.length;

  private constructor(
    private readonly library: Library,
    private readonly output: Pick<Output, "write">,
    columns: readonly ParquetColumn[],
    private readonly groupRows: number,
  ) {
    this.cells = columns.map((column) => new ColumnBuffer(column, groupRows));
    this.texts = this.cells.filter(({ column }) => column.type === "text");
    this.scratch = new Int32Array(groupRows);
  }

  static async open(
    output: Pick<Output, "write">,
    columns: readonly ParquetColumn[],
    groupRows = GROUP_ROWS,
  ): Promise<ParquetWriter> {
    const writer = new ParquetWriter(await loadLibrary(), output, columns, groupRows);
    await output.write(MAGIC);
    return writer;
  }

  async add(rows: Iterable<ParquetRow>): Promise<void> {
    const { cells } = this;
    for (const row of rows) {
      for (let i = 0; i < cells.length; i++) cells[i].set(this.row, row[i]);
      if (this.endRow()) await this.flush();
    }
  }

  /** For a caller that sets `cells` itself. If this is true, the group is full, and `flush` must come next. */
  endRow(): boolean {
    if (++this.row === this.groupRows) return true;
    return this.row % TEXT_CHECK_ROWS === 0 && this.texts.some(({ texts }) => texts.byteLength > GROUP_TEXT_BYTES);
  }

  async flush(): Promise<void> {
    if (this.row === 0) return;
    const start = this.offset;
    const columns: RowGroup["columns"] = [];
    for (const cells of this.cells) {
      const { parts, chunk } = encodeChunk(this.library, cells, this.scratch.subarray(0, this.row), this.offset);
      columns.push(chunk);
      cells.clear();
      for (const part of parts) {
        this.offset += part.length;
        await this.output.write(part);
      }
    }
    this.groups.push({
      columns,
      num_rows: BigInt(this.row),
      total_byte_size: columns.reduce((sum, { meta_data }) => sum + meta_data!.total_uncompressed_size, 0n),
      file_offset: BigInt(start),
      total_compressed_size: BigInt(this.offset - start),
    });
    this.row = 0;
  }

  /** Writes the last rows, and the footer in one piece. */
  async end(): Promise<void> {
    await this.flush();
    const { cells, groups } = this;
    const footer = this.library.footer({
      version: 1,
      schema: [{ name: "schema", num_children: cells.length }, ...cells.map(({ column }) => schemaElementOf(column))],
      num_rows: groups.reduce((sum, { num_rows }) => sum + num_rows, 0n),
      row_groups: groups,
      created_by: "opq",
      metadata_length: 0,
    });
    await this.output.write(Buffer.concat([footer, MAGIC]));
  }
}
