import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { containerChunks, readContainer } from "../../src/graph/container.ts";
import { BlockFile, NeedsWhole } from "../../src/graph/on-demand/block-file.ts";
import { pagedContainer } from "../../src/graph/on-demand/paged-container.ts";

export const GAVE_UP = Symbol("gave up");

/** The same file with blocks so small that a tiny graph has many. */
export async function inSmallBlocks(chunks, format, blockBytes) {
  const container = await readContainer(Readable.from([...chunks]), format);
  return Buffer.concat(containerChunks({ ...format, version: container.version, blockBytes }, container));
}

/** Gives `use` a container that is read on demand for each pair of bytes and format. */
export async function onDemand(stored, use) {
  const folder = mkdtempSync(join(tmpdir(), "opq-"));
  const files = stored.map(([bytes, format], i) => {
    writeFileSync(join(folder, `${i}`), bytes);
    return BlockFile.open(join(folder, `${i}`), format);
  });
  try {
    const result = files.includes(undefined) ? GAVE_UP : await use(...files.map(pagedContainer));
    return files.some((file) => file?.obstacle) ? GAVE_UP : result;
  } catch (error) {
    if (error instanceof NeedsWhole) return GAVE_UP;
    throw error;
  } finally {
    for (const file of files) file?.close();
    rmSync(folder, { recursive: true });
  }
}
