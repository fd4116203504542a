import { ESLint } from "eslint";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import typescript from "typescript-eslint";
import { expect, onTestFinished, test } from "vitest";
import noImportCircles from "../../scripts/no-import-circles.js";

/** Lints these files, and gives each complaint as "file:line kind: circle". */
async function circlesIn(files) {
  const cwd = mkdtempSync(join(tmpdir(), "opq-circles-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const root = join(cwd, "src");
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const overrideConfig = {
    files: ["**/*.ts"],
    languageOptions: { parser: typescript.parser },
    plugins: { local: { rules: { circles: noImportCircles } } },
    rules: { "local/circles": ["error", { root: "src" }] },
  };
  const results = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles("src");
  const brief = (message) => message.replace("This import closes a circle of ", "");
  return results
    .flatMap(({ filePath, messages }) =>
      messages.map(({ line, message }) => `${relative(root, filePath)}:${line} ${brief(message)}`),
    )
    .sort();
}

test("imports that run one way pass, from the entry point down to a shared file beside it", async () => {
  const files = {
    "index.ts": 'export * from "./a/one.js"; export * from "./b/two.js";',
    "a/one.ts": 'import "../b/two.js"; import "./other.js"; import "node:fs";',
    "a/other.ts": "",
    "b/two.ts": 'import "../errors.js"; // import "../a/one.js";',
    "errors.ts": "",
  };
  expect(await circlesIn(files)).toEqual([]);
});

test("a circle of files is found through type imports, re-exports and dynamic imports", async () => {
  const files = {
    "a/one.ts": '\nimport type { Two } from "./two.js";',
    "a/two.ts": 'export { three } from "./three.js";',
    "a/three.ts": 'await import("./one.js");',
    "a/outside.ts": 'import "./one.js";',
  };
  expect(await circlesIn(files)).toEqual([
    "a/one.ts:2 files: a/one.ts > a/two.ts > a/three.ts > a/one.ts.",
    "a/three.ts:1 files: a/three.ts > a/one.ts > a/two.ts > a/three.ts.",
    "a/two.ts:1 files: a/two.ts > a/three.ts > a/one.ts > a/two.ts.",
  ]);
});

const NESTED = { "a/top.ts": 'import "./b/inner.js";', "a/b/inner.ts": 'import "../base.js";', "a/base.ts": "" };

test("a folder and its subfolder make a circle, though their files make none", async () => {
  expect(await circlesIn(NESTED)).toEqual([
    "a/b/inner.ts:1 folders: a/b > a > a/b.",
    "a/top.ts:1 folders: a > a/b > a.",
  ]);
});
