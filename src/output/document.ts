import type { Output } from "../io/output.js";
import type { Format } from "./format.js";

/** Writes a format's header, the runs of entries that `produce` emits (each entry after a separator), and the footer. */
export async function writeDocument(
  output: Output,
  { header, separator = "", footer }: Format,
  produce: (emit: (entries: Uint8Array) => Promise<void>) => Promise<void>,
): Promise<void> {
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
