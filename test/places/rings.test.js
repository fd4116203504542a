// A two-way line that ends where it starts is open both ways round.
import { execa } from "execa";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createPathfinder, loadGraph } from "../../src/index.js";
import { loadLines, streamOf } from "./support.js";

/** In a plane, so that lengths are exact. */
const at = (x, y) => [1000 + x, 1000 + y];
const wkt = (points) => `LINESTRING (${points.map((point) => point.join(" ")).join(", ")})`;
const RING = [at(0, 0), at(100, 0), at(100, 100), at(0, 100), at(0, 0)];
const SPUR = [at(0, 0), at(-50, 0)];
/** 30 along the ring, 40 before its end, and the spur's far end. */
const [EARLY, LATE, TIP] = [at(30, 0), at(0, 40), at(-50, 0)];
const SHORTEST = "minimize sum(e.length)";
const LINES = `WKT\n"${wkt(RING)}"\n"${wkt(SPUR)}"\n`;
const pgRouting = (back) =>
  `source,target,cost,reverse_cost,geom\n1,1,400,${back},"${wkt(RING)}"\n1,2,50,50,"${wkt(SPUR)}"\n`;

function graphml(more = "") {
  const node = (id, [x, y]) => `<node id="${id}"><data key="x">${x}</data><data key="y">${y}</data></node>`;
  const edge = (to, length, line) =>
    `<edge source="1" target="${to}"><data key="l">${length}</data><data key="g">${wkt(line)}</data></edge>`;
  return `<graphml><key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
    <key id="l" for="edge" attr.name="length"/><key id="g" for="edge" attr.name="geometry"/>
    <graph edgedefault="undirected">${node(1, RING[0]) + node(2, TIP) + node(3, at(-50, -500))}
    ${edge(1, 400, RING) + edge(2, 50, SPUR) + more}</graph></graphml>`;
}

const load = (text, options) => loadGraph(streamOf(text), options);
const graph = await loadLines([[RING], [SPUR]]);
const DIRECTED = '<edge source="2" target="3" directed="true"><data key="l">500</data></edge>';

test.each([
  ["WKT", LINES, { undirected: true }, [1, 1, 2, 2]],
  ["named ends", `from,to,geom\n1,1,"${wkt(RING)}"\n1,2,"${wkt(SPUR)}"\n`, { undirected: true }, [1, 1, 2, 2]],
  ["pgRouting", pgRouting(400), {}, [1, 1, 2, 2]],
  ["GraphML", graphml(), {}, [1, 1, 2, 2]],
  ["GraphML with both kinds of edge", graphml(DIRECTED), {}, [1, 1, 2, 3, 4]],
])("a position on a ring from %s leaves and arrives either way", async (_, text, options, numbers) => {
  const loaded = await load(text, options);
  expect([...loaded.edgeNumber]).toEqual(numbers);
  const finder = createPathfinder(loaded, SHORTEST, { snap: "edge" });
  const trips = [EARLY, LATE].flatMap((point) => [
    finder.route({ from: point, to: TIP }),
    finder.route({ from: TIP, to: point }),
  ]);
  expect(trips.map(({ cost }) => cost)).toEqual([80, 80, 90, 90]);
  expect(trips.map(({ reversed }) => reversed)).toEqual([[0], undefined, undefined, [1]]);
});

test("so does one on a ring from GeoJSON", async () => {
  const coordinates = RING.map((point) => point.map((value) => (value - 1000) / 1e5));
  const text = JSON.stringify({ type: "Feature", properties: {}, geometry: { type: "LineString", coordinates } });
  const finder = createPathfinder(await load(text, { undirected: true }), SHORTEST);
  for (const from of [coordinates[1], coordinates[3]]) expect(finder.cost({ from, to: 1 }).cost).toBeCloseTo(111, -1);
});

