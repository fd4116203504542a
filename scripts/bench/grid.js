// node scripts/bench/grid.js PREFIX [--side N] [--seed N]
// Writes a square grid as the three DIMACS files that the benchmark takes. Unlike roads, it has no hierarchy:
// each block's length and speed are drawn on their own.
import { program } from "commander";
import { writeFileSync } from "node:fs";
import { positive } from "./arguments.js";
import { seededRandom } from "./random.js";

// The units are those of the DIMACS road graphs: decimetres, millionths of a degree, and length over a road's speed.
const BLOCK = { length: 1500, lon: 1780, lat: 1350 };
const CORNER = { lon: -74_500_000, lat: 40_300_000 };
const SPEEDS = [0.4, 0.4, 0.4, 0.4, 0.6, 0.6, 0.8, 1];

function arcsOf(side, random) {
  const arcs = [];
  const join = (a, b) => {
    const distance = BLOCK.length + random(BLOCK.length / 2);
    const time = Math.round(distance / SPEEDS[random(SPEEDS.length) - 1]);
    arcs.push({ from: a, to: b, time, distance }, { from: b, to: a, time, distance });
  };
  for (let vertex = 1; vertex <= side * side; vertex++) {
    if (vertex % side !== 0) join(vertex, vertex + 1);
    if (vertex + side <= side * side) join(vertex, vertex + side);
  }
  return arcs;
}

function writeGrid(prefix, options) {
  const side = Math.ceil(options.side);
  const arcs = arcsOf(side, seededRandom(options.seed));
  const write = (suffix, header, lines) => writeFileSync(prefix + suffix, `${header}\n${lines.join("\n")}\n`);
  for (const weight of ["time", "distance"]) {
    const lines = arcs.map((arc) => `a ${arc.from} ${arc.to} ${arc[weight]}`);
    write(`-${weight}.gr`, `p sp ${side * side} ${arcs.length}`, lines);
  }
  const place = (_, i) =>
    `v ${i + 1} ${CORNER.lon + (i % side) * BLOCK.lon} ${CORNER.lat + Math.floor(i / side) * BLOCK.lat}`;
  write(".co", `p aux sp co ${side * side}`, Array.from({ length: side * side }, place));
}

program
  .name("node scripts/bench/grid.js")
  .description("Write a grid as PREFIX-time.gr, PREFIX-distance.gr and PREFIX.co.")
  .argument("<prefix>")
  .option("--side <count>", "vertices along each side", positive, 300)
  .option("--seed <number>", "for the lengths and speeds", positive, 1)
  .action(writeGrid)
  .parse();
