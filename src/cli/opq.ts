import { Option } from "commander";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isBinary, type Style } from "../output/formats.js";
import { answerQueries, readWithIndex } from "./answer.js";
import { CachedGraph } from "./cache.js";
import { type KeepFlags, keepsIndexes, keptIndex, keptIndexFile } from "./kept-index.js";
import { addLoadOptions, loadedFiles, type LoadFlags, loadFlagValues, loadFromFlags } from "./load-options.js";
import { answerOnDemand, type StoredQuery } from "./on-demand.js";
import { addPathOptions, type PathFlags, pathStyle } from "./path-options.js";
import { addSpecOptions, readSpec, type SpecFlags } from "./plan-options.js";
import { addQueryOptions, checkQueryFlags } from "./query-options.js";
import { printAndExit } from "./self-description.js";
import { addSpeedUpOptions } from "./speed-up-options.js";
import { isTerminal } from "./streams.js";
import { runTool } from "./tool.js";

interface Flags extends LoadFlags, SpecFlags, KeepFlags, Omit<PathFlags, "format"> {
  readonly format?: Style["format"];
}

void runTool("opq", (command) => {
  command
    .description("Load a graph, plan a spec, answer queries and print their paths.")
    .argument("<graph>", "any input of opq-load, or its output");
  addSpecOptions(command);
  addQueryOptions(command);
  addPathOptions(command, "text on a terminal, else ndjson", ["npy", "parquet"]);
  addSpeedUpOptions(command);
  addLoadOptions(command)
    .option("--no-cache", "neither use nor keep a loaded copy of a large input, or an index")
    .addOption(
      new Option("--keep-index", "build an index for this spec, which later runs find in the cache").conflicts([
        "index",
        "cache",
      ]),
    )
    .addOption(
      new Option("--completion <shell>", "print a script that completes the tools' flags").choices(["bash", "zsh"]),
    )
    .on("option:completion", (shell: string) =>
      printAndExit(readFileSync(createRequire(import.meta.url).resolve(`#completion/${shell}`), "utf8")),
    )
    .action(findPaths);
});

async function findPaths(graphFile: string, specFile: string | undefined, flags: Flags): Promise<void> {
  checkQueryFlags(flags, specFile, ...loadedFiles(graphFile, flags));
  const planFor = await readSpec(specFile, flags);
  const cached = flags.cache ? await CachedGraph.of(graphFile, flags) : undefined;
  const stored: StoredQuery = {
    graphFile: cached?.path ?? graphFile,
    planFor: (graph) => (!cached || cached.accept(graph) ? planFor(graph) : undefined),
    indexFileFor: (plan) => flags.index ?? keptIndexFile(plan, flags),
  };
  const isStored = cached || loadFlagValues(flags).every((value) => value === undefined);
  const mayHaveIndex = flags.index !== undefined || (flags.cache && keepsIndexes());
  if (isStored && mayHaveIndex && (await answerOnDemand(stored, flags, () => styleOf(flags)))) return;
  const { graph, index } = await readWithIndex(cached?.load() ?? loadFromFlags(graphFile, flags), flags);
  const plan = planFor(graph);
  await answerQueries({ graph, index: index ?? (await keptIndex(graph, plan, flags)) }, plan, flags, styleOf(flags));
}

function styleOf({ format, output, with: columns, groupBy }: Flags): Style {
  if (isBinary(format)) return { print: "answers", format };
  return pathStyle({ format, with: columns, groupBy }, isTerminal(output) ? "text" : "ndjson");
}
