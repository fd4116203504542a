import { Command, CommanderError } from "commander";
import { OpqError, UsageError } from "../errors.js";
import { ClosedPipe } from "../io/output.js";
import { addSelfDescription, EarlyOutput } from "./self-description.js";

const BAD_DATA = 1;
const BAD_COMMAND_LINE = 2;

/** Runs one tool. This is the only place where errors become messages and exit codes. */
export async function runTool(name: string, define: (command: Command) => void): Promise<void> {
  const command = new Command(name)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(`${name}: ${text.replace(/^error: /, "")}`) });
  define(command);
  addSelfDescription(command);
  try {
    await command.parseAsync();
  } catch (error) {
    if (error instanceof ClosedPipe) process.exit();
    if (error instanceof EarlyOutput) return void process.stdout.write(error.message);
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : BAD_COMMAND_LINE;
      return;
    }
    const message = error instanceof Error ? error.message : String(error);
    process.stderr.write(`${name}: ${error instanceof OpqError ? "" : "internal error: "}${message}\n`);
    process.exitCode = error instanceof UsageError ? BAD_COMMAND_LINE : BAD_DATA;
  }
}
