// npm run extract -- TIME.gr COORDINATES.co -o FILE.osm; docs/performance.md describes the result.
import { InvalidArgumentError, program } from "commander";
import { createWriteStream } from "node:fs";
import { resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { loadGraph, OpqError } from "../dist/index.js";
import { drawRules } from "./extract/rules.js";
import { streetsOf } from "./extract/streets.js";

const LINES_PER_WRITE = 4096;

function count(text) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

const tagsOf = (tags) =>
  Object.entries(tags)
    .map(([key, value]) => (value === undefined ? "" : `<tag k="${key}" v="${value}"/>`))
    .join("");

function* linesOf({ vertexColumns: [lon, lat], ids }, streets, { restrictions, accessOnly }) {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">';
  for (const [v, x] of lon.values.entries()) yield `<node id="${ids.id(v)}" lat="${lat.values[v]}" lon="${x}"/>`;
  for (const street of streets) {
    const nodes = street.ends.map((v) => `<nd ref="${ids.id(v)}"/>`).join("");
    const tags = { ...street.tags, motor_vehicle: accessOnly.has(street) ? "destination" : undefined };
    yield `<way id="${street.id}">${nodes}${tagsOf(tags)}</way>`;
  }
  const member = (type, id, role) => `<member type="${type}" ref="${id}" role="${role}"/>`;
  for (const [i, { from, vertex, between, to, restriction }] of restrictions.entries()) {
    const via =
      between.length > 0 ? between.map(({ id }) => member("way", id, "via")) : [member("node", ids.id(vertex), "via")];
    const members = [member("way", from.id, "from"), ...via, member("way", to.id, "to")].join("");
    yield `<relation id="${i + 1}">${members}${tagsOf({ type: "restriction", restriction })}</relation>`;
  }
  yield "</osm>";
}

function* inBlocks(lines) {
  const block = [];
  for (const line of lines) if (block.push(`${line}\n`) === LINES_PER_WRITE) yield block.splice(0).join("");
  yield block.join("");
}

async function main(time, coordinates, options) {
  // npm runs scripts in the project's root, but the paths are relative to where the user stands.
  const locate = (file) => resolve(process.env.INIT_CWD ?? ".", file);
  const graph = await loadGraph(locate(time), { format: "dimacs", coords: locate(coordinates) });
  const streets = streetsOf(graph);
  const rules = drawRules(streets, options.rules ? options : { seed: 1, turns: 0, viaWays: 0, zones: 0 });
  await pipeline(inBlocks(linesOf(graph, streets, rules)), createWriteStream(locate(options.output)));
}

await program
  .name("npm run extract --")
  .description("Write a DIMACS road graph as OpenStreetMap XML, with random rules of the road.")
  .argument("<time>", "a DIMACS graph of travel times")
  .argument("<coordinates>", "its .co file")
  .requiredOption("-o, --output <file>", "the extract")
  .option("--turns <count>", "restrictions via a node", count, 4600)
  .option("--via-ways <count>", "restrictions via one or two ways", count, 300)
  .option("--zones <count>", "groups of up to four streets that are for access only", count, 900)
  .option("--no-rules", "the same roads with none of these")
  .option("--seed <number>", "for the rules", count, 1)
  .action(main)
  .parseAsync()
  .catch((error) => {
    if (!(error instanceof OpqError) && !error.syscall) throw error;
    console.error(`extract: ${error.message}`);
    process.exitCode = 1;
  });
