// Each target makes an input from a sound one (`make`), and uses it as a tool would (`use`).
import { readdirSync, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import * as opq from "../../dist/index.js";
import { captured } from "../support/captured.js";
import { forgeContainer, forgePbf, forgePlan, mutateBytes, mutateJson, mutateText } from "./mutate.js";

const LIMITS = { timeoutSeconds: 0.02, maxMemoryBytes: 64 << 20, threads: 1 };
const ROOT = new URL("../../", import.meta.url);

const read = (path) => readFileSync(new URL(path, ROOT));
const fixture = (name) => read(`fixtures/${name}`);
const filesIn = (folder, ending) =>
  readdirSync(new URL(folder, ROOT))
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => String(read(`${folder}/${name}`)));
const stream = (bytes) => Readable.from([Buffer.from(bytes)]);
const planOf = (graph, text, options) => opq.createPlan(graph.schema, { text: String(text), file: "f.opq" }, options);

const EDGES = `from,to,time,toll,mode,fare,gain,speed limit,gate,line,profile
a,b,4,0,walk,,-2,30,north,foot,0:2 9:4\na,c,1,3,bus,2,-1,50,,x,0:1\nc,b,1,0,walk,,-4,0,,foot,0:1
b,d,1,2,rail,5,3,90,,y,0:3\nc,d,7,0,bus,1,1,50,,x,0:7\nd,e,1,0,walk,0,0,5,,foot,0:1\ne,d,1,0,walk,0,0,5,,foot,0:1\n`;
const VERTICES = "id,zone,kind,lon,lat\na,1,home,1,1\nb,2,home,1,2\nc,1,atm,2,1\nd,2,home,2,2\ne,1,home,3,2.5\n";
const TURNS = "from,via,to,penalty,banned\na,c,b,2,no\na,b,d,,yes\n";
const GRAPHML = `<?xml version="1.0"?><graphml><key id="w" for="edge" attr.name="w" attr.type="double"><default>1</default>
</key><key id="k" for="node" attr.name="k" attr.type="boolean"/><graph edgedefault="directed"><node id="a"><data key="k">true</data>
</node><node id="b"/><edge source="a" target="b" directed="false"><data key="w">2.5</data></edge></graph></graphml>`;
const GEOJSON = `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"w":2,"oneway":"yes"},"geometry":
{"type":"LineString","coordinates":[[1,2],[1.5,2],[2,2]]}},{"type":"Feature","id":3,"properties":{"w":1},"geometry":{"type":
"MultiLineString","coordinates":[[[2,2],[3,3]]]}},{"type":"Feature","properties":{"k":"x"},"geometry":{"type":"Point","coordinates":[1,2]}}]}`;
const FRAMES = [
  ",A,B,km\n0,1,2.0,5\n1,2,3.0,inf\nTotal,3,5,5\n",
  '"from" "to" "name"\n"1" 1 1e+05 "a \\"b\\""\n"2" 2 1 NA\n',
  ",,km\n,,min\nfrom,to,\n1,2,5\n",
  "% bip unweighted\n% 2 2 1\n1 1\n2 1\n",
  "a b {'km': 5, 'name': 'c, d'}\nb (1, 2) {'km': nan}\n",
  '{"from":{"0":1,"1":2},"to":{"0":2,"1":3},"km":{"0":NaN,"1":Infinity}}',
  '{"columns":["from","to"],"index":[0],"data":[[1,2]]}',
  'source,target,cost,reverse_cost,geom\n1,2,1,-1,"LINESTRING (0 0,1 1,2 0)"\n2,3,1,1,"LINESTRING (3 0,2 0)"\n',
];
const LAYER = `geom,time,oneway\n"MULTILINESTRING ((0 0,1 0,2 0),(3 0,1 0.0001))",4,-1\nPOINT (1 0),,
010200000002000000000000000000F03F0000000000000000000000000000F03F000000000000F03F,2,yes\n`;
const MATRICES = [
  "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 2\n2 1 1.5\n3 2 4\n",
  "%%MatrixMarket matrix array integer general\n2 2\n0\n1\n2\n0\n",
];
const QUERIES = [
  "from,to,most\na,d,3\nc,e,9\n",
  "a d\nb e\n",
  '{"from":"a","to":"d","most":4}\n{"from":[1,2],"to":"e"}\n',
];

const graph = await opq.loadGraph(stream(EDGES), { vertices: stream(VERTICES) });
const turning = await opq.loadGraph(stream(EDGES), { vertices: stream(VERTICES), turns: stream(TURNS) });
const BUDGET = "param most: int = 9; minimize sum(e.time) s.t. sum(e.toll) <= $most";
const budget = planOf(graph, BUDGET, { defines: new Map([["most", "8"]]), without: [opq.SPEED_UPS[0]] });
const shortest = planOf(graph, "minimize sum(e.time)");

const batch = (on, plan, queries, options) =>
  captured(async (output) => {
    const rows = await opq.openQueries(stream(queries), on, plan.parameters);
    await opq.runBatch(on, plan, rows, output, { ...LIMITS, ...options });
  });

function query(on, plan, options) {
  const values = plan.parameters.filter((each) => each.default === undefined).map(({ name }) => [name, "1"]);
  const [from, to] = [0, Math.min(3, on.schema.vertexCount - 1)].map((vertex) => on.ids.id(vertex));
  opq.createRouter(on, plan, { ...LIMITS, ...options }).route({ from, to, parameters: Object.fromEntries(values) });
}

