import { readFileSync } from "node:fs";

/** The examples of docs/library.md as one TypeScript program, and what its comments say that it prints. */
export function libraryExamples() {
  const blocks = readFileSync("docs/library.md", "utf8").matchAll(/^```ts\n([^]*?)^```/gm);
  const program = [...blocks].map(([, code]) => code).join("\n");
  const printed = [...program.matchAll(/\/\/ > (.*)/g)].map(([, line]) => line).join("\n");
  return { program, printed };
}
