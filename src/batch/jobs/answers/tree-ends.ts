import { OpqError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import { Locator } from "../../../places/locator.js";
import { meansPosition, parsePoint } from "../../../places/places.js";
import type { End } from "../../queries/located-pairs.js";

/** Finds which of a tree's sources or targets a cell means: by the point or id that it was listed with, or as a vertex. */
export function endFinder(
  graph: Graph,
  vertices: Int32Array,
  ends: readonly End[] | undefined,
  name: "from" | "to",
): (cell: unknown) => readonly [at: number, end: End] {
  const side = name === "from" ? "sources" : "targets";
  const locator = new Locator(graph, { snap: "vertex" });
  const byVertex = new Int32Array(graph.schema.vertexCount).fill(-1);
  vertices.forEach((vertex, at) => {
    if (!ends?.[at].position && !ends?.[at].fault) byVertex[vertex] = at;
  });
  const byText = new Map<string | undefined, number>();
  ends?.forEach(({ id, point, fault }, at) => byText.set(id, at).set(point ? `@${point.join()}` : fault?.given, at));
  const isOnEdges = !!ends?.some(({ position }) => position);
  const missing = (place: unknown): OpqError =>
    new OpqError(`${JSON.stringify(place)} is not among the tree's ${side}; make the tree again with it in --${side}`);
  return (cell) => {
    if (cell === undefined) throw new OpqError("a tree holds only paths between given ends; give both from and to");
    const point = meansPosition(graph, cell) ? parsePoint(cell) : undefined;
    const listed = byText.get(String(cell)) ?? (point && byText.get(`@${point.join()}`));
    if (ends && listed !== undefined) {
      if (ends[listed].fault) throw new OpqError(ends[listed].fault.message);
      return [listed, ends[listed]];
    }
    if (point && isOnEdges) throw missing(cell);
    const place = locator.locate(cell, name, () => locator.roads());
    if (byVertex[place.vertex] < 0) throw missing(graph.ids.id(place.vertex));
    return [byVertex[place.vertex], place];
  };
}
