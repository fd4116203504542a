import { execa } from "execa";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test, vi } from "vitest";

vi.setConfig({ testTimeout: 60_000, hookTimeout: 60_000 });

const cwd = mkdtempSync(join(tmpdir(), "opq-"));
const at = (name) => join(cwd, name);
const env = { PATH: `${resolve("bin")}:${process.env.PATH}` };
const tool = (name, args, options) => execa(name, args, { cwd, env, reject: false, ...options });
const shell = (script) => tool("bash", ["-o", "pipefail", "-c", script]);
const run = (args, options) => tool("opq-run", ["g.csr", "g.plan", "-o", "out", ...args], options);
const SIZE = 300;
const rows = (count) => Array.from({ length: count }, (_, i) => `${i % SIZE} ${(i * 7) % SIZE}\n`).join("");
let expected;

beforeAll(async () => {
  const edges = Array.from(
    { length: SIZE },
    (_, i) => `${i},${(i + 1) % SIZE},${1 + (i % 5)}\n${i},${(i * 3) % SIZE},9\n`,
  );
  writeFileSync(at("g.csv"), `from,to,weight\n${edges.join("")}`);
  writeFileSync(at("q"), rows(3000));
  await shell("opq-load g.csv -o g.csr && opq-plan g.csr -e 'minimize sum(e.weight)' -o g.plan");
  expected = (await shell("opq-run g.csr g.plan < q")).stdout + "\n";
});
beforeEach(() => {
  writeFileSync(at("out"), "old");
  rmSync(at(".out.partial"), { recursive: true, force: true });
});
afterAll(() => rmSync(cwd, { recursive: true }));

/** Waits until a run has written at least this many answers, and has noted some. */
function untilWritten(answers) {
  const bytes = expected.split("\n", answers).join("\n").length;
  const sizes = (kind) =>
    readdirSync(at(".out.partial"))
      .filter((name) => name.endsWith(kind))
      .map((name) => statSync(at(`.out.partial/${name}`)).size);
  const check = () => expect(Math.max(...sizes("data")) >= bytes && Math.max(...sizes("log")) > 0).toBe(true);
  return vi.waitFor(check, { timeout: 30_000, interval: 20 });
}

async function expectResumed() {
  expect(readFileSync(at("out"), "utf8")).toBe("old");
  const { stderr, exitCode } = await run(["--resume", "--stats"], { input: rows(3000) });
  expect([exitCode, readFileSync(at("out"), "utf8") === expected, existsSync(at(".out.partial"))]).toEqual([
    0,
    true,
    false,
  ]);
  expect(Number(/searches=(\d+)/.exec(stderr)[1])).toBeLessThan(2999);
}

test.each(["SIGKILL", "SIGINT", "SIGTERM"])("a run stopped twice by %s goes on to the same bytes", async (signal) => {
  for (const [count, flags] of [
    [1000, []],
    [2000, ["--resume"]],
  ]) {
    const running = run(flags);
    running.stdin.write(rows(count));
    await untilWritten(count);
    running.kill(signal);
    expect(await running).toMatchObject({ signal, stderr: "" });
  }
  await expectResumed();
});

test.each(["SIGINT", "SIGTERM"])("%s does not wait for a search that would not end", async (signal) => {
  // No simple path in a clique has more edges than it has vertices, and only trying them all shows that.
  const clique = Array.from({ length: 30 * 30 }, (_, i) => `${i % 30},${Math.floor(i / 30)},1\n`).join("");
  writeFileSync(at("clique.csv"), `from,to,weight\n${clique}30,31,1\n`);
  const spec = "param n = 1; minimize sum(e.weight) s.t. simple(x) && hops(x) == $n";
  const running = tool("opq", ["clique.csv", "-e", spec, "-j", "1", "-o", "out"], {
    forceKillAfterDelay: false,
    timeout: 40_000,
    killSignal: "SIGKILL",
  });
  running.stdin.write(`from,to,n\n0,1,1\n1,0,30\n`);
  await untilWritten(0);
  running.kill(signal);
  expect(await running).toMatchObject({ signal });
  expect(readFileSync(at("out"), "utf8")).toBe("old");
});

test("a full disk is an error, and what fitted is kept", async () => {
  const full = await shell("opq-run g.csr g.plan < q > /dev/full");
  expect(full).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("the disk is full") });
  const limited = await shell("ulimit -f 200; opq-run g.csr g.plan --resume -o out < q");
  expect(limited).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/^opq-run: out: cannot write: .*ulimit/),
  });
  await expectResumed();
});

test("a closed pipe stops an endless batch quietly", async () => {
  const result = await shell("opq-run g.csr g.plan -j 2 < <(yes '0 1') | head -n 100000 | wc -l");
  expect(result).toMatchObject({ exitCode: 0, stdout: "100000", stderr: "" });
});

test.each([
  ["as it starts", "process.exit(3)"],
  ["at work", "JSON.stringify = () => process.exit(3)"],
  ["for want of memory", "JSON.stringify = () => { for (const all = []; ; ) all.push(new Array(1e5).fill(0)); }"],
])("a worker that dies %s is an error, and the work before it is kept", async (_, death) => {
  writeFileSync(at("die.cjs"), `if (!require("node:worker_threads").isMainThread) ${death};`);
  const options = "NODE_OPTIONS='--require ./die.cjs --max-old-space-size=64'";
  const result = await shell(`${options} opq-run g.csr g.plan -j 2 --resume -o out < <(while cat q; do :; done)`);
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(/^opq-run: a worker thread died[^\n]*$/) });
  await expectResumed();
});
