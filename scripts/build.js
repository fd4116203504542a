// Bundles each tool into one file, since loading modules one by one would double a tool's start-up.
import { build } from "esbuild";
import { readdirSync } from "node:fs";

const tools = readdirSync("bin").map((name) => ({ in: `src/cli/${name.replace("opq-", "")}.ts`, out: name }));

await build({
  entryPoints: [...tools, { in: "src/index.ts", out: "index" }, { in: "src/batch/worker.ts", out: "worker" }],
  outdir: "dist",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20.20",
  logLevel: "warning",
});
