import { type Command, Option } from "commander";
import { createRequire } from "node:module";
import { EXAMPLES } from "./examples.js";

function describe(command: Command): object {
  const options = command.createHelp().visibleOptions(command);
  return options.map(({ short, long, description, required, flags, argChoices }) => ({
    flags: [short, long].filter(Boolean),
    description,
    value: required ? /<(.*)>/.exec(flags)?.[1] : undefined,
    choices: argChoices,
  }));
}

/** Adds examples to `--help`, and a hidden flag from which the build makes the shells' completions. */
export function addSelfDescription(command: Command): void {
  const name = command.name();
  const examples = EXAMPLES[name].map((example) => `  ${example}\n`).join("");
  command.option("--version", "print the version of opq");
  command.on("option:version", () => printAndExit(`${createRequire(import.meta.url)("../package.json").version}\n`));
  command.showHelpAfterError(`(${name} --help lists the options, with examples)`);
  command.addHelpText("after", `\nExamples:\n${examples}\nSee ${name}(1) for more.`);
  command.addOption(new Option("--options-as-json").hideHelp());
  command.on("option:options-as-json", () => printAndExit(JSON.stringify(describe(command))));
}

/** Like `--help`, a flag that only prints something must work without the arguments that a run needs. */
export function printAndExit(text: string): never {
  throw new EarlyOutput(text);
}

export class EarlyOutput extends Error {}
