import { OpqError } from "../errors.js";
import { isContainer } from "../graph/container.js";
import type { Input } from "../io/input.js";
import { withoutByteOrderMark } from "../io/lines.js";
import type { InputFormat } from "./core/options.js";
import { refuseForeign } from "./foreign.js";
import { orientOf } from "./json/data-frame.js";
import { parseJsonExactly } from "./json/parse.js";
import { isNetworkxEdge } from "./networkx-edges.js";
import { isParquet } from "./tables/parquet.js";

export const HEAD_BYTES = 1 << 16;

/** Formats that would otherwise be misread as tables, by their first bytes, with what to do about each. */
const UNREADABLE: readonly (readonly [RegExp, string, string])[] = [
  [/^\s*<(\?xml|!doctype|html|osm)/i, "XML or HTML", "convert it to a table of edges"],
  [/^\xd0\xcf.\xe0/, "a workbook", "save the sheet as CSV"],
  [/^[^]{257}ustar[ \0]/, "a tar archive", "unpack it"],
  [/\0/, "binary data", "see opq-formats(5)"],
];

const SIGNATURES: readonly (readonly [RegExp, InputFormat])[] = [
  [/^\s*%%?MatrixMarket\s/i, "mtx"],
  [/^\s*(?=<)[^]*<(\w+:)?graphml[\s>]/, "graphml"],
  [/^\s*(~.*[\r\n]\s*)*<(NUMBER OF \w+|FIRST THRU NODE)>/i, "tntp"],
];

const OSM_PBF = /^(?:\0\0[^]{2}\n[^]*?)?\0\0[^]{2}\n\tOSMHeader/;
const OSM_XML = /^\s*(?:<[?!][^]*?>\s*)?<osm(?:Change)?[\s>]/;
const DIMACS_LINE = /^(?:p[ \t]+(?:sp|aux|edge|col|max|min)[ \t]+\w+[ \t]+\w|a(?:[ \t]+\d+){3}[ \t]*$)/;

export async function detectFormat(input: Input): Promise<InputFormat> {
  const bytes = (await input.peek(HEAD_BYTES)).subarray(0, HEAD_BYTES);
  if (isContainer(bytes)) return "csr";
  if (await isParquet(input)) return "table";
  const head = withoutByteOrderMark(bytes).toString("latin1");
  const signed = SIGNATURES.find(([pattern]) => pattern.test(head));
  if (signed) return signed[1];
  if (isGeoJson(head)) return "geojson";
  if (OSM_PBF.test(head) || OSM_XML.test(head)) return "osm";
  refuseForeign(head, input.name);
  for (const [pattern, found, mend] of UNREADABLE) {
    if (!pattern.test(head)) continue;
    throw new OpqError(`found ${found}, expected DIMACS, a table, JSON or an opq graph; ${mend}`, { file: input.name });
  }
  if (/^\s*\[\s*[{\]]/.test(head) || orientOf(head)) return "json";
  if (/^\s*\{\s*["}]/.test(head)) return isEdgeRecord(firstLine(head.trimStart())) ? "jsonl" : "json";
  if (isDimacs(head, input.name)) return "dimacs";
  return isNetworkxEdge(/^[ \t]*[^\s#].*/m.exec(head)?.[0] ?? "") ? "edgelist" : "table";
}

/** Edge records and node-link JSON may hold GeoJSON in a field, so only what comes before their own keys counts. */
function isGeoJson(head: string): boolean {
  if (head.startsWith("\x1e") || /^\s*\{\s*"type"\s*:\s*"(Multi)?LineString"\s*,\s*"coordinates"/.test(head))
    return true;
  if (!/^\s*\{/.test(head)) return false;
  const [start] = head.split(/"(?:nodes|links|edges)"\s*:\s*\[\s*\{/, 1);
  return /"type"\s*:\s*"Feature(Collection)?"/.test(start) && /"(geometry|features)"\s*:/.test(start);
}

function firstLine(text: string): string {
  return text.split(/[\r\n]/, 1)[0];
}

function isEdgeRecord(line: string): boolean {
  try {
    const record = parseJsonExactly(line) as Record<string, unknown>;
    const isListOfObjects = (list: unknown): boolean =>
      Array.isArray(list) && !(list[0] && typeof list[0] !== "object");
    return !["nodes", "links", "edges", "features"].some((key) => isListOfObjects(record[key]));
  } catch {
    return false;
  }
}

/** An edge list may well have vertices named c and p, so a comment alone proves nothing. */
function isDimacs(head: string, name: string): boolean {
  if (/\.gr(\.(gz|bz2|xz|zst|zip))?$/i.test(name) && /^\s*[cp]\b/.test(head)) return true;
  const lines = head.split(/[\r\n]/);
  return DIMACS_LINE.test(lines.find((line) => !/^\s*(c(\s|$)|$)/.test(line))?.trimStart() ?? "");
}
