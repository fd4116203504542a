// Messages are written once, for the tools. This puts them in the words of a program: `maxCost` for --max-cost.
import { SPEED_UPS } from "../plan/derivation/speed-ups.js";
import { OPTION_NAMES } from "./option-tables.js";

/** What a flag, a tool or a command is called in the library. */
export type Words = Readonly<Record<string, string>>;

const WORDS: Words = {
  "-D": "defines",
  "-j": "threads",
  "--jobs": "threads",
  "--timeout": "timeoutSeconds",
  "--max-memory": "maxMemoryBytes",
  "--no-header": "header: false",
  "--all-pairs": "selectPairs",
  "--explain": "explainPlan",
  "--emit-kernel": "emitKernel",
  ...Object.fromEntries(SPEED_UPS.map((name) => [`--no-${name}`, `without: ["${name}"]`])),
  "opq-load": "loadGraph",
  "opq-plan": "createPlan",
  "opq-plan --explain": "explainPlan",
  "opq-index": "buildIndex",
  "opq-run": "runBatch",
  "opq-run --all-pairs": "runBatch",
  "opq-path": "printPaths",
  "opq-merge": "mergeShards",
  "opq-closure": "writeClosure",
  "opq --all-pairs": "runBatch",
};

/** Flags whose value a message may give, with how a program writes that value. */
const VALUES: Readonly<Record<string, readonly [pattern: string, write: (value: string) => string]>> = {
  "--format": [String.raw`(?:npy|tsv|ndjson|geojson|svg|html|text|matrix)\b`, JSON.stringify],
  "--decimal": [String.raw`[.,]`, JSON.stringify],
  "--skip": [String.raw`\d+`, String],
  "--shard": [String.raw`\d+/\d+`, (value) => `{ part: ${value.replace("/", ", of: ")} }`],
};

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"`;
const FLAG = String.raw`--[a-z]+(?:-[a-z]+)*|-[A-Za-z]`;
const TOOL = [...Object.keys(WORDS).filter((term) => term.includes(" ")), "opq-[a-z]+"].join("|");
const FLAG_AND_VALUE = Object.entries(VALUES).map(([flag, [pattern]]) => `${flag} ${pattern}`);
const OPERANDS = String.raw`(?: (?:-o )?(?:GRAPH|SPEC|PLAN|INDEX|FILE)\b)*`;
const FORMS = [
  String.raw`(?<prose>(?:that|other|and) flags?)\b`,
  String.raw`-e '(?<spec>.*)'`,
  String.raw`-D (?<parameter>\w+)(?:=VALUE|(?=:))`,
  String.raw`--semiring (?<semiring>[a-z-]+) --k N`,
  `(?<valued>${FLAG_AND_VALUE.join("|")})`,
  // Not the start of a path, of a file's name or of a page's, such as opq-osm(7).
  String.raw`(?<name>${TOOL}|${FLAG})${OPERANDS}(?![\w/(-]|\.\w)`,
];
const TERM = String.raw`(?<=^|[\s(])(?:${FORMS.join("|")})`;
const ANY_TERM = new RegExp(TERM);

type Parts = Partial<Record<"prose" | "spec" | "parameter" | "semiring" | "valued" | "name", string>>;

function nameOf(term: string, words: Words): string | undefined {
  const inCamelCase = term.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  return (
    words[term] ?? WORDS[term] ?? (term.startsWith("--") && OPTION_NAMES.has(inCamelCase) ? inCamelCase : undefined)
  );
}

function asCode({ spec, parameter, semiring, valued, name }: Parts, words: Words): string | undefined {
  if (semiring) return `writeClosure(graph, ["${semiring}"], output, { k })`;
  if (parameter) return `${nameOf("-D", words)}.${parameter}`;
  if (!valued) return spec ?? (name && nameOf(name, words));
  const [flag, value] = valued.split(" ");
  return `${nameOf(flag, words)}: ${VALUES[flag][1](value)}`;
}

/** Whether a text holds anything that looks like a flag or a tool. */
export function mentionsTools(text: string): boolean {
  return ANY_TERM.test(text);
}

/** Leaves alone what is in double quotes, and each of `usersTexts` wherever it stands whole. */
export function inOptionWords(text: string, words: Words = {}, usersTexts: readonly string[] = []): string {
  const verbatim = usersTexts
    .toSorted((a, b) => b.length - a.length)
    .map((each) => String.raw`${each.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}(?![\w-])`);
  return text.replace(new RegExp([QUOTED, ...verbatim, TERM].join("|"), "g"), (found, ...rest: unknown[]) => {
    const parts = rest.at(-1) as Parts;
    if (parts.prose) return found.replace("flag", "option");
    const code = asCode(parts, words);
    if (code === undefined) return found;
    // A tool that is followed by a flag of its own: `loadGraph` with `turns`.
    const after = text.slice((rest.at(-3) as number) + found.length);
    return `\`${code}\`${parts.name?.startsWith("opq-") && after.startsWith(" --") ? " with" : ""}`;
  });
}
