// Dresses a DIMACS road graph with made-up hills, tolls, low bridges, amenities, a rush hour and turn bans.
// Lengths are taken for decimetres, and an arc's length over its time for its speed, of which 1 is a motorway's.
import { readFileSync } from "node:fs";
import { BenchError } from "../measure.js";

// native/questions/city.hpp has the same.
const REGAINED_PER_METRE = 3;
const RUSH = { begins: 25_200, peaks: 28_800, ends: 34_200 };

const SPENT_PER_METRE = 5;
const TIME_PER_SECOND = 280;
const MOTORWAY_SPEED = 0.9;
/** Each has a width in degrees and a height in metres. */
const HILLS = [[0.15, 160], [0.04, 110], [0.01, 55]]; // prettier-ignore
const TOLL_DISTRICT_DEGREES = 0.12;
/** For every thousand vertices. */
const AMENITIES = ["charger", "layby", "bank", "bank", "bank", "market", "market", "market"];
const ONE_LOW_BRIDGE_IN = 40;
const ONE_BAN_IN = 40;

function recordsOf(bench, kind, letter) {
  const lines = readFileSync(bench.plainFile(kind), "latin1").split("\n");
  return lines.filter((line) => line[0] === letter).map((line) => line.slice(1).trim().split(/\s+/).map(Number));
}

/** A function from a place to a number in [0, 1), which is drawn when that cell of a lattice is first asked for. */
function lattice(random) {
  const values = new Map();
  return (column, row) => {
    const cell = column * 2 ** 20 + row;
    if (!values.has(cell)) values.set(cell, (random(1000) - 1) / 1000);
    return values.get(cell);
  };
}

/** Value noise: a lattice, smoothly interpolated. */
function hills(random, width, height) {
  const at = lattice(random);
  const blend = (a, b, share) => a + (b - a) * share * share * (3 - 2 * share);
  return (lon, lat) => {
    const [x, y] = [lon / width, lat / width];
    const [column, row] = [Math.floor(x), Math.floor(y)];
    const along = (line) => blend(at(column, line), at(column + 1, line), x - column);
    return height * blend(along(row), along(row + 1), y - row);
  };
}

function placesOf(bench, random) {
  const ranges = HILLS.map(([width, height]) => hills(random, width, height));
  const district = lattice(random);
  const records = recordsOf(bench, "coordinates", "v").sort(([a], [b]) => a - b);
  if (records.length !== bench.vertexCount()) throw new BenchError("the coordinates are not those of the graph");
  return records.map(([id, x, y]) => {
    const [lon, lat] = [x / 1e6, y / 1e6];
    const height = Math.round(ranges.reduce((sum, range) => sum + range(lon, lat), 0));
    const hasTolls = district(Math.floor(lon / TOLL_DISTRICT_DEGREES), Math.floor(lat / TOLL_DISTRICT_DEGREES)) < 0.5;
    return { id, lon, lat, height, hasTolls, amenity: AMENITIES[random(1000) - 1] ?? "nothing" };
  });
}

function edgeRow([from, to, time], dist, places, random) {
  const [tail, head] = [places[from - 1], places[to - 1]];
  const speed = Math.min(1, dist / Math.max(1, time));
  const rise = head.height - tail.height;
  const seconds = time / TIME_PER_SECOND;
  const toll = speed > MOTORWAY_SPEED && tail.hasTolls ? Math.ceil(dist / 450) : 0;
  const energy =
    Math.round((dist * (1.2 + 0.8 * speed)) / 100) + rise * (rise < 0 ? REGAINED_PER_METRE : SPENT_PER_METRE);
  const clearance = random(ONE_LOW_BRIDGE_IN) === 1 ? (30 + random(15)) / 10 : "";
  const safety = Math.exp(-dist * random(8) * 1e-8).toFixed(9);
  // The faster a road, the more it is jammed.
  const [calm, jammed] = [seconds, seconds * (1 + 1.2 * speed ** 2)].map((duration) => duration.toFixed(1));
  const profile = `${RUSH.begins}:${calm} ${RUSH.peaks}:${jammed} ${RUSH.ends}:${calm}`;
  return [from, to, time, dist, seconds.toFixed(2), toll, Math.max(0, rise), energy, clearance, safety, profile];
}

/** At most one for a junction, and never a U-turn. */
function bansAmong(arcs, places, random) {
  const [entries, exits] = [places.map(() => []), places.map(() => [])];
  for (const [from, to] of arcs) {
    entries[to - 1].push(from);
    exits[from - 1].push(to);
  }
  const oneOf = (list) => list[random(Math.max(1, list.length)) - 1];
  return places.flatMap(({ id }, i) => {
    if (exits[i].length < 3 || random(ONE_BAN_IN) > 1) return [];
    const from = oneOf(entries[i]);
    const to = oneOf(exits[i].filter((exit) => exit !== from));
    return from && to ? [[from, id, to, true]] : [];
  });
}

/** Writes the tables `city-vertices.csv`, `city-edges.csv` and `city-turns.csv`. Gives their paths and their common `prefix`. */
export function writeCity(bench) {
  const random = bench.random();
  const [arcs, lengths] = ["time", "distance"].map((kind) => recordsOf(bench, kind, "a"));
  if (!arcs.every(([from, to], i) => from === lengths[i]?.[0] && to === lengths[i][1]))
    throw new BenchError("the files of times and distances must have the same arcs, in the same order");
  const places = placesOf(bench, random);
  const table = (name, header, rows) => bench.write(`city-${name}.csv`, `${[header, ...rows].join("\n")}\n`);
  const vertexRow = ({ id, lon, lat, height, amenity }) => [id, lon, lat, height, amenity];
  return {
    prefix: bench.path("city"),
    vertices: table("vertices", "id,lon,lat,height,amenity", places.map(vertexRow)),
    edges: table(
      "edges",
      "from,to,time,dist,seconds,toll,climb,energy,clearance,safety,profile",
      arcs.map((arc, i) => edgeRow(arc, lengths[i][2], places, random).join()),
    ),
    turns: table("turns", "from,via,to,banned", bansAmong(arcs, places, random)),
  };
}
