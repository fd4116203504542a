import type { Point } from "../graph/graph.js";

/**
 * The line as parts that do not cross longitude 180 (RFC 7946, 3.1.9). Each step goes the shorter way round.
 * Every part has two positions or more, even that of the empty path.
 */
export function cutAtAntimeridian(line: readonly Point[]): Point[][] {
  const [first, ...rest] = line.map(([lon, lat]): Point => [wrapped(lon), lat]);
  const parts = [[first]];
  for (const point of rest) {
    const part = parts.at(-1)!;
    const [lon, lat] = part.at(-1)!;
    const edge = lon > 0 ? 180 : -180;
    if (Math.abs(point[0] - lon) <= 180) part.push(point);
    else if (point[0] === -edge) part.push([edge, point[1]]);
    else {
      const share = (edge - lon) / (point[0] + 2 * edge - lon);
      const crossing = share === 0 ? lat : Number((lat + share * (point[1] - lat)).toFixed(9));
      if (share > 0) part.push([edge, crossing]);
      parts.push([[-edge, crossing], point]);
    }
  }
  const drawn = parts.filter(({ length }) => length > 1);
  return drawn.length > 0 ? drawn : [[first, first]];
}

/** Some data counts longitude from 0 to 360. */
function wrapped(lon: number): number {
  return Math.abs(lon) <= 180 ? lon : Number((lon - 360 * Math.sign(lon)).toFixed(9));
}
