import { expect, it } from "vitest";
import { loadGraph } from "../../src/index.ts";
import { arcsOf, load, streamOf, verticesOf } from "./support.js";

const FIRST = '{"time": 1.5, "source": 9007199254740993, "target": "é", "tags": ["x"], "__proto__": true}';
const SECOND = '{"source": "é", "target": 7, "time": null, "note": "n 12345678901234567"}';

it.each([
  `\ufeff${FIRST}\r\n\r\n${SECOND}`,
  `{"graph": {"edges": [1], "directed": false}, "links": [${FIRST}, ${SECOND}]}`,
  `{\n"edges": [\n${FIRST},\n${SECOND}\n],\n"directed": true\n}\n`,
  `[${FIRST}, ${SECOND}]`,
])("reads the edges of %j without loss", async (text) => {
  expect(arcsOf(await loadGraph(streamOf(text, 5)))).toEqual([
    { from: "9007199254740993", to: "é", time: 1.5, tags: '["x"]', ["__proto__"]: true, note: null },
    { from: "é", to: "7", time: null, tags: null, ["__proto__"]: null, note: "n 12345678901234567" },
  ]);
});

it("takes nodes and directedness that follow the links", async () => {
  const links = [{ source: 1, target: 0 }];
  const graph = await load(JSON.stringify({ links, nodes: [{ name: "a" }, { name: "b" }], directed: false }));
  expect(graph.schema).toMatchObject({ edgeCount: 1, arcCount: 2 });
  expect(verticesOf(graph)).toEqual([
    { id: 1, name: "b" },
    { id: 0, name: "a" },
  ]);
});

it.each([
  ['{"from": 1, "to": 2}\n{"from": 1, "to', /:2: .*one whole JSON object/],
  ['{"from": 1, "to": 2}\n\n{"from": 1}\n', /:3: found no "to" of edge 2/],
  ['{"from": 1, "to": null}\n', /found null as the "to"/],
  ['{"links": [\n{"source": 1, "target": 2},\n{"sou', /:3: the JSON is malformed or cut short/],
  ['{"links": [{"source": 1, "target": 2}]', /malformed or cut short/],
  ['{"nodes": []}', /no list of "links" or "edges"/],
  ['{"nodes": [], "links": [[1, 2]]}', /expected an object/],
  ['{"links": [], "directed": "no"}', /true or false/],
  ['{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": 0}]}', /link to "0"/],
  [Buffer.from('{"from": "\x81", "to": 2}\n', "latin1"), /not UTF-8/],
])("refuses %j", (text, message) => expect(load(text)).rejects.toThrow(message));
