// Totals, nearest targets, flows and reach, each against the answers to single pairs, which brute force checks elsewhere.
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { writeFlows } from "../../src/batch/jobs/flows/flows.ts";
import { Survey } from "../../src/batch/jobs/reach/survey.ts";
import { Binder } from "../../src/batch/queries/binder.ts";
import { solveAsItLies } from "../../src/batch/jobs/answers/trips.ts";
import { twinOf } from "../../src/graph/streets.ts";
import { createTableSolver } from "../../src/search/solver.ts";
import { captured } from "../support/captured.js";
import { expectEngines } from "../support/runs.js";
import { asMatrix, FAMILIES, forRandomTables, OTHER_GOALS, pairByPair } from "../support/tables.js";

const EVERY_GOAL = Object.entries({ ...FAMILIES, "other goals": OTHER_GOALS });
/** Listing every best path under a pattern is slow. */
const runsOf = (name, usual = 14) => (name === "patterns and turns" ? 3 : usual);
/** Lists every best path, or else ends in a `limit`. */
const ALL_BEST = { allOptimal: true, k: 4, style: { print: "paths", format: "ndjson", with: ["length", "toll"] } };

/** Doubles may differ in their last digits between engines. */
const rough = (value) =>
  JSON.parse(
    JSON.stringify(value ?? null, (_, item) => (typeof item === "number" ? Number(item.toPrecision(10)) : item)),
  );
const sum = (values) => values.reduce((a, b) => a + b, 0);
const isWhole = (listed) => listed.at(-1).status !== "limit" && listed.at(-1).status !== "error";

describe("a matrix has each pair's cost, and the totals of one of its best paths", () => {
  const engines = new Set();
  test.each(EVERY_GOAL)("%s", (name, family) =>
    forRandomTables(`totals ${name}`, family, runsOf(name), async (scene) => {
      const { places, dice } = scene;
      const [sources, targets] =
        dice & 64 ? [places.slice(0, 16), places.slice(25)] : [places.slice(0, 4), places.slice(21)];
      const totals = ["length", "toll"];
      const pairs = await pairByPair(scene, sources, targets, { totals, ...ALL_BEST });
      if (!pairs) return;
      const matrix = await asMatrix(scene, sources, targets, { totals, costOnly: !!(dice & 384) });
      matrix.engines.forEach((engine) => engines.add(engine.split("+").at(-1)));
      expect(rough(matrix.map(({ cost }) => cost))).toEqual(rough(pairs.map(([{ cost }]) => cost)));
      pairs.forEach((listed, i) => {
        const found = listed.filter(({ status }) => status === "ok");
        // A stop within an edge makes two parts of it, and each has the whole toll.
        for (const { totals: own, with: steps } of found) expect(rough(own.length)).toBe(rough(sum(steps.length)));
        if (found.length > 0 && isWhole(listed))
          expect(rough(found.map((path) => path.totals)), `pair ${i}`).toContainEqual(rough(matrix[i].totals));
      });
    }),
  );
  test("by every engine that carries them", () =>
    expectEngines(engines, ["backward-labels", "many-to-many-buckets", "one-to-many-dijkstra", "dijkstra"]));
});

describe("the nearest targets are the first of a source's pairs in order of cost", () => {
  const engines = new Set();
  test.each(EVERY_GOAL)("%s", (name, family) =>
    forRandomTables(`nearest ${name}`, family, runsOf(name), async (scene) => {
      const { places, dice, plan } = scene;
      const nearest = 1 + (dice % 3);
      const [sources, targets] = [places.slice(0, 8 * nearest), places.slice(23)];
      const pairs = await pairByPair(scene, sources, targets, { costOnly: true });
      if (!pairs) return;
      const sign = plan.objectives[0].isMaximized ? -1 : 1;
      const order = (a, b) =>
        [a.cost]
          .flat()
          .map((cost, i) => sign * (cost - [b.cost].flat()[i]))
          .find(Boolean) ?? 0;
      const expected = sources.flatMap((_, i) => {
        const row = pairs.slice(i * targets.length, (i + 1) * targets.length).flat();
        const best = rough(row.filter(({ status }) => status === "ok"))
          .sort(order)
          .slice(0, nearest);
        return best.map(({ query, cost }, k) => ({ query, cost, rank: k + 1 }));
      });
      const answers = await asMatrix(scene, sources, targets, { nearest, costOnly: !!(dice & 64) });
      answers.engines.forEach((engine) => engines.add(engine));
      // Rounding may order two doubles that tie either way.
      const shown = plan.cases[0].objective.type === "int" ? ["query", "cost", "rank"] : ["cost", "rank"];
      const pick = (list) => list.map((answer) => shown.map((field) => answer[field]));
      expect(rough(pick(answers))).toEqual(pick(expected));
    }),
  );
  test("also from one search", () => expectEngines(engines, ["backward-labels", "many-to-many-buckets"]));
});

