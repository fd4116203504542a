import { isUtf8 } from "node:buffer";
import { OpqError } from "../../errors.js";
import { isRecord, parseJsonExactly } from "../../formats/json/parse.js";
import { NOT_UTF8 } from "../../io/encoding.js";
import type { Input } from "../../io/input.js";
import { lineBlocks } from "../../io/lines.js";

export type JsonRecord = Readonly<Record<string, unknown>>;

/** One line's object, or why it has none. */
export type RecordLine =
  | { readonly line: number; readonly record: JsonRecord; readonly fault?: undefined }
  | { readonly line: number; readonly fault: string };

/** The objects of JSON Lines, a block at a time: a stream of single lines costs more than an indexed query. */
export async function* readJsonRecords(input: Input): AsyncGenerator<RecordLine[]> {
  let line = 0;
  for await (const block of lineBlocks(input)) {
    const records: RecordLine[] = [];
    const hasBadBytes = !isUtf8(block);
    for (const text of block.toString().replace(/\n$/, "").split("\n")) {
      line++;
      if (hasBadBytes && text.includes("\ufffd")) records.push({ line, fault: NOT_UTF8 });
      else if (text.trim() !== "") records.push(parseRecord(text, line));
    }
    if (records.length > 0) yield records;
  }
}

function parseRecord(text: string, line: number): RecordLine {
  try {
    const value = parseJsonExactly(text);
    if (isRecord(value)) return { line, record: value };
  } catch (error) {
    if (error instanceof OpqError) return { line, fault: error.message };
    // Reported below, like any other line that is not an object.
  }
  const found = text.length > 40 ? `${text.slice(0, 40)}...` : text.trimEnd();
  return { line, fault: `found ${JSON.stringify(found)}, expected one whole JSON object on the line` };
}
