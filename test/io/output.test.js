import { chmodSync, existsSync, lstatSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { openOutput, withOutput } from "../../src/io/output.js";

let folder, file;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "opq-"));
  file = join(folder, "out");
  writeFileSync(file, "old");
});
afterEach(() => rmSync(folder, { recursive: true }));

const save = (path, text) => withOutput(openOutput(path), (output) => output.write(text));

test("a file changes only on commit, and keeps its mode", async () => {
  chmodSync(file, 0o600);
  const output = openOutput(file);
  await output.write("x".repeat(1 << 20));
  expect(readFileSync(file, "utf8")).toBe("old");
  await output.commit();
  expect([statSync(file).size, statSync(file).mode & 0o777, readdirSync(folder)]).toEqual([1 << 20, 0o600, ["out"]]);
});

test("a failure leaves the old file and nothing else", async () => {
  const failing = withOutput(openOutput(file), async (output) => {
    await output.write("x".repeat(1 << 20));
    throw new Error("stop");
  });
  await expect(failing).rejects.toThrow("stop");
  expect([readFileSync(file, "utf8"), readdirSync(folder)]).toEqual(["old", ["out"]]);
});

test("a symbolic link is written through", async () => {
  symlinkSync(file, join(folder, "link"));
  await save(join(folder, "link"), "new");
  expect([readFileSync(file, "utf8"), lstatSync(join(folder, "link")).isSymbolicLink()]).toEqual(["new", true]);
});

test("a missing folder, or a folder in place of a file, is refused before the work", () => {
  expect(() => openOutput(join(folder, "no/out"))).toThrow("folder does not exist");
  expect(() => openOutput(folder)).toThrow("is a folder");
});

test.skipIf(!existsSync("/dev/full"))("a full disk is a clear error", async () => {
  await expect(save("/dev/full", "x")).rejects.toThrow("/dev/full: cannot write: the disk is full");
});
