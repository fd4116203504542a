// JSON as Python writes it too: with NaN, Infinity, and integers of any size.
import { OpqError } from "../../errors.js";
import { isInexactInteger } from "../../graph/numerals.js";
import type { Fields } from "../../graph/records.js";
import { isTooDeep, MAX_DEPTH, TOO_DEEP } from "../core/limits.js";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|NaN|Infinity/g;
const CONSTANTS: Partial<Record<string, string>> = { NaN: "null", Infinity: "1e999" };
const [QUOTE, BACKSLASH, CAPITAL_I, CAPITAL_N] = [34, 92, 73, 78];

export function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `JSON.parse`, except that an integer past 2^53 becomes a string instead of being rounded, and NaN is null. */
export function parseJsonExactly(text: string): unknown {
  const respell = (token: string): string => CONSTANTS[token] ?? (isInexactInteger(token) ? `"${token}"` : token);
  const isOdd = /(?<![.\d])\d{16}|NaN|Infinity/.test(text);
  const value: unknown = JSON.parse(isOdd ? text.replace(STRING_OR_NUMBER, respell) : text);
  if (text.length > MAX_DEPTH && isTooDeep(value)) throw new OpqError(TOO_DEEP);
  return value;
}

/** The same text in plain JSON, wherever its pieces are cut. */
export async function* withoutConstants(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let [held, isInString, isEscaped] = ["", false, false];
  for await (const piece of pieces) {
    const text = held + piece;
    let [plain, done, end] = ["", 0, text.length];
    for (let at = 0; at < end; at++) {
      const code = text.charCodeAt(at);
      if (isEscaped) isEscaped = false;
      else if (code === QUOTE) isInString = !isInString;
      else if (isInString) isEscaped = code === BACKSLASH;
      else if (code === CAPITAL_I || code === CAPITAL_N) {
        const word = code === CAPITAL_I ? "Infinity" : "NaN";
        if (at + word.length > end) end = at;
        else if (text.startsWith(word, at)) {
          plain += text.slice(done, at) + CONSTANTS[word];
          done = at + word.length;
          at = done - 1;
        }
      }
    }
    held = text.slice(end);
    yield plain + text.slice(done, end);
  }
  if (held !== "") yield held;
}