export function useSpec(text) {
  const plan = planOf(graph, text);
  opq.explainPlan(plan);
  opq.labelWarnings(graph, plan);
  query(graph, plan);
  opq.emitKernel(plan);
}

async function useGraph(source, options) {
  const loaded = await opq.loadGraph(stream(source), options);
  opq.describeGraph(loaded);
  // Whatever is loaded must open again, so here even our own error is a fault.
  await opq.readGraph(Readable.from(opq.graphChunks(loaded))).catch((error) => {
    throw new Error(`a loaded graph does not open: ${error.message}`);
  });
  if (loaded.schema.vertexCount > 0) query(loaded, planOf(loaded, "minimize hops(x)"));
}

const texts = (seeds, use) => ({ use, make: (random) => mutateText(random.pick(seeds), random, random.pick(seeds)) });
const mixed = (seeds, mutators, use) => ({ use, make: (random) => random.pick(mutators)(random.pick(seeds), random) });
const beside = (main, option) => (bytes) => useGraph(main, { [option]: stream(bytes) });
const formats = (...names) => names.map((name) => fixture(`formats/${name}`));

const specs = [
  ...[...filesIn("fixtures/specs", ".opq"), ...filesIn("fixtures/recipes", ".opq")],
  ...filesIn("test/spec/cases", ".txt").flatMap((cases) =>
    [...cases.matchAll(/^=== .*\n([^]*?)^--- (?!error)/gm)].map(([, spec]) => spec.split(/^--- /m)[0]),
  ),
];
const languages = specs.filter((spec) => /matches|grammar/.test(spec));
const everyVertex = Int32Array.from([0, 1, 2, 3, 4]);
const tree = await captured((output) =>
  captured((answers) =>
    opq.runBatch(graph, shortest, { sources: everyVertex, targets: everyVertex }, answers, { ...LIMITS, tree: output }),
  ),
);
const answers = String(await batch(graph, budget, "a d\nd a\na e\n"));
const bytesOf = (chunks) => Buffer.concat([...chunks]);
const CONTAINER = [mutateBytes, forgeContainer, forgeContainer, forgeContainer];
const PATHS = { format: "ndjson" };

export const TARGETS = {
  spec: texts(specs, useSpec),
  language: texts(languages, useSpec),
  profile: texts(["0:2 420:2 480:32.5 540:2"], async (cell) => {
    const timed = await opq.loadGraph(stream(`from,to,profile\na,b,"${cell}"\nb,c,0:1\n`));
    const spec = "minimize at(x) where real at(v) = 450; at(x -e-> v) = arrival(e.profile, at(x));";
    query(timed, planOf(timed, spec));
  }),
  dimacs: texts(formats("ring-time.gr", "ring-length.gr"), useGraph),
  coordinates: texts(formats("ring.co"), beside(fixture("formats/ring-time.gr"), "coords")),
  edges: texts([EDGES, EDGES.replaceAll(",", ";"), "# Nodes: 3\n1\t2\t0.5\n2\t3\t1\n"], useGraph),
  frames: texts(FRAMES, useGraph),
  lines: texts([fixture("formats/streets.csv"), LAYER], (bytes) =>
    useGraph(bytes, { tolerance: 30, oneway: "oneway" }),
  ),
  vertices: texts([VERTICES], beside(EDGES, "vertices")),
  turns: texts([TURNS, "from_edge,to_edge,penalty\n2,3,1.5\n"], beside(EDGES, "turns")),
  queries: texts(QUERIES, (bytes) => batch(graph, budget, bytes)),
  jsonl: texts(['{"from":"a","to":"b","w":1,"k":{"x":[1]}}\n{"from":"b","to":2,"w":null}\n'], useGraph),
  json: mixed(formats("ferries.json"), [mutateText, mutateJson], useGraph),
  geojson: mixed([GEOJSON], [mutateText, mutateJson], useGraph),
  graphml: texts([GRAPHML], useGraph),
  mtx: texts(MATRICES, useGraph),
  tntp: texts(formats("bay_net.tntp"), useGraph),
  "tntp-nodes": texts(formats("bay_node.tntp"), beside(fixture("formats/bay_net.tntp"), "coords")),
  osm: texts(formats("village.osm"), useGraph),
  pbf: mixed(formats("village.osm.pbf", "village-located.osm.pbf"), [mutateBytes, forgePbf, forgePbf], useGraph),
  graph: mixed([bytesOf(opq.graphChunks(turning)), ...formats("graph-v1.csr")], CONTAINER, async (bytes) => {
    const opened = await opq.readGraph(stream(bytes));
    opq.describeGraph(opened);
    query(opened, planOf(opened, opened.turns ? `${BUDGET} && all(e.mode != "rail")` : "minimize hops(x)"));
  }),
  index: mixed([bytesOf(opq.indexChunks(opq.buildIndexSync(graph, shortest)))], CONTAINER, async (bytes) =>
    query(graph, shortest, { index: await opq.readIndex(stream(bytes)) }),
  ),
  tree: mixed([tree], CONTAINER, (bytes) =>
    captured((output) =>
      opq.printTreePaths(graph, { tree: stream(bytes), pairs: stream("a e\nd a\n") }, output, PATHS),
    ),
  ),
  plan: mixed([opq.serializePlan(budget)], [mutateText, forgePlan], (bytes) =>
    query(graph, opq.parsePlan(String(bytes), "f.plan", graph.schema)),
  ),
  answers: mixed([answers], [mutateText, (text, random) => mutateJson(text.split("\n")[0], random)], (bytes) =>
    captured((output) => opq.printPaths(graph, stream(bytes), output, PATHS)),
  ),
};
