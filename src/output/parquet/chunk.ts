// One column of one row group: a dictionary page if that helps, and a data page of version 1, which every reader knows.
import type { ColumnBuffer, ParquetColumn } from "./column.js";
import { codeNumbers, type Dictionary } from "./dictionaries.js";
import type { ColumnChunk, Library, PageHeader, SchemaElement, Statistics } from "./library.js";
import { encodeRuns, packBits, widthFor } from "./run-lengths.js";

const PHYSICAL_TYPES = { int: "INT64", real: "DOUBLE", bool: "BOOLEAN", text: "BYTE_ARRAY" } as const;

/** Ids repeat, while costs that do not at first seldom will. */
const CELLS_FOR_EACH_ENTRY = { int: 2, real: 32 };

interface Values {
  readonly parts: readonly Uint8Array[];
  readonly dictionary?: Dictionary;
}

export function schemaElementOf({ name, type }: ParquetColumn): SchemaElement {
  const element = { name, type: PHYSICAL_TYPES[type], repetition_type: "OPTIONAL" } as const;
  return type === "text" ? { ...element, converted_type: "UTF8", logical_type: { type: "STRING" } } : element;
}

/** The chunk's bytes and its entry in the footer. `scratch` has a place for each row. */
export function encodeChunk(
  library: Library,
  cells: ColumnBuffer,
  scratch: Int32Array,
  offset: number,
): { parts: Uint8Array[]; chunk: ColumnChunk } {
  const rows = scratch.length;
  const marks = marksOf(cells, scratch);
  const { parts: values, dictionary } = valuesOf(cells, scratch.subarray(0, cells.count));
  const encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";
  const parts: Uint8Array[] = [];
  let [stored, whole] = [0, 0];
  const addPage = (page: Uint8Array, fields: Omit<PageHeader, `${string}_page_size`>): void => {
    // Over plain numbers Snappy takes 30 ns a byte, several times all the rest, to save a third.
    const bytes = dictionary ? library.snappy(page) : page;
    const sizes = { uncompressed_page_size: page.length, compressed_page_size: bytes.length };
    const header = library.pageHeader({ ...fields, ...sizes });
    parts.push(header, bytes);
    stored += header.length + bytes.length;
    whole += header.length + page.length;
  };
  if (dictionary) {
    const dictionary_page_header = { num_values: dictionary.size, encoding: "PLAIN" } as const;
    addPage(dictionary.page, { type: "DICTIONARY_PAGE", dictionary_page_header });
  }
  const dataOffset = offset + stored;
  const levels = { definition_level_encoding: "RLE", repetition_level_encoding: "RLE" } as const;
  addPage(Buffer.concat([...marks, ...values]), {
    type: "DATA_PAGE",
    data_page_header: { num_values: rows, encoding, ...levels },
  });
  const meta_data: ColumnChunk["meta_data"] = {
    type: PHYSICAL_TYPES[cells.column.type],
    encodings: dictionary ? ["PLAIN", "RLE", encoding] : ["PLAIN", "RLE"],
    path_in_schema: [cells.column.name],
    codec: dictionary ? "SNAPPY" : "UNCOMPRESSED",
    num_values: BigInt(rows),
    total_uncompressed_size: BigInt(whole),
    total_compressed_size: BigInt(stored),
    data_page_offset: BigInt(dataOffset),
    dictionary_page_offset: dictionary && BigInt(offset),
    statistics: { null_count: BigInt(rows - cells.count), ...rangeOf(cells, dictionary) },
  };
  return { parts, chunk: { file_offset: BigInt(offset), meta_data } };
}

/** The definition levels, after their length. */
function marksOf({ filled }: ColumnBuffer, scratch: Int32Array): Uint8Array[] {
  scratch.set(filled.subarray(0, scratch.length));
  const runs = encodeRuns(scratch, 1);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(runs.length);
  return [length, runs];
}

function valuesOf({ column: { type }, count, words, texts }: ColumnBuffer, scratch: Int32Array): Values {
  const coded = (codes: Int32Array, dictionary: Dictionary): Values => {
    const width = widthFor(dictionary.size);
    return { parts: [Uint8Array.of(width), encodeRuns(codes, width)], dictionary };
  };
  if (count === 0) return { parts: [] };
  if (type === "text") return coded(words.subarray(0, count), texts);
  if (type === "bool") {
    const bits = new Uint8Array(Math.ceil(count / 8));
    packBits(bits, 0, words.subarray(0, count), 1);
    return { parts: [bits] };
  }
  const dictionary = codeNumbers(words.subarray(0, 2 * count), scratch, Math.floor(count / CELLS_FOR_EACH_ENTRY[type]));
  return dictionary ? coded(scratch, dictionary) : { parts: [new Uint8Array(words.buffer, 0, 8 * count)] };
}

/** The least and the greatest number, by which a reader can pass over row groups. */
function rangeOf({ column: { type }, count, words }: ColumnBuffer, dictionary?: Dictionary): Statistics {
  if (count === 0 || (type !== "int" && type !== "real")) return {};
  const [{ buffer }, length] = dictionary ? [dictionary.page, dictionary.size] : [words, count];
  return type === "int"
    ? integerRange(new Int32Array(buffer, 0, 2 * length))
    : realRange(new Float64Array(buffer, 0, length));
}

function integerRange(words: Int32Array): Statistics {
  const isLess = (a: number, b: number): boolean =>
    words[a + 1] === words[b + 1] ? words[a] >>> 0 < words[b] >>> 0 : words[a + 1] < words[b + 1];
  let [least, most] = [0, 0];
  for (let at = 2; at < words.length; at += 2) {
    if (isLess(at, least)) least = at;
    if (isLess(most, at)) most = at;
  }
  const integers = new BigInt64Array(words.buffer);
  return { min_value: integers[least / 2], max_value: integers[most / 2] };
}

function realRange(values: Float64Array): Statistics {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  // The format wants a least value of zero to have a sign.
  return { min_value: least === 0 ? -0 : least, max_value: most };
}
