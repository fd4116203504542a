// Feeds changed inputs to every parser of the last build, and saves the shortest input for each kind of fault.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { program } from "commander";
import { fuzz } from "../test/fuzz/fuzz.js";

const options = program
  .option("--seconds <n>", "how long to go on", Number, 60)
  .option("--seed <text>", "the same seed gives the same inputs", "1")
  .option("--only <a,b>", "targets from test/fuzz/targets.js", (text) => text.split(","))
  .option("--hang-seconds <n>", "how long one input may take", Number, 10)
  .parse()
  .opts();

const { faults, tallies } = await fuzz(options);
const counts = Object.entries(tallies).map(([target, { tried, accepted }]) => `${target} ${accepted}/${tried}`);
console.log(`Accepted of tried: ${counts.join(", ")}`);

faults.sort((a, b) => b.input.length - a.input.length);
const kinds = new Map(faults.map((each) => [`${each.target} ${each.fault.split("\n")[1] ?? each.fault}`, each]));
let folder;
for (const { target, number, input, fault } of kinds.values()) {
  const file = join((folder ??= mkdtempSync(join(tmpdir(), "opq-fuzz-"))), `${target}-${number}`);
  writeFileSync(file, input);
  console.log(`${file}: ${fault.split("\n").slice(0, 3).join("\n")}`);
}
process.exitCode = faults.length > 0 ? 1 : 0;
