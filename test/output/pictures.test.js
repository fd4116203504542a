import { execa } from "execa";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { expect, onTestFinished, test } from "vitest";
import { graphFromRecords } from "../../src/graph/records.js";
import { loadGraph } from "../../src/index.js";
import { EDGES, ODD_SHOWN, placed, print, QUERIES, unplaced, VERTICES } from "./support.js";

/** Every element in order, with its own text. Throws unless the XML is well formed. */
function elementsOf(xml) {
  const [parser, all, open] = [new SaxesParser(), [], []];
  parser.on("opentag", ({ name, attributes }) => {
    open.push({ name, text: "", ...attributes });
    all.push(open.at(-1));
  });
  parser.on("text", (text) => open.length > 0 && (open.at(-1).text += text));
  parser.on("closetag", () => open.pop());
  parser.write(xml).close();
  return all;
}
const textsOf = (elements, tag) => elements.filter(({ name }) => name === tag).map(({ text }) => text);
const withPoints = (point) =>
  graphFromRecords({ edges: EDGES, vertices: VERTICES.map(({ id }, i) => ({ id, ...point(i) })) });

test("an itinerary joins the edges of a line, and adds them up", async () => {
  const lines = (await print(placed, "text", { queries: [QUERIES[0]] })).trimEnd().split("\n");
  expect(lines.slice(1).map((line) => line.trim().split(/ {2,}/))).toEqual([
    ["line", "from", "to", "edges", "time", "toll"],
    ["red", "a", "c", "2", "3", "4"],
    [ODD_SHOWN, "c", ODD_SHOWN, "1", "3", "0"],
    ["total", "3", "6", "4"],
  ]);
});

test("legs follow the column that is asked for", async () => {
  expect(await print(placed, "text", { groupBy: "toll" })).toMatch(/\n {2}2 +a +c +2 +3 +4\n/);
  expect(await print(placed, "text", { groupBy: false })).toContain("a -> b -> c");
  await expect(print(placed, "html", { groupBy: "lien" })).rejects.toThrow(/`groupBy`: .*did you mean "line"/);
});

test("GPX has a track for each answer, in the schema's order and with plain decimals", async () => {
  const elements = elementsOf(await print(placed, "gpx"));
  expect(elements.map(({ name }) => name).join(" ")).toBe(
    "gpx trk name desc trkseg trkpt trkpt trkpt trkpt trk name desc trk name desc",
  );
  expect(textsOf(elements, "name")[0]).toBe(`a to ${ODD_SHOWN}`);
  expect(textsOf(elements, "desc")).toEqual(["cost 6", "no path", expect.stringMatching(/^error: .*nowhere/)]);
  expect(elements[5]).toMatchObject({ lat: "0.0000001", lon: "0.0000000" });
});

test("GPX keeps longitudes below 180, and refuses what is not on the globe", async () => {
  const elements = elementsOf(
    await print(
      withPoints((i) => ({ lon: 179 + i, lat: 0 })),
      "gpx",
    ),
  );
  expect(elements.flatMap(({ lon }) => (lon ? Number(lon) : []))).toEqual([179, -180, -179, -178]);
  await expect(print(unplaced, "gpx")).rejects.toThrow("no coordinates, which GPX needs");
  await expect(
    print(
      withPoints((i) => ({ x: 5000 * i, y: 0 })),
      "gpx",
    ),
  ).rejects.toThrow("not degrees");
});

test("DOT keeps users' text within its labels", async () => {
  const dot = await print(unplaced, "dot", { with: ["line"] });
  const quoted = /"((?:[^"\\]|\\.)*)"/g;
  const unescape = (text) => text.replace(/\\(.)/g, (_, sign) => (sign === "n" ? "\n" : sign)).replaceAll("&amp;", "&");
  const labels = [...dot.matchAll(quoted)].map(([, text]) => unescape(text));
  expect(labels).toEqual(expect.arrayContaining([ODD_SHOWN, `edge 3\nline: ${ODD_SHOWN}`, "c to a\nno path", "error"]));
  const statement = /^ *(digraph paths \{|subgraph \w+ \{|\}|\w+=\w+;|\w+( -> \w+)? \[\w+=\w+(, \w+=\w+)*\];|)$/;
  for (const line of dot.replace(quoted, "text").split("\n")) expect(line).toMatch(statement);
  expect(dot.match(/ -> /g)).toHaveLength(3);
});

