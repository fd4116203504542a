// Formats that opq does not read, by their first bytes. Most would otherwise be misread as tables.
import { OpqError } from "../errors.js";

type Foreign = readonly [signature: RegExp, title: string, mend: string];

const python = (code: string): string => `convert it: python3 -c '${code}'`;
const networkx = (graph: string, imports = ""): string =>
  python(
    `import ${imports}networkx as n; n.to_pandas_edgelist(${graph}.to_directed(), "from", "to").to_csv("edges.csv")`,
  );
const pandas = (reader: string): string => python(`import pandas; pandas.${reader}("FILE").to_csv("edges.csv")`);
const OGR = "convert it: ogr2ogr -t_srs EPSG:4326 roads.geojson FILE";
const OGR_LAYER = `with a LAYER that ogrinfo lists, ${OGR} LAYER`;
const GML = /^(?:\s*(?:#|(?:Creator|Version|comment)\b).*[\r\n])*\s*graph\s*\[\s*(?:[a-z_]\w*\s|\]|#)/i;
const OSMIUM = "convert it: osmium cat FILE -f pbf";
const xml = (root: string): RegExp => new RegExp(String.raw`^\s*(?:<[?!][^>]*>\s*)*<(?:\w+:)?${root}[\s>]`);

/* eslint-disable no-control-regex -- these are bytes */
const FOREIGN: readonly Foreign[] = [
  // Where nodes have labels, those are the names that their author knows them by.
  [new RegExp(String.raw`${GML.source}[^]*?\bid\s+\d+\s+label\s`, "i"), "GML", networkx('n.read_gml("FILE")')],
  [GML, "GML", networkx('n.read_gml("FILE", label="id")')],
  [
    /^#.*[\r\n]+# GMT \w{3} \w{3} .*[\r\n]+#.*[\r\n]+(?:\S+ \d+[\r\n]+)+\S+ \{/,
    "a multiline adjacency list of NetworkX",
    `if it is directed, ${networkx('n.read_multiline_adjlist("FILE", create_using=n.DiGraph)')}`,
  ],
  [
    /^(?:\s*(?:%|\*network\b).*[\r\n])*\s*\*(?:vertices[ \t]+\d|(?:arcs|edges)(?:list)?[ \t]*[\r\n])/i,
    "a Pajek network",
    networkx('n.read_pajek("FILE")'),
  ],
  [
    /^\s*(?:\/\*(?:[^*]|\*(?!\/))*\*\/\s*|\/\/.*[\r\n]\s*)*(?:strict\s+)?(?:di)?graph\s*(?:"[^"]*"|\w+)?\s*\{/,
    "a Graphviz graph",
    networkx('n.nx_pydot.read_dot("FILE")'),
  ],
  [xml("gexf"), "GEXF", networkx('n.read_gexf("FILE")')],
  [
    /^#.*[\r\n]+# GMT \w{3} \w{3} .*[\r\n]+#/,
    "an adjacency list of NetworkX",
    `if it is directed, ${networkx('n.read_adjlist("FILE", create_using=n.DiGraph)')}`,
  ],
  [
    /^\s*\{\s*"directed"[^]*"adjacency"\s*:\s*\[\s*\[/,
    "adjacency JSON of NetworkX",
    networkx('n.adjacency_graph(json.load(open("FILE")))', "json, "),
  ],
  [
    /^\s*\{[^]*"elements"\s*:\s*\{\s*"nodes"\s*:\s*\[\s*\{\s*"data"/,
    "Cytoscape JSON",
    networkx('n.cytoscape_graph(json.load(open("FILE")))', "json, "),
  ],
  [
    /^(?:n-?\d+(?: [vdctiuT]\S*)* x[-\d.]* y[-\d.]*|w-?\d+(?: [vdctiuT]\S*)* Nn-?\d+\S*)[\r\n]/,
    "OpenStreetMap data as OPL",
    `${OSMIUM} -F opl > map.osm.pbf`,
  ],
  [/^\xff\xe0\x04o5[mc]2/, "OpenStreetMap data as o5m", `${OSMIUM} -F o5m > map.osm.pbf`],
  [
    /^\s*\{[^[]*(?:"osm3s"\s*:|"elements"\s*:\s*\[\s*\{[^{}]*"type"\s*:\s*"(?:node|way|relation)")/,
    "Overpass JSON",
    "ask Overpass again with [out:xml], or make lines for --split of it: npx osmtogeojson FILE > roads.geojson",
  ],
  [/^\0\0\x27\x0a\0{20}/, "a Shapefile", OGR],
  [
    /^\x03[^][\x01-\x0c][\x01-\x1f][^]{8}\0\0/,
    "a dBASE table, as beside a Shapefile",
    "convert it with its .shp file: ogr2ogr -t_srs EPSG:4326 roads.geojson roads.shp",
  ],
  [/^SQLite format 3\0[^]{52}GP(?:KG|1[01])/, "a GeoPackage", OGR_LAYER],
  [
    /^SQLite format 3\0/,
    "an SQLite database",
    "convert it: sqlite3 -header -csv FILE 'select * from TABLE' > edges.csv",
  ],
  [/^fgb\x03/, "FlatGeobuf", OGR],
  [xml("FeatureCollection"), "GML (the Geography Markup Language)", OGR],
  [xml("kml"), "KML", OGR_LAYER],
  [xml("gpx"), "GPX", `${OGR} tracks`],
  [/^\s*\{\s*"type"\s*:\s*"Topology"/, "TopoJSON", "convert it: ogr2ogr roads.geojson FILE"],
  [/^\s*\{[^[]*"geometryType"\s*:\s*"esriGeometry/, "Esri JSON", OGR],
  [/^ARROW1\0/, "an Arrow or Feather file", pandas("read_feather")],
  [/^\x80[\x02-\x05]/, "a Python pickle", `if it is a data frame that you trust, ${pandas("read_pickle")}`],
  [
    /^\x93NUMPY/,
    "a NumPy array",
    `if its rows are edges, ${python('import numpy; numpy.savetxt("edges.txt", numpy.load("FILE"))')}`,
  ],
  [
    /^(?:RD[AX][23]\n)?X\n\0\0\0[\x02\x03]/,
    "R data",
    `convert it: echo 'write.csv(readRDS("FILE"), "edges.csv")' | R -s`,
  ],
];
/* eslint-enable no-control-regex */

/** `head` is the input's first bytes, as Latin-1 text. */
export function refuseForeign(head: string, file: string): void {
  const [, title, mend] = FOREIGN.find(([signature]) => signature.test(head)) ?? [];
  if (!title) return;
  // Any other name would need quoting, for the shell and for Python.
  const named = /^\w[\w./-]*$|^[./][\w./-]+$/.test(file) ? mend!.replaceAll("FILE", file) : mend;
  throw new OpqError(`found ${title}, which opq does not read; ${named}`, { file });
}
