import { basename } from "node:path";
import type { Faults } from "../batch/run/tasks.js";

let held: string[] | undefined;

/** Keeps back the messages of work that may yet be done over. They are added to `messages`, for `tell`. */
export async function holdingMessages<T>(messages: string[], work: () => Promise<T>): Promise<T> {
  held = messages;
  try {
    return await work();
  } finally {
    held = undefined;
  }
}

export function tell(message: string): void {
  if (held) held.push(message);
  else process.stderr.write(`${basename(process.argv[1], ".js")}: ${message}\n`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

/** Answers that ended in `error` or `limit` leave the output whole, but must not pass unseen. */
export function reportFaults({ count, examples }: Faults): void {
  examples.forEach(tell);
  if (count > examples.length) tell(`${count} ${count === 1 ? "query" : "queries in all"} ended in error or limit`);
  if (count > 0) process.exitCode = 1;
}
