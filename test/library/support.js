import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import ts from "typescript";
import { onTestFinished } from "vitest";

const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);

export const projectOptions = {
  ...ts.parseJsonConfigFileContent(config, ts.sys, resolve(".")).options,
  typeRoots: [resolve("node_modules/@types")],
};

/** All that a module exports, values and types, as the compiler sees it. */
export function exportsOf(file) {
  const program = ts.createProgram([file], { ...projectOptions, skipLibCheck: false });
  const checker = program.getTypeChecker();
  return {
    program,
    checker,
    symbols: checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
  };
}

/** An empty folder that lasts as long as the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "opq-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
