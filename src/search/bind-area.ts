import { OpqError } from "../errors.js";
import { namesFile, parsePolygons, readAreaFile } from "../formats/areas.js";
import { Area } from "../graph/area.js";
import { coordinatesOf } from "../graph/geometry.js";
import type { Graph } from "../graph/graph.js";
import type { FileCopy } from "../spec/core/parameters.js";
import { LruCache } from "./core/lru-cache.js";

/** An area remembers a byte for each arc, so that queries which name it again test nothing. */
const areas = new LruCache<Area>(16);

/** From GeoJSON, the name of its file, or a copy of that file. */
export function bindArea(graph: Graph, name: string, given: string | FileCopy): Area {
  const file = typeof given !== "string" ? given.file : namesFile(given) ? given : `$${name}`;
  const parse = (text: string): Area => new Area(parsePolygons(text, { file }));
  let area: Area;
  if (typeof given === "string") {
    const text = namesFile(given) ? readAreaFile(given) : given;
    area = areas.get(`text ${text}`, () => parse(text));
  } else if ("fault" in given) throw new OpqError(given.fault);
  else area = areas.get(`copy ${given.digest}`, () => parse(Buffer.from(given.bytes).toString()));
  const [west, south, east, north] = area.box;
  if (!coordinatesOf(graph)?.isProjected && (west < -360 || east > 360 || south < -90 || north > 90)) {
    const mend = "convert it with ogr2ogr -t_srs EPSG:4326";
    throw new OpqError(`found positions that are not degrees, expected [longitude, latitude]; ${mend}`, { file });
  }
  return area;
}
