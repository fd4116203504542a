// GeoJSON, as one collection or a sequence of texts. Only one feature is an object at any time.
import { OpqError, type Place } from "../../errors.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import { addEdgeRecord, addVertexRecord, idText, type Fields } from "../../graph/records.js";
import type { Input } from "../../io/input.js";
import { finishGraph } from "../core/finish.js";
import { settleIds } from "../core/id-spellings.js";
import { isRecord } from "./parse.js";
import { forEachToken } from "./tokens.js";
import { excerpt, type ReadOptions } from "../core/options.js";
import { areEndsGiven, chooseEnds } from "../tables/ends.js";
import { findEnds } from "../core/header.js";
import { isLonLat } from "../gis/degrees.js";
import { geometryOf, Skipped, unexpected, type Geometry } from "../gis/geometry.js";
import { LineLayer } from "../gis/layer.js";
import { NamedLines } from "../gis/named-lines.js";

interface Feature {
  readonly geometry: Geometry;
  readonly fields: Fields;
  readonly place: Place;
}

export async function readGeoJson(input: Input, options: ReadOptions): Promise<Graph> {
  const { Assembler } = await import("stream-json/core/assembler.js");
  const assembler = new Assembler();
  const features = new Features(input.name, options);
  const add = (value: unknown, line: number): void => features.add(featureOf(value, { file: input.name, line }));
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
      if (isInFeatures()) for (const feature of (value as unknown[]).splice(0)) add(feature, featureLine);
      else if (assembler.depth === 0 && !(isRecord(value) && Array.isArray(value.features))) add(value, textLine);
    },
    { isSequence: true },
  );
  return features.build();
}

function featureOf(value: unknown, place: Place): Feature {
  if (!isRecord(value) || typeof value.type !== "string") throw unexpected(value, "a GeoJSON feature", place);
  const { geometry, properties, id }: Fields = value.type === "Feature" ? value : { geometry: value };
  const fields = { ...(id !== undefined && { id }), ...(isRecord(properties) && properties) };
  return { geometry: geometryOf(geometry, place, isLonLat), fields, place };
}

class Features {
  private readonly skipped = new Skipped();
  /** Points wait, since only the lines tell whether vertices go by name or by position. */
  private readonly points: Feature[] = [];
  private readonly builder = new GraphBuilder();
  private readonly named: NamedLines;
  private readonly layer: LineLayer;
  /** The properties that name the ends, if the first line has any. */
  private endKeys?: string[];

  constructor(
    private readonly file: string,
    private readonly options: ReadOptions,
  ) {
    this.builder.edges.file = this.builder.vertices.file = file;
    this.builder.undirected = options.undirected ?? false;
    this.named = new NamedLines(this.builder, options);
    this.layer = new LineLayer(file, options, this.skipped);
  }

  add(feature: Feature): void {
    const { geometry, fields, place } = feature;
    if (geometry.point) return void this.points.push(feature);
    if (geometry.other) return this.skipped.add(geometry.other, place.line);
    if (!this.endKeys && this.layer.features.count === 0) this.endKeys = this.findEndKeys(feature);
    if (!this.endKeys) return this.addToLayer(feature);
    const missing = this.endKeys.filter((key) => idText(fields[key]) === undefined);
    if (missing.length === 2 && geometry.lines.length === 0) return this.skipped.add(undefined, place.line);
    if (missing.length > 0 && (fields[missing[0]] ?? "") === "") {
      const mend = "give --split to join the lines by their geometry instead";
      throw new OpqError(`found no ${excerpt(missing[0])}, expected a vertex id as on the first line; ${mend}`, place);
    }
    addEdgeRecord(this.builder, fields, this.endKeys, place.line);
    this.named.add(this.builder.edges.count - 1, geometry);
  }

  build(): Graph {
    const { builder, options, file } = this;
    if (!this.endKeys) {
      for (const point of this.points) this.addToLayer(point);
      return finishGraph(this.layer.parts(), options, file);
    }
    for (const { geometry, fields, place } of this.points) {
      addVertexRecord(builder, fields, Object.hasOwn(fields, "osmid") ? "osmid" : "id", place.line);
      this.named.mark(builder.vertices.count - 1, geometry.point!);
    }
    this.skipped.tell(options, file);
    settleIds(builder, options);
    return finishGraph(this.named.parts(), options, file, this.endKeys);
  }

  private addToLayer({ geometry, fields, place }: Feature): void {
    const row = this.layer.add(geometry, place.line, () => fields);
    if (row !== undefined) this.layer.features.setFields(row, fields, "");
  }

  private findEndKeys({ geometry, fields, place }: Feature): string[] | undefined {
    const { options } = this;
    const names = Object.keys(fields).filter((name) => areEndsGiven(options) || fields[name] !== null);
    if (options.split || options.tolerance !== undefined || (names.length === 0 && geometry.lines.length === 0))
      return undefined;
    return (areEndsGiven(options) ? chooseEnds(names, [], options, place) : findEnds(names))?.map((at) => names[at]);
  }
}
