// Random graphs and queries. All graphs have the same columns and all queries the same parameters,
// so that a graph, a spec and a query each shrink on their own.
import fc from "fast-check";
import { nextDouble, times } from "./fractions.js";

export const WORDS = ["walk", "bus", "__proto__", "`${'}`"];

/**
 * A world's reals are counts of its grain. Quarters are exact as doubles too, so only they may be mixed with what stays
 * a double: local division, products of reals, times of arrival, and numbers too large to scale.
 */
const QUARTER = 0.25;
const DECIMAL_GRAINS = [0.1, 0.1, 0.35, 1.1, 0.700001];
const LARGEST_AMONG_DECIMALS = 70_000;

export const PARAMETER_TYPES = {
  k: "int",
  limit: "int",
  large: "int",
  huge: "int",
  shift: "int",
  rate: "real",
  most: "real",
  near: "real",
  flag: "bool",
  word: "text",
  via: "vertex",
  stop: "vertex",
  stops: "vertices",
  others: "vertices",
  avoid: "edges",
  closed: "edges",
};

const upTo = (most) => fc.nat(most);
const orEmpty = (cell) => fc.option(cell, { freq: 3 });
const someOf = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: "max" });
const index = upTo(9999);

const edgeRow = fc.record({
  from: index,
  to: index,
  time: upTo(6),
  toll: upTo(3),
  length: upTo(12),
  wide: fc.constantFrom(0, 1, 3, 255, 4097, 70_000, 2 ** 31 - 1, 2 ** 32 + 1, 2 ** 36),
  climb: fc.integer({ min: -3, max: 3 }),
  share: fc.constantFrom(1, 0.5, 0.25, 2),
  fee: orEmpty(upTo(4)),
  mode: fc.constantFrom(...WORDS),
  note: orEmpty(fc.constantFrom("bus", "shut")),
  lit: fc.boolean(),
});

const vertexRow = fc.record({
  wait: upTo(3),
  opens: upTo(8),
  closes: fc.integer({ min: 2, max: 30 }),
  rent: orEmpty(upTo(8)),
  kind: fc.constantFrom("atm", "walk", "home"),
  safe: fc.boolean(),
});

const ID_STYLES = { consecutive: (i) => i + 1, scattered: (i) => ((i * 37) % 211) * 3, text: (i) => `n${i}` };

// Rings and chains have only short hops, so their optimal paths are long and have many rivals.
// Acyclic shapes point against the order of the vertices, which must not pass for a topological one.
const SHAPES = {
  any: ({ from, to }, count) => [from % count, to % count],
  undirected: ({ from, to }, count) => [from % count, to % count],
  ring: ({ to }, count, i) => [i % count, (i + (i < count ? 1 : [1, 1, 2, 0, count - 1][to % 5])) % count],
  chain: ({ to }, count, i) => [(i % (count - 1)) + 1, Math.max(0, (i % (count - 1)) - (to % 4 === 3 ? 1 : 0))],
  acyclic: ({ from, to }, count) => [(from % (count - 1)) + 1, to % ((from % (count - 1)) + 1)],
};

function assemble({ vertexRows, edgeRows, shape, idStyle, grain }) {
  const admitsDoubles = grain === QUARTER;
  const grains = (count) => times(count, grain);
  const fitted = (number) => (admitsDoubles ? number : Math.min(number, LARGEST_AMONG_DECIMALS));
  const vertices = vertexRows.map((row, i) => ({
    id: ID_STYLES[idStyle](i),
    ...row,
    rent: row.rent && grains(row.rent),
  }));
  const ends = edgeRows.map((row, i) => SHAPES[shape](row, vertices.length, i));
  const edges = edgeRows.map((row, i) => ({
    ...row,
    length: grains(admitsDoubles ? row.length : row.length % 5),
    slope: grains(row.climb),
    width: row.toll === 3 ? Infinity : grains(row.time),
    seventh: row.time / 7,
    wide: fitted(row.wide),
    // Quick edges are dear, so that a budget forces a trade.
    price: Math.floor((6 - row.time) / 2) + (row.toll % 2),
    fare: grains(Math.floor((7 - row.time) / 2)),
    from: vertices[ends[i][0]].id,
    to: vertices[ends[i][1]].id,
  }));
  // A column with no filled cell has no type.
  edges[0].fee ??= 0;
  edges[0].note ??= "shut";
  vertices[0].rent ??= 0;

  const undirected = shape === "undirected";
  const acyclic = shape === "acyclic" || shape === "chain";
  const steps = vertices.map(() => []);
  ends.forEach(([from, to], i) => {
    const add = (source, target) => steps[source].push({ source, target, number: i + 1, row: edges[i] });
    add(from, to);
    if (undirected) add(to, from);
  });
  return { vertices, edges, undirected, steps, acyclic, textIds: idStyle === "text", admitsDoubles, grains, fitted };
}

const ANY_GRAIN = DECIMAL_GRAINS.flatMap((grain) => [QUARTER, grain]);

function worlds(vertexRows, edgeRows, grains = ANY_GRAIN, shapes = [...Object.keys(SHAPES), "ring"]) {
  const [shape, grain, idStyle] = [shapes, grains, Object.keys(ID_STYLES)].map((all) => fc.constantFrom(...all));
  return fc.record({ vertexRows, edgeRows, shape, grain, idStyle }).map(assemble);
}

