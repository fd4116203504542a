import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { readTrees } from "../../src/batch/jobs/answers/trees.js";
import * as opq from "../../src/index.js";
import { captured, oddGraph as graph, planFor } from "./support.js";

const plan = planFor(graph);
const source = (bytes) => Readable.from([bytes]);
const pairs = await opq.selectPairs(graph);
const ignored = { write: async () => {} };
const answersBy = (chosen, on = graph) => captured((output) => opq.runBatch(on, chosen, pairs, output));

function* damaged(bytes) {
  for (let at = 0; at < bytes.length; at++) {
    yield bytes.subarray(0, at);
    yield bytes.map((byte, i) => (i === at ? byte ^ (1 << (at % 8)) : byte));
  }
}

test.each([
  ["graph", () => Buffer.concat([...opq.graphChunks(graph)]), opq.readGraph],
  ["index", () => readFileSync("fixtures/formats/index-v1.idx"), opq.readIndex],
  [
    "tree",
    () => captured((tree) => opq.runBatch(graph, plan, pairs, ignored, { tree })),
    (from) => readTrees(from, graph),
  ],
])(
  "every prefix and flipped byte of a %s is refused",
  async (_, make, read) => {
    const whole = await make();
    await read(source(whole));
    for (const bytes of damaged(whole)) {
      expect(await read(source(bytes)).catch((error) => error)).toBeInstanceOf(opq.OpqError);
    }
  },
  60_000,
);

test("a damaged plan is refused, unless only its summary for people changed", () => {
  const whole = opq.serializePlan(plan);
  for (const bytes of damaged(Buffer.from(whole))) {
    let outcome;
    try {
      outcome = opq.serializePlan(opq.parsePlan(String(bytes), "p", graph.schema));
    } catch (error) {
      outcome = error;
    }
    if (outcome !== whole) expect(outcome).toBeInstanceOf(opq.OpqError);
  }
}, 60_000);

const RUN = "globalThis.ranFromPlan=1";
const HOSTILE = [
  `");${RUN};("`,
  `');${RUN};('`,
  `*/${RUN};/*`,
  `\n${RUN}\n`,
  `\u2028${RUN}//`,
  `\`+(${RUN})+\`\${${RUN}}`,
];

test.each(HOSTILE)("a plan with a valid checksum cannot run %j", async (text) => {
  const edges = [0, 1, 2, 3].map((from) => ({ from, to: from + 1, weight: 1, name: from < 2 ? text : "plain" }));
  const named = opq.graphFromRecords({ edges });
  const forged = (spec, defines = []) => {
    const { fingerprint } = named.schema;
    const checksum = crc32(JSON.stringify([fingerprint, text, spec, defines]));
    const file = {
      format: "opq-plan",
      version: 1,
      graph: fingerprint,
      spec: { file: text, text: spec },
      defines,
      checksum,
    };
    return answersBy(opq.parsePlan(JSON.stringify({ ...file, summary: { kernel: RUN } }), text, named.schema), named);
  };
  const counting = (name) => `minimize sum(e.weight) s.t. count(e.name == ${name}) == 2`;
  expect(String(await forged(`param s = "x"; ${counting("$s")}`, [["s", text]]))).toContain('"cost":4');
  const specs = [counting(JSON.stringify(text)), `${counting('"plain"')} # ${text}`, `minimize sum(e.${text})`, text];
  const attempts = [...specs.map((spec) => [spec]), [`param n = 1; minimize sum(e.weight * $n)`, [["n", text]]]];
  for (const attempt of [...attempts, [counting('"plain"'), [[text, text]]]]) {
    await (async () => forged(...attempt))().catch((error) => expect(error).toBeInstanceOf(opq.OpqError));
  }
  expect(globalThis.ranFromPlan).toBeUndefined();
});
