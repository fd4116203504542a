import { Option } from "commander";
import type { Graph } from "../graph/graph.js";
import { readGraph } from "../graph/storage.js";
import { readText } from "../io/text.js";
import { ANSWER_FORMATS, type AnswerStyle } from "../output/formats.js";
import { parsePlan } from "../plan/plan-file.js";
import { type Plan, withoutSpeedUps } from "../plan/plan.js";
import { answerQueries, readWithIndex } from "./answer.js";
import { answerOnDemand } from "./on-demand.js";
import { addDefineOption } from "./plan-options.js";
import { addQueryOptions, checkQueryFlags, type QueryFlags } from "./query-options.js";
import { addSpeedUpOptions, switchedOff, type SpeedUpFlags } from "./speed-up-options.js";
import { inputOf } from "./streams.js";
import { runTool } from "./tool.js";

interface Flags extends QueryFlags, SpeedUpFlags {
  readonly format: AnswerStyle["format"];
}

void runTool("opq-run", (command) => {
  command
    .description("Answer queries with optimal paths.")
    .argument("<graph>", "a graph from opq-load")
    .argument("<plan>", "a plan from opq-plan");
  addDefineOption(addQueryOptions(command)).addOption(
    new Option("--format <name>", "how to print answers").choices(ANSWER_FORMATS).default("ndjson"),
  );
  addSpeedUpOptions(command).action(run);
});

async function run(graphFile: string, planFile: string, flags: Flags): Promise<void> {
  checkQueryFlags(flags, graphFile, planFile);
  let planText: ReturnType<typeof readText> | undefined;
  const planFor = async ({ schema }: Graph): Promise<Plan> => {
    const { text, file } = await (planText ??= readText(inputOf(planFile)));
    return withoutSpeedUps(parsePlan(text, file, schema), switchedOff(flags));
  };
  const style: AnswerStyle = { print: "answers", format: flags.format };
  const stored = { graphFile, planFor, indexFileFor: () => flags.index };
  if (flags.index !== undefined && (await answerOnDemand(stored, flags, () => style))) return;
  const loaded = await readWithIndex(readGraph(inputOf(graphFile)), flags);
  await answerQueries(loaded, await planFor(loaded.graph), flags, style);
}
