import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bindParameter, FREE, graphFromRecords } from "../../dist/index.js";
import { checkStreets } from "../support/check-streets.js";
import { checkAgainstBruteForce } from "../support/check.js";
import { IS_USUAL_SEED, settings } from "../support/runs.js";
import { manyStops, stopsAlone, stopsAndBudget } from "../support/stop-families.js";
import { planOf, VARIANTS } from "../support/variants.js";

/** The usual variants, and the engines that their solvers have used. */
function watchedVariants() {
  const all = [];
  const watched = (create) => (graph, plan, options) => all[all.push(create(graph, plan, options)) - 1];
  return {
    variants: Object.fromEntries(Object.entries(VARIANTS).map(([name, create]) => [name, watched(create)])),
    engines: () => [...new Set(all.flatMap(({ stats }) => Object.keys(stats.engines)))],
  };
}

const including = (...engines) => expect.arrayContaining(IS_USUAL_SEED ? engines : []);

describe("stops match brute force", () => {
  test.each([
    ["in any wording", stopsAlone, 40, ["waypoints", "constrained-astar"]],
    ["with a budget", stopsAndBudget, 15, ["constrained-astar"]],
    ["when they are many", manyStops, 12, ["waypoints", "unfolded-waypoints"]],
  ])("%s", (_, family, runs, expected) => {
    const { variants, engines } = watchedVariants();
    checkAgainstBruteForce(family, variants, { runs });
    expect(engines()).toEqual(including(...expected));
  });

  test.each([
    ["at positions, under the rules of the road", manyStops, 6, {}, ["waypoints", "rule-relaxation"]],
    ["on simple paths", stopsAlone, 2, { mode: "simple" }, []],
    ["in rankings", stopsAlone, 4, { k: 3 }, ["trie-exclusion"]],
  ])("%s", (name, family, runs, options, expected) => {
    expect(checkStreets(name, family, runs, options)).toEqual(including(...expected));
  });
});

describe("long lists of stops", () => {
  const COUNT = 14;
  const vertex = fc.nat(COUNT - 1);
  const rounds = fc.record({
    ring: fc.array(fc.nat(9), { minLength: COUNT, maxLength: COUNT }),
    chords: fc.array(fc.record({ from: vertex, to: vertex, w: fc.nat(20) }), { minLength: 8, maxLength: 30 }),
    undirected: fc.boolean(),
    stops: fc.array(vertex, { minLength: 6, maxLength: 10 }),
    from: vertex,
    to: fc.option(vertex, { nil: FREE }),
  });

  function distancesOf(edges, undirected) {
    const all = [...Array(COUNT).keys()];
    const table = all.map((a) => all.map((b) => (a === b ? 0 : Infinity)));
    for (const { from, to, w } of edges) {
      table[from][to] = Math.min(table[from][to], w);
      if (undirected) table[to][from] = table[from][to];
    }
    for (const c of all)
      for (const a of all) for (const b of all) table[a][b] = Math.min(table[a][b], table[a][c] + table[c][b]);
    return (a, b) => (b === FREE ? 0 : table[a][b]);
  }

  function bestRound(distance, stops, from, to, known = new Map()) {
    if (stops.length === 0) return distance(from, to);
    const key = `${from} ${stops}`;
    const by = (stop) =>
      distance(from, stop) +
      bestRound(
        distance,
        stops.filter((other) => other !== stop),
        stop,
        to,
        known,
      );
    if (!known.has(key)) known.set(key, Math.min(...stops.map(by)));
    return known.get(key);
  }

  const inOrder = (distance, stops, from, to) =>
    [...stops, to].reduce((sum, stop, i) => sum + distance(stops[i - 1] ?? from, stop), 0);

  test.each([
    ["visits", bestRound],
    ["visitsInOrder", inOrder],
  ])("%s matches a table of all distances", (name, oracle) => {
    const { variants, engines } = watchedVariants();
    const check = ({ ring, chords, undirected, stops, from, to }) => {
      const edges = [...ring.map((w, i) => ({ from: i, to: (i + 1) % COUNT, w })), ...chords];
      const graph = graphFromRecords({ vertices: ring.map((_, id) => ({ id })), edges, undirected });
      const list = name === "visits" ? stops : [...stops, ...stops.toReversed(), ...stops];
      const best = oracle(distancesOf(edges, undirected), list, from, to);
      for (const filter of ["", " && all(!(e in $closed))"]) {
        const plan = planOf(
          graph,
          `param stops: vertices; param closed: edges; minimize sum(e.w) s.t. ${name}($stops)${filter}`,
        );
        const parameters = [bindParameter(graph, plan.parameters[0], list), new Set()];
        for (const create of Object.values(variants))
          expect(create(graph, plan).solve({ from, to, parameters })).toMatchObject([{ status: "ok", cost: best }]);
      }
    };
    fc.assert(fc.property(rounds, check), settings(name, 15));
    expect(engines()).toEqual(including("waypoints", "unfolded-waypoints"));
  });

  test("a round that may not turn back costs the same with no speed-ups", () => {
    const { variants, engines } = watchedVariants();
    const check = ({ ring, chords, undirected, stops, from, to }) => {
      // A gap in the ring makes some rounds impossible.
      const edges = [...ring.slice(1).map((w, i) => ({ from: i, to: i + 1, w })), ...chords];
      const graph = graphFromRecords({ vertices: ring.map((_, id) => ({ id })), edges, undirected });
      const rule = from % 2 ? "source(prev(e)) != v" : "source(prev(e)) != v || v in $stops";
      const plan = planOf(graph, `param stops: vertices; minimize sum(e.w) s.t. visits($stops) && all(${rule})`);
      const outcomes = Object.values(variants).map((create) => {
        const [{ status, cost }] = create(graph, plan).solve({ from, to, parameters: [new Set(stops)] });
        return cost ?? status;
      });
      expect(outcomes).not.toContain("error");
      expect(new Set(outcomes).size).toBe(1);
    };
    fc.assert(fc.property(rounds, check), settings("no turning back", 25));
    expect(engines()).toEqual(including("waypoints", "unfolded-waypoints"));
  });

  test("too many stops in any order are a limit", () => {
    const ids = [...Array(31).keys()];
    const graph = graphFromRecords({ edges: ids.map((from) => ({ from, to: from + 1, w: 1 })) });
    const plan = planOf(graph, "param stops: vertices; minimize sum(e.w) s.t. visits($stops)");
    const solve = (stops) => VARIANTS.default(graph, plan).solve({ from: 0, to: 31, parameters: [new Set(stops)] });
    expect(solve(ids.slice(1))).toMatchObject([{ cost: 31 }]);
    expect(solve(ids)).toEqual([{ status: "limit", message: expect.stringContaining("at most 30 stops, not 31") }]);
  });
});
