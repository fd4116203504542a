// GeoJSON, as one collection or a sequence of texts. Only one feature is an object at any time.
import { OpqError, type Place } from "../../errors.js";
import type { Graph, Point } from "../../graph/graph.js";
import type { Fields } from "../../graph/records.js";
import type { Input } from "../../io/input.js";
import { isLonLat } from "./degrees.js";
import { LineNetwork } from "./layer.js";
import { isRecord } from "../json/lines.js";
import { forEachToken } from "../json/tokens.js";
import { excerpt, type ReadOptions } from "../options.js";

export async function readGeoJson(input: Input, options: ReadOptions): Promise<Graph> {
  const { Assembler } = await import("stream-json/core/assembler.js");
  const { distance } = await import("geokdbush");
  const assembler = new Assembler();
  const network = new LineNetwork(input.name, options, (a, b) => 1000 * distance(a[0], a[1], b[0], b[1]));
  const isInFeatures = (): boolean =>
    assembler.depth === 2 && assembler.path[0] === "features" && Array.isArray(assembler.current);
  let [textLine, featureLine] = [1, 1];
  await forEachToken(
    input,
    (token, line) => {
      if (assembler.depth === 0) textLine = line;
      if (isInFeatures()) featureLine = line;
      assembler.consume(token);
      const value: unknown = assembler.current;
      if (isInFeatures()) {
        for (const feature of (value as unknown[]).splice(0)) {
          addFeature(network, feature, { file: input.name, line: featureLine });
        }
      } else if (assembler.depth === 0 && !(isRecord(value) && Array.isArray(value.features))) {
        addFeature(network, value, { file: input.name, line: textLine });
      }
    },
    { isSequence: true },
  );
  return network.build();
}

function addFeature(network: LineNetwork, value: unknown, place: Place): void {
  if (!isRecord(value) || typeof value.type !== "string") throw unexpected(value, "a GeoJSON feature", place);
  const { geometry, properties, id }: Fields = value.type === "Feature" ? value : { geometry: value };
  const fields = { ...(id !== undefined && { id }), ...(isRecord(properties) && properties) };
  const { type, coordinates }: Fields = isRecord(geometry) ? geometry : {};
  const lineOf = (list: unknown): Point[] => listOf(list, 2, place).map((each) => pointOf(each, place));
  if (type === "Point") network.addPoint(pointOf(coordinates, place), fields, place);
  else if (type === "LineString") network.addLines([lineOf(coordinates)], fields, place);
  else if (type === "MultiLineString") network.addLines(listOf(coordinates, 1, place).map(lineOf), fields, place);
  else if (type === undefined) network.addLines([], fields, place);
  else throw unexpected(type, "a LineString, MultiLineString or Point; leave other features out", place);
}

function listOf(value: unknown, least: number, place: Place): unknown[] {
  if (Array.isArray(value) && value.length >= least) return value;
  throw unexpected(value, `coordinates: a list of ${least} or more`, place);
}

function pointOf(value: unknown, place: Place): Point {
  const [lon, lat] = listOf(value, 2, place);
  if (typeof lon === "number" && typeof lat === "number" && isLonLat(lon, lat)) return [lon, lat];
  throw unexpected(value, "[longitude, latitude] in degrees; convert other coordinates to WGS 84", place);
}

function unexpected(value: unknown, expected: string, place: Place): OpqError {
  const found = value === undefined ? "nothing" : excerpt(typeof value === "string" ? value : JSON.stringify(value));
  return new OpqError(`found ${found}, expected ${expected}`, place);
}