test("a loop with no shape, and a one-way ring, stay one arc", async () => {
  expect((await load("from,to\na,a\n", { undirected: true })).schema.arcCount).toBe(1);
  expect((await load("source,target,cost,reverse_cost\n1,1,5,3\n")).schema.arcCount).toBe(1);
  for (const oneway of ["yes", "-1"]) expect((await loadLines([[RING, { oneway }]])).schema.arcCount).toBe(1);
});

test("each way round a pgRouting ring has its own cost", async () => {
  const finder = createPathfinder(await load(pgRouting(800), { measures: ["cost"] }), "minimize sum(e.cost)");
  expect([finder.cost({ from: EARLY, to: 1 }).cost, finder.cost({ from: 1, to: EARLY }).cost]).toEqual([60, 30]);
});

describe.each([
  ["", [50, 450, 450, 850, 850, 850, 850]],
  [" s.t. count(e.length > 100) <= 1", [50, 450, 450]],
  [" s.t. trail(x)", [50, 450, 450]],
  [" s.t. simple(x)", [50]],
])("the best paths%s", (condition, costs) => {
  test("go round a ring each way, and no two look alike", async () => {
    const oneWaySpur = await loadLines([[RING], [SPUR, { oneway: "yes" }]]);
    const { routes } = createPathfinder(oneWaySpur, SHORTEST + condition).routes({ from: 1, to: 2, k: 7 });
    expect(routes.map(({ cost }) => cost)).toEqual(costs);
    expect(new Set(routes.map(({ edges, reversed }) => `${edges} ${reversed}`)).size).toBe(costs.length);
  });
});

test.each([SHORTEST, `${SHORTEST} s.t. trail(x)`, `${SHORTEST} s.t. simple(x)`])(
  "positions act as vertices that split the ring, under %s",
  async (spec) => {
    const pieces = [[RING[0], EARLY], [EARLY, ...RING.slice(1, 4), LATE], [LATE, RING[0]], SPUR];
    const split = await loadLines(pieces.map((points) => [points]));
    const costs = (on) =>
      createPathfinder(on, spec)
        .routes({ from: EARLY, to: LATE, k: 12 })
        .routes.map(({ cost }) => cost);
    expect(costs(graph)).toEqual(costs(split));
    expect(costs(graph)[0]).toBe(70);
  },
);

test("a turn that names a ring holds for both ways round", async () => {
  const turns = streamOf("from_edge,to_edge,fine\n1,2,1000\n");
  const fined = await load(LINES, { undirected: true, turns });
  const finder = createPathfinder(fined, `${SHORTEST} + sum(turn(prev(e), e).fine)`);
  expect([EARLY, LATE].map((from) => finder.cost({ from, to: TIP }).cost)).toEqual([1080, 1090]);
  expect([EARLY, LATE].map((to) => finder.cost({ from: TIP, to }).cost)).toEqual([80, 90]);
});

test("a ring that may have lost its way back gets one warning", async () => {
  const warningsOn = async (loading) => {
    const warnings = [];
    const finder = createPathfinder(await loading, SHORTEST, { onWarning: (message) => warnings.push(message) });
    for (const from of [EARLY, LATE]) finder.cost({ from, to: TIP });
    return warnings;
  };
  // This is what earlier versions stored for a two-way ring.
  const stored = load(`WKT,way\n"${wkt(RING)}",yes\n"${wkt(SPUR)}",no\n`, { oneway: "way" });
  expect(await warningsOn(stored)).toEqual([expect.stringMatching(/open only as it is drawn.*load it again/)]);
  for (const sound of [graph, load(LINES), loadLines([[RING, { oneway: "yes" }], [SPUR]])])
    expect(await warningsOn(sound)).toEqual([]);
});

