// A shard of flows is a table with every digit of each flow, so that the shards add up to just what one run has.
import type { Graph } from "../../graph/graph.js";
import type { Output } from "../../io/output.js";
import { writeLines } from "../../output/document.js";
import { FLOW_HEADER, flowRow } from "../../output/flows.js";
import { shardPieces } from "./shard-reader.js";
import { ShardOutput } from "./shard.js";
import type { Trailer } from "./trailer.js";

/** The queries that have no path. */
export interface Lost {
  readonly count: number;
  /** The position of the first in the input. */
  readonly first: number;
  /** As an exact numeral. */
  readonly demand: string;
}

/** Both numerals have the same exponent. */
function addExactly(a: string, b: string): string {
  const [[first, exponent], [second]] = [a.split("e"), b.split("e")];
  return `${BigInt(first) + BigInt(second)}e${exponent}`;
}

export async function writeFlowShard(
  graph: Graph,
  flows: readonly { readonly arc: number; readonly flow: string }[],
  output: Output,
  fields: Omit<Trailer, "format" | "units" | "width" | "bytes">,
  lost: Lost,
): Promise<void> {
  const shard = new ShardOutput(output, {});
  await writeLines(
    shard,
    `${FLOW_HEADER}\tarc\tshard\n`,
    flows,
    ({ arc, flow }) => `${flowRow(graph, arc, flow)}\t${arc}\t\n`,
  );
  const lostFields = { lost: lost.count, firstLost: lost.first, lostDemand: lost.demand };
  // Each shard counts as a unit, so that none may be missing.
  await shard.trailer({ ...fields, format: "flows", units: fields.of, width: 1, ...lostFields });
}

/** Takes shards that have been checked. */
export async function mergeFlows(
  shards: readonly { readonly path: string; readonly trailer: Trailer }[],
  output: Output,
): Promise<Lost> {
  const rows = new Map<number, { readonly edge: number; readonly ends: string; flow: string }>();
  for (const { path, trailer } of shards) {
    for await (const pieces of shardPieces(path, trailer)) {
      for (const [arc, text] of pieces.filter(([key]) => key >= 0)) {
        const cut = text.lastIndexOf("\t");
        const [known, flow] = [rows.get(arc), text.slice(cut + 1, -1)];
        if (known) known.flow = addExactly(known.flow, flow);
        else rows.set(arc, { edge: parseInt(text), ends: text.slice(0, cut), flow });
      }
    }
  }
  const ordered = [...rows].sort(([a, first], [b, second]) => first.edge - second.edge || a - b);
  const inLatin1 = { write: (text: string | Uint8Array) => output.write(Buffer.from(String(text), "latin1")) };
  await writeLines(inLatin1, `${FLOW_HEADER}\n`, ordered, ([, { ends, flow }]) => `${ends}\t${Number(flow)}\n`);
  const trailers = shards.map(({ trailer }) => trailer as Required<Trailer>);
  return {
    count: trailers.reduce((sum, { lost }) => sum + lost, 0),
    first: trailers.reduce((least, { firstLost }) => Math.min(least, firstLost), Infinity),
    demand: trailers.map(({ lostDemand }) => lostDemand).reduce(addExactly),
  };
}

export function lostWarning({ count, first, demand }: Lost): string | undefined {
  if (count === 0) return undefined;
  const which = count === 1 ? `query ${first}` : `${count} queries, of which query ${first} is the first`;
  return `a demand of ${Number(demand)} has no path, and is on no edge: that of ${which}`;
}
