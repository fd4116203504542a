import { UsageError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { readGraph } from "../graph/storage.js";
import { openInput, type Input, type Source } from "../io/input.js";
import { detectFormat, HEAD_BYTES } from "./detect.js";
import { readDimacs } from "./numbered/dimacs.js";
import { readEdgeTable } from "./tables/edges.js";
import { readGeoJson } from "./json/geojson.js";
import { readGraphml } from "./graphml.js";
import { readJsonLines } from "./json/lines.js";
import { withAdditions } from "./additions/additions.js";
import { readMatrixMarket } from "./numbered/matrix-market.js";
import { readNodeLink } from "./json/node-link.js";
import { orientOf, readDataFrame } from "./json/data-frame.js";
import { readNetworkxEdges } from "./networkx-edges.js";
import { withoutByteOrderMark } from "../io/lines.js";
import { areEndsGiven } from "./tables/ends.js";
import { warnAt, type InputFormat, type LoadOptions, type ReadOptions } from "./core/options.js";
import { readTntp } from "./numbered/tntp.js";
import { readOsm } from "./osm/read.js";

const FLAGS = {
  attr: "--attr",
  coords: "--coords",
  vertices: "--vertices",
  undirected: "--undirected",
  oneway: "--oneway",
  split: "--split",
  tolerance: "--tolerance",
  fromColumn: "--from-column",
  toColumn: "--to-column",
  columns: "--columns",
  header: "--header or --no-header",
  separator: "--separator",
  skip: "--skip",
  profile: "--profile",
  tags: "--tags",
  uTurns: "--u-turns",
};

type Flag = keyof typeof FLAGS;

interface Reader {
  readonly title: string;
  readonly flags: readonly Flag[];
  read(input: Input, options: ReadOptions): Promise<Graph>;
}

const RECORD_FLAGS: readonly Flag[] = ["undirected", "oneway", "fromColumn", "toColumn"];
const LINE_FLAGS: readonly Flag[] = ["split", "tolerance"];
const TABLE_FLAGS: readonly Flag[] = ["columns", "header", "separator", "skip"];

const TABLE: Reader = {
  title: "a table",
  flags: ["vertices", ...RECORD_FLAGS, ...LINE_FLAGS, ...TABLE_FLAGS],
  read: readEdgeTable,
};

const READERS: Record<InputFormat, Reader> = {
  dimacs: { title: "a DIMACS file", flags: ["attr", "coords", "vertices", "undirected", "oneway"], read: readDimacs },
  table: TABLE,
  csv: TABLE,
  tsv: TABLE,
  edgelist: { title: "an edge list of NetworkX", flags: ["vertices", "undirected", "oneway"], read: readNetworkxEdges },
  jsonl: { title: "JSON Lines", flags: ["vertices", ...RECORD_FLAGS], read: readJsonLines },
  json: { title: "node-link JSON", flags: RECORD_FLAGS, read: readNodeLink },
  geojson: { title: "GeoJSON", flags: [...RECORD_FLAGS, ...LINE_FLAGS], read: readGeoJson },
  graphml: { title: "GraphML", flags: ["undirected", "oneway"], read: readGraphml },
  mtx: { title: "a Matrix Market file", flags: ["vertices", "undirected"], read: readMatrixMarket },
  tntp: { title: "a TNTP network", flags: ["coords", "vertices", "undirected", "oneway"], read: readTntp },
  osm: { title: "OpenStreetMap data", flags: ["profile", "tags", "uTurns"], read: readOsm },
  csr: { title: "a graph that is already loaded", flags: [], read: readGraph },
};

/** Reads a graph in any input format, or one that opq-load wrote. */
export async function loadGraph(source: Source, options: LoadOptions = {}): Promise<Graph> {
  const opened: Input[] = [];
  const open = async (each: Source, member?: string): Promise<Input> => {
    const { encoding, onWarning, maxExpansion } = options;
    const input = await openInput(each, { encoding, onWarning, maxExpansion, member });
    input.onProgress = options.onProgress;
    opened.push(input);
    return input;
  };
  try {
    const input = await open(source, options.member);
    const reader = await chooseReader(input, options);
    checkFlags(reader, options, input.name);
    checkCombinations(options, input.name);
    const reading = { ...options, open };
    return await withAdditions(await reader.read(input, reading), reading, input.name);
  } finally {
    for (const input of opened) await input.close();
  }
}

async function chooseReader(input: Input, options: LoadOptions): Promise<Reader> {
  const format = options.format ?? (await detectFormat(input));
  // Whoever says how the table is laid out means a table.
  const isLaidOut = areEndsGiven(options) || TABLE_FLAGS.some((flag) => options[flag] !== undefined);
  if (format === "edgelist" && !options.format && isLaidOut) return TABLE;
  const orient =
    format === "json" && orientOf(withoutByteOrderMark(await input.peek(HEAD_BYTES)).toString("latin1", 0, HEAD_BYTES));
  if (!orient) return READERS[format];
  return { ...READERS.jsonl, title: "a data frame", read: (frame, given) => readDataFrame(frame, given, orient) };
}

function checkCombinations(options: LoadOptions, file: string): void {
  const { split, tolerance } = options;
  if ((split || tolerance !== undefined) && areEndsGiven(options)) {
    throw new UsageError(
      "--split and --tolerance join lines by geometry alone; leave out --from-column and --to-column",
    );
  }
  if (options.edgeId !== undefined && !options.turns)
    warnAt(options, { file }, "--edge-id has no effect without --turns");
}

function checkFlags({ flags, title }: Reader, options: LoadOptions, file: string): void {
  const isGiven = (flag: Flag): boolean =>
    flag === "header" || flag === "tolerance"
      ? options[flag] !== undefined
      : flag === "attr"
        ? !!options.attr?.length
        : !!options[flag];
  const stray = (Object.keys(FLAGS) as Flag[]).find((flag) => isGiven(flag) && !flags.includes(flag));
  if (stray) throw new UsageError(`${FLAGS[stray]} does not apply to ${title}; leave it out`, { file });
}
