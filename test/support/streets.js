// Random streets with rules of the road, the same streets really split at some positions, and what the rules mean.
import fc from "fast-check";
import { tailOf } from "../../src/graph/lookup.ts";
import { ruledGraph } from "./ruled-graph.js";
import { ROADS } from "./worlds.js";

const MEASURES = ["time", "length", "climb"];
const EMPTY_CELLS = { wait: 0, opens: 0, closes: 0, rent: null, kind: "", safe: false };

const index = fc.nat(9999);
const few = (item, maxLength) => fc.array(item, { maxLength, size: "max" });
const sometimes = (item, otherwise) => fc.oneof(item, item, fc.constant(otherwise));

/** A step is an arc, as in worlds.js. Parallel edges are twins in their order. */
function stepsOf({ vertices, edges, undirected }) {
  const at = (id) => vertices.findIndex((row) => row.id === id);
  const all = edges.flatMap((row, i) => {
    const step = { source: at(row.from), target: at(row.to), number: i + 1, row };
    return undirected && row.from !== row.to ? [step, { ...step, source: step.target, target: step.source }] : [step];
  });
  const between = (from, to) => all.filter(({ source, target }) => source === from && target === to);
  all.forEach((step, i) => {
    const { source, target } = step;
    const twin = source === target ? undefined : between(target, source)[between(source, target).indexOf(step)];
    Object.assign(step, { key: i, whole: step, from: 0, to: 1, twin });
  });
  return vertices.map((_, v) => all.filter(({ source }) => source === v));
}

function walkBy(steps, [first, ...choices]) {
  const walk = [steps.flat()[first % steps.flat().length]];
  for (const choice of choices) {
    const onward = steps[walk.at(-1).target];
    if (onward.length === 0) return [];
    walk.push(onward[choice % onward.length]);
  }
  return walk;
}

function assemble({ roads, streetCount, ways, access, bans, runs, bansUTurns }) {
  const streets = roads.edges.slice(0, streetCount);
  const back = streets.flatMap((row, i) =>
    roads.undirected || roads.acyclic || ways[i] === 0
      ? []
      : [{ ...(ways[i] === 1 ? roads.edges.at(-i) : row), from: row.to, to: row.from }],
  );
  const edges = [...streets, ...back].map((row, i) => ({ ...row, access: access.includes(i % streets.length) }));
  const world = { ...roads, edges, bansUTurns };
  const steps = stepsOf(world);
  const table = new Map();
  for (const [choices, delay] of bans) {
    const [prev, e] = walkBy(steps, choices);
    const via = e && roads.vertices[e.source].id;
    const row = e && { fromEdge: prev.number, via, toEdge: e.number, banned: delay < 4, delay, sign: "stop" };
    if (row) table.set(`${prev.key} ${e.key}`, row);
  }
  const rowOf = (prev, e) => {
    const turnsBack = bansUTurns && prev.twin === e && steps[e.source].length > 1;
    return table.get(`${prev.key} ${e.key}`) ?? (turnsBack ? { banned: true } : undefined);
  };
  const turnAt = (prev, e) =>
    prev.to === 1 ? rowOf(prev.whole, e.whole) : prev.whole !== e.whole && bansUTurns ? { banned: true } : undefined;
  const bannedRuns = runs.map((choices) => walkBy(steps, choices)).filter(({ length }) => length > 0);
  return { ...world, steps, turns: [...table.values()], turnAt, bannedRuns };
}

export const streetWorlds = fc
  .record({
    roads: ROADS.worlds,
    streetCount: fc.integer({ min: 4, max: 12 }),
    ways: fc.array(fc.nat(5), { minLength: 12, maxLength: 12 }),
    access: sometimes(few(fc.nat(11), 4), []),
    bans: sometimes(few(fc.tuple(fc.tuple(index, index), fc.nat(4)), 12), []),
    runs: sometimes(few(fc.array(index, { minLength: 3, maxLength: 4 }), 6), []),
    bansUTurns: fc.boolean(),
  })
  .map(assemble);

/** The graph, and the arc of each step. */
export function streetGraph({ vertices, edges, undirected, turns, bansUTurns, bannedRuns }) {
  const arcIn = (graph, { source, number }) =>
    graph.edgeNumber.findIndex(
      (own, arc) => own === number && graph.ids.id(tailOf(graph, arc)) === vertices[source].id,
    );
  const graph = ruledGraph(
    { vertices, edges, undirected, turns: turns.length > 0 ? turns : undefined },
    {
      bansUTurns,
      accessColumn: "access",
      bannedPaths: (plain) => bannedRuns.map((run) => run.map((step) => arcIn(plain, step))),
    },
  );
  return { graph, arcOf: (step) => arcIn(graph, step) };
}

