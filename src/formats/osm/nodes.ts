import { OpqError } from "../../errors.js";
import { withRoom } from "../../graph/arrays.js";

/** Coordinates are whole numbers of this part of a degree, as OpenStreetMap keeps them. */
export const UNITS_PER_DEGREE = 1e7;

/** The differences of such ids, which PBF stores doubled, are still exact. */
const ID_LIMIT = 2 ** 51;

export function checkId(id: number): void {
  if (!(Math.abs(id) < ID_LIMIT)) throw new OpqError("found an id past 2^51; use osmium renumber");
}

export function repeated(element: string): OpqError {
  return new OpqError(`found ${element} twice, expected one version of it; use osmium sort, then osmium time-filter`);
}

export function isOnEarth(lon: number, lat: number): boolean {
  return Math.abs(lon) <= 180 * UNITS_PER_DEGREE && Math.abs(lat) <= 90 * UNITS_PER_DEGREE;
}

/** The positions of the ids in rising order of id. */
export function risingOrder(ids: ArrayLike<number>): Int32Array {
  return Int32Array.from({ length: ids.length }, (_, i) => i).sort((a, b) => ids[a] - ids[b]);
}

/** Every node's position: in one pass, it is not yet known which of them the ways will need. */
export class Nodes {
  count = 0;
  ids: Float64Array;
  lon: Int32Array;
  lat: Int32Array;
  private isSorted = true;

  /** Room that stays unused costs nothing, while growing touches fresh memory again and again. */
  constructor(room: number) {
    this.ids = new Float64Array(room);
    this.lon = new Int32Array(room);
    this.lat = new Int32Array(room);
  }

  add(id: number, lon: number, lat: number): void {
    const node = this.count++;
    if (node === this.ids.length) {
      this.ids = withRoom(this.ids, node + 1);
      this.lon = withRoom(this.lon, node + 1);
      this.lat = withRoom(this.lat, node + 1);
    }
    checkId(id);
    if (!isOnEarth(lon, lat)) throw new OpqError(`found node ${id} without a valid longitude and latitude`);
    if (node > 0 && id <= this.ids[node - 1]) this.isSorted = false;
    this.ids[node] = id;
    this.lon[node] = lon;
    this.lat[node] = lat;
  }

  /** The node's index, or -1. No node may be added afterward. */
  find(id: number): number {
    if (!this.isSorted) this.sort();
    const { ids } = this;
    let low = 0;
    let end = this.count;
    while (low < end) {
      const middle = (low + end) >>> 1;
      if (ids[middle] < id) low = middle + 1;
      else end = middle;
    }
    return low < this.count && ids[low] === id ? low : -1;
  }

  private sort(): void {
    const { ids, lon, lat } = this;
    const sorted = new Nodes(this.count);
    let last = -1;
    for (const node of risingOrder(ids.subarray(0, this.count))) {
      if (ids[node] !== ids[last]) sorted.add(ids[node], lon[node], lat[node]);
      else if (lon[node] !== lon[last] || lat[node] !== lat[last]) throw repeated(`node ${ids[node]}`);
      last = node;
    }
    Object.assign(this, sorted);
  }
}
