import { execa } from "execa";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "opq-"));
const cache = join(folder, "cache");
const options = { cwd: folder, env: { PATH: resolve("bin") + delimiter + process.env.PATH, OPQ_CACHE_DIR: cache } };
const bash = (script) => execa("bash", ["-o", "pipefail", "-ec", script], options);
for (const name of ["town.csv", "town-places.csv"]) cpSync(join("fixtures", name), join(folder, name));
afterAll(() => rmSync(folder, { recursive: true }));

test("the examples in every tool's --help run", async () => {
  const { bin } = JSON.parse(readFileSync("package.json", "utf8"));
  const order = ["opq", "opq-load", "opq-plan", "opq-index", "opq-run"];
  for (const tool of new Set([...order, ...Object.keys(bin)])) {
    const [, examples] = /\nExamples:\n([^]+?)\n\n/.exec((await bash(`${tool} --help`)).stdout);
    expect(examples).toContain(tool);
    await bash(examples);
  }
});

describe("completion", () => {
  const complete = async (tool, word, before) => {
    const call = `_${tool.replace("-", "_")} ${tool} '${word}' '${before}'`;
    return (await bash(`source <(opq --completion bash); ${call} || true; echo "\${COMPREPLY[@]}"`)).stdout;
  };
  test("offers a tool's flags in bash", async () =>
    expect(await complete("opq-run", "--all", "x")).toBe("--all-pairs --all-optimal"));
  test("offers a flag's choices in bash", async () =>
    expect(await complete("opq-path", "ge", "--format")).toBe("geojson"));
  test("describes the flags in zsh", async () => {
    expect((await bash("opq --completion zsh")).stdout).toMatch(
      /^#compdef opq [^]*'\*--index\[an index from opq-index\]:file:_files'/,
    );
  });
});

describe("the cache of loaded graphs", () => {
  const chain = (time) =>
    `from,to,time\n${Array.from({ length: 30_000 }, (_, i) => `${i},${i + 1},${time}\n`).join("")}`;
  const cost = async (flags = "--from 0 --to 3") => JSON.parse((await bash(`opq chain.csv ${flags}`)).stdout).cost;
  const entries = () => readdirSync(cache).map((name) => join(cache, name));

  test("is used again, and follows the file, the flags and its own damage", async () => {
    writeFileSync(join(folder, "chain.csv"), chain(1));
    expect(await cost()).toBe(3);
    const [entry] = entries();
    const { ino } = statSync(entry);
    expect(await cost()).toBe(3);
    expect(entries().map((path) => statSync(path).ino)).toEqual([ino]);

    writeFileSync(entry, readFileSync(entry).subarray(0, 5000));
    expect(await cost()).toBe(3);
    expect(await cost("--from 3 --to 0 --undirected")).toBe(3);
    expect(await cost("--from 3 --to 0")).toBeUndefined();

    const { atime, mtime } = statSync(join(folder, "chain.csv"));
    writeFileSync(join(folder, "chain.csv"), chain(2));
    utimesSync(join(folder, "chain.csv"), atime, mtime);
    expect(await cost("--from 0 --to 3 --no-cache")).toBe(6);
    expect(entries()).toHaveLength(2);
    expect(await cost()).toBe(6);
  });

  test("does not stop a query when it cannot be written", async () => {
    const { stdout } = await bash("OPQ_CACHE_DIR=town.csv/below opq chain.csv --from 0 --to 1 --format tsv");
    expect(stdout).toContain("ok");
  });
});

test("coordinate columns of a query table snap to vertices, and the distances survive opq-path", async () => {
  writeFileSync(join(folder, "trips.csv"), "From Lon;From Lat;to_x;to_y\n10,000;54,001;10,066;53,996\n");
  const load = "opq-load town.csv --vertices town-places.csv -o t.csr; opq-plan t.csr -o t.plan";
  const { stdout } = await bash(`${load}; opq-run t.csr t.plan --queries trips.csv | opq-path t.csr`);
  expect(JSON.parse(stdout)).toMatchObject({ from: "home", to: "airport", fromDistance: 111.2, toDistance: 0 });
});
