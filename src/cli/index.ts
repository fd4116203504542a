import { buildIndex } from "../batch/jobs/index/build-index.js";
import { readGraph } from "../graph/storage.js";
import { readIndex } from "../hierarchy/index-file.js";
import { readText } from "../io/text.js";
import { parsePlan } from "../plan/plan-file.js";
import { tell } from "./messages.js";
import { withProgress } from "./progress.js";
import { addJobsOption } from "./query-options.js";
import { storedIndexChunks } from "./stored-index.js";
import { checkOneStandardInput, inputOf, writeTo } from "./streams.js";
import { runTool } from "./tool.js";

interface Flags {
  readonly like?: string;
  readonly jobs?: number;
  readonly output?: string;
}

void runTool("opq-index", (command) => {
  command
    .description("Precompute what speeds a plan's queries up, for opq-run --index.")
    .argument("<graph>", "a graph from opq-load")
    .argument("<plan>", "a plan from opq-plan");
  addJobsOption(command)
    .option("--like <file>", "reuse an index of the same vertices and edges, for new weights or another spec")
    .option("-o, --output <file>", "write the index here, all or nothing; by default standard output")
    .action(writeIndex);
});

async function writeIndex(graphFile: string, planFile: string, flags: Flags): Promise<void> {
  checkOneStandardInput(graphFile, planFile, flags.like);
  await writeTo(
    flags.output,
    async (output) => {
      const graph = await readGraph(inputOf(graphFile));
      const { text, file } = await readText(inputOf(planFile));
      const plan = parsePlan(text, file, graph.schema);
      const like = flags.like === undefined ? undefined : await readIndex(inputOf(flags.like));
      const index = await withProgress("nodes", (onProgress) =>
        buildIndex(graph, plan, { threads: flags.jobs, onProgress, like, onWarning: tell }),
      );
      if (index.reason !== undefined) tell(`no index helps this plan, so this one is empty: ${index.reason}`);
      for (const chunk of storedIndexChunks(index, graph, plan)) await output.write(chunk);
    },
    { binary: true },
  );
}
