// A grammar as places in its rules, and the moves between them.
import type { Grammar, GrammarSymbol, Rule } from "../../spec/languages/grammar.js";

export interface Place {
  /** By label class, the places after an edge of that class. Empty if no edge is read here. */
  readonly scans: (number[] | undefined)[];
  /** Nonterminals to derive from here, each by its first place, and where to go on afterwards. */
  readonly calls: { readonly callee: number; readonly next: number }[];
  /** Places that are reached without reading anything. */
  readonly jumps: number[];
}

/** The end of every rule. */
export const DONE = 0;

const firstPlaceOf = (nonterminal: number): number => nonterminal + 1;

export const START = firstPlaceOf(0);

/** Leaves out the rules that derive no word. */
export function productiveRules({ rules }: Grammar): Rule[] {
  const productive = new Set<number>();
  const derives = ({ body }: Rule): boolean =>
    body.every((symbol) => ("classes" in symbol ? symbol.classes.length > 0 : productive.has(symbol.nonterminal)));
  for (let known = -1; known < productive.size;) {
    known = productive.size;
    for (const rule of rules) if (derives(rule)) productive.add(rule.head);
  }
  return rules.filter(derives);
}

/**
 * Rules that begin alike share their places. A nonterminal that ends a rule is entered rather than called,
 * so that right recursion is a loop, and costs no more than in an automaton.
 */
export function placesOf(grammar: Grammar): Place[] {
  const newPlace = (): Place => ({ scans: [], calls: [], jumps: [] });
  const places = Array.from({ length: firstPlaceOf(grammar.nonterminalCount) }, newPlace);
  const shared = new Map<string, number>();
  const link = (from: number, symbol: GrammarSymbol, next: number): number => {
    if ("classes" in symbol) for (const label of symbol.classes) (places[from].scans[label] ??= []).push(next);
    else places[from].calls.push({ callee: firstPlaceOf(symbol.nonterminal), next });
    return next;
  };
  const after = (from: number, symbol: GrammarSymbol): number => {
    const key = `${from} ${JSON.stringify(symbol)}`;
    const next = shared.get(key) ?? link(from, symbol, places.push(newPlace()) - 1);
    shared.set(key, next);
    return next;
  };
  for (const { head, body } of productiveRules(grammar)) {
    const last = body.at(-1);
    const [read, exit] =
      last && "nonterminal" in last ? [body.slice(0, -1), firstPlaceOf(last.nonterminal)] : [body, DONE];
    if (read.length === 0) places[firstPlaceOf(head)].jumps.push(exit);
    else link(read.slice(0, -1).reduce(after, firstPlaceOf(head)), read[read.length - 1], exit);
  }
  return places;
}
