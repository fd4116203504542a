// The heights of vertices, and the climb and descent of edges; see Elevation in opq-formats(5).
import { buffer } from "node:stream/consumers";
import { OpqError, UsageError } from "../../errors.js";
import { withColumns } from "../../graph/added-columns.js";
import type { ColumnCells } from "../../graph/column-builder.js";
import { coordinateColumns, coordinatesOf, shapeOf } from "../../graph/geometry.js";
import type { Graph, Point } from "../../graph/graph.js";
import { openInput, type Source } from "../../io/input.js";
import { warnAt, type LoadOptions } from "../core/options.js";
import { isTiff, readGeoTiff, type Extent } from "./geotiff.js";
import { Raster, type Grid } from "./raster.js";
import { readSrtm } from "./srtm.js";
import { levelStructures, structureArcs } from "./structures.js";

/** Heights are whole numbers of this part of a metre, so that climb less descent is exactly the gain in height. */
const UNIT = 10;

/** Where several sources have a height, the first counts. */
export async function withElevation(
  graph: Graph,
  sources: readonly Source[],
  options: LoadOptions,
  file: string,
): Promise<Graph> {
  const coordinates = coordinatesOf(graph);
  if (!coordinates) {
    throw new UsageError("--elevation needs the vertices' lon and lat; load them with --coords or --vertices", {
      file,
    });
  }
  const { lon, lat, has, isProjected } = coordinates;
  const extent = { bounds: boundsOf(graph), isProjected };
  const rasters: Raster[] = [];
  for (const source of sources) {
    const grid = await readGrid(source, extent, options);
    if (grid) rasters.push(new Raster(grid));
  }
  const ground = Float64Array.from(lon, (x, vertex) => (has(vertex) ? heightAt(rasters, x, lat[vertex]) : NaN));
  const isStructure = structureArcs(graph);
  if (graph.schema.origin && !graph.schema.edgeColumns.some(({ name }) => name === "tunnel")) {
    const mend = "load it again from its extract";
    warnAt(
      options,
      { file },
      `this graph does not say where its tunnels and bridges are, so they follow the ground; ${mend}`,
    );
  }
  levelStructures(graph, isStructure, ground);
  const heights = ground.map((metres) => Math.round(metres * UNIT));
  const lacking = heights.filter(Number.isNaN).length;
  if (lacking > 0) {
    const vertex = heights.findIndex(Number.isNaN);
    const example = `such as ${graph.ids.id(vertex)} ${has(vertex) ? `at ${lon[vertex]},${lat[vertex]}` : "with no position"}`;
    if (lacking === heights.length) {
      throw new OpqError(`--elevation has no height for any vertex, ${example}; give the tiles that cover them`, {
        file,
      });
    }
    warnAt(
      options,
      { file },
      `--elevation has no height for ${lacking} of ${heights.length} vertices, ${example}; their cells, and those of their edges, are empty`,
    );
  }
  const [climb, descent] = slopes(graph, rasters, heights, isStructure, isProjected);
  const raised = withColumns(graph, "vertex", [inMetres("elevation", heights)]);
  return withColumns(raised, "edge", [inMetres("climb", climb), inMetres("descent", descent)]);
}

async function readGrid(source: Source, extent: Extent, { maxExpansion }: LoadOptions): Promise<Grid | undefined> {
  const input = await openInput(source, { maxExpansion }, "binary");
  try {
    if (!isTiff(await input.peek(4))) return readSrtm(await buffer(input.chunks()), input.name, extent.bounds);
    return await readGeoTiff(input.name, input.size === undefined ? await buffer(input.chunks()) : undefined, extent);
  } finally {
    await input.close();
  }
}

function boundsOf({ schema, shapes }: Graph): Extent["bounds"] {
  const axes = coordinateColumns(schema)!;
  const [least, most] = [axes.map(({ min }) => min), axes.map(({ max }) => max)];
  shapes?.points.forEach((value, i) => {
    if (value < least[i & 1]) least[i & 1] = value;
    if (value > most[i & 1]) most[i & 1] = value;
  });
  return [least[0], least[1], most[0], most[1]];
}

/** A void is bridged only if no other raster has the place. */
function heightAt(rasters: readonly Raster[], x: number, y: number): number {
  for (let pass = 0; pass < 2; pass++) {
    for (const raster of rasters) {
      const height = raster.heightAt(x, y, pass > 0);
      if (!Number.isNaN(height)) return height;
    }
  }
  return NaN;
}

/** Each arc's climb and descent; NaN if an end has no height. */
function slopes(
  graph: Graph,
  rasters: readonly Raster[],
  heights: Float64Array,
  isStructure: Uint8Array,
  isProjected: boolean,
): Float64Array[] {
  const { firstOut, head } = graph;
  const [climb, descent] = [new Float64Array(head.length), new Float64Array(head.length)];
  for (let from = 0; from < heights.length; from++) {
    for (let arc = firstOut[from]; arc < firstOut[from + 1]; arc++) {
      const [start, end] = [heights[from], heights[head[arc]]];
      const isStraight = isStructure[arc] || Number.isNaN(start + end);
      let last = start;
      for (const height of [...(isStraight ? [] : heightsAlong(rasters, shapeOf(graph, arc), isProjected)), end]) {
        climb[arc] += Math.max(0, height - last);
        last = height;
      }
      descent[arc] = climb[arc] - (end - start);
    }
  }
  return [climb, descent];
}

/** Those between the line's ends, leaving out the places that have none. */
function heightsAlong(rasters: readonly Raster[], line: readonly Point[], isProjected: boolean): number[] {
  const heights: number[] = [];
  for (let i = 1; i < line.length; i++) {
    const [from, to] = [line[i - 1], line[i]];
    const shares = i + 1 < line.length ? [1] : [];
    const crossesDateLine = !isProjected && Math.abs(to[0] - from[0]) > 180;
    if (!crossesDateLine) for (const raster of rasters) raster.addCrossings(from, to, shares);
    for (const share of shares.sort((a, b) => a - b)) {
      const metres = heightAt(rasters, from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]));
      if (!Number.isNaN(metres)) heights.push(Math.round(metres * UNIT));
    }
  }
  return heights;
}

function inMetres(name: string, counts: Float64Array): ColumnCells {
  const filled = Uint8Array.from(counts, (count) => (Number.isNaN(count) ? 0 : 1));
  return { name, type: "real", values: counts.map((count) => count / UNIT || 0), filled };
}
