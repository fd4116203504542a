import { execa } from "execa";
import { expect, it } from "vitest";

// Counting junctions makes the long one-way street the best way, wherever it is open.
const SPEC = 'minimize sum(1) s.t. all(angle(prev(e), e) != 180) && all(e.highway != "footway")';

it.each([
  ["a one-way street", "car", 3, 4, [3, 2, 4]],
  ["its exception", "bike", 3, 4, [3, 4]],
  ["no_left_turn", "car", 1, 3, [1, 2, 4, 3]],
  ["its exception", "bike", 1, 3, [1, 2, 3]],
  ["only_straight_on", "bike", 5, 4, [5, 2, 3, 4]],
  ["no restriction", "foot", 5, 1, [5, 2, 1]],
])("keeps to %s by %s", async (_, profile, from, to, vertices) => {
  const flags = ["--profile", profile, "-e", SPEC, "--from", from, "--to", to, "--format", "ndjson"];
  const { stdout } = await execa("bin/opq", ["-", ...flags.map(String)], {
    inputFile: "fixtures/formats/village.osm.pbf",
  });
  expect(JSON.parse(stdout).vertices).toEqual(vertices);
});
