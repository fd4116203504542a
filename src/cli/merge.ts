import { mergeShards } from "../batch/shards/merge.js";
import { reportFaults, warn } from "./messages.js";
import { checkOneStandardInput, checkTakesBinary, inputOf, writeTo } from "./streams.js";
import { runTool } from "./tool.js";

void runTool("opq-merge", (command) => {
  command
    .description("Join the outputs of shards into what one run would have printed.")
    .argument("<files...>", "the output of each opq-run --shard or opq-flow --shard, in any order")
    .option("-o, --output <file>", "write here, all or nothing; by default standard output")
    .action(merge);
});

async function merge(files: string[], flags: { readonly output?: string }): Promise<void> {
  checkOneStandardInput(...files);
  const onBinary = (): void => checkTakesBinary(flags.output);
  reportFaults(
    await writeTo(flags.output, (output) => mergeShards(files.map(inputOf), output, { onBinary, onWarning: warn })),
  );
}
