// A grammar as dotted rules, and the moves between them.
import type { Grammar, GrammarSymbol, Rule } from "../../../spec/core/grammar.js";

export interface DottedRule {
  /** By label class, the dotted rules after an edge of that class. Empty if no edge is read here. */
  readonly scans: (number[] | undefined)[];
  /** Nonterminals to derive from here, each by its first dot, and where to go on afterwards. */
  readonly calls: { readonly callee: number; readonly next: number }[];
  /** Places that are reached without reading anything. */
  readonly jumps: number[];
}

/** The end of every rule. */
export const DONE = 0;

const firstDotOf = (nonterminal: number): number => nonterminal + 1;

export const START = firstDotOf(0);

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
 * Rules that begin alike share their dotted rules. A nonterminal that ends a rule is entered rather than called,
 * so that right recursion is a loop, and costs no more than in an automaton.
 */
export function dottedRulesOf(grammar: Grammar): DottedRule[] {
  const newDottedRule = (): DottedRule => ({ scans: [], calls: [], jumps: [] });
  const dottedRules = Array.from({ length: firstDotOf(grammar.nonterminalCount) }, newDottedRule);
  const shared = new Map<string, number>();
  const link = (from: number, symbol: GrammarSymbol, next: number): number => {
    if ("classes" in symbol) for (const label of symbol.classes) (dottedRules[from].scans[label] ??= []).push(next);
    else dottedRules[from].calls.push({ callee: firstDotOf(symbol.nonterminal), next });
    return next;
  };
  const after = (from: number, symbol: GrammarSymbol): number => {
    const key = `${from} ${JSON.stringify(symbol)}`;
    const next = shared.get(key) ?? link(from, symbol, dottedRules.push(newDottedRule()) - 1);
    shared.set(key, next);
    return next;
  };
  for (const { head, body } of productiveRules(grammar)) {
    const last = body.at(-1);
    const [read, exit] =
      last && "nonterminal" in last ? [body.slice(0, -1), firstDotOf(last.nonterminal)] : [body, DONE];
    if (read.length === 0) dottedRules[firstDotOf(head)].jumps.push(exit);
    else link(read.slice(0, -1).reduce(after, firstDotOf(head)), read[read.length - 1], exit);
  }
  return dottedRules;
}