describe("the tools", () => {
  const folder = mkdtempSync(join(tmpdir(), "opq-rings-"));
  const run = (tool, args, input) =>
    execa(join(import.meta.dirname, "../../bin", tool), args, { cwd: folder, reject: false, input });
  const QUERY = `${JSON.stringify({ from: at(100, 20), to: TIP })}\n`;
  let answers;

  beforeAll(async () => {
    writeFileSync(join(folder, "g.csv"), LINES);
    writeFileSync(join(folder, "ends.csv"), `x,y\n${at(100, 20)}\n${TIP}\n`);
    await run("opq-load", ["g.csv", "--undirected", "-o", "g.csr"]);
    await run("opq-plan", ["g.csr", "-e", SHORTEST, "-o", "g.plan"]);
    const pairs = ["--all-pairs", "--sources", "ends.csv", "--targets", "ends.csv"];
    await run("opq-run", ["g.csr", "g.plan", ...pairs, "--tree", "g.tree"]);
    answers = (await run("opq-run", ["g.csr", "g.plan"], QUERY)).stdout;
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test.each([
    ["ndjson", '"edges":[1,2],"reversed":[0]'],
    ["tsv", "reversed=[0]"],
    ["text", "goes round edge 1 in reverse at step 1"],
    ["dot", "edge 1 reversed, 70% to 100%"],
  ])("show the way taken as %s, directly, from a pipe and from a tree", async (format, expected) => {
    const direct = await run("opq", ["g.csr", "-e", SHORTEST, "--format", format], QUERY);
    const piped = await run("opq-path", ["g.csr", "--format", format], answers);
    const stored = await run("opq-path", ["g.csr", "--format", format, "--tree", "g.tree"], QUERY);
    for (const { stdout } of [direct, piped, stored]) expect(stdout).toContain(expected);
  });

  test("show the way taken round a whole ring", async () => {
    const { stdout } = await run("opq-run", ["g.csr", "g.plan", "--from", "1", "--to", "2", "--k", "7"]);
    const rounds = stdout.split("\n").filter((line) => line.includes('"cost":450'));
    expect(rounds.filter((line) => line.includes('"reversed":[0]'))).toHaveLength(1);
  });

  test("draw the way taken", async () => {
    writeFileSync(join(folder, "map.csv"), 'WKT\n"LINESTRING (0 0, 0.01 0, 0.01 0.01, 0 0.01, 0 0)"\n');
    await run("opq-load", ["map.csv", "--undirected", "-o", "map.csr"]);
    await run("opq-plan", ["map.csr", "-e", SHORTEST, "-o", "map.plan"]);
    const found = await run("opq-run", ["map.csr", "map.plan", "--from", "@0.01,0.002", "--to", "1"]);
    const { stdout } = await run("opq-path", ["map.csr", "--format", "geojson"], found.stdout);
    expect(JSON.parse(stdout).features[0].geometry.coordinates.join(" ")).toBe("0.01,0.002 0.01,0 0,0");
  });

  test("read their own paths again, and refuse to reverse what is no ring", async () => {
    const paths = (await run("opq-path", ["g.csr", "--format", "ndjson"], answers)).stdout;
    expect((await run("opq-path", ["g.csr", "--format", "ndjson"], paths)).stdout).toBe(paths);
    expect(await run("opq-run", ["g.csr", "g.plan"], paths)).toMatchObject({ stdout: answers, stderr: "" });
    for (const bad of ["[1]", "[2]", '["0"]', "0"]) {
      const { stderr } = await run("opq-path", ["g.csr"], answers.replace('"reversed":[0]', `"reversed":${bad}`));
      expect(stderr).toContain("expected steps that go round two-way rings");
    }
  });

  test.each([["regex"], ["shortest-words", "--plus"], ["shortest,count", "--plus"]])(
    "count a ring once in a closure under %s",
    async (semiring, ...flags) => {
      writeFileSync(join(folder, "ring.csv"), `WKT\n"${wkt(RING)}"\n`);
      const closure = async (...loading) => {
        await run("opq-load", ["ring.csv", ...loading, "-o", "ring.csr"]);
        const { stdout, stderr } = await run("opq-closure", ["ring.csr", "--semiring", semiring, ...flags]);
        expect(stderr).toBe("");
        return stdout;
      };
      expect(await closure("--undirected")).toBe(await closure());
    },
  );
});
