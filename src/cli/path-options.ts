import { type Command, Option } from "commander";
import { PATH_FORMATS, type PathStyle } from "../output/formats.js";

export interface PathFlags {
  readonly format?: PathStyle["format"];
  readonly with?: readonly string[];
  readonly groupBy?: string | false;
  readonly output?: string;
}

/** For a flag that lists names, and may be repeated. */
export function addNames(text: string, earlier: string[] = []): string[] {
  return [...new Set([...earlier, ...text.split(",").map((name) => name.trim())])];
}

export function addPathOptions(command: Command, defaultFormat: string, moreFormats: readonly string[] = []): Command {
  return command
    .addOption(
      new Option("--format <name>", `how to print paths; by default ${defaultFormat}`).choices([
        ...PATH_FORMATS,
        ...moreFormats,
      ]),
    )
    .option("--with <columns>", "show these edge or vertex columns along each path, such as time,name", addNames)
    .option("--group-by <column>", "join edges into legs by this column; by default one such as line or name")
    .option("--no-group-by", "do not join edges into legs");
}

export function pathStyle(flags: PathFlags, fallback: PathStyle["format"]): PathStyle {
  return { print: "paths", format: flags.format ?? fallback, with: flags.with, groupBy: flags.groupBy };
}
