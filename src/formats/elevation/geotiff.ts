// The part of a GeoTIFF's first band that lies under a graph.
import { stat } from "node:fs/promises";
import type { GeoTIFFImage } from "geotiff";
import { OpqError } from "../../errors.js";
import type { Point } from "../../graph/graph.js";
import { WIDEST_VOID, type Bounds, type Grid } from "./raster.js";

const [PROJECTED, PIXEL_IS_POINT, RGB] = [1, 2, 2];
/** By EPSG code: the foot, and the US survey foot. */
const METRES_PER_UNIT: Partial<Record<number, number>> = { 9002: 0.3048, 9003: 1200 / 3937 };
/** No ground lies this far from sea level, so such a value marks a void even where the file does not say so. */
const BEYOND_EARTH = 12_000;
const VOIDS = [-9999, -32767, -32768];

export interface Extent {
  readonly bounds: Bounds;
  readonly isProjected: boolean;
}

export function isTiff(head: Buffer): boolean {
  return /^(?:II[*+]\0|MM\0[*+])/.test(head.toString("latin1", 0, 4));
}

/** Reads the file itself if its bytes are not given. Undefined if it lies beyond the bounds. */
export async function readGeoTiff(file: string, bytes: Buffer | undefined, extent: Extent): Promise<Grid | undefined> {
  const { fromArrayBuffer, fromFile } = await import("geotiff");
  let tiff;
  try {
    tiff = await (bytes ? fromArrayBuffer(new Uint8Array(bytes).buffer) : fromFile(file));
    // geotiff takes the lists that it reads later for little-endian, whatever the file is.
    tiff.parser.eager = true;
    const image = await tiff.getImage();
    await checkWhole(image, bytes?.length ?? (await stat(file)).size);
    return await readGrid(image, file, extent);
  } catch (error) {
    if (error instanceof OpqError) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    throw new OpqError(`cannot read this TIFF (${cause}); fetch it again, or rewrite it with gdal_translate`, { file });
  } finally {
    await tiff?.close();
  }
}

/** geotiff would read zeros past the end of the file. */
async function checkWhole({ fileDirectory, isTiled }: GeoTIFFImage, size: number): Promise<void> {
  const starts = (await fileDirectory.loadValue(isTiled ? "TileOffsets" : "StripOffsets")) ?? [];
  const lengths = (await fileDirectory.loadValue(isTiled ? "TileByteCounts" : "StripByteCounts")) ?? [];
  const ends = Array.from(starts, (start, i) => Number(start) + Number(lengths[i]));
  if (!ends.some(Boolean) || !ends.every((end) => end <= size)) throw new Error("it is cut short");
}

async function readGrid(image: GeoTIFFImage, file: string, { bounds, isProjected }: Extent): Promise<Grid | undefined> {
  const fail = (cause: string): never => {
    throw new OpqError(cause, { file });
  };
  const keys = image.getGeoKeys() ?? {};
  const { corner, step } = placementOf(image, fail);
  const liesInPlane = keys.GTModelTypeGeoKey === PROJECTED || Math.abs(corner[0]) > 361 || Math.abs(corner[1]) > 91;
  if (liesInPlane && !isProjected)
    fail("found a projected raster, expected degrees; convert it with gdalwarp -t_srs EPSG:4326");
  if (isProjected && !liesInPlane)
    fail("found a raster in degrees, but the graph is projected; convert it with gdalwarp -t_srs");
  if (image.fileDirectory.getValue("PhotometricInterpretation") === RGB)
    fail("found a picture in colour, expected heights");
  const toPost = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const [[left, right], [top, bottom]] = [image.getWidth(), image.getHeight()].map((count, axis) => {
    const posts = [bounds[axis], bounds[axis + 2]].map((rim) => (rim - corner[axis]) / step[axis]);
    return [
      Math.max(0, Math.floor(Math.min(...posts)) - WIDEST_VOID),
      Math.min(count, Math.ceil(Math.max(...posts)) + WIDEST_VOID),
    ];
  });
  if (left >= right || top >= bottom) return undefined;
  const [values] = await image.readRasters({ window: [left, top, right, bottom], samples: [0] });
  const { SCALE = 1, OFFSET = 0, UNITTYPE = "" } = (await image.getGDALMetadata(0)) ?? {};
  const unit = METRES_PER_UNIT[/^(?:ft|foot|feet)$/i.test(String(UNITTYPE)) ? 9002 : keys.VerticalUnitsGeoKey] ?? 1;
  const [scale, offset] = [Number(SCALE) * unit, Number(OFFSET) * unit];
  const declared = image.getGDALNoData();
  const voids = declared === null ? VOIDS : [declared, Math.fround(declared)];
  const width = right - left;
  return {
    ...{ width, height: bottom - top, step, margin: 0.5 },
    origin: [corner[0] + (left + toPost) * step[0], corner[1] + (top + toPost) * step[1]],
    at(column, row) {
      const value = values[row * width + column];
      const metres = value * scale + offset;
      return voids.includes(value) || Math.abs(metres) > BEYOND_EARTH ? NaN : metres;
    },
  };
}

/** Where the raster's coordinates (0, 0) lie, and the size of a pixel. */
function placementOf({ fileDirectory }: GeoTIFFImage, fail: (cause: string) => never): { corner: Point; step: Point } {
  const [tie, scale, matrix] = (["ModelTiepoint", "ModelPixelScale", "ModelTransformation"] as const).map((name) =>
    fileDirectory.getValue(name),
  );
  if (tie && scale?.[0] && scale[1]) {
    return { corner: [tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1]], step: [scale[0], -scale[1]] };
  }
  if (!matrix) return fail("found a TIFF that does not say where it lies, expected a GeoTIFF");
  if (matrix[1] !== 0 || matrix[4] !== 0) fail("found a rotated raster; straighten it with gdalwarp");
  return { corner: [matrix[3], matrix[7]], step: [matrix[0], matrix[5]] };
}
