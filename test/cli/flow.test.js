import { existsSync, readFileSync } from "node:fs";
import { beforeAll, expect, test, vi } from "vitest";
import { writeFlows } from "../../src/batch/jobs/flows/flows.ts";
import { readGraph } from "../../src/graph/storage.ts";
import { withOutput } from "../../src/io/output.ts";
import { openResumableOutput } from "../../src/io/partial-file.ts";
import { createPlan } from "../../src/plan/plan.ts";
import { captured } from "../support/captured.js";
import { rowsOf } from "../support/duckdb.js";
import { workshop } from "../support/workshop.js";

const PLACES = ["home", "market", "station", "airport", "school", "harbour", "park"];
const { sh, path } = workshop({
  "g.csv": 'from,to,time\ns,"<a\t1>",1\n"<a\t1>",t,1\ns,t,3\n',
  "v.csv": 'id,lon,lat\ns,7,50\n"<a\t1>",7.01,50\nt,7.01,50.01\n',
  "od.csv": "from,to,trips\ns,t,0.1\ns,t,0.2\nt,s,4\ns,lost,1\ns,t,-1\ns,t,\n",
  "town-od.csv": `from,to,trips\n${PLACES.flatMap((from, i) => PLACES.map((to, j) => `${from},${to},${Math.sqrt(2 + i * j) * 1000}\n`)).join("")}`,
  "n.csv": "from,to,time\n1,2,1\n2,3,1\n",
  "trips.tntp":
    "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 99\n<END OF METADATA>\n\nOrigin 1\n 1 : 0.0; 2 : 5.5;\n 3 : 2;\nOrigin\t2\n3:1; oops\n",
});
beforeAll(() =>
  sh(
    `opq-load g.csv --vertices v.csv -o g; opq-plan g -o p; opq-load fixtures/town.csv -o town; opq-plan town -e 'minimize sum(e.time)' -o town.p`,
  ),
);
const FLOW = "opq-flow g p --queries od.csv --weight trips";

test("decimals add up exactly, a bad row costs only itself, and demand with no path is told", async () => {
  const { stdout, stderr, exitCode } = await sh(FLOW);
  expect(stdout).toBe('edge\tfrom\tto\tflow\n1\ts\t"<a\t1>"\t0.3\n2\t"<a\t1>"\tt\t0.3');
  expect(stderr).toMatch(
    /a demand of 4 has no path.*query 3\n.*od.csv:5: .*lost.*\n.*od.csv:6: found "-1".*\n.*od.csv:7: found nothing/,
  );
  expect(exitCode).toBe(1);
});

test("a weight that no row has is an error", async () => {
  expect(await sh("opq-flow g p --queries od.csv --weight trip")).toMatchObject({
    exitCode: 1,
    stdout: "",
    stderr: expect.stringContaining('no column "trip"'),
  });
});

test("a TNTP trip table is read, and held against its total", async () => {
  const { stdout, stderr } = await sh("opq-load n.csv -o n; opq-plan n -o n.p; opq-flow n n.p --queries trips.tntp");
  expect(stdout).toBe("edge\tfrom\tto\tflow\n1\t1\t2\t7.5\n2\t2\t3\t3");
  expect(stderr).toMatch(/found 8.5 trips[^]*trips.tntp:9: found "oops"/);
});

test("the other formats hold the same flows, and ids stay text", async () => {
  await sh(
    ["parquet", "geojson", "svg", "html"]
      .map((format) => `${FLOW} --format ${format} -o f.${format} || true`)
      .join("\n"),
  );
  expect(await rowsOf(path("f.parquet"))).toEqual([
    [1n, "s", "<a\t1>", 0.3],
    [2n, "<a\t1>", "t", 0.3],
  ]);
  expect(JSON.parse(readFileSync(path("f.geojson"))).features[0]).toEqual({
    type: "Feature",
    properties: { edge: 1, from: "s", to: "<a\t1>", flow: 0.3 },
    geometry: {
      type: "LineString",
      coordinates: [
        [7, 50],
        [7.01, 50],
      ],
    },
  });
  for (const format of ["svg", "html"])
    expect(readFileSync(path(`f.${format}`), "utf8")).toMatch(/^(?![^]*<a\s1>)[^]*the heaviest is 0.3/);
});

test.each([
  ["town town.p --queries town-od.csv", 3],
  ["g p --queries od.csv", 4],
])("the shards of %s merge into the same bytes and warning", async (inputs, count) => {
  const run = `opq-flow ${inputs} --weight trips`;
  const whole = await sh(run);
  const merged = await sh(
    `rm -f part*; for i in $(seq ${count}); do ${run} --shard $i/${count} -o part$i 2>/dev/null || true; done; opq-merge part*`,
  );
  const lost = ({ stderr }) => /a demand of.*/.exec(stderr)?.[0];
  expect([merged.stdout, lost(merged), merged.exitCode]).toEqual([whole.stdout, lost(whole), whole.exitCode]);
  expect((await sh("opq-merge part1 part2")).stderr).toContain(`shard 3/${count} is missing`);
});

test("the shards of flows that are kept as fixtures merge", async () => {
  expect((await sh("opq-merge fixtures/formats/shard-v1-flows-*.tsv")).stdout).toBe(
    "edge\tfrom\tto\tflow\n1\t1\t2\t7.5\n2\t2\t3\t3",
  );
});

async function loadTown(output, options) {
  const graph = await readGraph(path("town"));
  const plan = createPlan(graph.schema, { text: "minimize sum(e.time)", file: "spec" });
  return writeFlows(graph, plan, path("town-od.csv"), output, { weight: "trips", threads: 1, ...options });
}

test("threads give the same bytes", async () => {
  let report;
  const pooled = await captured(
    async (output) => (report = await loadTown(output, { threads: 2, poolAfterSeconds: 0 })),
  );
  expect([String(pooled), report.threads]).toEqual([String(await captured(loadTown)), 2]);
});

test("a stopped run goes on from its last checkpoint", async () => {
  const file = path("resumed.tsv");
  // Each reading of the clock is two seconds on, so that every origin is a task and a checkpoint.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 2000));
  const stopAtFour = (done) => expect(done).toBeLessThan(4);
  await expect(
    withOutput(openResumableOutput(file), (output) => loadTown(output, { onProgress: stopAtFour })),
  ).rejects.toThrow();
  clock.mockRestore();
  expect(existsSync(file)).toBe(false);
  const { searches } = await withOutput(openResumableOutput(file), (output) => loadTown(output, { resume: true }));
  expect([readFileSync(file, "utf8"), searches]).toEqual([String(await captured(loadTown)), PLACES.length - 3]);
  expect(existsSync(path(".resumed.tsv.partial"))).toBe(false);
});
