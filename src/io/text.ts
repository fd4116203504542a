import { OpqError } from "../errors.js";
import { openInput, type Source } from "./input.js";

const MOST_BYTES = 1 << 26;

/** A small text file, such as a spec or a plan, whole and without its byte-order mark. */
export async function readText(source: Source): Promise<{ text: string; file: string }> {
  const input = await openInput(source);
  const bytes = await input.peek(MOST_BYTES).finally(() => input.close());
  const file = input.name;
  if (bytes.length >= MOST_BYTES) throw new OpqError("found over 64 MiB, expected a small text file", { file });
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), file };
  } catch {
    throw new OpqError(
      "found bytes that are not UTF-8, expected a spec or a plan; check the order of the arguments, or save the file as UTF-8",
      { file },
    );
  }
}
