import { execa } from "execa";
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { afterAll } from "vitest";

/** A folder for one test file, with the fixtures in it and the tools on the path. */
export function workshop(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "opq-"));
  const path = (name) => join(folder, name);
  symlinkSync(resolve("fixtures"), path("fixtures"));
  for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text);
  afterAll(() => rmSync(folder, { recursive: true }));
  const env = { PATH: resolve("bin") + delimiter + process.env.PATH };
  return {
    folder,
    path,
    sh: (script) =>
      execa("bash", ["-o", "pipefail", "-ec", script], { cwd: folder, env, stdin: "ignore", reject: false }),
  };
}
