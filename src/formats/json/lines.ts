import { pipeline } from "node:stream/promises";
import { OpqError, type Place } from "../../errors.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import { isInexactInteger } from "../../graph/numerals.js";
import { addEdgeRecord, type Fields } from "../../graph/records.js";
import type { Input } from "../../io/input.js";
import { lineTexts } from "../../io/lines.js";
import { chooseEnds } from "../tables/ends.js";
import { isTooDeep, MAX_DEPTH, TOO_DEEP } from "../limits.js";
import { excerpt, type ReadOptions } from "../options.js";
import { readWithVertices } from "../tables/vertices.js";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export async function readJsonLines(input: Input, options: ReadOptions): Promise<Graph> {
  const { default: split } = await import("split2");
  const builder = new GraphBuilder();
  builder.undirected = options.undirected ?? false;
  builder.edges.file = input.name;
  const addEdge = edgeAdder(builder, options);
  let line = 0;
  const addLine = (text: string): void => {
    line++;
    if (text.trim() !== "") addEdge(parseRecord(text, { file: input.name, line }), line);
  };
  await readWithVertices(builder, options, () => pipeline(lineTexts(input), split(addLine).resume()));
  if (builder.edges.count === 0) throw new OpqError("found no lines, expected JSON objects", { file: input.name });
  return builder.build();
}

/** Adds JSON objects as edges. The first one tells which keys hold the ends. */
export function edgeAdder(builder: GraphBuilder, options: ReadOptions): (edge: Fields, line: number) => void {
  let endKeys: string[] | undefined;
  return (edge, line) => {
    endKeys ??= chooseEnds(Object.keys(edge), options, { file: builder.edges.file, line }).map(
      (position) => Object.keys(edge)[position],
    );
    addEdgeRecord(builder, edge, endKeys, line);
  };
}

export function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `JSON.parse`, except that an integer past 2^53 becomes a string instead of being rounded. */
export function parseJsonExactly(text: string): unknown {
  const quoteInexact = (token: string): string => (isInexactInteger(token) ? `"${token}"` : token);
  const value: unknown = JSON.parse(
    /(?<![.\d])\d{16}/.test(text) ? text.replace(STRING_OR_NUMBER, quoteInexact) : text,
  );
  if (text.length > MAX_DEPTH && isTooDeep(value)) throw new OpqError(TOO_DEEP);
  return value;
}

function parseRecord(text: string, place: Place): Fields {
  try {
    const value = parseJsonExactly(text);
    if (isRecord(value)) return value;
  } catch (error) {
    if (error instanceof OpqError) throw new OpqError(error.message, place);
    // The message below shows more than the parser's.
  }
  throw new OpqError(`found ${excerpt(text)}, expected one whole JSON object on each line`, place);
}
