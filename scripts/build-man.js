// Turns man/NAME.SECTION.md into dist/man/NAME.SECTION.
import { execa } from "execa";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

// marked-man leaves these HTML escapes in code spans, where man would print them as they are.
const ROFF_OF_ENTITY = { "&quot;": "\\(dq", "&#39;": "\\(aq", "&lt;": "<", "&gt;": ">", "&amp;": "&" };
const ENTITY = new RegExp(Object.keys(ROFF_OF_ENTITY).join("|"), "g");

async function render(source) {
  const options = { preferLocal: true, inputFile: `man/${source}` };
  const { stdout } = await execa(options)`marked-man --no-breaks --manual opq --version ${version}`;
  const roff = stdout.replace(ENTITY, (entity) => ROFF_OF_ENTITY[entity]);
  writeFileSync(`dist/man/${basename(source, ".md")}`, `${roff}\n`);
}

rmSync("dist/man", { recursive: true, force: true });
mkdirSync("dist/man", { recursive: true });
await Promise.all(readdirSync("man").map(render));
