// Random streets, specs and places for the whole-table jobs, whose oracle is the answers to single pairs.
import fc from "fast-check";
import { runBatch } from "../../src/batch/jobs/answers/batch.ts";
import { buildIndexSync } from "../../src/batch/jobs/index/build-index.ts";
import { listPairs } from "../../src/batch/queries/pairs.ts";
import { rowOfRequest } from "../../src/batch/queries/rows.ts";
import { tailOf } from "../../src/graph/lookup.ts";
import { shapeBetween } from "../../src/graph/positions.ts";
import { createPlan } from "../../src/plan/plan.ts";
import { captured } from "./captured.js";
import { Draft } from "./draft.js";
import { budget, COMMON_SHAPES } from "./families.js";
import { patterns, turning } from "./road-families.js";
import { settings, tapes } from "./runs.js";
import { streetGraph, streetWorlds } from "./streets.js";
import { e, edgeColumn } from "./terms.js";
import { questionIn, questions } from "./worlds.js";

const plain = (d) => ({ objective: d.fold("sum", edgeColumn(e, d.pick("time", "length", "time", "toll"))) });

/** Each is a family of random specs, or a list of texts. */
export const FAMILIES = {
  "plain sums": plain,
  budgets: (d) => ({ ...plain(d), condition: budget(d) }),
  "common shapes": (d) => d.pick(...Object.values(COMMON_SHAPES))(d),
  "patterns and turns": (d) => d.pick(patterns, turning)(d),
  "two limits, and a battery": [
    "param k: int; minimize sum(e.length) s.t. sum(e.time) <= 9 && count(e.lit) <= $k",
    "param k: int; minimize sum(e.time + $k * e.toll) s.t. sum(e.length) < 20",
    `minimize sum(e.time) s.t. ok(x) where real used(v) = 0; used(x -e-> v) = if v.kind == "atm" then 0 else used(x) + e.length;
     bool ok(v) = true; ok(x -e-> v) = ok(x) && used(x) + e.length <= 9;`,
  ],
};

export const OTHER_GOALS = [
  "minimize sum(e.toll), sum(e.time)",
  "maximize product(min(1, e.share))",
  "minimize sum(e.time) s.t. simple(x)",
  "maximize smallest(e.toll)",
];

const spots = fc.array(fc.tuple(fc.nat(99), fc.constantFrom(0, 0, 0.25, 0.5, 0.8)), { minLength: 27, maxLength: 27 });

function sceneOf(family, [world, tape, choice, picks, dice]) {
  const draft = new Draft(tape, world);
  const spec = Array.isArray(family) ? { text: family[dice % family.length] } : draft.finish(family(draft));
  const { graph } = streetGraph(world);
  const plan = createPlan(graph.schema, { text: spec.text, file: "random.opq" });
  const { parameters } = questionIn(world, spec, choice);
  const idOf = (vertex) => world.vertices[vertex].id;
  const textOf = ({ name, type }) =>
    type === "vertex"
      ? `${idOf(parameters[name])}`
      : type === "vertices"
        ? [...parameters[name]].map(idOf).join()
        : type === "edges"
          ? [...parameters[name]].join()
          : `${parameters[name]}`;
  const defines = new Map(plan.parameters.map((parameter) => [parameter.name, textOf(parameter)]));
  const places = picks.map(([pick, fraction]) => {
    const arc = pick % graph.head.length;
    return fraction > 0 && dice & 8
      ? `@${shapeBetween(graph, arc, fraction, fraction)[0]}`
      : graph.ids.id(tailOf(graph, arc));
  });
  const index = dice & 16 ? buildIndexSync(graph, plan, { coreNodes: dice & 32 ? 4 : 0 }) : undefined;
  const options = { defines, index, snap: "edge", maxSnap: 1e9, threads: 1, maxMemoryBytes: 2 ** 22 };
  const told = `\n${spec.text}\n${fc.stringify([...defines])} ${places} ${index ? "indexed" : ""}\n`;
  return { graph, plan, options, places, dice, [fc.toStringMethod]: () => told };
}

export async function forRandomTables(name, family, runs, check) {
  const scenes = fc
    .tuple(streetWorlds, tapes, questions, spots, fc.nat(1023))
    .map((choices) => sceneOf(family, choices));
  await fc.assert(fc.asyncProperty(scenes, check), settings(name, runs));
}

async function answersTo({ graph, plan, options }, queries, more) {
  let report;
  const bytes = await captured(
    async (output) => (report = await runBatch(graph, plan, queries, output, { ...options, ...more })),
  );
  const answers = String(bytes)
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return Object.assign(answers, { engines: Object.keys(report.engines) });
}

/** For each pair, source by source, the answers that it gets alone and with no index. Undefined if any gave up. */
export async function pairByPair(scene, sources, targets, more) {
  const rows = sources.flatMap((from) => targets.map((to) => rowOfRequest({ from, to }, scene.plan.parameters)));
  const answers = await answersTo(scene, { rows: [rows] }, { index: undefined, ...more });
  const byPair = rows.map((_, i) => answers.filter(({ query }) => query === i + 1));
  return byPair.every(([{ status }]) => status === "ok" || status === "none") ? byPair : undefined;
}

export async function asMatrix(scene, sources, targets, more) {
  return answersTo(scene, await listPairs(scene.graph, { ids: sources }, { ids: targets }), more);
}
