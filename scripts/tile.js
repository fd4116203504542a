// npm run tile -- COUNT TIME.gr [DISTANCE.gr [COORDINATES.co]] -o STEM; docs/performance.md describes the result.
import { InvalidArgumentError, program } from "commander";
import { resolve } from "node:path";
import { loadGraph, OpqError } from "../dist/index.js";
import { gridOf, linksOf } from "./tile/links.js";
import { writeRecords } from "./tile/records.js";

const UNITS_PER_DEGREE = 1e6;

function whole(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a whole number above 0.");
  return Number(text);
}

function writeArcs(file, { schema, firstOut, head }, weights, grid, links) {
  const { vertexCount, arcCount } = schema;
  const linkWeight = Math.max(
    1,
    Math.round(weights.reduce((sum, weight) => sum + Math.abs(weight), 0) / arcCount) || 0,
  );
  writeRecords(file, `p sp ${grid.count * vertexCount} ${grid.count * arcCount + 2 * links.length}`, "a", (write) => {
    for (let tile = 0, firstId = 1; tile < grid.count; tile++, firstId += vertexCount) {
      for (let v = 0; v < vertexCount; v++) {
        for (let arc = firstOut[v]; arc < firstOut[v + 1]; arc++) write(firstId + v, firstId + head[arc], weights[arc]);
      }
    }
    for (const [u, v] of links) {
      write(u + 1, v + 1, linkWeight);
      write(v + 1, u + 1, linkWeight);
    }
  });
}

function writeCoordinates(file, { schema, vertexColumns: [lon, lat] }, { count, columns }) {
  const { vertexCount } = schema;
  const shifted = ({ values, schema: { min, max } }, v, tiles) =>
    Math.round((values[v] + tiles * (max - min)) * UNITS_PER_DEGREE);
  writeRecords(file, `p aux sp co ${count * vertexCount}`, "v", (write) => {
    for (let tile = 0; tile < count; tile++) {
      const [column, row] = [tile % columns, Math.floor(tile / columns)];
      for (let v = 0; v < vertexCount; v++)
        write(tile * vertexCount + v + 1, shifted(lon, v, column), shifted(lat, v, row));
    }
  });
}

async function main(count, time, distance, coordinates, { output }) {
  // npm runs scripts in the project's root, but the paths are relative to where the user stands.
  const locate = (file) => file && resolve(process.env.INIT_CWD ?? ".", file);
  const attr = distance ? [{ name: "dist", source: locate(distance) }] : [];
  const graph = await loadGraph(locate(time), { format: "dimacs", attr, coords: locate(coordinates) });
  const grid = gridOf(count);
  const links = linksOf(graph, grid);
  graph.edgeColumns.forEach(({ values }, i) =>
    writeArcs(locate(output + [".gr", ".dist.gr"][i]), graph, values, grid, links),
  );
  if (coordinates) writeCoordinates(locate(`${output}.co`), graph, grid);
}

await program
  .name("npm run tile --")
  .description("Lay copies of a DIMACS graph in a grid, and join neighbours by two-way roads.")
  .argument("<count>", "how many copies", whole)
  .argument("<time>", "a DIMACS graph; the result is strongly connected if this is")
  .argument("[distance]", "the same arcs with other weights")
  .argument("[coordinates]", "its .co file")
  .requiredOption("-o, --output <stem>", "write STEM.gr, STEM.dist.gr and STEM.co")
  .action(main)
  .parseAsync()
  .catch((error) => {
    if (!(error instanceof OpqError) && !error.syscall) throw error;
    console.error(`tile: ${error.message}`);
    process.exitCode = 1;
  });
