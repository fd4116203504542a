// Whether a graph file's directory describes a graph. A checksum finds accidents; this is for files from other programs.
// The metadata matters most, because its numbers are written into generated code.
import type { Content, Section } from "./container.js";
import { MAX_PLACES } from "./decimals.js";
import { isVirtual } from "./virtual-array.js";
import type { ColumnSchema, Schema } from "./schema.js";

type Sections = Content<Schema>["sections"];

const isText = (value: unknown): boolean => typeof value === "string";
export const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

/** Whether each named section holds 32-bit integers, and so many. */
export function haveIntegers(sections: Sections, length: number, names: readonly string[]): boolean {
  return names.every((name) => sections[name] instanceof Int32Array && sections[name].length === length);
}

export function isSoundGraph({ metadata: schema, sections }: Content<Schema>): boolean {
  if (!isSoundSchema(schema)) return false;
  const { vertexCount, arcCount } = schema;
  return (
    ["firstOut", "firstIn"].every((name) => totalOf(sections, name, vertexCount) === arcCount) &&
    haveIntegers(sections, arcCount, ["head", "edgeNumber", "tail", "inArc"]) &&
    (!schema.acyclic || haveIntegers(sections, vertexCount, ["topologicalOrder"])) &&
    hasIds(schema, sections) &&
    haveColumns(sections, "edge", schema.edgeColumns, arcCount) &&
    haveColumns(sections, "vertex", schema.vertexColumns, vertexCount) &&
    (!sections["shapes.ofArc"] ||
      (haveIntegers(sections, arcCount, ["shapes.ofArc"]) &&
        sections["shapes.points"]?.length === 2 * (sections["shapes.first"]?.at(-1) ?? NaN))) &&
    (!schema.turnColumns ||
      (haveIntegers(sections, totalOf(sections, "turns.first", arcCount), ["turns.next", "turns.row"]) &&
        haveColumns(sections, "turn", schema.turnColumns, sections["turn.0.values"]?.length ?? NaN))) &&
    hasUTurnRow(schema, sections) &&
    hasBannedPaths(schema, sections) &&
    (!sections["towns.kinds"] ||
      (sections["towns.points"]?.length === 2 * sections["towns.kinds"].length && !!sections["towns.names"]))
  );
}

function hasUTurnRow({ uTurnRow, turnColumns = [] }: Schema, sections: Sections): boolean {
  if (uTurnRow === undefined) return true;
  const bans = turnColumns.findIndex(({ name, type }) => name === "banned" && type === "bool");
  return isCount(uTurnRow) && sections[`turn.${bans}.values`]?.[uTurnRow] === 1;
}

function hasBannedPaths({ bannedPathCount: count, arcCount }: Schema, sections: Sections): boolean {
  const { "banned.first": first, "banned.arcs": arcs, firstOut, head } = sections;
  if (count === undefined) return !first;
  if (!isCount(count) || !haveIntegers(sections, totalOf(sections, "banned.first", count), ["banned.arcs"]))
    return false;
  // Following every run would touch the whole file.
  if (isVirtual(first)) return true;
  for (let path = 0; path < count; path++) {
    if (first[path + 1] - first[path] < 3 || !(arcs[first[path]] >= 0 && arcs[first[path]] < arcCount)) return false;
    for (let i = first[path] + 1; i < first[path + 1]; i++) {
      const vertex = head[arcs[i - 1]];
      if (!(arcs[i] >= firstOut[vertex] && arcs[i] < firstOut[vertex + 1])) return false;
    }
  }
  return true;
}

/** Where the last of `count` rows ends, by the section that says where each begins; NaN if it is no such section. */
function totalOf(sections: Sections, name: string, count: number): number {
  return haveIntegers(sections, count + 1, [name]) && sections[name][0] === 0 ? sections[name][count] : NaN;
}

function isSoundSchema(schema: Schema): boolean {
  if (!schema?.ids) return false;
  const { ids, edgeColumns, vertexColumns, turnColumns = [], measures = [] } = schema;
  const isFlag = (columns: readonly ColumnSchema[], position?: number): boolean =>
    position === undefined || (isCount(position) && columns[position]?.type === "bool");
  return (
    isText(schema.fingerprint) &&
    [schema.vertexCount, schema.edgeCount, schema.arcCount].every(isCount) &&
    typeof schema.acyclic === "boolean" &&
    (ids.type === "text" || (ids.type === "int" && [ids.min, ids.max].every(Number.isSafeInteger))) &&
    [edgeColumns, vertexColumns, turnColumns].every((list) => Array.isArray(list) && list.every(isSoundColumn)) &&
    isFlag(vertexColumns, schema.throughColumn) &&
    isFlag(edgeColumns, schema.accessColumn) &&
    Array.isArray(measures) &&
    measures.every((measure) => edgeColumns.some(({ name }) => name === measure))
  );
}

function isSoundColumn(column: ColumnSchema): boolean {
  return (
    isText(column?.name) &&
    ["int", "real", "bool", "text"].includes(column.type) &&
    [column.min, column.max].every((bound) =>
      column.type === "real" ? typeof bound === "number" : Number.isFinite(bound),
    ) &&
    column.min <= column.max &&
    isCount(column.places ?? 0) &&
    (column.places ?? 0) <= MAX_PLACES &&
    (column.empty === undefined || (isCount(column.empty?.count) && isText(column.empty.example))) &&
    isText(column.firstNonNumber ?? "")
  );
}

function hasIds({ ids, vertexCount }: Schema, sections: Sections): boolean {
  if (ids.type === "int" && !sections["ids.slots"]) return true;
  return (
    dictionarySize(sections, "ids") === vertexCount &&
    (ids.type === "text" || sections["ids.values"]?.length === vertexCount)
  );
}

function haveColumns(sections: Sections, kind: string, columns: readonly ColumnSchema[], length: number): boolean {
  return columns.every(
    ({ type, empty, max }, i) =>
      sections[`${kind}.${i}.values`]?.length === length &&
      (!empty || sections[`${kind}.${i}.filled`]?.length === length) &&
      (type !== "text" || max <= dictionarySize(sections, `${kind}.${i}`)),
  );
}

/** NaN if there is no dictionary. A look-up ends only at a free slot, so there must be one. */
function dictionarySize(sections: Sections, prefix: string): number {
  const [bytes, offsets, slots] = ["bytes", "offsets", "slots"].map(
    (name): Section | undefined => sections[`${prefix}.${name}`],
  );
  const isSound =
    bytes instanceof Uint8Array &&
    offsets?.at(-1) === bytes.length &&
    slots instanceof Int32Array &&
    Number.isInteger(Math.log2(slots.length)) &&
    slots.includes(0);
  return isSound ? offsets.length - 1 : NaN;
}