describe("a flow is the demand of the paths that take the edge", () => {
  const engines = new Set();
  test.each(EVERY_GOAL)("%s", (name, family) =>
    forRandomTables(`flows ${name}`, family, runsOf(name), async (scene) => {
      const { graph, plan, options, places } = scene;
      const [sources, targets] = [places.slice(0, 4), places.slice(21)];
      const pairs = await pairByPair(scene, sources, targets, ALL_BEST);
      if (!pairs) return;
      const [expected, rows] = [{}, []];
      let lost = 0;
      // Where paths tie, either may be loaded.
      pairs.forEach(([{ edges, vertices, fromFraction = 0, toFraction }, tie], i) => {
        if (tie) return;
        const trips = (1 + (i % 7)) / 4;
        rows.push(
          `${JSON.stringify({ from: sources[Math.floor(i / targets.length)], to: targets[i % targets.length], trips })}\n`,
        );
        if (!edges) lost += trips;
        if (edges?.length === 1 && fromFraction === toFraction) return;
        edges?.forEach((edge, k) => {
          const key = [edge, vertices[k], vertices[k + 1]].join("\t");
          expected[key] = (expected[key] ?? 0) + trips;
        });
      });
      let report;
      const text = await captured(
        async (output) =>
          (report = await writeFlows(graph, plan, Readable.from(rows), output, { ...options, weight: "trips" })),
      );
      const flows = {};
      for (const [, key, flow] of String(text).matchAll(/^(\d.*)\t(.*)$/gm))
        flows[key] = (flows[key] ?? 0) + Number(flow);
      Object.keys(report.engines).forEach((engine) => engines.add(engine.split("+").at(-1)));
      const found = { flows, lost: Number(report.lost.demand), faults: report.faults.examples };
      expect(found).toEqual({
        flows: expected,
        lost,
        faults: [],
      });
    }),
  );
  test("by every engine that carries them", () =>
    expectEngines(engines, ["rphast", "one-to-many-dijkstra", "dijkstra"]));
});

describe("a point is within reach just if the query for it is within the limit", () => {
  const FRACTIONS = [0.0513, 0.3719, 0.6173, 0.9531];
  test.each(Object.entries(FAMILIES))("%s", (name, family) =>
    forRandomTables(`reach ${name}`, family, runsOf(name, 7), async (scene) => {
      const { graph, plan, options, places, dice } = scene;
      const [binder, limits, isTo] = [new Binder(graph, plan, options), [1.5, 4, 11], !!(dice & 64)];
      if (plan.objectives[0].isMaximized || !(await pairByPair(scene, places.slice(0, 2), places.slice(2, 4)))) return;
      const values = binder.values();
      const ends = places.slice(0, 1 + (dice % 2)).map((place) => binder.locate(place, "from", values));
      const [solver, oracle] = [0, 1].map(() =>
        createTableSolver(graph, plan, { maxCost: 11, maxMemoryBytes: 2 ** 26 }),
      );
      const survey = new Survey(graph, solver, values, limits, () => {});
      if (isTo) survey.to(ends);
      else ends.forEach((end) => survey.from(end));
      const stretches = limits.map((_, i) => survey.coverage.stretchesWithin(i));
      for (let arc = 0; arc < graph.head.length; arc++) {
        if (twinOf(graph, arc) >= 0 && twinOf(graph, arc) < arc) continue;
        for (const fraction of FRACTIONS) {
          const point = { vertex: graph.head[arc], position: { arc, fraction } };
          const trips = ends.map((end) => ({ ...values, from: isTo ? point : end, to: isTo ? end : point }));
          const cost = Math.min(...trips.map((trip) => solveAsItLies(graph, oracle, trip)[0].cost ?? Infinity));
          const holds = (stretch) => stretch.arc === arc && stretch.from <= fraction && fraction <= stretch.to;
          expect(
            stretches.map((list) => list.some(holds)),
            `${isTo ? "from" : "to"} ${fraction} of arc ${arc} costs ${cost}`,
          ).toEqual(limits.map((limit) => cost <= limit));
        }
      }
    }),
  );
});
