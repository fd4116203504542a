// Packs the project, installs the tarball in an empty directory and uses it there as a user would.
import { execa } from "execa";
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { libraryExamples } from "./library-examples.js";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "opq-package-"));
const installed = join(scratch, "node_modules/opq");
const run = execa({ cwd: scratch });
const tool = (name) => join(scratch, "node_modules/.bin", name);

function checkLockFile() {
  assert.doesNotMatch(readFileSync("package-lock.json", "utf8"), /"resolved":/, "package-lock.json names a registry");
}

async function install() {
  await execa`npm pack --pack-destination ${scratch}`;
  await run`npm install --prefix . --prefer-offline --no-audit --no-fund ./opq-${manifest.version}.tgz`;
}

function checkContents() {
  const pages = readdirSync("man").map((source) => `dist/man/${basename(source, ".md")}`);
  assert.deepEqual(manifest.man.toSorted(), pages.toSorted(), "package.json must list every page in man/");
  assert.deepEqual(
    Object.keys(manifest.bin).sort(),
    readdirSync("bin")
      .filter((name) => name.startsWith("opq"))
      .sort(),
    "package.json must list all of bin/",
  );
  const toolPages = Object.keys(manifest.bin).map((name) => `dist/man/${name}.1`);
  for (const file of [...pages, ...toolPages, manifest.exports["."].types, "LICENSE"]) {
    assert.ok(existsSync(join(installed, file)), `the package lacks ${file}`);
  }
}

async function checkTools() {
  for (const name of Object.keys(manifest.bin)) await run`${tool(name)} --help`;
  await run`${tool("opq-load")} ${installed}/fixtures/town.csv -o town.csr`;
  await run`${tool("opq-plan")} town.csr ${installed}/fixtures/specs/fare.opq -o fare.plan`;
  const { stdout } = await run`${tool("opq-run")} town.csr fare.plan --all-pairs -j 2`.pipe({
    cwd: scratch,
  })`${tool("opq-path")} town.csr`;
  const answers = stdout.split("\n").map((line) => JSON.parse(line));
  const trip = answers.find(({ from, to }) => from === "home" && to === "harbour");
  assert.deepEqual([trip.cost, trip.vertices], [16, ["home", "station", "museum", "harbour"]]);
}

async function checkSemiringModule() {
  const module = `${installed}/fixtures/semirings/two-best.mjs`;
  const { stdout } = await run`${tool("opq-closure")} town.csr --semiring ${module} --from home`;
  assert.match(stdout, /^home\tharbour\t13 /m);
}

/** Compiles a strict project, the package's declarations included, and runs what comes out. */
async function checkLibrary() {
  const project = join(scratch, "project");
  cpSync("test/library/project", project, { recursive: true });
  const { program, printed } = libraryExamples();
  await writeFile(join(project, "manual.ts"), program);
  await symlink(join(installed, "fixtures"), join(project, "fixtures"));
  // Node's types and no others, so a declaration that needs a development dependency fails.
  // A dependency brings the newest of them, which those of our oldest Node replace.
  rmSync(join(scratch, "node_modules/@types"), { recursive: true, force: true });
  mkdirSync(join(scratch, "node_modules/@types"), { recursive: true });
  await symlink(resolve("node_modules/@types/node"), join(scratch, "node_modules/@types/node"));
  const inProject = execa({ cwd: project });
  await inProject`${resolve("node_modules/.bin/tsc")}`;
  assert.equal((await inProject`${process.execPath} out/manual.js`).stdout, printed);
  for (const name of ["front", "released"]) await inProject`${process.execPath} out/${name}.js`;
}

try {
  checkLockFile();
  await install();
  checkContents();
  await checkTools();
  await checkSemiringModule();
  await checkLibrary();
  console.log("The package installs and runs outside the checkout.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
