import { distance } from "geokdbush";

/** DIMACS times have no unit, so speeds are scaled until half the streets are slower than this many km/h. */
const MEDIAN_SPEED = 40;
const [SLOWEST, FASTEST] = [10, 130];
const KINDS = [
  [90, "trunk"],
  [70, "primary"],
  [50, "secondary"],
  [0, "residential"],
];

/** One `{id, ends, isOneWay, tags}` for each two vertices that an arc joins. */
export function streetsOf({ firstOut, head, edgeColumns: [time], vertexColumns: [lon, lat] }) {
  const arcFrom = (from, to) => firstOut[from] + head.subarray(firstOut[from], firstOut[from + 1]).indexOf(to);
  const found = [];
  for (let from = 0; from < firstOut.length - 1; from++) {
    for (let arc = firstOut[from]; arc < firstOut[from + 1]; arc++) {
      const to = head[arc];
      const isOneWay = arcFrom(to, from) < firstOut[to];
      if (to === from || arcFrom(from, to) !== arc || (!isOneWay && to < from)) continue;
      const length = distance(lon.values[from], lat.values[from], lon.values[to], lat.values[to]);
      found.push({ ends: [from, to], isOneWay, speed: length / Math.max(1, time.values[arc]) });
    }
  }
  const median = Float64Array.from(found, ({ speed }) => speed).sort()[found.length >> 1] || 1;
  return found.map(({ ends, isOneWay, speed }, i) => {
    const maxspeed = Math.min(FASTEST, Math.max(SLOWEST, 10 * Math.round((speed / median) * (MEDIAN_SPEED / 10))));
    const [, highway] = KINDS.find(([least]) => maxspeed >= least);
    return { id: i + 1, ends, isOneWay, tags: { highway, maxspeed, oneway: isOneWay ? "yes" : undefined } };
  });
}
