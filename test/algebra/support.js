import fc from "fast-check";
import { graphFromRecords, writeClosure } from "../../src/index.js";

export function check(numRuns, ...parts) {
  const settings = { seed: Number(process.env.OPQ_SEED ?? 1), numRuns: numRuns * Number(process.env.OPQ_EFFORT ?? 1) };
  return fc.assert(fc.asyncProperty(...parts), settings);
}

/** Graphs with loops and parallel edges. `w` and `x` are whole, `tenths` is `w / 10`, and `p` is a chance. */
export function worlds({ vertices = 4, edges = 7, least = 0 } = {}) {
  const [vertex, weight] = [fc.nat(vertices - 1), fc.integer({ min: least, max: 3 })];
  const edge = fc.record({ from: vertex, to: vertex, w: weight, x: weight, p: fc.constantFrom(0, 0.2, 0.3, 0.6, 1) });
  return fc.record({
    vertices: fc.constant(Array.from({ length: vertices }, (_, id) => ({ id }))),
    edges: fc.array(
      edge.map((record) => ({ ...record, tenths: record.w / 10 })),
      { minLength: 1, maxLength: edges, size: "max" },
    ),
    undirected: fc.constantFrom(false, false, false, true),
  });
}

export async function closureText(world, factors, options) {
  const chunks = [];
  const output = { write: async (chunk) => void chunks.push(Buffer.from(chunk)) };
  await writeClosure(graphFromRecords(world), factors, output, { threads: 1, ...options });
  return Buffer.concat(chunks).toString();
}

/** A function from a pair to the values printed for it. */
export async function closureCells(world, factors, options) {
  const rows = (await closureText(world, factors, options)).split("\n").map((line) => line.split("\t"));
  return (from, to) => rows.filter((row) => row[0] === `${from}` && row[1] === `${to}`).map((row) => row[2]);
}

export function arcsOf({ edges, undirected }) {
  return edges.flatMap((edge, i) => {
    const arc = { ...edge, number: i + 1 };
    return undirected && arc.from !== arc.to ? [arc, { ...arc, from: arc.to, to: arc.from }] : [arc];
  });
}

/** Every walk of at most `length` edges, shorter ones first and then by edge numbers. */
export function walksFrom(world, from, length) {
  const [arcs, walks] = [arcsOf(world), [{ to: from, word: [], cost: 0 }]];
  for (const { to, word, cost } of walks) {
    if (word.length === length) break;
    for (const arc of arcs) {
      if (arc.from === to) walks.push({ to: arc.to, word: [...word, arc.number], cost: cost + arc.w });
    }
  }
  return walks;
}

/** The words of a printed expression that have at most `length` edges. */
export function wordsOf(text, length) {
  const tokens = text.match(/\d+|\[\]|\S/g);
  const join = (a, b) => [...new Set(a.flatMap((x) => b.map((y) => x + y)))].filter((word) => word.length <= length);
  const star = (a) => Array.from({ length }).reduce((words) => ["", ...join(words, a.filter(Boolean))], [""]);
  const repeats = { "*": star, "+": (a) => join(a, star(a)), "?": (a) => ["", ...a] };
  function choice() {
    let words = [""];
    for (let token = tokens.shift(); token && token !== ")"; token = tokens.shift()) {
      if (token === "|") return [...words, ...choice()];
      const part = token === "(" ? choice() : token === "[]" ? [] : [String.fromCharCode(Number(token))];
      words = join(words, repeats[tokens[0]] ? repeats[tokens.shift()](part) : part);
    }
    return words;
  }
  return [...new Set(choice())].map((word) => [...word].map((letter) => letter.charCodeAt(0)).join()).sort();
}
