import { execa } from "execa";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { workshop } from "../support/workshop.js";

const { folder } = workshop();

const cache = join(folder, "cache");
const env = { PATH: resolve("bin") + delimiter + process.env.PATH, OPQ_CACHE_DIR: cache };
const bash = (script) => execa("bash", ["-c", script], { cwd: folder, env, reject: false });
const SPEC = "-e 'minimize sum(e.time)'";
const ENDS = "--from v3 --to v6";

/** Long names make the graph large enough to be read on demand. The ends' columns have to be guessed. */
beforeAll(async () => {
  const row = (_, i) => `v${i},v${i + 1},${1 + (i % 3)},${`street${i};`.repeat(500)}\n`;
  writeFileSync(join(folder, "a.csv"), `here,there,time,name\n${Array.from({ length: 1000 }, row).join("")}`);
  const { exitCode } = await bash(`opq-load a.csv -o g && opq-plan g ${SPEC} -o p && opq-index g p -o i`);
  expect(exitCode).toBe(0);
});

function damage(file, text, copy = file) {
  const bytes = readFileSync(resolve(folder, file));
  bytes[bytes.indexOf(text)] ^= 1;
  writeFileSync(resolve(folder, copy), bytes);
}

test("one query sees only the damage that it reads, and a batch sees all", async () => {
  damage("g", "street500;", "bad");
  const { stdout } = await bash(`opq <(cat g) ${SPEC} --index i ${ENDS} --with name`);
  expect(await bash(`opq bad ${SPEC} --index i ${ENDS} --with name`)).toMatchObject({
    stdout,
    stderr: "",
    exitCode: 0,
  });
  expect(JSON.parse((await bash(`opq-run bad - --index i ${ENDS} -o out <p && cat out`)).stdout).cost).toBe(6);
  const refused = { stdout: "", exitCode: 1, stderr: expect.stringContaining("bad: this graph file is damaged") };
  expect(await bash(`opq bad ${SPEC} --index i --from v499 --to v502 --with name`)).toMatchObject(refused);
  expect(await bash("echo v3 v6 | opq-run bad p --index i")).toMatchObject(refused);
});

test.each([
  `${SPEC} --from v3 --to nowhere`,
  `${SPEC} ${ENDS} --with nothing`,
  `${SPEC} ${ENDS} --format dot --k 2`,
  `-e 'minimize sum(e.time + 1)' ${ENDS}`,
  `-e 'minimize sum(e.time) s.t. matches(e.name, ".* | slip")' ${ENDS}`,
])("opq %s prints the same as from a pipe", async (flags) => {
  const [{ stdout, stderr, exitCode }, paged] = [
    await bash(`opq - --index i ${flags} <g`),
    await bash(`opq g --index i ${flags}`),
  ];
  expect(paged).toMatchObject({ stdout, stderr, exitCode });
});

test("opq repeats an input's warnings, finds the index that it kept, and mends its cache", async () => {
  const ask = async (flags) => {
    const { stdout, stderr } = await bash(`opq a.csv ${ENDS} --stats ${flags}`);
    expect(JSON.parse(stdout).cost).toBe(flags.includes("+ 1") ? 9 : 6);
    expect(stderr.match(/warning: a.csv.*here/g)).toHaveLength(1);
    return stderr.includes("engine=contraction-hierarchy");
  };
  expect(await ask(SPEC)).toBe(false);
  expect(await ask(`${SPEC} --keep-index`)).toBe(true);
  expect(await ask("-e 'minimize  sum( e.time )'")).toBe(true);
  expect(await ask("-e 'minimize sum(e.time + 1)'")).toBe(false);
  expect(await ask(`${SPEC} --no-cache`)).toBe(false);
  const entry = (suffix) =>
    join(
      cache,
      readdirSync(cache).find((name) => name.endsWith(suffix)),
    );
  damage(entry(".csr"), "street4;");
  expect(await ask(`${SPEC} --with name`)).toBe(true);
  damage(entry(".idx"), "upHead");
  expect(await ask(SPEC)).toBe(false);
  expect(await ask(`${SPEC} --keep-index`)).toBe(true);
});
