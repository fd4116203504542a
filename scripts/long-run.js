// Runs the property tests on one core, round after round with fresh seeds, and counts what they checked.
import { randomInt } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { program } from "commander";
import { execa } from "execa";

const { minutes, effort, seed } = program
  .argument("[files...]", "only these tests")
  .option("--minutes <n>", "start new rounds for this long", Number, 20)
  .option("--effort <n>", "how many times the cases that each test names make a round", Number, 2)
  .option("--seed <n>", "that of the first round; each next one is one more", Number, randomInt(2 ** 30))
  .parse()
  .opts();
const files = program.args.length > 0 ? program.args : ["test/property"];

const folder = mkdtempSync(join(tmpdir(), "opq-long-run-"));
const tally = join(folder, "counts.ndjson");
writeFileSync(tally, "");

function totals() {
  const rows = readFileSync(tally, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const sum = (name) => rows.reduce((total, row) => total + row[name], 0).toLocaleString("en");
  return `${sum("specs")} specs, ${sum("queries")} queries (${sum("excused")} rightly gave up), ${sum("answers")} answers checked`;
}

const elapsed = () => performance.now() / 60_000;
const failed = [];
for (let round = seed; round === seed || elapsed() < minutes; round++) {
  const env = { OPQ_SEED: `${round}`, OPQ_EFFORT: `${effort}`, OPQ_TALLY: tally };
  console.log(`Seed ${round}`);
  const run = execa({ env, preferLocal: true, reject: false, stdio: "inherit" });
  const { exitCode } = await run`vitest run ${files} --maxWorkers=1 --testTimeout=${600_000 * effort}`;
  if (exitCode !== 0) failed.push(round);
  console.log(
    `Seed ${round} ${exitCode === 0 ? "passed" : "FAILED"}. After ${elapsed().toFixed(1)} minutes: ${totals()}.`,
  );
}
rmSync(folder, { recursive: true });

for (const round of failed)
  console.log(`To repeat: OPQ_SEED=${round} OPQ_EFFORT=${effort} npx vitest run ${files.join(" ")}`);
process.exitCode = failed.length > 0 ? 1 : 0;