/** The world with a vertex at each position, which is a step and a fraction, and the vertex of each. */
export function splitWorld(world, positions, { edgeColumns }) {
  const vertices = [...world.vertices];
  const cuts = new Map(world.steps.flat().map((step) => [step, new Map([[1, step.target]])]));
  const vertexOf = positions.map(({ step, fraction }) => {
    if (cuts.get(step).has(fraction)) return cuts.get(step).get(fraction);
    const [a, b] = [vertices[step.source], vertices[step.target]];
    const between = (axis) => a[axis] + fraction * (b[axis] - a[axis]);
    const vertex = vertices.push({ ...EMPTY_CELLS, lon: between("lon"), lat: between("lat") }) - 1;
    cuts.get(step).set(fraction, vertex);
    cuts.get(step.twin)?.set(1 - fraction, vertex);
    return vertex;
  });
  const share = (row, name, from, to) => {
    const unit = 10 ** (edgeColumns.find((column) => column.name === name).places ?? 0);
    const count = Math.round(row[name] * unit);
    return (Math.round(count * to) - Math.round(count * from)) / unit + 0;
  };
  const parts = [...cuts].flatMap(([whole, stops]) => {
    const fractions = [0, ...[...stops.keys()].sort()];
    return fractions.slice(1).map((to, i) => {
      const from = fractions[i];
      const row = {
        ...whole.row,
        ...Object.fromEntries(MEASURES.map((name) => [name, share(whole.row, name, from, to)])),
      };
      const source = i === 0 ? whole.source : stops.get(from);
      return { ...whole, key: `${whole.key}@${from}`, source, target: stops.get(to), from, to, row };
    });
  });
  const steps = vertices.map((_, v) => parts.filter(({ source }) => source === v));
  return { split: { ...world, vertices, steps }, vertexOf };
}

function afterStep(world, { readsBans, stops }, { isLawful, run, mayLeave, mustEnd }, prev, e) {
  const goesOn = prev && prev.to < 1 && prev.whole === e.whole;
  const latest = goesOn ? run : [...(prev?.to === 1 ? run : []), e.whole].slice(-4);
  const endsWith = (banned) => banned.every((step, i) => latest.at(i - banned.length) === step);
  const isBanned = (prev && !readsBans && world.turnAt(prev, e)?.banned) || world.bannedRuns.some(endsWith);
  const [isStop, { access }] = [stops.includes(e.target), e.row];
  return {
    isLawful: isLawful && !isBanned && (access || !mustEnd),
    run: latest,
    mayLeave: isStop || (access && mayLeave),
    mustEnd: access && !mayLeave && !isStop,
  };
}

/** Names the part of an edge that a step takes, in either direction. */
export function partOf({ undirected }, { whole, number, from, to }) {
  return `${number} ${undirected && whole.source > whole.target ? 1 - to : from}`;
}

/** The spec with the rules of the road, and `mode`, as further conditions. */
export function underRules(world, spec, mode, stops) {
  const slot = spec.accumulators.length;
  const context = { readsBans: spec.text.includes(".banned"), stops };
  const remembers = world.bannedRuns.length > 0;
  const state = (rules, used, last, first) => ({
    rules,
    used,
    first,
    isClosed: used.includes(first),
    toString: () =>
      rules.isLawful
        ? `${remembers && rules.run.map(({ key }) => key)} ${rules.mayLeave} ${rules.mustEnd} ${used} ${last} ${first}`
        : "",
  });
  const itemOf = (e) => (mode === "trail" ? partOf(world, e) : e.target);
  const accumulator = {
    start: ({ v }) =>
      state(
        { isLawful: true, run: [], mayLeave: true, mustEnd: false },
        mode === "simple" ? [v] : [],
        undefined,
        mode === "cycle" ? v : undefined,
      ),
    step: ({ x, prev, e }) => {
      const { rules, used, first, isClosed } = x[slot];
      const after = afterStep(world, context, rules, prev, e);
      if (isClosed || (mode && used.includes(itemOf(e)))) after.isLawful = false;
      return state(after, mode ? [...used, itemOf(e)].sort() : used, e.key, first);
    },
  };
  return {
    ...spec,
    accumulators: [...spec.accumulators, accumulator],
    isHopeless: (values) => !values[slot].rules.isLawful,
    feasible: (at) => at.x[slot].rules.isLawful && (mode !== "cycle" || at.x[slot].isClosed) && spec.feasible(at),
  };
}
