// Holds the library to the declarations that the build emits.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import * as opq from "../../src/index.ts";
import { exportsOf, projectOptions } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "opq-"));
afterAll(() => rmSync(folder, { recursive: true }));
ts.createProgram(["src/index.ts"], { ...projectOptions, outDir: folder, noCheck: true }).emit();
const { program, checker, symbols } = exportsOf(join(folder, "index.d.ts"));

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isOurs = ({ declarations = [] }) => declarations.some((node) => node.getSourceFile().fileName.startsWith(folder));
const isNamedType = ({ flags }) =>
  flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Class | ts.SymbolFlags.Enum);

/** The symbols of ours that the exports' declarations mention, however indirectly. */
function mentioned() {
  const found = new Set(symbols.map(resolved));
  const visit = (node) => {
    // Only the type of such a class is exported, so no program can call its constructor.
    if (ts.isConstructorDeclaration(node) && !(node.parent.name.text in opq)) return;
    const name = node.typeName ?? node.exprName ?? node.qualifier ?? node.expression;
    const symbol = name && checker.getSymbolAtLocation(name);
    if (symbol && isOurs(resolved(symbol))) found.add(resolved(symbol));
    ts.forEachChild(node, visit);
  };
  for (const { declarations } of found) declarations.forEach(visit);
  return [...found];
}

test("every type in a public signature is exported", () => {
  const exported = new Set(symbols.map(resolved));
  const types = mentioned().filter(isNamedType);
  const where = ({ name, declarations }) =>
    `${name} in ${declarations[0].getSourceFile().fileName.slice(folder.length)}`;
  expect(types.length).toBeGreaterThan(80);
  expect(types.filter((type) => !exported.has(type)).map(where), "export these from src/index.ts").toEqual([]);
});

test("internal members are stripped", () => {
  const membersOf = (name) => {
    const type = checker.getDeclaredTypeOfSymbol(resolved(symbols.find((symbol) => symbol.name === name)));
    return type.getProperties().map((member) => member.name);
  };
  expect(membersOf("Plan")).toContain("objectives");
  expect(membersOf("Plan")).not.toContain("cases");
  expect(membersOf("BatchOptions")).not.toContain("modeMethod");
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".d.ts"));
  expect(files.filter((name) => readFileSync(join(folder, name), "utf8").includes("@internal"))).toEqual([]);
});

test("the declarations compile without their internal members", () => {
  const ours = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(folder));
  const faults = ours.flatMap((file) => program.getSemanticDiagnostics(file));
  const told = faults.map(
    ({ file, messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText)}`,
  );
  expect(ours.length).toBeGreaterThan(20);
  expect(told, "a signature must not take an internal member apart, or name it").toEqual([]);
});

/** Each function's parameters that are options: those of an object type whose members may all be left out. */
function optionParameters() {
  const isOptions = (parameter) => {
    const members = checker.getTypeOfSymbol(parameter).getNonNullableType().getProperties();
    return members.length > 0 && members.every(({ flags }) => flags & ts.SymbolFlags.Optional);
  };
  return symbols.flatMap((symbol) =>
    (symbol.name in opq ? checker.getTypeOfSymbol(resolved(symbol)).getCallSignatures() : []).flatMap((signature) => {
      const isAsync = signature.getReturnType().symbol?.name === "Promise";
      return signature.parameters.flatMap((parameter, at) =>
        isOptions(parameter) ? [[symbol.name, at, isAsync]] : [],
      );
    }),
  );
}

// A request may be a row of the user's own table, with any other columns.
const takingOptions = optionParameters().filter(([name]) => name !== "rowOfRequest");

test("the functions that take options are found", () => {
  expect(takingOptions.map(([name]) => name)).toEqual(expect.arrayContaining(["loadGraph", "runBatch", "closure"]));
});

test.each(takingOptions)("%s refuses an unknown option in argument %d", async (name, at, isAsync) => {
  const call = () => opq[name](...new Array(at), { misspelt: undefined });
  const refusal = `${name} has no option "misspelt"`;
  if (isAsync) await expect(call()).rejects.toThrow(refusal);
  else expect(call).toThrow(refusal);
});