/** `walks` is how many distinct walks the brute force follows for one query. */
export const SMALL = { worlds: worlds(someOf(vertexRow, 2, 9), someOf(edgeRow, 1, 28)), walks: 1000 };
export const TINY = { worlds: worlds(someOf(vertexRow, 2, 6), someOf(edgeRow, 3, 11)), walks: 1000 };
export const DECIMALS = { worlds: worlds(someOf(vertexRow, 3, 7), someOf(edgeRow, 6, 20), DECIMAL_GRAINS), walks: 400 };
export const MEDIUM = { worlds: worlds(someOf(vertexRow, 30, 200), someOf(edgeRow, 250, 450)), walks: 20_000 };

/** Points are a power of 2 apart, so that times between them are exact. */
const profile = fc
  .tuple(upTo(4), fc.constantFrom(2, 4, 8), someOf(upTo(12), 1, 4))
  .map(([first, gap, durations]) => durations.map((duration, i) => `${first + i * gap}:${duration}`).join(" "));
const roadRow = fc.tuple(edgeRow, fc.record({ profile, far: upTo(999) })).map(([row, { profile, far }]) => ({
  ...row,
  profile,
  // Large and irregular, so that rounding loses something.
  far: row.time * 100_003 + far * 197,
}));
// Projected coordinates on a small lattice, where right angles and edges of no length are common.
const cornerRow = fc.tuple(vertexRow, upTo(3), upTo(3)).map(([row, x, y]) => ({ ...row, lon: 1000 + x, lat: y }));
const turnRow = fc.record({
  pair: index,
  delay: orEmpty(upTo(5)),
  banned: fc.constantFrom(false, false, true),
  sign: orEmpty(fc.constantFrom("stop", "yield")),
});

/** Adds `turns`, which are named all by vertices or all by edges, and `turnAt(prev, e)`, which gives a row or nothing. */
function withTurns([world, rows, byVertices]) {
  const nameOf = (prev, e) => {
    const [from, via, to] = [prev.source, e.source, e.target].map((v) => world.vertices[v].id);
    return byVertices ? { from, via, to } : { fromEdge: prev.number, via, toEdge: e.number };
  };
  const pairs = world.steps.flat().flatMap((prev) => world.steps[prev.target].map((e) => [prev, e]));
  const table = new Map();
  for (const { pair, ...cells } of pairs.length > 0 ? rows : []) {
    const name = nameOf(...pairs[pair % pairs.length]);
    table.set(JSON.stringify(name), { ...name, ...cells });
  }
  const turns = [...table.values()];
  if (turns.length > 0) turns[0].sign ??= "stop";
  return { ...world, turns, turnAt: (prev, e) => table.get(JSON.stringify(nameOf(prev, e))) };
}

const roads = worlds(someOf(cornerRow, 2, 9), someOf(roadRow, 4, 28), [QUARTER]);
/** With coordinates, profiles and large weights. */
export const ROADS = { worlds: roads, walks: 1000 };
export const LONG_ROADS = {
  worlds: worlds(someOf(cornerRow, 10, 20), someOf(roadRow, 60, 90), [QUARTER], ["ring"]),
  walks: 1000,
};
export const JUNCTIONS = { worlds: fc.tuple(roads, someOf(turnRow, 1, 40), fc.boolean()).map(withTurns), walks: 1000 };

/** Make long decimals that lie just beside a short one. */
const NUDGES = [(x) => nextDouble(x, -1), (x) => nextDouble(x, 1), (x) => x - 1e-7, (x) => x + 1e-10, (x) => x];

/** Raw choices, which `questionIn` fits to a world. */
export const questions = fc.record({
  from: fc.option(index, { freq: 6 }),
  targets: someOf(index, 2, 8),
  k: upTo(4),
  limit: upTo(16),
  large: upTo(3),
  huge: fc.constantFrom(0, 1, 1000, 2 ** 31, 2 ** 35),
  shift: fc.integer({ min: -4, max: 4 }),
  rate: upTo(16),
  most: upTo(12),
  near: fc.tuple(fc.integer({ min: 1, max: 12 }), fc.constantFrom(...NUDGES)),
  flag: fc.boolean(),
  word: fc.constantFrom(...WORDS, "atm", "unheard of"),
  via: index,
  stop: index,
  stops: someOf(index, 0, 3),
  others: someOf(index, 0, 3),
  avoid: someOf(index, 0, 3),
  closed: someOf(index, 0, 3),
});

/** Vertices become positions in `world.vertices`; a free end is null. */
export function questionIn(world, spec, { from, targets, ...raw }) {
  const vertex = (choice) => choice % world.vertices.length;
  const edge = (choice) => (choice % world.edges.length) + 1;
  // Around a cycle, a counter really does take every value up to its limit.
  const large = world.acyclic ? [0, 70_000, 2 ** 32 + 1, 2 ** 45] : [0, 31, 32, 65];
  return {
    from: from === null && !spec.ownsFrom ? null : vertex(from ?? 0),
    targets: targets.map(vertex),
    parameters: {
      ...raw,
      large: world.fitted(large[raw.large]),
      huge: world.fitted(raw.huge),
      rate: world.grains(world.admitsDoubles ? raw.rate : raw.rate % 5),
      most: world.grains(raw.most),
      near: raw.near[1](world.grains(raw.near[0])),
      via: vertex(raw.via),
      stop: vertex(raw.stop),
      stops: new Set(raw.stops.map(vertex)),
      others: new Set(raw.others.map(vertex)),
      avoid: new Set(raw.avoid.map(edge)),
      closed: new Set(raw.closed.map(edge)),
    },
  };
}
