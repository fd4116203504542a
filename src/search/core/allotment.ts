import type { Graph } from "../../graph/graph.js";
import { shareGraph } from "../../graph/storage.js";
import type { Index } from "../../hierarchy/index-file.js";
import { machineResources, type Resources } from "../../io/resources.js";

const MIB = 2 ** 20;
/** What a thread takes before it searches, and the least that is worth giving a search. */
const THREAD_BYTES = 64 * MIB;
const LEAST_SEARCH = { bytes: 32 * MIB, perVertex: 64 };
/** A search that needs more than this is rarely near its end, and filling more memory first only delays its `limit`. */
const MOST_SEARCH = { bytes: 4096 * MIB, perVertex: 512 };
/** Beside its labels, a search keeps its bounds and the product graph, each within the same limit. */
const HEADROOM = 2.5;

export interface Allotment {
  readonly threads: number;
  readonly searchBytes: number;
}

function bytesOf(parts: readonly object[]): number {
  return parts
    .flatMap(Object.values)
    .reduce((sum: number, value) => sum + ((value as Partial<ArrayBufferView> | undefined)?.byteLength ?? 0), 0);
}

/** The defaults for `-j` and `--max-memory`. The second does not follow a `-j` that is given, so answers do not either. */
export function allot(graph: Graph, index?: Index, { cores, bytes }: Resources = machineResources()): Allotment {
  const { vertexCount } = graph.schema;
  const spare = bytes - THREAD_BYTES - bytesOf([shareGraph(graph).sections, ...(index?.hierarchies.values() ?? [])]);
  const [least, most] = [LEAST_SEARCH, MOST_SEARCH].map(({ bytes, perVertex }) =>
    Math.max(bytes, perVertex * vertexCount),
  );
  const threads = Math.max(1, Math.min(cores, Math.floor(spare / (THREAD_BYTES + HEADROOM * least))));
  const share = (spare / threads - THREAD_BYTES) / HEADROOM;
  return { threads, searchBytes: MIB * Math.floor(Math.min(most, Math.max(share, LEAST_SEARCH.bytes)) / MIB) };
}
