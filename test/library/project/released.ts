// A program written for version 0.1.0, which uses each of its exports. It must compile and run as it is.
import assert from "node:assert/strict";
import { Readable } from "node:stream";
import * as opq from "opq";

async function written(produce: (output: opq.Output) => Promise<unknown>): Promise<string> {
  let text = "";
  const write = async (chunk: string | Uint8Array): Promise<void> => void (text += Buffer.from(chunk).toString());
  await produce({ write, commit: async () => {}, discard: () => {} });
  return text;
}

// Graphs
const format: opq.InputFormat = opq.INPUT_FORMATS[2];
const profile: opq.OsmProfile = opq.OSM_PROFILES[0];
const source: opq.Source = "fixtures/town.csv";
const loading: opq.LoadOptions = { format, vertices: "fixtures/town-places.csv", encoding: "utf-8" };
const loaded = await opq.loadGraph(source, loading);
const input: opq.Input = await opq.openInput(Readable.from(opq.graphChunks(loaded)), loading);
const shared: opq.SharedGraph = opq.shareGraph(await opq.readGraph(input));
const town: opq.Graph = opq.adoptGraph(shared);
const schema: opq.Schema = town.schema;
const column: opq.Column = town.edgeColumns[0]!;
const columnSchema: opq.ColumnSchema = column.schema;
const cell: opq.Cell = opq.cellOf(column, 0);
const coordinates: opq.Coordinates | undefined = opq.coordinatesOf(town);
const shape: opq.Point[] = opq.shapeOf(town, 0);
assert.deepEqual([profile, columnSchema.name, cell, opq.tailOf(town, 0)], ["car", "time", 6, 0]);
assert.deepEqual([coordinates?.isProjected, shape[0], await opq.isGraphFile(source)], [false, [10, 54], false]);
assert.match(opq.describeGraph(town), /vertices +10/);

// Plans
const spec: opq.SpecSource = await opq.readText("fixtures/specs/fare.opq", loading);
const speedUp: opq.SpeedUp = opq.SPEED_UPS[0]!;
const planning: opq.PlanOptions = { defines: new Map([["fare", "6"]]), without: [] };
const plan: opq.Plan = opq.parsePlan(opq.serializePlan(opq.createPlan(schema, spec, planning)), "plan", schema);
assert.deepEqual(opq.withoutSpeedUps(plan, [speedUp]).options.without, [speedUp]);
assert.deepEqual([opq.labelWarnings(town, plan), opq.defaultSpec(schema).text], [[], "minimize sum(e.time)"]);
assert.ok(opq.SPEED_UP_DESCRIPTIONS[speedUp] && opq.explainPlan(plan, town) && opq.emitKernel(plan));

// Indexes
const indexing: opq.IndexOptions = { threads: 1, onProgress: () => {} };
const index: opq.Index = await opq.readIndex(
  Readable.from(opq.indexChunks(await opq.buildIndex(town, plan, indexing))),
);
assert.equal(opq.buildIndexSync(town, plan, indexing).hierarchies.size, index.hierarchies.size);

// One query
const answerStyle: opq.AnswerStyle = { print: "answers", format: opq.ANSWER_FORMATS[0] };
const style: opq.Style = answerStyle;
const batching: opq.BatchOptions = { index, style, threads: 1 };
const solving: opq.SolverOptions = batching;
const solver: opq.Solver = opq.createSolver(town, plan, solving);
const parameters = plan.parameters.map((parameter: opq.Parameter) => {
  const literal: opq.Literal = opq.parseLiteral(parameter, parameter.default);
  return opq.bindParameter(town, parameter, literal);
});
const query: opq.Query = { from: town.ids.find("home"), to: town.ids.find("harbour"), parameters };
const answers: opq.Answer[] = solver.solve(query);
const path: opq.Path | undefined = answers.find((answer) => answer.status === "ok");
const fan: opq.Fan = solver.solveFrom({ ...query, to: opq.FREE }, Int32Array.of(query.to, query.from));
const routing: opq.RouterOptions = { ...solving, with: ["line"] };
const router: opq.Router = opq.createRouter(town, plan, routing);
const request: opq.Request = { from: [10, 54], to: "harbour", parameters: { fare: 6 } };
const route: opq.Route = router.route(request)[0]!;
assert.deepEqual([path?.cost, fan.costs[0], route.cost, route.with?.line?.length], [16, 16, 16, 3]);
assert.ok(solver.stats.searches > 0 && solver.stats.labels >= 0);
assert.throws(() => router.route({ from: "nowhere" }), opq.OpqError);
assert.throws(() => opq.createSolver(town, plan, { k: 0 }), opq.UsageError);

// Batches
const pathStyle: opq.PathStyle = { print: "paths", format: opq.PATH_FORMATS[0] };
const rows: opq.QueryRows = { rows: [[opq.rowOfRequest(request, plan.parameters)]] };
const shard: opq.Shard = { part: 1, of: 1 };
const report: opq.BatchReport = await opq.withOutput(opq.openResumableOutput("shard"), (output) =>
  opq.runBatch(town, plan, rows, output, { ...batching, shard }),
);
const faults: opq.Faults = report.faults;
const merging: opq.MergeOptions = { onBinary: () => assert.fail() };
const merged = await written((output) => opq.mergeShards(["shard"], output, merging));
const queries: opq.QueryInput = await opq.openQueries(Readable.from(["home harbour\n"]), town, plan.parameters);
const side: opq.Side = { ids: ["home"] };
const pairs: opq.Pairs = await opq.selectPairs(town, side, undefined, loading);
await opq.withOutput(opq.openOutput("tree"), (tree) =>
  written((output) => opq.runBatch(town, plan, pairs, output, { tree })),
);
const stored = { tree: "tree", pairs: Readable.from(["home harbour\n"]) };
for (const text of [
  await written((output) => opq.printPaths(town, Readable.from([merged]), output, pathStyle)),
  await written((output) => opq.printTreePaths(town, stored, output, pathStyle)),
  await written((output) => opq.runBatch(town, plan, queries, output, { style: pathStyle })),
]) {
  assert.deepEqual(JSON.parse(text).vertices, route.vertices);
}
await queries.close();
assert.deepEqual([report.queries, faults.count, new opq.ClosedPipe().name], [1, 0, "ClosedPipe"]);

// Closures
const records: opq.GraphRecords = { edges: [{ from: "a", to: "b", weight: 3 }] };
const arrow = opq.graphFromRecords(records);
const sums: opq.StarSemiring<number> = {
  zero: 0,
  one: 1,
  plus: (a, b) => a + b,
  times: (a, b) => a * b,
  star: (a) => 1 / (1 - a),
  lift: (edge: opq.Edge) => edge.weight,
};
const closing: opq.ClosureOptions = { plus: true };
const row: number[] = opq.closure(arrow, sums, closing)(0);
const factors: opq.Factor[] = [opq.semiringOfModule({ default: sums }, "sums.js")];
const writing: opq.WriteClosureOptions = { from: "a", threads: 1 };
opq.checkFactors(factors);
assert.deepEqual(row, [0, 3]);
assert.match(await written((output) => opq.writeClosure(arrow, factors, output, writing)), /a\tb\t3/);
assert.equal(opq.moduleFault("sums.js", "in plus", new Error("no")).message, "sums.js: in plus: no");
