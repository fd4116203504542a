import { InvalidArgumentError, type Command } from "commander";
import { UsageError } from "../errors.js";
import { labelWarnings } from "../explain/label-warnings.js";
import type { Graph } from "../graph/graph.js";
import { readText } from "../io/text.js";
import { defaultSpec } from "../plan/default-spec.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { warn } from "./messages.js";
import { switchedOff, type SpeedUpFlags } from "./speed-up-options.js";
import { inputOf } from "./streams.js";
import { addTextOptions, textOptions, type TextFlags } from "./text-options.js";

export interface SpecFlags extends TextFlags, SpeedUpFlags {
  readonly expression?: string;
  readonly define?: ReadonlyMap<string, string>;
}

export function addDefineOption(command: Command): Command {
  return command.option("-D, --define <name=value>", "set a parameter of the spec (repeatable)", addDefine);
}

export function addSpecOptions(command: Command): Command {
  command
    .argument("[spec]", "the spec file; without one, the graph's weight column is minimized")
    .option("-e, --expression <text>", "the spec itself, in place of a file");
  return addDefineOption(addTextOptions(command, { tables: false }));
}

function addDefine(text: string, earlier: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Expected NAME=VALUE, such as limit=500.");
  return new Map([...earlier, [text.slice(0, at).trim().replace(/^\$/, ""), text.slice(at + 1)]]);
}

/** Reads the spec at once, so that a wrong file name is found before a large graph is. */
export async function readSpec(file: string | undefined, flags: SpecFlags): Promise<(graph: Graph) => Plan> {
  if (file !== undefined && flags.expression !== undefined) throw new UsageError("give a spec file or -e, not both");
  const typed = flags.expression === undefined ? undefined : { text: flags.expression, file: "-e" };
  const spec = file === undefined ? typed : await readText(inputOf(file), textOptions(flags));
  return (graph) => {
    const { schema } = graph;
    const plan = createPlan(schema, spec ?? defaultSpec(schema), {
      defines: flags.define,
      without: switchedOff(flags),
    });
    labelWarnings(graph, plan).forEach(warn);
    return plan;
  };
}
