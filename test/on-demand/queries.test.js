// Queries on files that are read on demand, against the same on whole files.
import fc from "fast-check";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { GRAPH_FORMAT, graphOfContainer } from "../../src/graph/storage.ts";
import { INDEX_FORMAT, indexOfContainer } from "../../src/hierarchy/index-file.ts";
import * as opq from "../../src/index.ts";
import { snapThrough, withQueryAids } from "../../src/search/indexing/query-aids.ts";
import { captured } from "../support/captured.js";
import { Draft } from "../support/draft.js";
import { COMMON_SHAPES, plainSum } from "../support/families.js";
import { settings, tapes } from "../support/runs.js";
import { streetGraph, streetWorlds } from "../support/streets.js";
import { GAVE_UP, inSmallBlocks, onDemand } from "./support.js";

const FAMILIES = {
  "plain sums": (d) => ({ objective: plainSum(d) }),
  "common shapes": (d) => d.pick(...Object.values(COMMON_SHAPES))(d),
};

const choice = fc.nat(9999);
const end = fc.tuple(choice, choice, fc.constantFrom(undefined, 0.25, 0.6));
const query = fc.record({
  ends: fc.tuple(end, end),
  snap: fc.constantFrom("edge", "edge", "vertex"),
  format: fc.constantFrom("ndjson", "text", "geojson", "tsv"),
  flips: fc.oneof(fc.constant([]), fc.array(fc.tuple(fc.nat(1), fc.nat(1e6)), { minLength: 1, maxLength: 2 })),
});

/** A vertex's id, or a position between two vertices. */
function placeIn({ vertices }, [first, second, share]) {
  const [a, b] = [first, second].map((i) => vertices[i % vertices.length]);
  return share === undefined ? a.id : `@${["lon", "lat"].map((axis) => a[axis] + share * (b[axis] - a[axis]))}`;
}

const planOn = ({ schema }, text) => opq.createPlan(schema, { text, file: "random.opq" });

async function answer(graph, index, { world, text }, { ends, snap, format }) {
  const plan = planOn(graph, text);
  const { id } = world.vertices[0];
  const values = { vertex: id, vertices: id, bool: true, text: "walk" };
  const defines = new Map(plan.parameters.map(({ name, type }) => [name, String(values[type] ?? 3)]));
  const [from, to] = ends.map((each) => placeIn(world, each));
  const rows = [[opq.rowOfRequest({ from, to }, plan.parameters)]];
  const style = { print: "paths", format, with: ["e.time", "v.kind"] };
  const options = { index, defines, snap, style, maxSnap: Infinity, threads: 1, maxMemoryBytes: 2 ** 24 };
  return captured((output) => opq.runBatch(graph, plan, { rows }, output, options)).then(String, (error) =>
    error instanceof opq.OpqError ? error.message : Promise.reject(error),
  );
}

test.each([
  ["plain sums", 25],
  ["common shapes", 13],
])("%s get the same bytes on demand, or none if the files are damaged", async (name, runs) => {
  const tally = { sound: 0, served: 0, paths: 0 };
  const queries = fc.array(query, { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(streetWorlds, tapes, queries, async (world, tape, asked) => {
    const draft = new Draft(tape, world);
    const scenario = { world, text: draft.finish({ ...FAMILIES[name](draft), unspoken: undefined }).text };
    const { graph } = streetGraph(world);
    const plan = planOn(graph, scenario.text);
    const index = withQueryAids(opq.buildIndexSync(graph, plan, { coreNodes: tape[0] % 2 ? 4 : 0 }), graph, plan);
    const formats = [GRAPH_FORMAT, INDEX_FORMAT];
    const chunks = [opq.graphChunks(graph), opq.indexChunks(index)];
    const files = await Promise.all(chunks.map((each, i) => inSmallBlocks(each, formats[i], 64)));
    const whole = [await opq.readGraph(Readable.from([files[0]])), await opq.readIndex(Readable.from([files[1]]))];
    for (const each of asked) {
      const stored = files.map((bytes, i) => [Buffer.from(bytes), formats[i]]);
      for (const [file, at] of each.flips) stored[file][0][at % files[file].length] ^= 1 << (at % 7);
      const paged = await onDemand(stored, (graphFile, indexFile) => {
        const opened = [graphOfContainer(graphFile), indexOfContainer(indexFile)];
        snapThrough(opened[1], opened[0]);
        return answer(...opened, scenario, each);
      });
      if (paged !== GAVE_UP) expect(paged).toBe(await answer(...whole, scenario, each));
      if (each.flips.length > 0) continue;
      tally.sound++;
      if (paged !== GAVE_UP) tally.served++;
      if (paged !== GAVE_UP && /"ok"|\tok\t|cost \d/.test(paged)) tally.paths++;
    }
  });
  await fc.assert(property, settings(`on demand: ${name}`, runs));
  expect(tally.paths).toBeGreaterThan(tally.sound / 10);
  expect(tally.served).toBeGreaterThan(tally.sound / 2);
});
