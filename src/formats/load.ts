import { UsageError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { readGraph } from "../graph/storage.js";
import { openInput, type Input, type Source } from "../io/input.js";
import { detectFormat } from "./detect.js";
import { readDimacs } from "./numbered/dimacs.js";
import { readEdgeTable } from "./tables/edges.js";
import { readGeoJson } from "./gis/geojson.js";
import { readGraphml } from "./graphml.js";
import { readJsonLines } from "./json/lines.js";
import { readMatrixMarket } from "./numbered/matrix-market.js";
import { readNodeLink } from "./json/node-link.js";
import type { InputFormat, LoadOptions, ReadOptions } from "./options.js";
import { readTntp } from "./numbered/tntp.js";
import { readOsm } from "./osm/read.js";
import { readTurnTable } from "./tables/turns.js";

const FLAGS = {
  attr: "--attr",
  coords: "--coords",
  vertices: "--vertices",
  undirected: "--undirected",
  fromColumn: "--from-column",
  toColumn: "--to-column",
  columns: "--columns",
  header: "--header or --no-header",
  separator: "--separator",
  skip: "--skip",
  profile: "--profile",
  tags: "--tags",
};

type Flag = keyof typeof FLAGS;

interface Reader {
  readonly title: string;
  readonly flags: readonly Flag[];
  read(input: Input, options: ReadOptions): Promise<Graph>;
}

const TABLE: Reader = {
  title: "a table",
  flags: ["vertices", "undirected", "fromColumn", "toColumn", "columns", "header", "separator", "skip"],
  read: readEdgeTable,
};

const READERS: Record<InputFormat, Reader> = {
  dimacs: { title: "a DIMACS file", flags: ["attr", "coords", "vertices", "undirected"], read: readDimacs },
  table: TABLE,
  csv: TABLE,
  tsv: TABLE,
  jsonl: { title: "JSON Lines", flags: ["vertices", "undirected", "fromColumn", "toColumn"], read: readJsonLines },
  json: { title: "node-link JSON", flags: ["undirected", "fromColumn", "toColumn"], read: readNodeLink },
  geojson: { title: "GeoJSON", flags: ["undirected", "fromColumn", "toColumn"], read: readGeoJson },
  graphml: { title: "GraphML", flags: ["undirected"], read: readGraphml },
  mtx: { title: "a Matrix Market file", flags: ["vertices", "undirected"], read: readMatrixMarket },
  tntp: { title: "a TNTP network", flags: ["coords", "vertices", "undirected"], read: readTntp },
  osm: { title: "OpenStreetMap data", flags: ["profile", "tags"], read: readOsm },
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
    const reader = READERS[options.format ?? (await detectFormat(input))];
    checkFlags(reader, options, input.name);
    const graph = await reader.read(input, { ...options, open });
    return options.turns ? await readTurnTable(await open(options.turns), graph, options) : graph;
  } finally {
    for (const input of opened) await input.close();
  }
}

function checkFlags({ flags, title }: Reader, options: LoadOptions, file: string): void {
  const isGiven = (flag: Flag): boolean =>
    flag === "header" ? options.header !== undefined : flag === "attr" ? !!options.attr?.length : !!options[flag];
  const stray = (Object.keys(FLAGS) as Flag[]).find((flag) => isGiven(flag) && !flags.includes(flag));
  if (stray) throw new UsageError(`${FLAGS[stray]} does not apply to ${title}; leave it out`, { file });
}
