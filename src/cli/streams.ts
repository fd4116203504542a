import type { Readable } from "node:stream";
import { UsageError } from "../errors.js";
import { openOutput, withOutput, type Output } from "../io/output.js";
import { openResumableOutput } from "../io/partial-file.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A file argument as the library takes it: `-` is standard input. */
export function inputOf(argument: string): string | Readable {
  return argument === "-" ? process.stdin : argument;
}

/** Refuses a command line on which several files are standard input. */
export function checkOneStandardInput(...files: (string | undefined)[]): void {
  if (files.filter((file) => file === "-").length > 1) {
    throw new UsageError("only one input can come from standard input; name a file for the others");
  }
}

export function isTerminal(file: string | undefined): boolean {
  return isStandardOutput(file) && process.stdout.isTTY === true;
}

export function checkTakesBinary(file: string | undefined): void {
  if (isTerminal(file)) {
    throw new UsageError("the output is binary and would garble the terminal; add -o FILE or redirect it");
  }
}

/** Runs `produce` on the file given to `-o`, or on standard output. If it fails, the file stays as it was. */
export async function writeTo<T>(
  file: string | undefined,
  produce: (output: Output) => Promise<T>,
  { binary = false, resumable = false } = {},
): Promise<T> {
  if (binary) checkTakesBinary(file);
  // What a signal leaves of a resumable file is wanted, so it needs no handler, and the signal acts at once.
  if (resumable && !isStandardOutput(file)) return withOutput(openResumableOutput(file), produce);
  return withOutput(openOutput(isStandardOutput(file) ? process.stdout : file, removeOnSignal), produce);
}

export function isStandardOutput(file: string | undefined): file is undefined | "-" {
  return file === undefined || file === "-";
}

const removals = new Set<() => void>();

/** Handlers exist only while a temporary file does, since they make a signal wait for the running search. */
function removeOnSignal(remove: () => void): () => void {
  if (removals.size === 0) for (const signal of SIGNALS) process.on(signal, cleanUpAndDie);
  removals.add(remove);
  return () => {
    removals.delete(remove);
    if (removals.size === 0) for (const signal of SIGNALS) process.off(signal, cleanUpAndDie);
  };
}

function cleanUpAndDie(signal: NodeJS.Signals): void {
  for (const remove of removals) remove();
  process.kill(process.pid, signal);
}
