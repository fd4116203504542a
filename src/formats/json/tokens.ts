import type { Token } from "stream-json/core/parser.js";
import { OpqError } from "../../errors.js";
import { isInexactInteger } from "../../graph/numerals.js";
import type { Input } from "../../io/input.js";
import { textChunks } from "../../io/lines.js";
import { ParserLimits } from "../core/limits.js";
import { withoutConstants } from "./parse.js";

const RECORD_SEPARATOR = "\x1e";

function levelsOf({ name }: Token): number {
  return name === "startObject" || name === "startArray" ? 1 : name === "endObject" || name === "endArray" ? -1 : 0;
}

/** Streams JSON as tokens. An integer past 2^53 comes as a string. A sequence is any number of JSON texts. */
export async function forEachToken(
  input: Input,
  take: (token: Token, line: number) => void,
  { isSequence = false } = {},
): Promise<void> {
  const { jsonParser } = await import("stream-json/core/parser.js");
  const { none, getManyValues } = await import("stream-chain/defs.js");
  const parse = jsonParser({ streamValues: false, jsonStreaming: isSequence });
  let line = 1;
  const limits = new ParserLimits(() => ({ file: input.name, line }));
  const tokensOf = (text: string | typeof none): Token[] => {
    try {
      const tokens = parse(text as string) as Parameters<typeof getManyValues<Token>>[0];
      return (tokens as unknown) === none ? [] : getManyValues(tokens);
    } catch (error) {
      const cause = (error as Error).message.replace(/^Parser (cannot parse input: |has )/, "");
      throw new OpqError(`the JSON is malformed or cut short: ${cause}`, { file: input.name, line });
    }
  };
  const feed = (text: string | typeof none): void => {
    for (const token of tokensOf(text)) {
      limits.gave(levelsOf(token));
      const isInexact = token.name === "numberValue" && isInexactInteger(token.value);
      take(isInexact ? { name: "stringValue", value: token.value } : token, line);
    }
  };
  for await (const text of withoutConstants(textChunks(input))) {
    limits.willRead(text);
    // The parser does not count lines, so it is given one at a time.
    for (const piece of text.split(/(?<=\n)/)) {
      feed(isSequence ? piece.replaceAll(RECORD_SEPARATOR, " ") : piece);
      if (piece.endsWith("\n")) line++;
    }
  }
  feed(none);
}
