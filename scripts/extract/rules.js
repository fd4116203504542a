import { seededRandom } from "../bench/random.js";

/** One restriction in so many is an `only_*`. */
const ONLY_ONE_IN = 8;
const ZONE_STREETS = 4;
/** A small graph may not have room for all that is asked. */
const TRIES_EACH = 50;

/** The restrictions, each at junctions of its own, and the set of streets that are for access only. */
export function drawRules(streets, { seed, turns, viaWays, zones }) {
  const random = seededRandom(seed);
  const pick = (list) => list[random(list.length) - 1];
  const around = [];
  for (const street of streets) for (const end of street.ends) (around[end] ??= []).push(street);
  const farEnd = ({ ends }, vertex) => ends[0] + ends[1] - vertex;
  const taken = new Set();

  /** Streets in a row, with the junctions between them; undefined if the walk meets no free junction. */
  const walk = (length) => {
    const [row, junctions] = [[pick(streets)], []];
    for (
      let vertex = row[0]?.ends[row[0].isOneWay ? 1 : random(2) - 1];
      row.length < length;
      vertex = farEnd(row.at(-1), vertex)
    ) {
      const exits = (around[vertex] ?? []).filter(
        (next) => !row.includes(next) && (!next.isOneWay || next.ends[0] === vertex),
      );
      if (exits.length < 2 || taken.has(vertex) || junctions.includes(vertex)) return undefined;
      junctions.push(vertex);
      row.push(pick(exits));
    }
    return { row, junctions };
  };

  const restrictions = [];
  const restrict = (count, drawLength) => {
    const wanted = restrictions.length + count;
    for (let tries = count * TRIES_EACH; tries > 0 && restrictions.length < wanted; tries--) {
      const { row, junctions } = walk(drawLength()) ?? {};
      if (!row) continue;
      for (const vertex of junctions) taken.add(vertex);
      const restriction = random(ONLY_ONE_IN) === 1 ? "only_straight_on" : "no_left_turn";
      restrictions.push({ from: row[0], vertex: junctions[0], between: row.slice(1, -1), to: row.at(-1), restriction });
    }
  };
  restrict(turns, () => 2);
  restrict(viaWays, () => 2 + random(2));

  const isMinor = ({ tags }) => tags.highway === "residential";
  const minor = streets.filter(isMinor);
  const accessOnly = new Set();
  for (let zone = 0; zone < Math.min(zones, minor.length); zone++) {
    const near = new Set(pick(minor).ends.flatMap((end) => around[end]));
    for (const street of [...near].filter(isMinor).slice(0, ZONE_STREETS)) accessOnly.add(street);
  }
  return { restrictions, accessOnly };
}
