// Geometries as text (WKT) and as hexadecimal bytes (WKB), with the extensions of PostGIS.
import { createRequire } from "node:module";
import type { Place } from "../../errors.js";
import { numberOf } from "../core/numerals.js";
import { geometryOf, NO_GEOMETRY, unexpected, type Geometry } from "./geometry.js";

const TYPES = ["Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"];
const CURVES = "CIRCULARSTRING|COMPOUNDCURVE|MULTICURVE|CURVEPOLYGON|MULTISURFACE";
const TEXT = new RegExp(
  String.raw`^(?:SRID=(\d+);)?\s*(${TYPES.join("|")}|${CURVES})\s*(?:ZM|Z|M)?\s*(?=\(|EMPTY$)`,
  "i",
);
const HEX =
  /^(?:\\x|0x)?((?:01(?:0[1-7]00|e[9a-f]03|d[1-7]07|b[9a-f]0b)00[02468ace]0|00[02468ace]000(?:000[1-7]|03e[9a-f]|07d[1-7]|0bb[9a-f]))[0-9a-f]{8,})$/i;
/** A hexadecimal id may start as a geometry does, but not be as long as a point. */
const SHORTEST_HEX = 42;

/** Loaded by the first WKB cell, which cannot wait for an import. */
let library: { Geometry: { parse(bytes: Buffer): { srid?: number; toGeoJSON(): object } } } | undefined;

export function isGeometry(text: string): boolean {
  return TEXT.test(text) || (HEX.test(text) && (text.length >= SHORTEST_HEX || text.endsWith("00000000")));
}

export function parseGeometry(text: string, place: Place): Geometry {
  const { srid, geometry } = HEX.test(text) ? fromHex(text, place) : fromText(text, place);
  const read = geometry ? geometryOf(geometry, place, (x, y) => Number.isFinite(x + y)) : NO_GEOMETRY;
  // EPSG keeps its geographic systems in the 4000s, but for a few newer ones, which the coordinates then show.
  return srid && (srid < 4000 || srid >= 10_000) ? { ...read, isProjected: true } : read;
}

interface Parsed {
  readonly srid?: number;
  /** As GeoJSON; absent if it is empty. */
  readonly geometry?: object;
}

function fromHex(text: string, place: Place): Parsed {
  library ??= createRequire(import.meta.url)("wkx");
  try {
    const parsed = library!.Geometry.parse(Buffer.from(HEX.exec(text)![1], "hex"));
    return { srid: parsed.srid, geometry: parsed.toGeoJSON() };
  } catch {
    throw unexpected(text, "a whole WKB geometry; it may be cut short", place);
  }
}

/** The library's reader of text takes "1x" for 1, and a time that grows with the square of a line's points. */
function fromText(text: string, place: Place): Parsed {
  const [head, srid, word] = TEXT.exec(text) ?? [];
  if (!head) throw unexpected(text, "a geometry in WKT or hexadecimal WKB", place);
  const type = TYPES.find((each) => each.toUpperCase() === word.toUpperCase());
  if (!type) throw unexpected(word, "straight lines; convert curves with ogr2ogr -nlt CONVERT_TO_LINEAR", place);
  const body = text.slice(head.length);
  if (!body.startsWith("(")) return {};
  const inside = (group: string): string => {
    if (group.startsWith("(") && group.endsWith(")")) return group.slice(1, -1);
    throw unexpected(text, "a whole WKT geometry; it may be cut short", place);
  };
  const pointOf = (position: string): number[] => {
    const numbers = position.trim().split(/\s+/).map(numberOf);
    if (numbers.length >= 2 && numbers.length <= 4 && !Number.isNaN(numbers[0] + numbers[1])) return numbers;
    throw unexpected(position.trim(), '"X Y" in a geometry', place);
  };
  const lineOf = (group: string): number[][] => (/^EMPTY$/i.test(group) ? [] : inside(group).split(",").map(pointOf));
  const members = (pattern: RegExp): string[] =>
    inside(body)
      .split(pattern)
      .map((member) => member.trim());
  const geometry: Record<string, unknown> = { type };
  if (type === "Point") geometry.coordinates = pointOf(inside(body));
  if (type === "LineString") geometry.coordinates = lineOf(body);
  if (type === "MultiLineString") geometry.coordinates = members(/,(?=\s*[(E])/i).map(lineOf);
  if (type === "GeometryCollection") {
    const lines =
      inside(body).match(/(?:MULTILINESTRING[\sZM]*\((?:[^()]|\([^()]*\))*\)|LINESTRING[\sZM]*\([^()]*\))/gi) ?? [];
    geometry.geometries = lines.map((line) => fromText(line, place).geometry);
  }
  return { srid: srid === undefined ? undefined : Number(srid), geometry };
}
