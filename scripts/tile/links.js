// Where tiles are joined. A tile's sides are found from its arcs alone, so coordinates do not change the result.
const LINKS_PER_SIDE = 16;

/** Nearly square; the last row may be short. */
export const gridOf = (count) => ({ count, columns: Math.ceil(Math.sqrt(count)) });

/** -1 where there is no path. */
function hopsFrom({ firstOut, head }, source) {
  const hops = new Int32Array(firstOut.length - 1).fill(-1);
  const queue = [source];
  hops[source] = 0;
  for (const v of queue) {
    for (let arc = firstOut[v]; arc < firstOut[v + 1]; arc++) {
      if (hops[head[arc]] >= 0) continue;
      hops[head[arc]] = hops[v] + 1;
      queue.push(head[arc]);
    }
  }
  return hops;
}

const greatest = (values) => values.reduce((best, value, v) => (value > values[best] ? v : best), 0);

/** Each vertex's `position` between `pole` and the vertex farthest from it, and how `remote` it is from both. */
function axisFrom(graph, pole) {
  const near = hopsFrom(graph, pole);
  const far = hopsFrom(graph, greatest(near));
  return { position: near.map((hops, v) => hops - far[v]), remote: near.map((hops, v) => Math.min(hops, far[v])) };
}

/** For each band across the tile, the vertices where it is left and where it is entered. */
function crossings(along, across) {
  const sorted = Int32Array.from(along.keys()).sort((u, v) => across[u] - across[v]);
  const count = Math.min(LINKS_PER_SIDE, sorted.length);
  const startOf = (band) => Math.floor((band * sorted.length) / count);
  return Array.from({ length: count }, (_, i) => {
    const band = sorted.subarray(startOf(i), startOf(i + 1));
    return [1, -1].map((sign) => band[greatest(band.map((v) => sign * along[v]))]);
  });
}

/** Pairs of 0-based vertices of the tiled graph. */
export function linksOf(graph, { count, columns }) {
  const { vertexCount } = graph.schema;
  if (vertexCount === 0) return [];
  const x = axisFrom(graph, greatest(hopsFrom(graph, 0)));
  const y = axisFrom(graph, greatest(x.remote));
  const [east, north] = [crossings(x.position, y.position), crossings(y.position, x.position)];
  const join = (tile, next, side) =>
    next < count ? side.map(([exit, entry]) => [tile * vertexCount + exit, next * vertexCount + entry]) : [];
  return Array.from({ length: count }, (_, tile) => [
    ...((tile + 1) % columns === 0 ? [] : join(tile, tile + 1, east)),
    ...join(tile, tile + columns, north),
  ]).flat();
}
