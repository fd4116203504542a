// An ESLint rule against circles of imports between files, or between folders. Type imports count, and a folder and
// its subfolder are two folders. The plugins for this look at files alone, and skip type imports.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";

const SOURCE = /\.ts$/;

/** The relative imports in a file's text, each with the source file that it names. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ target: join(dirname(file), fileName.replace(/\.js$/, ".ts")), pos }));
}

const stored = new Map();

/** An editor keeps the rule loaded while files change. */
function storedImports(file) {
  const { mtimeMs } = statSync(file);
  if (stored.get(file)?.mtimeMs !== mtimeMs)
    stored.set(file, { mtimeMs, imports: importsIn(file, readFileSync(file, "utf8")) });
  return stored.get(file).imports;
}

/** For each unit, the other units that its files import. */
function graphOf(importsByFile, unitOf) {
  const graph = new Map();
  for (const [file, imports] of importsByFile) {
    const unit = unitOf(file);
    if (!graph.has(unit)) graph.set(unit, new Set());
    for (const { target } of imports) graph.get(unit).add(unitOf(target));
  }
  return graph;
}

/** The units on a shortest chain of imports, both ends included; undefined if there is none. */
function chain(graph, from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [unit, units] of chains) {
    if (unit === to) return units;
    for (const next of graph.get(unit) ?? []) if (!chains.has(next)) chains.set(next, [...units, next]);
  }
  return undefined;
}

export default {
  meta: {
    type: "problem",
    schema: [
      {
        type: "object",
        properties: { root: { type: "string" } },
        required: ["root"],
        additionalProperties: false,
      },
    ],
    messages: { circle: "This import closes a circle of {{kind}}: {{circle}}." },
  },
  create({ cwd, filename, options: [{ root: rootName }], sourceCode, report }) {
    const root = resolve(cwd, rootName);
    const files = readdirSync(root, { recursive: true }).filter((name) => SOURCE.test(name));
    const importsByFile = new Map(files.map((name) => [join(root, name), storedImports(join(root, name))]));
    importsByFile.set(filename, importsIn(filename, sourceCode.text));
    const levels = [
      ["files", (file) => file],
      // The root holds both the entry point and what everything shares, so each of its files stands alone.
      ["folders", (file) => (dirname(file) === root ? file : dirname(file))],
    ].map(([kind, unitOf]) => ({ kind, unitOf, graph: graphOf(importsByFile, unitOf) }));

    function check({ target, pos }) {
      for (const { kind, unitOf, graph } of levels) {
        const [here, there] = [unitOf(filename), unitOf(target)];
        const back = here !== there && chain(graph, there, here);
        if (!back) continue;
        const circle = [here, ...back].map((unit) => relative(root, unit)).join(" > ");
        return report({ loc: sourceCode.getLocFromIndex(pos), messageId: "circle", data: { kind, circle } });
      }
    }
    return { Program: () => importsByFile.get(filename).forEach(check) };
  },
};