test.each([
  ["degrees", placed, true],
  ["degrees across the date line", withPoints((i) => ({ lon: i < 2 ? 179.99 : -179.99, lat: i / 100 })), true],
  ["one point", withPoints(() => ({ lon: 1, lat: 1 })), true],
  ["a plane", withPoints((i) => ({ x: i, y: i % 2 })), false],
  ["gaps in its coordinates", withPoints((i) => (i === 1 ? {} : { lon: i, lat: i })), false],
  ["no coordinates", unplaced, false],
])("the SVG of a graph with %s shows the path in its frame, and every answer", async (_, graph, hasScale) => {
  const svg = await print(graph, "svg");
  const elements = elementsOf(svg);
  const routes = elements.filter((element) => element.class === "route");
  expect(routes).toHaveLength(1);
  for (const [, x, y] of routes[0].d.matchAll(/(-?\d+),(-?\d+)/g))
    expect(x > 0 && x < 19200 && y > 0 && y < 12800).toBe(true);
  expect(textsOf(elements, "text")).toEqual(
    expect.arrayContaining([
      "A",
      "B",
      `a to ${ODD_SHOWN}: cost 6`,
      "c to a: no path",
      expect.stringContaining("error"),
    ]),
  );
  expect(elements.some((element) => element.class === "scale")).toBe(hasScale);
  expect(svg).not.toMatch(/NaN|undefined|Infinity|OpenStreetMap/);
});

test("the scale bar agrees with the path", async () => {
  const graph = withPoints((i) => ({ lon: i / 50, lat: 60 }));
  const elements = elementsOf(await print(graph, "svg", { queries: [{ from: "a", to: "b" }] }));
  const [x0, , x1] = elements.find((element) => element.class === "route").d.match(/\d+/g);
  const at = elements.findIndex((element) => element.class === "scale");
  const metresPerPixel = parseFloat(elements[at].text) / elements[at - 1].d.match(/h([\d.]+)/)[1];
  expect((((x1 - x0) / 20) * metresPerPixel) / 1112).toBeCloseTo(1, 2);
});

test("a street keeps its bends, its name, its units and its credit", async () => {
  const folder = mkdtempSync(join(tmpdir(), "opq-street-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const nodes = [0, 0.005, 0].map((lat, i) => `<node id="${i + 1}" lon="${i / 100}" lat="${lat}"/>`).join("");
  const way = '<nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/><tag k="name" v="Bow Road"/>';
  writeFileSync(
    join(folder, "bow.osm"),
    `<?xml version="1.0"?><osm version="0.6">${nodes}<way id="1">${way}</way></osm>`,
  );
  const graph = await loadGraph(join(folder, "bow.osm"), { profile: "car" });
  const printed = (format) => print(graph, format, { queries: [{ from: 3, to: 1 }] });
  expect(elementsOf(await printed("gpx")).flatMap(({ lon }) => (lon ? Number(lon) : []))).toEqual([0.02, 0.01, 0]);
  expect(await printed("text")).toMatch(/Bow Road +3 +1 +1 +2\.5 km +\d min/);
  const words = textsOf(elementsOf(await printed("svg")), "text");
  expect(words).toEqual(expect.arrayContaining(["Bow Road", "© OpenStreetMap contributors"]));
});

test("a large network is thinned", async () => {
  const side = 300;
  const vertices = Array.from({ length: side * side }, (_, id) => ({ id, x: id % side, y: Math.floor(id / side) }));
  const edges = vertices.flatMap(({ id, x, y }) =>
    [x > 0 && 1, y > 0 && side].flatMap((step) => (step ? { from: id - step, to: id, time: 1 } : [])),
  );
  const svg = await print(graphFromRecords({ edges, vertices }), "svg", {
    queries: [{ from: 0, to: side * side - 1 }],
  });
  const segments = svg.match(/l-?\d/g).length;
  expect(segments).toBeGreaterThan(edges.length / 4);
  expect(segments).toBeLessThan(edges.length / 2);
});

test("an SVG with no answers is still a picture", async () => {
  expect(textsOf(elementsOf(await print(unplaced, "svg", { queries: [] })), "title")).toEqual(["No answers"]);
});

test("the README's picture is what its command makes", async () => {
  const [command] = readFileSync("README.md", "utf8").match(/^bin\/opq .*--format svg.*(?= -o docs\/town\.svg$)/m);
  const { stdout } = await execa("sh", ["-c", command], { stripFinalNewline: false });
  expect(stdout).toBe(readFileSync("docs/town.svg", "utf8"));
});
