import { emitKernel } from "../explain/emit-kernel.js";
import { explainPlan } from "../explain/explain.js";
import { readGraph } from "../graph/storage.js";
import { serializePlan } from "../plan/plan-file.js";
import { addSpecOptions, readSpec, type SpecFlags } from "./plan-options.js";
import { addSpeedUpOptions } from "./speed-up-options.js";
import { checkOneStandardInput, inputOf, writeTo } from "./streams.js";
import { runTool } from "./tool.js";

interface Flags extends SpecFlags {
  readonly explain?: boolean;
  readonly emitKernel?: boolean;
  readonly output?: string;
}

void runTool("opq-plan", (command) => {
  command.description("Check a spec against a graph and plan the search.").argument("<graph>", "a graph from opq-load");
  addSpecOptions(command)
    .option("--explain", "describe the plan on standard output; the plan is then written only to -o")
    .option("--emit-kernel", "print the generated search code on standard output, likewise")
    .option("-o, --output <file>", "write the plan here, all or nothing; by default standard output");
  addSpeedUpOptions(command).action(writePlan);
});

async function writePlan(graphFile: string, specFile: string | undefined, flags: Flags): Promise<void> {
  checkOneStandardInput(graphFile, specFile);
  const planFor = await readSpec(specFile, flags);
  const graph = await readGraph(inputOf(graphFile));
  const plan = planFor(graph);
  const print = (file: string | undefined, text: string): Promise<void> =>
    writeTo(file, (output) => output.write(text.endsWith("\n") ? text : `${text}\n`));
  if (flags.output !== undefined || !(flags.explain || flags.emitKernel))
    await print(flags.output, serializePlan(plan));
  if (flags.explain) await print(undefined, explainPlan(plan, graph));
  if (flags.emitKernel) await print(undefined, emitKernel(plan, graph));
}
