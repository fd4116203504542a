// Runs the commands of docs/recipes.md as they are printed.
import { execa } from "execa";
import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const page = readFileSync("docs/recipes.md", "utf8");
const commands = [...page.matchAll(/```sh\n([^]*?)\n```/g)].map(([, command]) => command);
const folder = mkdtempSync(join(tmpdir(), "opq-"));
for (const name of ["bin", "fixtures"]) symlinkSync(resolve(name), join(folder, name));
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  ["walk-ride-walk", "", 37, "home school museum airport"],
  ["trip-chain", "", 13, "home market bank market station"],
  ["other-way", "", 18, "home market park harbour"],
  ["left-turns", "", 16, "a1 a2 a3 b3 c3"],
  ["left-turns", "-D k=1", 8, "a1 b1 c1 c2 c3"],
  ["left-turns", "-D k=2 --turns fixtures/recipes/grid-turns.csv", 10, "a1 b1 b2 c2 c3"],
  ["left-share", "", 8, "a1 b1 c1 c2 c3"],
  ["left-share", "-D n=5", 16, "a1 a2 a3 b3 c3"],
  ["rush-hour", "", 492, "a1 b1 b2 b3 c3"],
  ["rush-hour", "-D depart=0", 8, "a1 b1 c1 c2 c3"],
  ["time-windows", "", 10, "a1 b1 b2 c2 c3"],
  ["time-windows", "-D depart=4", 14, "a1 b1 c1 c2 c3"],
  ["truck", "", 130, "depot mill layby port"],
  ["truck", "-D tonnes=7", 110, "depot mill ford port"],
  ["electric-car", "", 110, "depot mill ford port"],
  ["electric-car", "-D capacity=22", 100, "depot pass bridge port"],
  ["rest-breaks", "", 130, "depot mill layby port"],
])("%s %s costs %d", { timeout: 30_000 }, async (name, flags, cost, vertices) => {
  const command = commands.find((text) => text.includes(`/${name}.opq`));
  const { stdout, stderr } = await execa("sh", ["-ec", `${command} ${flags}`], { cwd: folder });
  expect({ ...JSON.parse(stdout), stderr }).toMatchObject({ cost, vertices: vertices.split(" "), stderr: "" });
});

async function answerTo(name) {
  const command = commands.find((text) => text.includes(`/${name}.opq`));
  return JSON.parse((await execa("sh", ["-ec", command], { cwd: folder })).stdout);
}

test("the delivery round calls at each stop, and comes back", { timeout: 30_000 }, async () => {
  const { cost, vertices } = await answerTo("delivery-round");
  expect([cost, vertices[0], vertices.at(-1)]).toEqual([43, "home", "home"]);
  expect(vertices).toEqual(expect.arrayContaining(["harbour", "bank", "school"]));
});

test("the running loop is long enough, and hardly longer", { timeout: 60_000 }, async () => {
  const { status, cost, fromFraction, toFraction } = await answerTo("running-loop");
  expect([status, fromFraction]).toEqual(["ok", toFraction]);
  expect(cost).toBeGreaterThanOrEqual(3000);
  expect(cost).toBeLessThan(3100);
});

test("today's speeds on yesterday's index give the cost of a search with none", { timeout: 30_000 }, async () => {
  const command = commands.find((text) => text.includes("--like"));
  const { stdout, stderr } = await execa("sh", ["-ec", command], { cwd: folder });
  const plain = await execa({ cwd: folder })`bin/opq-run today.csr today.plan --from home --to harbour`;
  const { cost } = JSON.parse(plain.stdout);
  expect(cost).toBeGreaterThan(13);
  expect({ ...JSON.parse(stdout), stderr }).toMatchObject({ cost, stderr: "" });
});

test("the page shows each recipe as its file has it", () => {
  for (const file of readdirSync("fixtures/recipes").filter((name) => name.endsWith(".opq"))) {
    expect(page).toContain(readFileSync(join("fixtures/recipes", file), "utf8"));
  }
});

const outputOf = async (tool) =>
  (await execa("sh", ["-ec", commands.find((text) => text.includes(tool))], { cwd: folder })).stdout;

test("a small battery gets to the charger and beyond, but not up the pass", async () => {
  const [near, far] = JSON.parse(await outputOf("opq-reach")).features;
  expect(near.properties.length).toBeLessThan(far.properties.length);
  expect(far.geometry.coordinates.flat()).toContainEqual([8.8, 46.95]);
  expect(far.geometry.coordinates.flat()).not.toContainEqual([8.3, 47.3]);
});

test("two groups of commuters share a link under the fare cap", async () => {
  expect(await outputOf("opq-flow")).toContain("25\tschool\tmuseum\t95.5");
});
