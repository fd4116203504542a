// An SRTM tile: a square of big-endian 16-bit heights, one degree wide, whose name gives its south-west corner.
import { basename } from "node:path";
import { OpqError } from "../../errors.js";
import type { Bounds, Grid } from "./raster.js";

const VOID = -32768;

/** Undefined if it lies beyond the bounds. */
export function readSrtm(bytes: Buffer, file: string, bounds: Bounds): Grid | undefined {
  const [, northOrSouth, lat, eastOrWest, lon] = /([NS])(\d\d)([EW])(\d{3})/i.exec(basename(file)) ?? [];
  const side = Math.sqrt(bytes.length / 2);
  const isSquare = Number.isInteger(side) && side > 1;
  if (!lat) {
    const cause = isSquare
      ? "cannot tell where this SRTM tile lies; name it for its south-west corner, as in N47E011.hgt"
      : "found a file of another format, expected a GeoTIFF or an SRTM tile such as N47E011.hgt";
    throw new OpqError(cause, { file });
  }
  if (!isSquare) {
    const expected = "a square of 16-bit heights, such as 1201 by 1201 or 3601 by 3601";
    throw new OpqError(`found ${bytes.length} bytes, expected ${expected}; fetch the tile again`, { file });
  }
  const [west, south] = [/w/i.test(eastOrWest) ? -lon : +lon, /s/i.test(northOrSouth) ? -lat : +lat];
  if (west > bounds[2] || west + 1 < bounds[0] || south > bounds[3] || south + 1 < bounds[1]) return undefined;
  const at = (column: number, row: number): number => {
    const height = bytes.readInt16BE(2 * (row * side + column));
    return height === VOID ? NaN : height;
  };
  return {
    width: side,
    height: side,
    origin: [west, south + 1],
    step: [1 / (side - 1), -1 / (side - 1)],
    margin: 0,
    at,
  };
}
