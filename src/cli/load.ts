import { describeGraph } from "../graph/describe.js";
import type { Graph } from "../graph/graph.js";
import { graphChunks } from "../graph/storage.js";
import type { Output } from "../io/output.js";
import { addLoadOptions, loadFromFlags, type LoadFlags } from "./load-options.js";
import { writeTo } from "./streams.js";
import { runTool } from "./tool.js";

interface Flags extends LoadFlags {
  readonly output?: string;
  readonly info?: boolean;
}

async function load(file: string, flags: Flags): Promise<void> {
  const loadInto = async (output: Output): Promise<Graph> => {
    const graph = await loadFromFlags(file, flags);
    for (const chunk of graphChunks(graph)) await output.write(chunk);
    return graph;
  };
  const onlyInfo = flags.info && (flags.output ?? "-") === "-";
  const graph = await (onlyInfo ? loadFromFlags(file, flags) : writeTo(flags.output, loadInto, { binary: true }));
  if (flags.info) await writeTo(undefined, (output) => output.write(describeGraph(graph)));
}

void runTool("opq-load", (command) => {
  command
    .description("Convert a graph to the binary file that the other opq tools open at once.")
    .argument(
      "<file>",
      "a table of edges, JSON, GIS lines, a map or another graph file, perhaps compressed; - is standard input",
    )
    .option("-o, --output <file>", "write the graph here instead of to standard output")
    .option("--info", "print the graph's counts, columns, types and ranges");
  addLoadOptions(command, "--format").action(load);
});
