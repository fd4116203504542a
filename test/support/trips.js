// Everyday questions on a hilly town, each as a spec and as plain code, with an exhaustive search for the code.
import fc from "fast-check";

const [ROWS, COLUMNS] = [9, 13];
export const TOWN_SIZE = ROWS * COLUMNS;

export function diceFor(seed) {
  const rolls = fc.sample(fc.nat(2 ** 20), { seed, numRuns: 4096, unbiased: true });
  let at = 0;
  return (limit) => rolls[at++ % rolls.length] % limit;
}

/** A grid with gaps, loops, parallel edges and zero weights. With `hasFreeEnergy`, some cycles gain energy. */
export function hillyTown(below, hasFreeEnergy) {
  const heights = Array.from({ length: TOWN_SIZE }, (_, id) => 3 * Math.abs(((id % COLUMNS) % 6) - 3) + below(4));
  const edges = [];
  const join = (from, to) => {
    const isFast = below(4) === 0;
    const length = below(12) === 0 ? 0 : 10 + below(20);
    const time = isFast ? length : 2 * length + below(8);
    const [toll, clearance, peak] = [isFast ? below(6) : 0, below(5) === 0 ? 2 + below(12) / 4 : 9, isFast ? 3 : 1.25];
    for (const [a, b] of below(8) === 0
      ? [[from, to]]
      : [
          [from, to],
          [to, from],
        ]) {
      const rise = heights[b] - heights[a];
      const energy =
        (length >> (isFast ? 1 : 3)) + rise * (rise > 0 ? 3 : 2) - (hasFreeEnergy && below(30) === 0 ? 20 : 0);
      const points = [
        [100, time],
        [300 + 50 * below(2), time * peak],
        [800, time],
      ];
      const profile = points.map((point) => point.join(":")).join(" ");
      edges.push({ from: a, to: b, time, length, toll, clearance, energy, climb: Math.max(0, rise), profile, points });
    }
  };
  for (let id = 0; id < TOWN_SIZE; id++) {
    if (id % COLUMNS < COLUMNS - 1) join(id, id + 1);
    if (id + COLUMNS < TOWN_SIZE && below(4) > 0) join(id, id + COLUMNS);
    if (below(25) === 0) join(id, below(2) && id > 0 ? id - 1 : id);
  }
  return edges.map((edge, i) => ({ ...edge, number: i + 1, hasBay: edge.to % 11 === 4 }));
}

function arrival({ points }, ready) {
  const next = points.findIndex(([time]) => time > ready);
  if (next <= 0) return ready + points.at(next)[1];
  const [[t0, d0], [t1, d1]] = [points[next - 1], points[next]];
  return ready + d0 + ((d1 - d0) * (ready - t0)) / (t1 - t0);
}

const CLOCK = "real at(v) = $depart; at(x -e-> v) = arrival(e.profile, at(x));";
const clock = { start: (p) => p.depart, step: (time, edge) => arrival(edge, time), where: CLOCK };
const sumOf = (weigh) => ({ start: () => 0, step: (total, edge, p) => total + weigh(edge, p) });

/** Less is better in each number. A step gives infinity where it is not allowed. */
export const OBJECTIVES = {
  time: { text: "sum(e.time)", ...sumOf(({ time }) => time) },
  toll: { text: "sum(e.toll)", ...sumOf(({ toll }) => toll) },
  thirds: { text: "sum(e.time / 3)", ...sumOf(({ time }) => time / 3) },
  "value of time": { text: "sum(e.time + $rate * e.toll)", ...sumOf(({ time, toll }, p) => time + p.rate * toll) },
  arrival: { text: "at(x)", ...clock },
};

const budget = (column) => ({
  text: `sum(e.${column}) <= $${column}`,
  ...sumOf((edge) => edge[column]),
  limit: column,
  mayFall: column === "energy",
});
const filter = (text, isOpen) => ({ text, start: () => 0, step: (_, edge, p) => (isOpen(edge, p) ? 0 : Infinity) });
const stop = (name) => ({
  text: `any(v == $${name})`,
  start: (p, vertex) => +(vertex !== p[name]),
  step: (due, { to }, p) => +(due && to !== p[name]),
  most: 0,
  mayFall: true,
});

