// The text at the end of a shard that says whose it is and that it is whole. opq-formats(5) gives the layout.
import { crc32 } from "node:zlib";
import { OpqError } from "../../errors.js";
import { openInput, type Source } from "../../io/input.js";
import { hex, type Identity } from "./identity.js";

const VERSION = 1;
const TRAILER = /opq-shard=(\d+);([\w=;-]+);crc=([0-9a-f]{8})(?:"\})?\n$/;
const COUNTS: readonly string[] = ["part", "of", "units", "width", "depth", "faults", "lost", "firstLost", "bytes"];
const LONGEST_TRAILER = 1024;

export interface Trailer extends Identity {
  readonly part: number;
  readonly of: number;
  readonly format: "ndjson" | "tsv" | "npy" | "flows";
  readonly queries: string;
  /** The whole batch's rows, or sources. */
  readonly units: number;
  /** The queries in each unit. */
  readonly width: number;
  /** In a matrix with totals, the numbers in each cell. */
  readonly depth?: number;
  readonly faults: number;
  /** Of flows: the queries with no path, as in `Lost`. */
  readonly lost?: number;
  readonly firstLost?: number;
  readonly lostDemand?: string;
  /** Where the answers end. */
  readonly bytes: number;
}

/** `opening` leads from the answers to the trailer, and `sum` is the checksum of the bytes before that. */
export function trailerText(trailer: Trailer, opening: string, sum: number): string {
  const fields = Object.entries(trailer).map(([name, value]) => `${name}=${value}`);
  const text = `${opening}opq-shard=${VERSION};${fields.join(";")};crc=`;
  return `${text}${hex(crc32(text, sum))}${endingOf(trailer)}`;
}

function endingOf({ format }: Trailer): string {
  return format === "ndjson" ? '"}\n' : "\n";
}

/** Reads a shard to its end and checks it. Undefined if it is blank, as that of no queries is. */
export async function readTrailer(source: Source, file: string): Promise<Trailer | undefined> {
  let sum = 0;
  let tail = Buffer.alloc(0);
  for await (const chunk of (await openInput(source)).chunks({ reuse: true })) {
    const bytes = Buffer.concat([tail, chunk]);
    const cut = Math.max(0, bytes.length - LONGEST_TRAILER);
    if (cut > 0) sum = crc32(bytes.subarray(0, cut), sum);
    tail = bytes.subarray(cut);
  }
  const text = tail.toString("latin1");
  if (/^(from\tto\t[\w\t]*\tquery\tshard\n)?$/.test(text)) return undefined;
  const fail = (cause: string): OpqError => new OpqError(cause, { file });
  const match = TRAILER.exec(text);
  if (!match) throw fail("this shard is unfinished, was altered, or is no output of opq-run --shard; run it again");
  const [, version, fields, crc] = match;
  const entries = fields.split(";").map((field) => field.split("="));
  const trailer = Object.fromEntries(
    entries.map(([name, value]) => [name, COUNTS.includes(name) ? Number(value) : value]),
  ) as unknown as Trailer;
  const covered = tail.subarray(0, -crc.length - endingOf(trailer).length);
  if (hex(crc32(covered, sum)) !== crc) throw fail("this shard was altered: its checksum does not match; run it again");
  if (Number(version) !== VERSION)
    throw fail(`found shard format version ${version}, expected ${VERSION}; upgrade opq`);
  return trailer;
}
