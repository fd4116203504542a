// Rows, or whole sources, are dealt out in turn, which needs no count beforehand and spreads slow stretches evenly.
import { crc32 } from "node:zlib";
import { UsageError } from "../../errors.js";
import type { Graph } from "../../graph/graph.js";
import type { Output } from "../../io/output.js";
import type { Format } from "../../output/core/format.js";
import { FLOW_HEADER } from "../../output/flows.js";
import { createFormat, type Style } from "../../output/formats.js";
import type { Job, Shard } from "../run/tasks.js";
import { type Trailer, trailerText } from "./trailer.js";

export const SHARD_COLUMNS = "\tquery\tshard";

/** What ends an answer's line. A shard writes it only before the next answer, so that the last can take the trailer. */
export const LINE_END = { ndjson: "}\n", tsv: "\n", npy: "", flows: "" };

export function checkShard({ part, of }: Shard, { print, format }: Style): void {
  if (!Number.isSafeInteger(part) || !Number.isSafeInteger(of) || part < 1 || part > of) {
    throw new UsageError(`found shard ${part}/${of}, expected I/N with I from 1 to N`);
  }
  if (print === "answers" && (format === "csv" || format === "parquet"))
    throw new UsageError(`answers as ${format} cannot be merged; use --format tsv or ndjson`);
  if (print === "paths" && format !== "ndjson") {
    throw new UsageError(`paths as ${format} cannot be merged; use --format ndjson, and opq-path after opq-merge`);
  }
}

/** Whether the row or source at this position, from 0, belongs to the shard. */
export function isInShard(position: number, { part, of }: Shard): boolean {
  return position % of === part - 1;
}

/** Where the shard's own row or source stands in the whole batch. Both count from 0. */
export function positionInBatch(position: number, shard?: Shard): number {
  return shard ? position * shard.of + shard.part - 1 : position;
}

export function formatOfJob(graph: Graph, job: Job, objectives?: readonly string[]): Format {
  const format = createFormat(graph, job.style, { ...job, objectives });
  return job.shard && job.style.format !== "npy" ? withOpenLines(format, job.style.format === "tsv") : format;
}

function withOpenLines({ header, entry, costWriters }: Format, isTsv: boolean): Format {
  const separator = isTsv ? LINE_END.tsv : LINE_END.ndjson;
  return {
    header: isTsv ? String(header).replace("\n", `${SHARD_COLUMNS}\n`) : header,
    separator,
    entry: (summary, walk) =>
      String(entry(summary, walk)).slice(0, -separator.length) + (isTsv ? `\t${summary.query}\t` : ""),
    costWriters:
      costWriters &&
      ((idOfTarget, targets) => {
        const writerFrom = costWriters(idOfTarget, targets);
        return (...source) => {
          const write = writerFrom(...source);
          return (out, query, target, cost) => {
            out.text(separator);
            write(out, query, target, cost);
            out.length -= separator.length;
            if (isTsv) out.text(`\t${query}\t`);
          };
        };
      }),
  };
}

/** Passes a shard's bytes on, and ends them with a trailer. */
export class ShardOutput implements Pick<Output, "write"> {
  private sum = 0;
  private bytes = 0;

  constructor(
    private readonly output: Output,
    private readonly format: Pick<Format, "header">,
  ) {}

  write(chunk: string | Uint8Array): Promise<void> {
    this.sum = crc32(chunk, this.sum);
    this.bytes += Buffer.byteLength(chunk);
    return this.output.write(chunk);
  }

  async trailer(fields: Omit<Trailer, "bytes">): Promise<void> {
    const { part, units, format } = fields;
    // The other shards prove that this one had no queries, so it needs no line that is not an answer.
    if (part > Math.max(units, 1) && format !== "npy") return;
    await this.output.write(trailerText({ ...fields, bytes: this.bytes }, this.opening(format), this.sum));
  }

  private opening(format: Trailer["format"]): string {
    const { header = "" } = this.format;
    const hasAnswers = this.bytes > header.length;
    if (format === "flows") return "\t".repeat(FLOW_HEADER.split("\t").length + 1);
    if (format === "ndjson") return `${hasAnswers ? "," : "{"}"shard":"`;
    return format === "tsv" && !hasAnswers ? String(header).replace(/[^\t]/g, "") : "";
  }
}
