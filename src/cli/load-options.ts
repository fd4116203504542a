import { Command, InvalidArgumentError, Option } from "commander";
import { loadGraph } from "../formats/load.js";
import { INPUT_FORMATS, OSM_PROFILES, type OsmProfile, type InputFormat } from "../formats/core/options.js";
import type { Graph } from "../graph/graph.js";
import { warn } from "./messages.js";
import { withProgress } from "./progress.js";
import { checkOneStandardInput, inputOf } from "./streams.js";
import {
  addTextOptions,
  parseLineCount,
  parseNames,
  parseSeparator,
  textOptions,
  type TextFlags,
} from "./text-options.js";

interface Attribute {
  readonly name: string;
  readonly file: string;
}

/** What `addLoadOptions` adds to a command's options. */
export interface LoadFlags extends TextFlags {
  readonly inputFormat?: InputFormat;
  readonly attr?: readonly Attribute[];
  readonly coords?: string;
  readonly vertices?: string;
  readonly turns?: string;
  readonly join?: readonly string[];
  readonly elevation?: readonly string[];
  readonly edgeId?: string;
  readonly undirected?: boolean;
  readonly oneway?: string;
  readonly split?: boolean;
  readonly tolerance?: number;
  readonly measures?: readonly string[];
  readonly fromColumn?: string;
  readonly toColumn?: string;
  readonly columns?: readonly string[];
  readonly header?: boolean;
  readonly member?: string;
  readonly maxExpansion?: number;
  readonly separator?: string;
  readonly skip?: number;
  readonly textColumns?: readonly string[];
  readonly idColumn?: string;
  readonly profile?: OsmProfile;
  readonly uTurns?: boolean;
  readonly tags?: readonly string[];
}

/** Adds the flags that say how to read a graph. Whatever the format's flag is called, its value is `inputFormat`. */
export function addLoadOptions(command: Command, formatFlag = "--input-format"): Command {
  const format = new Option(`${formatFlag} <name>`, "the graph's format, if its content misleads");
  format.attributeName = () => "inputFormat";
  return addTextOptions(command)
    .addOption(format.choices(INPUT_FORMATS))
    .option("--attr <name=file>", "another DIMACS file's weights as an edge column (repeatable)", addAttribute)
    .option("--coords <file>", "a DIMACS .co file or a TNTP node file, for v.lon and v.lat")
    .option(
      "--vertices <file>",
      "a table of vertex columns with the ids in its column id, or one that matches the edges",
    )
    .option(
      "--join <file>",
      "a table of edge columns, matched by its first column or by from and to (repeatable)",
      addFile,
    )
    .option(
      "--elevation <file>",
      "an SRTM .hgt tile or a GeoTIFF, for v.elevation, e.climb and e.descent (repeatable)",
      addFile,
    )
    .option("--turns <file>", "a table of turns (from,via,to or from_edge,to_edge) with penalties and bans")
    .option("--edge-id <column>", "the edge column whose values the turns' from_edge and to_edge hold")
    .addOption(
      new Option("--profile <name>", "who travels on OpenStreetMap data; car if not given").choices(OSM_PROFILES),
    )
    .option("--tags <a,b>", "OpenStreetMap tags to keep as columns", (text) => text.split(",").map((key) => key.trim()))
    .option("--u-turns", "let a car on OpenStreetMap data turn back anywhere, not only at dead ends")
    .option("--undirected", "make each edge usable both ways")
    .option("--oneway <column>", "the edge column that says yes (forward only), -1 (backward only) or no (both ways)")
    .option("--split", "join lines by geometry alone, wherever they share a position")
    .option("--tolerance <metres>", "--split, and join each end to the lines this near", parseMetres)
    .option("--measures <a,b>", "more columns that the parts of a line or an edge share by length", parseNames)
    .option("--from-column <column>", "the column where edges start, by name or 1-based position")
    .option("--to-column <column>", "the column where edges end")
    .option("--columns <a,b,c>", "names for a table with no header", parseNames)
    .option("--member <name>", "the graph's file in a zip archive of several")
    .option(
      "--max-expansion <ratio>",
      "let compressed input grow to this many times its size; 200 if not given",
      parseRatio,
    )
    .option("--separator <char>", "the edge table's separator: one character, tab or space", parseSeparator)
    .option("--skip <lines>", "leave out this many lines above the edge table", parseLineCount)
    .option("--text-columns <a,b>", "columns that are text even if they look like numbers", parseNames)
    .option("--id-column <column>", "the column of --vertices that holds the ids")
    .option("--header", "the table's first row holds names")
    .option("--no-header", "the table's first row is an edge");
}

/** Of a command's flags, those that `addLoadOptions` added. */
export function loadFlagValues(flags: LoadFlags): unknown[] {
  return addLoadOptions(new Command()).options.map((option) => flags[option.attributeName() as keyof LoadFlags]);
}

/** The files that loading reads, as they were typed. */
export function loadedFiles(file: string, flags: LoadFlags): (string | undefined)[] {
  const { attr = [], join = [], elevation = [] } = flags;
  return [
    file,
    flags.coords,
    flags.vertices,
    flags.turns,
    ...attr.map((attribute) => attribute.file),
    ...join,
    ...elevation,
  ];
}

/** Loads the graph that a command line names, under a progress bar. */
export function loadFromFlags(file: string, flags: LoadFlags, onWarning = warn): Promise<Graph> {
  checkOneStandardInput(...loadedFiles(file, flags));
  const { inputFormat: format, coords, vertices, turns, undirected, fromColumn, toColumn, columns, header } = flags;
  const { member, separator, skip, textColumns, idColumn, edgeId, oneway, split, tolerance, measures } = flags;
  return withProgress("bytes", (onProgress) =>
    loadGraph(inputOf(file), {
      ...{ format, undirected, fromColumn, toColumn, columns, header, onProgress },
      ...{ member, separator, skip, textColumns, idColumn, ...textOptions(flags), onWarning },
      ...{ edgeId, oneway, split, tolerance, measures },
      ...{ profile: flags.profile, tags: flags.tags, uTurns: flags.uTurns, maxExpansion: flags.maxExpansion },
      ...{ join: flags.join?.map(inputOf), elevation: flags.elevation?.map(inputOf) },
      attr: flags.attr?.map(({ name, file }) => ({ name, source: inputOf(file) })),
      coords: coords === undefined ? undefined : inputOf(coords),
      vertices: vertices === undefined ? undefined : inputOf(vertices),
      turns: turns === undefined ? undefined : inputOf(turns),
    }),
  );
}

function parseMetres(text: string): number {
  if (/^(?:\d+\.?\d*|\.\d+)(?:e-?\d)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a distance in metres, such as 0.5.");
}

function parseRatio(text: string): number {
  if (Number(text) >= 1) return Number(text);
  throw new InvalidArgumentError("Expected a number from 1 up, such as 5000.");
}

function addFile(file: string, earlier: readonly string[] = []): string[] {
  return [...earlier, file];
}

function addAttribute(text: string, earlier: readonly Attribute[] = []): Attribute[] {
  const [, name, file] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Expected NAME=FILE, such as dist=roads-d.gr.");
  return [...earlier, { name, file }];
}
