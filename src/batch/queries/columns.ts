import { didYouMean } from "../../errors.js";
import { findEnds, findName } from "../../formats/core/header.js";
import type { Parameter } from "../../spec/core/parameters.js";

/** What the tools print beside a query's own fields, so that their lines can be queries again. */
const PRINTED = [
  ..."query status cost bound approximate rank start end message predecessors vertices edges with turnbacks".split(" "),
  "reversed",
  "totals",
  ...["Distance", "Point", "Id", "Fraction"].flatMap((word) => [`from${word}`, `to${word}`]),
];

export interface QueryColumns {
  /** Where `id`, `from`, `to` and each parameter stand among the names; -1 if absent. */
  readonly positions: readonly number[];
  /** Where a place is given by two columns, the position is that of the longitude, and this that of the latitude. */
  readonly latitudes: readonly number[];
  /** Where `fromPoint` and `toPoint` stand. An answer's point is what was asked, and its `from` only a vertex nearby. */
  readonly points: readonly number[];
  readonly warnings: readonly string[];
}

const AXES = [
  ["lon", "lng", "long", "longitude", "x"],
  ["lat", "latitude", "y"],
];
const OTHER_NAMES = new Map([
  ["from", ["source", "origin", "start"]],
  ["to", ["target", "destination", "dest", "end"]],
]);

/** The positions of columns such as `from_lon` and `from_lat`; none unless both are there. */
function findCoordinates(names: readonly string[], place: string): number[] {
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, "");
  const stems = [plain(place), ...(OTHER_NAMES.get(place) ?? [])];
  const found = AXES.map((axis) =>
    names.findIndex((name) =>
      stems.some((stem) => axis.some((word) => [stem + word, word + stem].includes(plain(name)))),
    ),
  );
  return found.includes(-1) ? [] : found;
}

/** The positions of columns such as `lon` and `lat`; none unless both are there. */
export function findAxes(names: readonly string[], takesXy: boolean): number[] {
  const found = AXES.map((axis) => {
    const words = takesXy ? axis : axis.slice(0, -1);
    return words.map((word) => findName(names, word)).find((at) => at >= 0) ?? -1;
  });
  return found.includes(-1) ? [] : found;
}

/** A coordinate has no thousands, so a comma in one can only be a decimal comma. */
export function positionOf(parts: readonly unknown[], empty: unknown): string | undefined {
  return parts.every((part) => (part ?? empty) === empty)
    ? undefined
    : `@${parts.map((part) => String(part ?? "").replace(",", "."))}`;
}

/** Matches a table's header, or the keys of a JSON object, with what a query can hold. */
export function matchColumns(names: readonly string[], parameters: readonly Parameter[]): QueryColumns {
  const wanted = ["id", "from", "to", ...parameters.map(({ name }) => name)];
  const positions = wanted.map((name) => {
    const at = findName(names, name);
    return names[at] === name || !wanted.includes(names[at]) ? at : -1;
  });
  const isPlace = [false, true, true, ...parameters.map(({ type }) => type === "vertex")];
  const latitudes = wanted.map((name, i) => {
    const [lon, lat] = isPlace[i] && positions[i] < 0 ? findCoordinates(names, name) : [];
    if (lat !== undefined) positions[i] = lon;
    return lat ?? -1;
  });
  if (positions[1] < 0 && positions[2] < 0) {
    const unclaimed = names.map((name, at) => (positions.includes(at) ? "" : name));
    [positions[1], positions[2]] = findEnds(unclaimed) ?? [-1, -1];
  }
  const missing = wanted.filter((_, i) => i > 0 && positions[i] < 0);
  const unused = names.filter(
    (name, at) => name !== "" && !positions.includes(at) && !latitudes.includes(at) && !PRINTED.includes(name),
  );
  const lostEnds = positions[1] < 0 && positions[2] < 0 ? ["start", "end"].filter((name) => names.includes(name)) : [];
  const points = ["fromPoint", "toPoint"].map((name) => (wanted.includes(name) ? -1 : names.indexOf(name)));
  return {
    positions,
    latitudes,
    points,
    warnings: [...unused, ...lostEnds].flatMap((name) => warningOn(name, missing)),
  };
}

/** An ignored column matters only if something that it may stand for is missing. */
function warningOn(name: string, missing: readonly string[]): string[] {
  const freeEnds = ["from", "to"].filter((end) => missing.includes(end));
  const free = freeEnds.length > 0 ? `; with no column ${freeEnds.join(" or ")}, paths may have any such end` : "";
  const hint = didYouMean(name, missing) || free;
  return hint ? [`the column ${JSON.stringify(name)} is ignored${hint}`] : [];
}
