// The edge list that NetworkX writes by default: `1 2 {'weight': 5}`, with a Python dictionary on each line.
import { OpqError, type Place } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import { isInexactInteger } from "../graph/numerals.js";
import type { Fields } from "../graph/records.js";
import type { Input } from "../io/input.js";
import { readRecordLines } from "./json/lines.js";
import { amountOf } from "./core/numerals.js";
import { excerpt, type ReadOptions } from "./core/options.js";

/** Ids hold no quotes or braces, which tells these lines from a table's with a quoted cell. */
const LINE = /^([^{"]+)([ ,;|\t])\{(.*)\}\s*$/;
const PYTHON_STRING = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/;
const TOKEN = new RegExp(`${PYTHON_STRING.source}|[^]`, "g");
const WHOLE_STRING = new RegExp(`^(?:${PYTHON_STRING.source})$`);
const CONSTANTS = new Map<string, unknown>(
  Object.entries({ True: true, False: false, None: null, nan: null, "np.True_": true, "np.False_": false }),
);
const ESCAPES: Partial<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
/** No attribute has these names. */
const [FROM, TO] = ["\0from", "\0to"];

export function isNetworkxEdge(line: string): boolean {
  const [, ends, delimiter, items] = LINE.exec(line) ?? [];
  if (ends === undefined || !/^(?:'|$)/.test(items)) return false;
  return delimiter === " " || splitOutsideBrackets(ends, delimiter).length === 2;
}

export function readNetworkxEdges(input: Input, options: ReadOptions): Promise<Graph> {
  return readRecordLines(input, { ...options, fromColumn: FROM, toColumn: TO }, parseLine);
}

function parseLine(text: string, place: Place): Fields | undefined {
  if (/^\s*#/.test(text)) return undefined;
  const fail = (expected: string): never => {
    throw new OpqError(`found ${excerpt(text)}, expected ${expected}`, place);
  };
  const [, both, delimiter, items] = LINE.exec(text) ?? fail("FROM TO {'NAME': VALUE, ...}");
  // An apostrophe in a name opens no string.
  const ends = both.includes("(")
    ? splitOutsideBrackets(both, delimiter)
    : both
        .split(delimiter)
        .map((id) => id.trim())
        .filter(Boolean);
  if (ends.length !== 2) fail('two ids before the "{"; if ids hold spaces, write the list with delimiter="\\t"');
  const entries = splitOutsideBrackets(items, ",").map((item) => {
    const [key, ...value] = splitOutsideBrackets(item, ":");
    if (value.length === 0) fail("'NAME': VALUE between the commas");
    return [String(valueOf(key)), valueOf(value.join(":"))];
  });
  return Object.fromEntries([[FROM, ends[0]], [TO, ends[1]], ...entries]);
}

/** The trimmed pieces that are not empty. */
function splitOutsideBrackets(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token.length > 1) continue;
    if ("([{<".includes(token)) depth++;
    else if (")]}>".includes(token)) depth--;
    else if (token === separator && depth === 0) pieces.push(text.slice(start, (start = index + 1) - 1));
  }
  return [...pieces, text.slice(start)].map((piece) => piece.trim()).filter(Boolean);
}

/** Anything but a number, a string or a constant stays the text that Python printed. */
function valueOf(printed: string): unknown {
  const text = /^np\.(?:float|u?int|str_)\d*\((.*)\)$/.exec(printed)?.[1] ?? printed;
  if (CONSTANTS.has(text)) return CONSTANTS.get(text);
  if (!WHOLE_STRING.test(text)) return Number.isNaN(amountOf(text)) || isInexactInteger(text) ? text : amountOf(text);
  return text
    .slice(1, -1)
    .replace(/\\(x[\da-f]{2}|u[\da-f]{4}|U00(?:0[\da-f]|10)[\da-f]{4}|.)/g, (_, code: string) =>
      code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}
