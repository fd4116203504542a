import { didYouMean, OpqError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import type { Plan } from "../plan/plan.js";
import type { Expr } from "../spec/core/core.js";
import { placeOf } from "../spec/core/source.js";

/** The texts that an expression can give. */
interface Vocabulary {
  has(text: string): boolean;
  /** Some of them, to suggest from. */
  sample(): string[];
}

const MAX_SUGGESTIONS = 50_000;

const listed = (texts: string[]): Vocabulary => ({ has: (text) => texts.includes(text), sample: () => texts });

/** Undefined where the texts cannot be told without evaluating the expression. */
function vocabulariesOf(graph: Graph, { op, type, args, value, column }: Expr): (Vocabulary | undefined)[] {
  if (op === "if") return args.slice(1).flatMap((branch) => vocabulariesOf(graph, branch));
  if (op === "constant" || type === "bool") return [listed(op === "constant" ? [String(value)] : ["true", "false"])];
  if (op === "id") return [{ has: (text) => graph.ids.find(text) >= 0, sample: () => [] }];
  const { values, dictionary } = (column && graph[`${column.of}Columns`]?.[column.index]) ?? {};
  if (op === "column" && values)
    return [{ has: (text) => String(Number(text)) === text && values.includes(Number(text)), sample: () => [] }];
  if (op !== "decode" || !dictionary) return [undefined];
  const sample = (): string[] =>
    Array.from({ length: Math.min(dictionary.size, MAX_SUGGESTIONS) }, (_, code) => dictionary.text(code));
  return [{ has: (text) => text === "" || dictionary.find(text) >= 0, sample }];
}

/** A message for each label in the spec that the graph never uses, which is likely to be a slip. */
export function labelWarnings(graph: Graph, plan: Plan): string[] {
  const warned = new Set<string>();
  return plan.labels.flatMap(({ text, span, argument }) => {
    const vocabularies = vocabulariesOf(graph, argument);
    if (warned.has(text) || vocabularies.some((vocabulary) => !vocabulary || vocabulary.has(text))) return [];
    warned.add(text);
    const advice = didYouMean(
      text,
      vocabularies.flatMap((vocabulary) => vocabulary?.sample() ?? []),
    );
    return [
      new OpqError(`the graph never uses the label ${JSON.stringify(text)} there${advice}`, placeOf(span)).message,
    ];
  });
}
