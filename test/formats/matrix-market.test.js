import { expect, test } from "vitest";
import { arcsOf, load, loadWarned } from "./support.js";

const matrix = (kind, body) => load(`%%MatrixMarket matrix ${kind}\n% a comment\n${body.replaceAll("|", "\r\n")}`);

test.each([
  ["coordinate real general", "3 3 2|1 2 0|2 1 1.5D+01|", "1 2 0,2 1 15"],
  ["Coordinate Pattern Symmetric", "3 3 2|2 1|2 2|", "1 2,2 1,2 2"],
  ["coordinate integer skew-symmetric", "3 3 1|2 1 4|", "2 1 4,1 2 -4"],
  ["coordinate unsigned-integer general", "3 3 1|1 2 7|", "1 2 7"],
  ["coordinate real general", "3 3 2|1 2 inf|2 3 1|", "2 3 1"],
  ["array real general", "3 3|0|1|inf|2|0|0|0|0|3|", "2 1 1,1 2 2,3 3 3"],
  ["array integer symmetric", "3 3|0|0|5|6|0|7|", "1 3 5,3 1 5,2 2 6,3 3 7"],
  ["array integer skew-symmetric", "3 3|1|0|2|", "2 1 1,1 2 -1,3 2 2,2 3 -2"],
])("a %s matrix gives its edges and all its vertices", async (kind, body, arcs) => {
  const graph = await matrix(kind, body);
  expect(arcsOf(graph).map((arc) => Object.values(arc).join(" "))).toEqual(arcs.split(","));
  expect(graph.schema.vertexCount).toBe(3);
});

test.each([
  ["coordinate complex general", "1 1 0|", /:1: found a complex/],
  ["array pattern general", "1 1|", /:1: .*cannot be a pattern/],
  ["coordinate real general", "2 3 0|", /:3: .*square/],
  ["coordinate real general", "2 2 2|1 2 3|", /:4: found 1 entries, expected 2/],
  ["coordinate real general", "2 2 2|1 2 3", /:4: .*cut short/],
  ["coordinate real general", "2 2 1|1 2 3|2 1 3|", /:5: found more entries/],
  ["coordinate real general", "2 2 1|0 2 3|", /:4: found vertex "0"/],
  ["coordinate integer general", "2 2 1|1 2 3.5|", /:4: .*expected an integer/],
  ["coordinate real symmetric", "2 2 2|1 2 3|2 1 3|", /:5: .*both sides/],
  ["coordinate real skew-symmetric", "2 2 1|1 1 3|", /:4: .*on the diagonal/],
])("a bad matrix is refused: %s %s", (kind, body, message) => expect(matrix(kind, body)).rejects.toThrow(message));

test("a whole matrix with no last line end is read with a warning", async () => {
  const { arcs, warned } = await loadWarned("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3");
  expect(arcs).toEqual([{ from: 1, to: 2, weight: 3 }]);
  expect(warned).toMatch(/:3: found no line end/);
});
