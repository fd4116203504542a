import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { arcsOf, load, loadWarned, streamOf, verticesOf } from "./support.js";

const BAY = readFileSync("fixtures/formats/bay_net.tntp", "utf8");

test.each(["coords", "vertices"])("a network is read with a node file as --%s", async (flag) => {
  const graph = await load(BAY, { [flag]: "fixtures/formats/bay_node.tntp" });
  expect(arcsOf(graph)[3]).toEqual({ from: 4, to: 6, capacity: 900, length: 3, free_flow_time: 4 });
  expect(verticesOf(graph)[2]).toMatchObject({ zone: true, through: false, lon: 4.12, lat: 51.2 });
  expect(verticesOf(graph)[3]).toMatchObject({ zone: false, through: true });
});

test("the heading sets the order of the columns", async () => {
  const swapped = BAY.replace(/(Length)\t(Free.*\))/, "$2\t$1");
  expect(arcsOf(await load(swapped))[3]).toMatchObject({ length: 4, free_flow_time: 3 });
  expect(arcsOf(await load(swapped.replaceAll(/~.*/g, "")))[3]).toMatchObject({ length: 3, free_flow_time: 4 });
});

test.each([
  [BAY.slice(0, -4), /:16: .*and ";"/],
  [BAY.replace("LINKS> 8", "LINKS> 9"), /:16: found 8 links, expected 9/],
  [BAY.replace("LINKS> 8", "LINKS> 7"), /:16: found more links/],
  [BAY.replace("NODES> 6", "NODES> 5"), /:12: found vertex "6"/],
  [BAY.replace("<END OF METADATA>", ""), /:9: .*END OF METADATA/],
  ["<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n", /not one of trips/],
])("a bad network is refused: %#", (text, message) => expect(load(text)).rejects.toThrow(message));

const sparse = (nodeCount) =>
  `<NUMBER OF ZONES> 1\n<NUMBER OF NODES> ${nodeCount}\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n900 70 1 ;\n70 8000 1 ;\n`;

test("nodes may have any ids, if there are as many as declared", async () => {
  const { graph, arcs, warned } = await loadWarned(sparse(3));
  expect(arcs).toMatchObject([
    { from: 900, to: 70 },
    { from: 70, to: 8000 },
  ]);
  expect(verticesOf(graph)).toEqual([70, 900, 8000].map((id) => ({ id, zone: id === 70, through: true })));
  expect(warned).toBe("");
});

test("a node file adds the nodes that have no link, up to the declared count", async () => {
  const coords = () => streamOf("node x y ;\n70 1 2 ;\n5 3 4 ;\n");
  const { graph, warned } = await loadWarned(sparse(4), { coords: coords() });
  expect(verticesOf(graph)).toMatchObject([{ id: 70, x: 1 }, { x: null }, { x: null }, { id: 5, x: 3 }]);
  expect(warned).toMatch(/:5: vertex 900 is not among 1 to 4/);
  await expect(load(sparse(3), { coords: coords() })).rejects.toThrow(/:3: found vertex "5"/);
});
