// A batch reads each area's file once, on the calling thread. Its content then counts wherever its name would:
// in what workers are sent, and in the checksums of shards and of --resume.
import { OpqError } from "../../errors.js";
import { namesFile, readAreaFile } from "../../formats/areas.js";
import type { Graph } from "../../graph/graph.js";
import { sharedCopy } from "../../graph/arrays.js";
import { bindArea } from "../../search/bind-area.js";
import type { FileCopy, Parameter } from "../../spec/core/parameters.js";
import { FIRST_VALUE, type QueryRow, type QueryRows } from "./rows.js";

type Defines = ReadonlyMap<string, string>;

export class AreaFiles {
  private readonly copies = new Map<string, FileCopy>();

  constructor(private readonly parameters: readonly Parameter[]) {}

  /** The defines, with the GeoJSON itself for each area that they, or the plan, give by its file's name. */
  async inDefines(graph: Graph, defines?: Defines): Promise<Defines | undefined> {
    let result = defines;
    for (const { name, type, default: usual } of this.parameters) {
      const file = defines?.get(name) ?? usual;
      if (type !== "area" || typeof file !== "string" || !namesFile(file)) continue;
      const copy = await this.copyOf(file);
      // A fault is told now, while it can still name the file.
      bindArea(graph, name, copy);
      result = new Map(result).set(name, Buffer.from(copy.bytes).toString());
    }
    return result;
  }

  /** The queries, with a copy of each file that a cell names. */
  inRows(queries: QueryRows): QueryRows {
    const cells = this.parameters.flatMap(({ type }, i) => (type === "area" ? [FIRST_VALUE + i] : []));
    return cells.length === 0 ? queries : { ...queries, rows: this.withCopies(queries.rows, cells) };
  }

  private async *withCopies(runs: QueryRows["rows"], cells: readonly number[]): AsyncGenerator<QueryRow[]> {
    for await (const rows of runs) {
      const copied: unknown[][] = rows.map((row) => [...row]);
      for (const row of copied) {
        for (const at of cells) {
          const cell = row[at];
          if (typeof cell === "string" && namesFile(cell)) row[at] = await this.copyOf(cell);
        }
      }
      yield copied as unknown as QueryRow[];
    }
  }

  private async copyOf(file: string): Promise<FileCopy> {
    if (!this.copies.has(file)) this.copies.set(file, await readCopy(file));
    return this.copies.get(file)!;
  }
}

async function readCopy(file: string): Promise<FileCopy> {
  const { createHash } = await import("node:crypto");
  try {
    const text = new TextEncoder().encode(readAreaFile(file));
    return { file, bytes: sharedCopy(text).buffer, digest: createHash("sha1").update(text).digest("hex") };
  } catch (error) {
    if (!(error instanceof OpqError)) throw error;
    return { file, bytes: new SharedArrayBuffer(0), fault: error.message };
  }
}