export const CONDITIONS = {
  toll: budget("toll"),
  length: budget("length"),
  climb: budget("climb"),
  energy: budget("energy"),
  battery: {
    text: "alive(x)",
    where: `int used(v) = 0; used(x -e-> v) = max(0, used(x) + e.energy);
      bool alive(v) = true; alive(x -e-> v) = alive(x) && used(x) + e.energy <= $battery;`,
    start: () => 0,
    step: (used, { energy }, p) => (used + energy > p.battery ? Infinity : Math.max(0, used + energy)),
    limit: "battery",
    isClamped: true,
  },
  charging: {
    text: "charged(x)",
    where: `int spent(v) = 0; spent(x -e-> v) = if e.hasBay then 0 else max(0, spent(x) + e.energy);
      bool charged(v) = true; charged(x -e-> v) = charged(x) && spent(x) + e.energy <= $range;`,
    start: () => 0,
    step: (spent, { energy, hasBay }, p) =>
      spent + energy > p.range ? Infinity : hasBay ? 0 : Math.max(0, spent + energy),
    limit: "range",
    isClamped: true,
    isReset: true,
  },
  breaks: {
    text: "fresh(x)",
    where: `int driven(v) = 5; driven(x -e-> v) = if e.hasBay then 0 else driven(x) + e.time;
      bool fresh(v) = true; fresh(x -e-> v) = fresh(x) && driven(x) + e.time < $stint + 1;`,
    start: () => 5,
    step: (driven, { time, hasBay }, p) => (driven + time > p.stint ? Infinity : hasBay ? 0 : driven + time),
    limit: "stint",
    mayFall: true,
    most: Number.MAX_VALUE,
    isReset: true,
  },
  reserve: {
    text: "drawn(x) <= $left",
    where: "int drawn(v) = 3; drawn(x -e-> v) = max(0, drawn(x) + e.energy);",
    start: () => 3,
    step: (drawn, { energy }) => Math.max(0, drawn + energy),
    limit: "left",
    mayFall: true,
    isClamped: true,
  },
  deadline: { text: "at(x) <= $deadline", ...clock, limit: "deadline" },
  overlap: {
    text: "sum(if e in $edges then e.length else 0) <= $overlap",
    ...sumOf(({ number, length }, p) => (p.edges.has(number) ? length : 0)),
    limit: "overlap",
  },
  truck: filter("all(e.clearance >= $height)", ({ clearance }, p) => clearance >= p.height),
  closures: filter("all(!(e in $closed))", ({ number }, p) => !p.closed.has(number)),
  "stop a": stop("a"),
  "stop b": stop("b"),
};

const TYPES = {
  depart: "real",
  deadline: "real",
  height: "real",
  edges: "edges",
  closed: "edges",
  a: "vertex",
  b: "vertex",
};

export function specOf(objective, conditions) {
  const parts = [objective, ...conditions];
  const where = [...new Set(parts.flatMap(({ where }) => where ?? []))].join("\n");
  const goal = `minimize ${objective.text}${conditions.length > 0 ? ` s.t. ${conditions.map(({ text }) => text).join(" && ")}` : ""}`;
  const names = new Set([...`${goal} ${where}`.matchAll(/\$(\w+)/g)].map(([, name]) => name));
  return `${[...names].map((name) => `param ${name}: ${TYPES[name] ?? "int"};`).join(" ")}\n${goal}${where && `\nwhere ${where}`}`;
}

/** For a path of these edges, the value of each part. */
export const valuesAlong = (parts, from, path, p) =>
  parts.map(({ start, step }) => path.reduce((value, edge) => step(value, edge, p), start(p, from)));

/** Extends every path that no other beats in all parts. Gives the best feasible one; the cost of none is infinite. */
export function bestTrip(edges, objective, conditions, { from, to }, p) {
  const parts = [objective, ...conditions];
  const most = parts.map((part) => part.most ?? p[part.limit] ?? Number.MAX_VALUE);
  const kept = Array.from({ length: TOWN_SIZE }, () => []);
  const leaving = kept.map((_, vertex) => edges.filter((edge) => edge.from === vertex));
  const beats = (a, b) => a.every((value, i) => value <= b[i]);
  let best = { values: [Infinity] };
  const pending = [{ vertex: from, values: valuesAlong(parts, from, [], p) }];
  for (const label of pending) {
    const { vertex, values } = label;
    const isDead = values.some((value, i) => value > most[i] && !parts[i].mayFall);
    if (isDead || values[0] >= best.values[0] || kept[vertex].some((other) => beats(other, values))) continue;
    kept[vertex] = [values, ...kept[vertex].filter((other) => !beats(values, other))];
    if (vertex === to && beats(values, most)) best = label;
    for (const edge of leaving[vertex])
      pending.push({
        vertex: edge.to,
        values: parts.map(({ step }, i) => step(values[i], edge, p)),
        edge,
        before: label,
      });
  }
  const path = [];
  for (let label = best; label.edge; label = label.before) path.unshift(label.edge);
  return { cost: best.values[0], path };
}
