import { printPaths, printTreePaths } from "../batch/jobs/answers/paths.js";
import { readGraph } from "../graph/storage.js";
import { reportFaults, warn } from "./messages.js";
import { addPathOptions, pathStyle, type PathFlags } from "./path-options.js";
import { checkOneStandardInput, inputOf, writeTo } from "./streams.js";
import { runTool } from "./tool.js";

interface Flags extends PathFlags {
  readonly tree?: string;
}

void runTool("opq-path", (command) => {
  command
    .description("Turn answers into paths.")
    .argument("<graph>", "the graph that the answers were computed on")
    .argument("[results]", "answers from opq-run, or pairs with --tree", "-");
  addPathOptions(command, "ndjson")
    .option("--tree <file>", "look the pairs up in a tree from opq-run --all-pairs --tree")
    .option("-o, --output <file>", "write here, all or nothing; by default standard output")
    .action(followPaths);
});

async function followPaths(graphFile: string, resultsFile: string, flags: Flags): Promise<void> {
  checkOneStandardInput(graphFile, resultsFile, flags.tree);
  const graph = await readGraph(inputOf(graphFile));
  const style = pathStyle(flags, "ndjson");
  const results = inputOf(resultsFile);
  const faults = await writeTo(flags.output, (output) =>
    flags.tree === undefined
      ? printPaths(graph, results, output, style, warn)
      : printTreePaths(graph, { tree: inputOf(flags.tree), pairs: results }, output, style, warn),
  );
  reportFaults(faults);
}
