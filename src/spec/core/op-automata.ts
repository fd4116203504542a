// Operators that patterns, tries and remembered texts are lowered to.
import { type Code, type CodeWriter, element, invoke, member } from "./code.js";
import { type AutomatonOp, type Expr, MAX_TRIE_NODE, Reads } from "./core.js";
import { EVERYTHING, type Interval, interval, spanning } from "./interval.js";
import { choose } from "./op-conditional.js";
import { int } from "./op-leaves.js";
import { always, type Family, fromOperands, nodeMaker } from "./operator.js";

const MAX_ENTRIES_READ = 256;

export const AUTOMATA: Family<AutomatonOp> = {
  /** The entry of `table` at a position. */
  lookup: {
    isTotal: always,
    range: fromOperands(([positions], { table }) => (table ? rangeOfEntries(table, positions) : EVERYTHING)),
    code: ({ value, table, args: [position] }, writer) =>
      element(writer.datum("table", `table ${value}`, table), writer.of(position)),
  },
  /** The node of a trie that a label leads to from another. */
  follow: {
    range: () => interval(0, MAX_TRIE_NODE),
    code: ({ args: [trie, ...rest] }, writer) => invoke(member(writer.of(trie), "follow"), ...rest.map(writer.of)),
  },
  /** The position of a value among `labels`, compared as text. */
  classify: {
    rebuild: ([value], { labels }) => classify(labels ?? [], value),
    isTotal: always,
    range: ({ labels }) => interval(0, labels?.length ?? 0),
    code: classification,
  },
  /** One of so many ways on, all of which a search tries. */
  choice: {
    reads: Reads.EDGE,
    isTotal: always,
    range: fromOperands(([count]) => interval(0, count.hi - 1)),
    code: ({ value }, writer) => writer.guess(String(value)),
  },
  /** Text as a number that can be part of the state. */
  intern: {
    range: () => interval(0, 2 ** 31 - 1),
    code: ({ args: [text] }, writer) => invoke(writer.helper("intern"), writer.of(text)),
  },
  /** The text of such a number. */
  spell: { code: ({ args: [code] }, writer) => invoke(writer.helper("spell"), writer.of(code)) },
};

const node = nodeMaker(AUTOMATA);

/** `name` must tell this table from every other in the spec. */
export function lookup(name: string, table: Int32Array, position: Expr): Expr {
  return node("lookup", "int", [position], { value: name, table });
}

/** The position of the value's text among the labels, or their count if it is none of them. */
export function classify(labels: readonly string[], value: Expr): Expr {
  const [a, b, c] = value.args;
  const position = (text: string): Expr => int(labels.includes(text) ? labels.indexOf(text) : labels.length);
  if (labels.length === 0 || value.op === "constant") return position(String(value.value));
  if (value.type === "bool") return choose(value, position("true"), position("false"));
  if (value.op === "if") return choose(a, classify(labels, b), classify(labels, c));
  return node("classify", "int", [value], { value: JSON.stringify(labels), labels });
}

const wholeTables = new WeakMap<object, Interval>();

function rangeOfEntries(table: Int32Array | Float64Array, positions: Interval): Interval {
  const part = table.subarray(Math.max(0, positions.lo), Math.max(0, positions.hi + 1));
  if (part.length > 0 && part.length <= MAX_ENTRIES_READ) return spanning(part);
  if (!wholeTables.has(table)) wholeTables.set(table, spanning(table));
  return wholeTables.get(table) as Interval;
}

function classification({ args: [labelled], labels, value }: Expr, writer: CodeWriter): Code {
  const list = writer.datum("labels", `labels ${value}`, labels).text;
  if (labelled.op !== "decode") {
    const create = `runtime.classifier(${list}, ${labelled.type !== "text"})`;
    return invoke(writer.shared(`${list}_${labelled.type}`, create), writer.of(labelled));
  }
  const classes = writer.shared(
    `${list}_${writer.columnName(labelled)}`,
    `runtime.classesOfCodes(${list}, ${writer.column(labelled, "dictionary").text})`,
  );
  return element(classes, writer.of(labelled.args[0]));
}
