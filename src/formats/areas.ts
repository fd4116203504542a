// The GeoJSON polygons that a parameter of type `area` names or holds.
import { readFileSync } from "node:fs";
import { OpqError, type Place } from "../errors.js";
import type { Polygon } from "../graph/area.js";
import type { Point } from "../graph/graph.js";
import { readError } from "../io/input.js";
import { unexpected } from "./gis/geometry.js";
import { isRecord } from "./json/parse.js";

/** Whether a parameter's text is a file's name, rather than the geometry itself. */
export function namesFile(text: string): boolean {
  return !/^\s*\{/.test(text);
}

export function readAreaFile(file: string): string {
  try {
    const bytes = readFileSync(file);
    const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
    return new TextDecoder(encoding).decode(bytes);
  } catch (error) {
    const fault = readError(error, file);
    throw fault instanceof OpqError ? fault : new OpqError("cannot read it as a file of GeoJSON", { file });
  }
}

/** From a geometry, a feature, or a collection of either. */
export function parsePolygons(text: string, place: Place): Polygon[] {
  let pending: unknown[];
  try {
    pending = [JSON.parse(text)];
  } catch {
    throw new OpqError("found text that is not JSON or is cut short, expected GeoJSON polygons", place);
  }
  const listOf = (list: unknown, what: string, least = 0): unknown[] => {
    if (Array.isArray(list) && list.length >= least) return list;
    throw unexpected(list, what, place);
  };
  const pointOf = (position: unknown): Point => {
    const [x, y] = listOf(position, "a position, [longitude, latitude]", 2);
    if (Number.isFinite(x) && Number.isFinite(y)) return [x as number, y as number];
    throw unexpected(position, "a position, [longitude, latitude]", place);
  };
  const polygonOf = (rings: unknown): Polygon =>
    listOf(rings, "a polygon's list of rings").map((ring) =>
      listOf(ring, "a ring of three or more positions", 3).map(pointOf),
    );
  const polygons: Polygon[] = [];
  while (pending.length > 0) {
    const item = pending.pop();
    const { type, coordinates, geometry, geometries, features } = isRecord(item)
      ? item
      : ({} as Record<string, unknown>);
    if (type === "Polygon") polygons.push(polygonOf(coordinates));
    else if (type === "MultiPolygon")
      for (const rings of listOf(coordinates, "a list of polygons")) polygons.push(polygonOf(rings));
    else if (type === "Feature") pending.push(...(geometry === null ? [] : [geometry]));
    else if (type === "FeatureCollection") pending = pending.concat(listOf(features, "a list of features"));
    else if (type === "GeometryCollection") pending = pending.concat(listOf(geometries, "a list of geometries"));
    else throw unexpected(type, 'the "type" Polygon or MultiPolygon, or a feature or collection of them', place);
  }
  return polygons;
}
