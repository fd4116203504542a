import { OpqError } from "../errors.js";
import type { Output } from "../io/output.js";
import type { Format } from "./core/format.js";
import { addPackedRows } from "./parquet-answers.js";
import { ParquetWriter } from "./parquet/writer.js";

type Produce = (emit: (entries: Uint8Array) => Promise<void>) => Promise<void>;

const MOST_COMPOSED_BYTES = 8 << 20;

/** Writes a format's header, the runs of entries that `produce` emits (each entry after a separator), and the footer. */
export async function writeDocument(
  output: Pick<Output, "write">,
  { header, separator = "", footer, compose, table }: Format,
  produce: Produce,
): Promise<void> {
  if (compose) return output.write(compose(await collect(produce)));
  if (table) {
    const writer = await ParquetWriter.open(output, table);
    await produce((entries) => addPackedRows(writer, entries));
    return writer.end();
  }
  let leading = Buffer.byteLength(separator);
  if (header) await output.write(header);
  await produce(async (entries) => {
    if (entries.length === 0) return;
    const bytes = entries.subarray(leading);
    leading = 0;
    await output.write(bytes);
  });
  if (footer) await output.write(footer);
}

const FLUSH_LENGTH = 1 << 16;

/** Writes a header, and a piece of text for each item. */
export async function writeLines<Item>(
  output: Pick<Output, "write">,
  header: string,
  items: readonly Item[],
  lineOf: (item: Item, i: number) => string,
): Promise<void> {
  let text = header;
  for (let i = 0; i < items.length; i++) {
    text += lineOf(items[i], i);
    if (text.length < FLUSH_LENGTH) continue;
    await output.write(text);
    text = "";
  }
  await output.write(text);
}

async function collect(produce: Produce): Promise<string> {
  const runs: Uint8Array[] = [];
  let length = 0;
  await produce(async (entries) => {
    runs.push(entries);
    length += entries.length;
    if (length <= MOST_COMPOSED_BYTES) return;
    throw new OpqError("the paths are too many or too long for one picture; ask for fewer, or use --format geojson");
  });
  return Buffer.concat(runs).toString();
}
