import { Option } from "commander";
import { ANSWER_FORMATS, parsePlan, readGraph, readText, type AnswerStyle } from "../index.js";
import { answerQueries } from "./answer.js";
import { addDefineOption } from "./plan-options.js";
import { addQueryOptions, checkQueryFlags, type QueryFlags } from "./query-options.js";
import { inputOf } from "./streams.js";
import { runTool } from "./tool.js";

interface Flags extends QueryFlags {
  readonly format: AnswerStyle["format"];
}

void runTool("opq-run", (command) => {
  command
    .description("Answer queries with optimal paths.")
    .argument("<graph>", "a graph from opq-load")
    .argument("<plan>", "a plan from opq-plan");
  addDefineOption(addQueryOptions(command))
    .addOption(new Option("--format <name>", "how to print answers").choices(ANSWER_FORMATS).default("ndjson"))
    .action(run);
});

async function run(graphFile: string, planFile: string, flags: Flags): Promise<void> {
  checkQueryFlags(flags, graphFile, planFile);
  const graph = await readGraph(inputOf(graphFile));
  const { text, file } = await readText(inputOf(planFile));
  await answerQueries(graph, parsePlan(text, file, graph.schema), flags, { print: "answers", format: flags.format });
}
