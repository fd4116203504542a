// Writes one graph with pandas, NumPy, NetworkX, SciPy, R and ogr2ogr, and checks that every file gives NetworkX's answers.
// Needs Debian's python3-pandas, python3-networkx, python3-scipy, r-base-core and gdal-bin. PYTHON names another Python.
import { execa } from "execa";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { graph } from "./graph.js";

const folder = mkdtempSync(join(tmpdir(), "opq-writers-"));
const run = execa({ cwd: folder, stdin: "ignore", env: { LC_ALL: "C.UTF-8" } });
const save = (name, text) => writeFileSync(join(folder, name), text);
const placeOf = (id) => graph.vertices.find((vertex) => vertex.id === id);
const positionOf = (id) => [placeOf(id).lon, placeOf(id).lat];
const table = (header, rows) => [header, ...rows].join("\n");

async function writeWithOgr() {
  const features = graph.edges.map((properties) => ({
    type: "Feature",
    properties,
    geometry: { type: "LineString", coordinates: [properties.source, properties.target].map(positionOf) },
  }));
  save("layer.geojson", JSON.stringify({ type: "FeatureCollection", features }));
  const wkt = ["-lco", "GEOMETRY=AS_WKT"];
  const unnamed = ["-select", "weight,name"];
  const sql = (select) => ["-dialect", "sqlite", "-sql", `select ${select} from layer`];
  const outputs = {
    "edges.ogr.geojson": [],
    "edges.ogr.geojsonl": [],
    "edges.ogr.csv": [],
    "edges.ogr-wkt.csv": wkt,
    "edges.ogr-projected.csv": [...wkt, "-t_srs", "EPSG:32632"],
    "lines.ogr.geojson": unnamed,
    "lines.ogr-multi-3d.geojson": [...unnamed, "-nlt", "MULTILINESTRING", "-dim", "XYZ"],
    "lines.ogr-wkt.csv": [...unnamed, ...wkt],
    "lines.ogr-wkt-multi-3d.csv": [...unnamed, ...wkt, "-nlt", "MULTILINESTRING", "-dim", "XYZ"],
    "lines.ogr-wkb.csv": sql("weight, hex(AsBinary(geometry)) as shape"),
    "lines.ogr-ewkb.csv": sql("AsEWKB(geometry) as shape, weight"),
    "named.Shapefile.shp": [],
    "named.Shapefile.shp.zip": [],
    "named.GeoPackage.gpkg": [],
    "named.FlatGeobuf.fgb": [],
    "named.Geography.gml": [],
    "named.KML.kml": [],
  };
  for (const [name, flags] of Object.entries(outputs)) await run("ogr2ogr", [name, "layer.geojson", ...flags]);
}

await writeWithOgr();
save("graph.json", JSON.stringify(graph));
await run(process.env.PYTHON ?? "/usr/bin/python3", [join(import.meta.dirname, "write.py")]);
await run("Rscript", [join(import.meta.dirname, "write.R")]);
const costs = JSON.parse(readFileSync(join(folder, "costs.json"), "utf8"));
const ends = graph.queries.map(({ from, to }) => [from, to]);
save(
  "plain.csv",
  table(
    "from,to,weight",
    graph.edges.map(({ source, target, weight }) => [source, target, weight]),
  ),
);
save("pairs.csv", table("from,to", ends));
save(
  "positions.csv",
  table(
    "from_lon,from_lat,to_lon,to_lat",
    ends.map((pair) => pair.flatMap(positionOf)),
  ),
);

const opq = (...args) => run(resolve("bin/opq"), [...args, "--no-cache"], { reject: false });

/** What is wrong with the answers, if anything. `holds` is a further test of each. */
async function answersFault(args, holds = () => true) {
  const { stdout, stderr, failed } = await opq(...args);
  if (failed) return stderr;
  const answers = stdout.split("\n").map((line) => JSON.parse(line));
  const found = answers.map(({ cost }) => cost);
  return isDeepStrictEqual(found, costs) && answers.every(holds) ? undefined : `found ${stdout.slice(0, 300)}`;
}

const hasOwnEnds = ({ from, to }, i) => isDeepStrictEqual([from, to], ends[i]);
const hasOwnZones = (answer) => answer.vertices.every((id, i) => answer.with.zone[i] === placeOf(id).zone);

/** By the first word of a file's name. */
const CHECKS = {
  edges: (file) => answersFault([file, "--queries", "pairs.csv"], hasOwnEnds),
  lines: (file) => answersFault([file, "--queries", "positions.csv"]),
  vertices: (file) =>
    answersFault(["plain.csv", "--vertices", file, "--queries", "pairs.csv", "--with", "zone"], hasOwnZones),
  queries: (file) => answersFault(["plain.csv", "--queries", file], hasOwnEnds),
  async named(file) {
    const { exitCode, stderr } = await opq(file, "--once");
    const said = stderr.replaceAll(file, "").toLowerCase();
    return exitCode === 1 && said.includes(file.split(".")[1].toLowerCase()) && said.includes("convert it")
      ? undefined
      : stderr || "read";
  },
};

const files = readdirSync(folder).filter((file) => file.split(".")[0] in CHECKS && !/\.(prj|xsd)$/.test(file));
let failures = 0;
for (const file of files) {
  const fault = await CHECKS[file.split(".")[0]](file);
  if (fault) failures++;
  console.log(fault ? `FAIL ${file}: ${fault}` : `ok   ${file}`);
}
console.log(
  `${files.length - failures} of ${files.length} files pass${failures > 0 ? `; they are kept in ${folder}` : ""}`,
);
if (failures > 0) process.exitCode = 1;
else rmSync(folder, { recursive: true });
