import { OpqError } from "../errors.js";
import type { TextOptions } from "./encoding.js";
import { openInput, type Source } from "./input.js";
import { textChunks } from "./lines.js";

const MOST_CHARACTERS = 1 << 26;

/** A small text file, such as a spec or a plan, whole, with no byte-order mark and with line feeds for line ends. */
export async function readText(source: Source, options?: TextOptions): Promise<{ text: string; file: string }> {
  const input = await openInput(source, options);
  const file = input.name;
  if ((await input.peek(64)).includes(0)) {
    await input.close();
    throw new OpqError("found binary data, expected a spec or a plan; check the order of the arguments", { file });
  }
  let text = "";
  for await (const chunk of textChunks(input)) {
    text += chunk;
    if (text.length >= MOST_CHARACTERS) throw new OpqError("found over 64 MiB, expected a small text file", { file });
  }
  return { text: text.replace(/\r*\n|\r/g, "\n"), file };
}
