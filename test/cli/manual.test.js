// Runs the examples of the manual as they are printed.
import { execa } from "execa";
import { mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";

const blocksOf = (language, text) =>
  [...text.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\n\`\`\``, "g"))].map(([, code]) => code);

function run(command, args) {
  const cwd = mkdtempSync(join(tmpdir(), "opq-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const name of ["bin", "fixtures"]) symlinkSync(resolve(name), join(cwd, name));
  return execa(command, args, { cwd, stdin: "ignore", env: { PATH: resolve("bin") + delimiter + process.env.PATH } });
}

const runScript = (lines) => run("bash", ["-o", "pipefail", "-ec", lines.join("\n")]);

test.each(readdirSync("man").filter((page) => page !== "opq-formats.5.md"))("the examples of %s run", async (page) => {
  const [, examples] = /^## EXAMPLES\n([^]*?)^## /m.exec(readFileSync(join("man", page), "utf8"));
  const script = [...blocksOf("sh", examples), ...(examples.includes("```") ? [] : examples.match(/^ {4}.*/gm))];
  expect(script.join("\n")).toContain("opq");
  expect((await runScript(script)).stderr).not.toMatch(/error/);
});

const readme = readFileSync("README.md", "utf8");

test("the README's queries run", async () => {
  const commands = blocksOf("sh", readme).filter((block) => block.includes("bin/opq") && !block.includes("docs/"));
  const { stdout } = await runScript([...commands.map((block) => block.replace("npm ci && ", "")), "cat route.svg"]);
  expect(stdout).toContain("FeatureCollection");
  expect(stdout).toContain(readFileSync("docs/route.svg", "utf8").trimEnd());
});

test("the tutorial's commands print what it says", { timeout: 60_000 }, async () => {
  const page = readFileSync("docs/tutorial.md", "utf8");
  const { stdout } = await runScript([...blocksOf("sh", page), "grep -q 'Farm Road\\|Shore Road' trips.html"]);
  expect(stdout).toBe(blocksOf("text", page).join("\n"));
});

test("the README's program prints what it says", async () => {
  const [program] = blocksOf("js", readme);
  const { stdout } = await execa(process.execPath, ["--input-type=module", "-e", program]);
  expect(program).toContain(`// ${stdout}`);
});
