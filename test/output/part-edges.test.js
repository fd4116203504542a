// How each format shows a path that begins, turns back and ends on edges.
import { expect, test } from "vitest";
import { loadGraph, printPaths } from "../../src/index.js";
import { legTable } from "../../src/output/page/panel.js";
import { streamOf } from "../places/support.js";
import { captured } from "../support/captured.js";

const node = (id, lon, lat, tags = "") => `<node id="${id}" lon="${lon}" lat="${lat}">${tags}</node>`;
const tag = (key, value) => `<tag k="${key}" v="${value}"/>`;
const way = (id, nodes, tags) => `<way id="${id}">${nodes.map((ref) => `<nd ref="${ref}"/>`).join("")}${tags}</way>`;
const EXTRACT = [
  node(7001, 0, 0),
  node(7002, 0.01, 0),
  node(7003, 0.01, 0.01),
  node(7004, 0.02, 0),
  node(7005, 0.012, 0.002, tag("place", "town") + tag("name", "Ash &amp; &lt;Elm>")),
  way(1, [7001, 7002], tag("highway", "residential") + tag("name", "Low Road")),
  way(2, [7002, 7003], tag("highway", "service")),
  way(3, [7002, 7004], tag("highway", "primary") + tag("ref", "B 7")),
];
const graph = await loadGraph(streamOf(`<osm version="0.6">${EXTRACT.join("")}</osm>`));

const ANSWER = {
  query: 1,
  from: 7001,
  to: 7004,
  status: "ok",
  cost: 1,
  fromDistance: 11.1,
  fromPoint: [0.0075, 0.0001],
  toDistance: 22.2,
  toPoint: [0.015, -0.0002],
  fromFraction: 0.75,
  toFraction: 0.5,
  turnbacks: [[1, 0.25]],
  predecessors: [5, 4, 3, 1],
};

async function print(format, style = {}, answers = [ANSWER]) {
  const text = answers.map((answer) => `${JSON.stringify(answer)}\n`).join("");
  return String(
    await captured((output) => printPaths(graph, streamOf(text), output, { print: "paths", format, ...style })),
  );
}

const LINE = [
  [0.0075, 0],
  [0.01, 0],
  [0.01, 0.0025],
  [0.01, 0],
  [0.015, 0],
];

test("geojson has the cut line, the whole walk and the measures' shares", async () => {
  const [{ geometry, properties }] = JSON.parse(await print("geojson", { with: ["length", "way"] })).features;
  expect(geometry.coordinates).toEqual(LINE);
  expect(properties).toMatchObject({
    vertices: [7001, 7002, 7003, 7002, 7004],
    turnbacks: [[1, 0.25]],
    toFraction: 0.5,
  });
  expect(properties.with.length.map(Math.round)).toEqual([278, 278, 278, 556]);
  expect(properties.with.way).toEqual([1, 2, 2, 3]);
});

test("gpx has the cut line, and is named by the given points", async () => {
  const gpx = await print("gpx");
  expect([...gpx.matchAll(/lat="(.*?)" lon="(.*?)"/g)].map(([, lat, lon]) => [+lon, +lat])).toEqual(LINE);
  expect(gpx).toContain("<name>@0.0075,0.0001 to @0.015,-0.0002</name>");
});

test("the itinerary names each leg, shows the U-turn and cuts the totals", async () => {
  const legs = (await print("text")).split("\n").slice(3, -1);
  expect(legs.map((line) => line.trim().split(/ {2,}/).slice(0, 5).join("|"))).toEqual([
    "Low Road|@0.0075,0|7002|1|278 m",
    "(service road)|7002|@0.01,0.0025|1|278 m",
    "U-turn, (service road)|@0.01,0.0025|7002|1|278 m",
    "B 7|7002|@0.015,0|1|556 m",
    expect.stringMatching(/^total\|4\|1.4 km/),
  ]);
  const cuts = "joins its first edge at 75%; turns back at 25% of step 2; leaves its last edge at 50%";
  expect(await print("text", { groupBy: false })).toContain(cuts);
});

const WHOLE = { query: 1, from: 7001, to: 7001, status: "ok", cost: 1, predecessors: [2, 4, 3, 1] };

