import { InvalidArgumentError, Option, type Command } from "commander";
import { warn } from "./messages.js";

/** Flags that apply to every text input of a tool. */
export interface TextFlags {
  readonly encoding?: string;
  readonly decimal?: "." | ",";
}

/** Adds the flags, unless another group of options has. */
export function addTextOptions(command: Command, { tables = true } = {}): Command {
  const options = [new Option("--encoding <name>", "the encoding of text that is not UTF-8, such as windows-1250")];
  if (tables) options.push(new Option("--decimal <mark>", "the decimal mark in tables").choices([".", ","]));
  for (const option of options)
    if (!command.options.some(({ long }) => long === option.long)) command.addOption(option);
  return command;
}

export function textOptions({ encoding, decimal }: TextFlags): TextFlags & { onWarning: typeof warn } {
  return { encoding, decimal, onWarning: warn };
}

export function parseSeparator(text: string): string {
  if (text === "tab" || text === "\\t") return "\t";
  if (text === "space") return " ";
  if (/^[^"\r\n]$/.test(text)) return text;
  throw new InvalidArgumentError("Expected one character, tab or space.");
}

export function parseLineCount(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a count of lines, such as 2.");
}

export function parseNames(text: string): string[] {
  return text.split(",").map((name) => name.trim());
}
