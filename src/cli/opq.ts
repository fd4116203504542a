import { Option } from "commander";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Style } from "../output/formats.js";
import { answerQueries, readWithIndex } from "./answer.js";
import { loadThroughCache } from "./cache.js";
import { addLoadOptions, loadedFiles, loadFromFlags, type LoadFlags } from "./load-options.js";
import { addPathOptions, pathStyle, type PathFlags } from "./path-options.js";
import { addSpecOptions, readSpec, type SpecFlags } from "./plan-options.js";
import { addQueryOptions, checkQueryFlags, type QueryFlags } from "./query-options.js";
import { printAndExit } from "./self-description.js";
import { addSpeedUpOptions } from "./speed-up-options.js";
import { isTerminal } from "./streams.js";
import { runTool } from "./tool.js";

interface Flags extends LoadFlags, SpecFlags, QueryFlags, Omit<PathFlags, "format"> {
  readonly format?: Style["format"];
  readonly cache: boolean;
}

void runTool("opq", (command) => {
  command
    .description("Load a graph, plan a spec, answer queries and print their paths.")
    .argument("<graph>", "any input of opq-load, or its output");
  addSpecOptions(command);
  addQueryOptions(command);
  addPathOptions(command, "text on a terminal, else ndjson", ["npy"]);
  addSpeedUpOptions(command);
  addLoadOptions(command)
    .option("--no-cache", "neither use nor keep a loaded copy of a large input")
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
  const loaded = await readWithIndex((flags.cache ? loadThroughCache : loadFromFlags)(graphFile, flags), flags);
  const plan = planFor(loaded.graph);
  await answerQueries(loaded, plan, flags, styleOf(flags));
}

function styleOf({ format, output, with: columns, groupBy }: Flags): Style {
  if (format === "npy") return { print: "answers", format };
  return pathStyle({ format, with: columns, groupBy }, isTerminal(output) ? "text" : "ndjson");
}
