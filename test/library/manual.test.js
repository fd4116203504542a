import { transform } from "esbuild";
import { execaNode } from "execa";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { libraryExamples } from "../../scripts/library-examples.js";
import * as opq from "../../src/index.ts";
import * as known from "../../src/library/option-tables.ts";
import { scratchFolder } from "./support.js";

test("the examples of docs/library.md print what they say", async () => {
  const { program, printed } = libraryExamples();
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/opq"));
  symlinkSync(resolve("fixtures"), join(cwd, "fixtures"));
  writeFileSync(join(cwd, "manual.mjs"), (await transform(program, { loader: "ts" })).code);
  expect(printed).toContain("harbour");
  expect(await execaNode("manual.mjs", { cwd })).toMatchObject({ stdout: printed, stderr: "" });
});

test("docs/library.md names every exported value, and every option of a pathfinder", () => {
  const page = readFileSync("docs/library.md", "utf8");
  const names = [opq, known.PATHFINDER, known.ROUTES_REQUEST, known.MATRIX_REQUEST].flatMap(Object.keys);
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
});
