// Bundles each tool into one CommonJS file with V8's bytecode beside it. Loading modules one by one, or compiling them
// on each run, would take longer than a query does.
import { build } from "esbuild";
import { execaSync } from "execa";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import loadWabt from "wabt";

/** Needed by every run, and so part of the bundles. Other packages are loaded when they are first used. */
const INLINED = [
  "commander",
  "fastest-levenshtein",
  "flatbush",
  "flatqueue",
  "geokdbush",
  "heap",
  "kdbush",
  "tinyqueue",
  "yalps",
];

const { bin, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const tools = Object.keys(bin);
const common = { outdir: "dist", bundle: true, platform: "node", target: "node20.20", logLevel: "warning" };

function licenceOf(name) {
  const file = readdirSync(join("node_modules", name)).find((entry) => entry.startsWith("LICENSE"));
  return `/*! Includes ${name}:\n${readFileSync(join("node_modules", name, file), "utf8")}*/`;
}

/** Bytecode exists only for functions that have run, so each tool is run once on a small job. */
function storeBytecode() {
  const scratch = mkdtempSync(join(tmpdir(), "opq-build-"));
  const [graph, plan, index, answers] = ["graph", "plan", "index", "answers"].map((name) => join(scratch, name));
  const [spec, ends] = ["fixtures/specs/fare.opq", ["--from", "home", "--to", "market"]];
  const jobs = [
    ["opq-load", "fixtures/town.csv", "--vertices", "fixtures/town-places.csv", "-o", graph],
    ["opq-plan", graph, spec, "-o", plan],
    ["opq-index", graph, plan, "-o", index],
    ["opq-run", graph, plan, "--index", index, ...ends, "-o", answers],
    ["opq-closure", graph, "--semiring", "shortest"],
    ["opq-flow", graph, plan, "--queries", "fixtures/town.csv"],
    ["opq-reach", graph, plan, "--from", "home", "--max-cost", "10"],
    ["opq-path", graph, answers],
    ["opq-merge", "fixtures/formats/shard-v1-1.tsv", "fixtures/formats/shard-v1-2.tsv"],
    ["opq", graph, spec, ...ends],
  ];
  try {
    for (const [tool, ...args] of jobs) {
      const script = `require("./dist/launch.cjs")("${tool}", { storeBytecode: true })`;
      execaSync(process.execPath, ["-e", script, "--", ...args]);
    }
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

await build({
  ...common,
  entryPoints: { index: "src/index.ts", worker: "src/batch/worker.ts" },
  packages: "external",
  format: "esm",
});

const wabt = await loadWabt();
for (const file of readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".wat"))) {
  const module = wabt.parseWat(file, readFileSync(join("src", file), "utf8"), { threads: true });
  module.validate({ threads: true });
  writeFileSync(`dist/${basename(file, ".wat")}.wasm`, module.toBinary({ write_debug_names: true }).buffer);
}

// The parts of the page that `--format html` writes.
await build({
  entryPoints: ["page.ts", "page.css", "page.html"].map((name) => `src/output/page/${name}`),
  outdir: "dist/page",
  bundle: true,
  minify: true,
  loader: { ".html": "copy" },
  target: "es2022",
  logLevel: "warning",
});

// V8 matches bytecode to source by length alone, so the old must not outlive a rebuild.
for (const tool of tools) rmSync(`dist/${tool}.bytecode`, { force: true });
await build({
  ...common,
  entryPoints: tools.map((name) => ({ in: `src/cli/${name.replace("opq-", "")}.ts`, out: name })),
  external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
  format: "cjs",
  minifyWhitespace: true,
  // This also puts numeric constants in place, which hot loops would otherwise load from a variable.
  minifySyntax: true,
  outExtension: { ".js": ".cjs" },
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__filename" },
  footer: { js: INLINED.map(licenceOf).join("\n") },
});
copyFileSync("scripts/launch.cjs", "dist/launch.cjs");
storeBytecode();
