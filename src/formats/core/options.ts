import type { Place } from "../../errors.js";
import type { Input, InputOptions, Source } from "../../io/input.js";

export const INPUT_FORMATS = [
  "dimacs",
  "table",
  "csv",
  "tsv",
  "edgelist",
  "jsonl",
  "json",
  "geojson",
  "graphml",
  "mtx",
  "tntp",
  "osm",
  "csr",
] as const;

export type InputFormat = (typeof INPUT_FORMATS)[number];

export const OSM_PROFILES = ["car", "bike", "foot", "all"] as const;

export type OsmProfile = (typeof OSM_PROFILES)[number];

/** The flags of opq-load; see its manual page. */
export interface LoadOptions extends InputOptions {
  /** By default the content tells. */
  readonly format?: InputFormat;
  /** Further DIMACS files, whose weights become edge columns. */
  readonly attr?: readonly { readonly name: string; readonly source: Source }[];
  readonly coords?: Source;
  readonly vertices?: Source;
  /** Tables of further edge columns. Each starts with the edge column to match, or has `from` and `to`. */
  readonly join?: Source | readonly Source[];
  /** SRTM tiles or GeoTIFFs, for `v.elevation`, `e.climb` and `e.descent`. */
  readonly elevation?: Source | readonly Source[];
  /** A table of turns, with their penalties and bans. */
  readonly turns?: Source;
  /** The edge column whose values a turn table's `from_edge` and `to_edge` hold. By default they are edge numbers. */
  readonly edgeId?: string;
  readonly undirected?: boolean;
  /** The edge column that says which edges go one way only. */
  readonly oneway?: string;
  /** Joins lines by geometry alone, wherever they share a position. */
  readonly split?: boolean;
  /** Implies `split`, and also joins each end to the lines within this many metres. */
  readonly tolerance?: number;
  /** Further columns that the parts of a line or an edge share in proportion to their lengths. */
  readonly measures?: readonly string[];
  /** A name, or a 1-based position. */
  readonly fromColumn?: string;
  readonly toColumn?: string;
  /** Names for a table that has no header. */
  readonly columns?: readonly string[];
  /** Whether an edge table's first row holds names. By default the content tells. */
  readonly header?: boolean;
  /** The edge table's separator: one character, where " " is any white space. */
  readonly separator?: string;
  /** Lines to leave out above the edge table. */
  readonly skip?: number;
  /** The decimal mark of every table. By default the numbers tell. */
  readonly decimal?: "." | ",";
  /** Columns, of any table, that are text as it is spelled. */
  readonly textColumns?: readonly string[];
  /** The vertex table's column of ids, by name or 1-based position. */
  readonly idColumn?: string;
  /** Who travels on an OpenStreetMap extract; a car by default. */
  readonly profile?: OsmProfile;
  /** Lets a car on OpenStreetMap data turn back anywhere, not only at dead ends. */
  readonly uTurns?: boolean;
  /** OpenStreetMap keys that become columns of the edges and the vertices. */
  readonly tags?: readonly string[];
  /** Bytes read of the file in hand, and its size unless it is a pipe. */
  readonly onProgress?: (done: number, total?: number) => void;
}

/** What a format's reader gets besides its input. */
export interface ReadOptions extends LoadOptions {
  /** Opens a further input, which the caller closes. */
  open(source: Source): Promise<Input>;
}

/** Tells the user of a guess, or of something left out, as an error would name its place. */
export function warnAt({ onWarning }: InputOptions, { file, line }: Place, message: string): void {
  onWarning?.(`${file}${line ? `:${line}` : ""}: ${message}`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A piece of the user's text, short and safe enough for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
