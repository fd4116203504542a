import { InvalidArgumentError, Option } from "commander";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { moduleFault, semiringOfModule } from "../algebra/module.js";
import { checkFactors, type Factor } from "../algebra/recipe.js";
import { writeClosure, type WriteClosureOptions } from "../batch/jobs/closure/closure.js";
import { OpqError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { readGraph } from "../graph/storage.js";
import { warn } from "./messages.js";
import { addJobsOption, parseSize } from "./query-options.js";
import { inputOf, writeTo } from "./streams.js";
import { runTool } from "./tool.js";

interface Flags extends Pick<WriteClosureOptions, "from" | "plus" | "k" | "format" | "maxLength"> {
  readonly semiring: string;
  readonly weight?: string;
  readonly maxMemory?: number;
  readonly jobs?: number;
  readonly output?: string;
}

/** The pieces of a longer expression would not fit in an array. */
const LONGEST_EXPRESSION = 50_000_000;
const PATH = /\/|\.[cm]?js$/;

void runTool("opq-closure", (command) => {
  command
    .description("Print the closure of a graph's adjacency matrix over a star semiring.")
    .argument("<graph>", "a graph from opq-load")
    .requiredOption(
      "--semiring <name>",
      "reach, shortest, widest, reliable, count, regex, shortest-regex, shortest-words, least-word, " +
        "a lexicographic product such as shortest,count, or ./module.mjs",
    )
    .option("--weight <columns>", "the edge column to read; for a product, one for each factor that reads one")
    .option("--plus", "count only paths with at least one edge")
    .option("--from <id>", "only the paths from this vertex")
    .option("--k <count>", "with shortest-words: the most paths to list for a pair", upTo(Number.MAX_SAFE_INTEGER))
    .addOption(new Option("--format <name>", "how to print the values").choices(["tsv", "matrix"]).default("tsv"))
    .option("--max-length <count>", "refuse expressions with more characters than this", upTo(LONGEST_EXPRESSION))
    .option("--max-memory <size>", "refuse work that needs more, such as 512M or 2G", parseSize);
  addJobsOption(command)
    .option("-o, --output <file>", "write here, all or nothing; by default standard output")
    .action(printClosure);
});

function upTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from 1 to ${most}.`);
  };
}

async function loadModule(file: string): Promise<Factor> {
  if (!existsSync(file)) throw new OpqError("no such file; expected a module that exports a semiring", { file });
  // A bundle runs as a script, which has no import() of its own.
  const launcher: { importModule(url: string): Promise<Record<string, unknown>> } = createRequire(import.meta.url)(
    "./launch.cjs",
  );
  try {
    return semiringOfModule(await launcher.importModule(pathToFileURL(file).href), file);
  } catch (error) {
    throw moduleFault(file, "the module does not load", error);
  }
}

async function factorsOf(text: string): Promise<Factor[]> {
  const names = PATH.test(text) && existsSync(text) ? [text] : text.split(",").map((name) => name.trim());
  return Promise.all(names.map((name) => (PATH.test(name) ? loadModule(name) : name)));
}

function weightsOf({ schema }: Graph, text?: string): string[] | undefined {
  if (text === undefined) return undefined;
  return schema.edgeColumns.some(({ name }) => name === text) ? [text] : text.split(",").map((name) => name.trim());
}

async function printClosure(graphFile: string, flags: Flags): Promise<void> {
  const factors = await factorsOf(flags.semiring);
  checkFactors(factors);
  const graph = await readGraph(inputOf(graphFile));
  if (graph.turns) warn("a closure knows only edges, so the graph's turn table is ignored");
  const weights = weightsOf(graph, flags.weight);
  const options = { ...flags, weights, threads: flags.jobs, maxMemoryBytes: flags.maxMemory };
  await writeTo(flags.output, (output) => writeClosure(graph, factors, output, options));
}
