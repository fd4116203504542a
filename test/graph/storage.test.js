import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { containerChunks, readContainer } from "../../src/graph/container.ts";
import {
  adoptGraph,
  cellOf,
  graphChunks,
  graphFromRecords,
  loadGraph,
  readGraph,
  shareGraph,
} from "../../src/index.ts";
import { arcsOf, verticesOf } from "../formats/support.js";

const graph = graphFromRecords({
  vertices: [{ id: "b", open: true }],
  edges: [
    { from: "a", to: "b", time: 1.5, mode: "bus" },
    { from: "b", to: "ç", time: 2 },
  ],
});
const bytes = Buffer.concat([...graphChunks(graph)]);
const read = (...chunks) => readGraph(Readable.from(chunks));
const GRAPH = { kind: "graph", version: 1, madeBy: "saveGraph" };

describe("a graph file", () => {
  it("gives back the graph, however the bytes arrive", async () => {
    for (const chunks of [[bytes], [gzipSync(bytes)], [...bytes].map((byte) => Buffer.of(byte))]) {
      const copy = await read(...chunks);
      expect(shareGraph(copy)).toEqual(shareGraph(graph));
      expect(copy.ids.find("ç")).toBe(2);
      expect([0, 1].map((arc) => cellOf(copy.edgeColumns[1], arc))).toEqual([null, "bus"]);
    }
  });

  it("is refused if any byte is changed, missing or added", async () => {
    for (let at = 0; at < bytes.length; at++) {
      await expect(read(bytes.map((byte, i) => (i === at ? byte ^ 16 : byte)))).rejects.toThrow(/saveGraph/);
      await expect(read(bytes.subarray(0, at))).rejects.toThrow(at < 8 ? /expected an opq graph/ : /cut short/);
    }
    await expect(read(bytes, "x")).rejects.toThrow(/more bytes follow/);
  });

  it("is told apart from other kinds and newer versions", async () => {
    const as = (format) => read(...containerChunks({ ...GRAPH, ...format }, shareGraph(graph)));
    await expect(as({ kind: "index" })).rejects.toThrow(/found an opq index file, expected an opq graph file/);
    await expect(as({ version: 3 })).rejects.toThrow(/version 3, expected at most 2; upgrade/);
  });

  it("may hold unknown sections, but must hold the known ones", async () => {
    const { metadata, sections } = shareGraph(graph);
    const holding = (sections) => read(...containerChunks(GRAPH, { metadata, sections }));
    expect((await holding({ extra: Uint16Array.of(1), ...sections })).head).toEqual(graph.head);
    await expect(holding({ head: sections.head })).rejects.toThrow(/damaged/);
  });
});

it("keeps sections of every type and length in a container", async () => {
  const sections = { a: Uint8Array.of(1, 2, 3), none: new Int32Array(0), b: Float64Array.of(0.1, 7).subarray(1) };
  const stream = Readable.from(containerChunks(GRAPH, { metadata: ["é"], sections }));
  expect(await readContainer(stream, GRAPH)).toMatchObject({ metadata: ["é"], sections, version: 1 });
});

it("shares a graph without copying its arrays", () => {
  const clone = structuredClone(shareGraph(graph));
  expect(Object.values(clone.sections).every((array) => array.buffer instanceof SharedArrayBuffer)).toBe(true);
  expect(adoptGraph(clone).ids.id(1)).toBe("a");
});

it("opens a graph file of format version 1", async () => {
  const old = await readGraph("fixtures/formats/graph-v1.csr");
  const fresh = await loadGraph("fixtures/formats/ferries.json");
  expect([arcsOf(old), verticesOf(old)]).toEqual([arcsOf(fresh), verticesOf(fresh)]);
  expect(["quay", "holm", "skär"].map(old.ids.find)).toEqual([0, 1, 2]);
  expect(old.schema.fingerprint).toBe(fresh.schema.fingerprint);
});
