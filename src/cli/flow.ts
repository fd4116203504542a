import { Option } from "commander";
import { writeFlows } from "../batch/jobs/flows/flows.js";
import { lostWarning } from "../batch/shards/flow-shards.js";
import { FLOW_FORMATS, type FlowFormat } from "../output/flows.js";
import { isBinary } from "../output/formats.js";
import { printStats, readStored, searchOptionsOf } from "./answer.js";
import { reportFaults, tell, warn } from "./messages.js";
import { addDefineOption } from "./plan-options.js";
import { withProgress } from "./progress.js";
import {
  addJobsOption,
  addLimitOptions,
  addSnapOptions,
  checkQueryFlags,
  parseCost,
  parseShard,
  type QueryFlags,
} from "./query-options.js";
import { inputOf, writeTo } from "./streams.js";
import { addTextOptions } from "./text-options.js";
import { runTool } from "./tool.js";

interface Flags extends Omit<QueryFlags, "format"> {
  readonly weight?: string;
  readonly format: FlowFormat;
}

void runTool("opq-flow", (command) => {
  command
    .description("Send demand along optimal paths, and print the flow on each edge.")
    .argument("<graph>", "a graph from opq-load")
    .argument("<plan>", "a plan from opq-plan")
    .option("--queries <file>", "a table, JSON Lines or a TNTP trip table; by default standard input")
    .option("--weight <column>", "the column that holds each query's demand; by default it is 1")
    .addOption(new Option("--format <name>", "how to print the flows").choices(FLOW_FORMATS).default("tsv"))
    .option("--index <file>", "an index from opq-index")
    .option("--no-auto-index", "do not let a long run build an index for itself")
    .option("--max-cost <cost>", "count only paths that cost at most this", parseCost);
  addLimitOptions(addJobsOption(addTextOptions(addSnapOptions(addDefineOption(command)))))
    .option("--shard <i/n>", "load the i-th of n parts of the origins, for opq-merge", parseShard)
    .option("--resume", "with -o: go on from what a stopped run finished")
    .option("--stats", "print timings, and counts of labels and engines, on standard error")
    .option("-o, --output <file>", "write here, all or nothing; by default standard output")
    .action(flow);
});

async function flow(graphFile: string, planFile: string, flags: Flags): Promise<void> {
  const { queries = "-", format } = flags;
  checkQueryFlags(flags, graphFile, planFile);
  const { graph, plan, index } = await readStored(graphFile, planFile, flags);
  const started = performance.now();
  if (queries === "-" && process.stdin.isTTY) tell("type a query on each line, as FROM TO, and Ctrl-D to end");
  const options = { ...flags, ...searchOptionsOf(flags), index, threads: flags.jobs };
  const report = await writeTo(
    flags.output,
    (output) =>
      withProgress("origins", (onProgress) =>
        writeFlows(graph, plan, inputOf(queries), output, { ...options, onProgress }),
      ),
    { binary: isBinary(format), resumable: true },
  );
  const warning = lostWarning(report.lost);
  if (warning) warn(warning);
  reportFaults(report.faults);
  if (flags.stats) printStats(report, started);
}
