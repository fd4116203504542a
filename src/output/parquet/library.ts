// What the writer takes from hyparquet-writer, which is loaded only when Parquet is asked for. Its own encoding of
// values takes 2 microseconds for a row of a matrix, far longer than the search does.
import type { writePageHeader } from "hyparquet-writer/src/datapage.js";
import type { writeMetadata } from "hyparquet-writer/src/metadata.js";

// The writer has a version of hyparquet of its own, so the types are taken from its functions.
export type PageHeader = Parameters<typeof writePageHeader>[1];
export type FileMetaData = Parameters<typeof writeMetadata>[1];
export type SchemaElement = FileMetaData["schema"][number];
export type RowGroup = FileMetaData["row_groups"][number];
export type ColumnChunk = RowGroup["columns"][number];
export type Statistics = NonNullable<ColumnChunk["meta_data"]>["statistics"];

export interface Library {
  pageHeader(header: PageHeader): Uint8Array;
  /** With its length after it. */
  footer(metadata: FileMetaData): Uint8Array;
  snappy(bytes: Uint8Array): Uint8Array;
}

export async function loadLibrary(): Promise<Library> {
  const { ByteWriter } = await import("hyparquet-writer/src/bytewriter.js");
  const { writePageHeader } = await import("hyparquet-writer/src/datapage.js");
  const { writeMetadata } = await import("hyparquet-writer/src/metadata.js");
  const { snappyCompress } = await import("hyparquet-writer/src/snappy.js");
  const bytesOf = (write: (writer: InstanceType<typeof ByteWriter>) => void): Uint8Array => {
    const writer = new ByteWriter();
    write(writer);
    return writer.getBytes();
  };
  return {
    pageHeader: (header) => bytesOf((writer) => writePageHeader(writer, header)),
    footer: (metadata) => bytesOf((writer) => writeMetadata(writer, metadata)),
    snappy: snappyCompress,
  };
}
