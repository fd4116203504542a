import { expect, test } from "vitest";
import { partWarnings } from "../../src/batch/queries/part-warnings.ts";
import { createPlan, graphFromRecords } from "../../src/index.ts";

const graph = graphFromRecords({
  vertices: [1, 2].map((id) => ({ id, lon: id, lat: 0, height: 5, kind: "stop" })),
  edges: [{ from: 1, to: 2, length: 4, toll: 2 }],
});

test.each([
  ['sum(e.length) s.t. all(v.lon > 0 && v.kind != "shop")', []],
  ["sum(e.length) s.t. all((v.height ?? 9) > 0)", []],
  ["sum(e.length) s.t. all(v.height > 0)", [expect.stringContaining('no "height", so the spec reads 0')]],
  ["sum(e.toll)", [expect.stringContaining('sums "toll"')]],
])("on parts of edges, minimize %s warns of %j", (goal, warnings) => {
  expect(partWarnings(createPlan(graph.schema, { text: `minimize ${goal}`, file: "spec" }))).toEqual(warnings);
});
