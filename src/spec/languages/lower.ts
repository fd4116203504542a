// Lowers a language to a function over paths where an automaton will do, and otherwise to a grammar.
import {
  add,
  call,
  choose,
  classify,
  compare,
  EDGE,
  equal,
  int,
  lookup,
  multiply,
  node,
  ONE,
  source,
  STARTED,
  substitute,
  VERTEX,
} from "../core/build.js";
import type { Expr, GrammarCondition, PathFunction } from "../core/core.js";
import { SpecError, textOf } from "../core/source.js";
import { type Dfa, minimalDfa } from "./dfa.js";
import type { Grammar } from "../core/grammar.js";
import { type Guesser, guesserOf } from "./guesser.js";
import type { Language } from "./language.js";
import { Nfa } from "./nfa.js";
import { grammarOfPattern } from "./pattern-grammar.js";
import { unrolledSize } from "./pattern.js";

export type Lowered =
  { readonly automaton: PathFunction; readonly accepts: Expr } | { readonly grammar: GrammarCondition };

const MAX_UNROLLED = 20_000;
/** A DFA is preferred up to this size, or the NFA's. One that has no alternative may be as large as the last. */
const SMALL_DFA = 512;
const LARGEST_DFA = 32_768;

const NO_SYMBOL = int(-1);

function entry(state: Expr, width: number, column: Expr): Expr {
  return add(multiply(state, int(width)), column);
}

/** Over pairs of edges, the first edge has no label. */
function onLabel({ range }: Language, withLabel: Expr, without: Expr): Expr {
  return range === "pairs" ? choose(STARTED, withLabel, without) : withLabel;
}

function lowerDfa(language: Language, dfa: Dfa, name: string, id: string): Lowered {
  const { argument, alphabet, range, span } = language;
  const state = call({ name, type: "int" });
  const move = (from: Expr): Expr =>
    lookup(`dfa ${id}`, dfa.table, entry(from, alphabet.length + 1, classify(alphabet, argument)));
  const base = range === "vertices" ? move(int(dfa.start)) : int(dfa.start);
  const note = `the state of a minimal DFA with ${dfa.stateCount} states`;
  return {
    automaton: {
      name,
      label: textOf(span),
      type: "int",
      base,
      step: onLabel(language, move(state), state),
      traps: dfa.traps,
      note,
    },
    accepts: compare("less", state, int(dfa.acceptingCount)),
  };
}

/** Over vertices, the automaton runs one label behind, so that the empty path needs no guess. */
function lowerGuesser(language: Language, guesser: Guesser, name: string, id: string): Lowered {
  const { argument, alphabet, range, span } = language;
  const state = call({ name, type: "int" });
  const row = (labelled: Expr): Expr => entry(state, alphabet.length + 1, classify(alphabet, labelled));
  const choice = node("choice", "int", [int(guesser.choices)], { value: name });
  const read = range === "vertices" ? substitute(argument, VERTEX, source(EDGE)) : argument;
  const step = onLabel(language, lookup(`nfa ${id}`, guesser.table, entry(row(read), guesser.choices, choice)), state);
  const verdict =
    range === "vertices"
      ? lookup(`after ${id}`, guesser.acceptsAfter, row(argument))
      : lookup(`final ${id}`, guesser.accepts, state);
  const note = `the state of an NFA with ${guesser.trap} states, since the DFA would be far larger`;
  return {
    automaton: { name, label: textOf(span), type: "int", base: int(0), step, traps: [guesser.trap], note },
    accepts: node("and", "bool", [compare("less", state, int(guesser.trap)), equal(verdict, ONE)]),
  };
}

function lowerGrammar(language: Language, grammar: Grammar): Lowered {
  const { argument, alphabet, range, span } = language;
  const symbol = classify(alphabet, argument);
  const symbols = { base: range === "vertices" ? symbol : NO_SYMBOL, step: onLabel(language, symbol, NO_SYMBOL) };
  return { grammar: { grammar, classCount: alphabet.length + 1, symbols, span } };
}

/** `isWanted` says that the spec only ever asks for a match, so that finding some way to match is enough. */
export function lowerLanguage(language: Language, name: string, isWanted: boolean): Lowered {
  const { words, alphabet, span } = language;
  if ("grammar" in words) return lowerGrammar(language, words.grammar);
  const id = JSON.stringify(words.pattern);
  const nfa = unrolledSize(words.pattern) <= MAX_UNROLLED ? new Nfa(words.pattern, alphabet) : undefined;
  const dfa = nfa && minimalDfa(nfa, isWanted ? Math.max(SMALL_DFA, 2 * nfa.size) : LARGEST_DFA);
  if (dfa) return lowerDfa(language, dfa, name, id);
  if (!isWanted) {
    const cause =
      "negating this pattern, or testing it in a function, needs a deterministic automaton, and that is too large";
    throw new SpecError(`${cause}; lower its counts, or say what the path must match instead`, span);
  }
  const guesser = nfa && guesserOf(nfa);
  return guesser
    ? lowerGuesser(language, guesser, name, id)
    : lowerGrammar(language, grammarOfPattern(words.pattern, alphabet));
}
