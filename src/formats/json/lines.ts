import { pipeline } from "node:stream/promises";
import { OpqError, type Place } from "../../errors.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import type { Fields } from "../../graph/records.js";
import type { Input } from "../../io/input.js";
import { lineTexts } from "../../io/lines.js";
import { finishGraph } from "../core/finish.js";
import { excerpt, type ReadOptions } from "../core/options.js";
import { readWithVertices } from "../tables/vertices.js";
import { EdgeRecords } from "./edge-records.js";
import { isRecord, parseJsonExactly } from "./parse.js";

export function readJsonLines(input: Input, options: ReadOptions): Promise<Graph> {
  return readRecordLines(input, options, parseRecord);
}

/** Reads an edge from each line that is not blank, unless `parse` finds none there. */
export async function readRecordLines(
  input: Input,
  options: ReadOptions,
  parse: (text: string, place: Place) => Fields | undefined,
): Promise<Graph> {
  const { default: split } = await import("split2");
  const builder = new GraphBuilder();
  builder.undirected = options.undirected ?? false;
  builder.edges.file = input.name;
  const edges = new EdgeRecords(builder, options);
  let line = 0;
  const addLine = (text: string): void => {
    line++;
    const record = text.trim() !== "" && parse(text, { file: input.name, line });
    if (record) edges.add(record, line);
  };
  await readWithVertices(builder, options, () =>
    pipeline(lineTexts(input), split(addLine).resume()).then(() => edges.flush()),
  );
  if (builder.edges.count === 0) throw new OpqError("found no lines, expected one for each edge", { file: input.name });
  return finishGraph(builder.parts(), options, input.name, edges.endKeys);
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