test("a U-turn at a vertex is shown too", async () => {
  expect(await print("text", {}, [WHOLE])).toMatch(/U-turn, \(service road\) +7003 +7002/);
});

test("so is one round the tip of two carriageways", async () => {
  const oneWay = tag("highway", "trunk") + tag("oneway", "yes");
  const tip = [node(1, 0, 0), node(2, 0.01, 0), node(3, 0, 0.001), way(1, [1, 2], oneWay), way(2, [2, 3], oneWay)];
  const roads = await loadGraph(streamOf(`<osm version="0.6">${tip.join("")}</osm>`));
  const answer = streamOf(JSON.stringify({ ...WHOLE, from: 1, to: 3, predecessors: [2, 1] }));
  const text = await captured((output) => printPaths(roads, answer, output, { print: "paths", format: "text" }));
  expect(String(text)).toMatch(/U-turn, \(trunk road\) +2 +3/);
});

test("a table has columns for positions if its first answer has any, and else tells the cuts in the message", async () => {
  const [header, row] = (await print("tsv")).split("\n").map((line) => line.split("\t").slice(10).join(" "));
  expect(header).toBe("fromPoint toPoint fromDistance toDistance fromFraction toFraction turnbacks");
  expect(row).toBe("[0.0075,0.0001] [0.015,-0.0002] 11.1 22.2 0.75 0.5 [[1,0.25]]");
  const mixed = await print("csv", {}, [WHOLE, ANSWER]);
  expect(mixed).toMatch(/^from,.*,edges\n[^]*"fromFraction=0.75; toFraction=0.5; turnbacks=\[\[1,0.25\]\]"/);
});

test("dot has a node for each position, and none for the outer vertices", async () => {
  const dot = await print("dot");
  expect(dot.match(/shape=box/g)).toHaveLength(3);
  expect(dot).toContain("edge 4, 75% to 100%");
  expect(dot).not.toMatch(/7001|7003|7004/);
});

test("a map links the given points to the road, and marks the U-turn and the town", async () => {
  const svg = await print("svg");
  expect(["link", "u-turn", "town"].map((name) => svg.split(`class="${name}"`).length - 1)).toEqual([2, 1, 1]);
  expect(svg).toContain(">Ash &#38; &#60;Elm&#62;</text>");
  expect(svg).toContain("Low Road to B 7: 1.4 km");
});

test("the page's table of legs has the U-turn and the kinds of road, and no node ids", async () => {
  const scene = JSON.parse(/id="scene">(.*?)<\/script>/.exec(await print("html"))[1]);
  const table = legTable(scene, scene.answers[0]);
  expect(table).toContain('<b>U-turn</b>, <span class="unnamed">service road</span>');
  expect(table).not.toContain("7002");
});

test.each([
  [ANSWER, "Low Road to B 7"],
  [{ ...WHOLE, to: 7002, predecessors: [1] }, "Along Low Road"],
  [{ ...WHOLE, from: 7003, predecessors: [2, 4] }, "From an unnamed service road to Low Road"],
  [{ query: 1, from: 7001, to: 7004, status: "none" }, "Low Road to B 7"],
])("a street map's title has no node ids: %#", async (answer, title) => {
  for (const format of ["svg", "html"]) expect(await print(format, {}, [answer])).toContain(`<title>${title}</title>`);
});

test("a map shows the road that a short trip lies on, though its ends are out of sight", async () => {
  const short = { ...WHOLE, to: 7002, fromFraction: 0.49, toFraction: 0.51, predecessors: [1] };
  expect(await print("svg", {}, [short])).toMatch(/d="M-?\d+ \d+l-?\d+ 0/);
});

test.each([
  [{ fromFraction: 1.5 }, /input:1: fromFraction is 1.5, expected a number from 0 to 1/],
  [{ turnbacks: [[3, 0.5]] }, /turnbacks is \[\[3,0.5\]\]/],
  [{ toPoint: "here" }, /toPoint is "here"/],
])("%o is refused", (fields, message) =>
  expect(print("ndjson", {}, [{ ...ANSWER, ...fields }])).rejects.toThrow(message),
);
