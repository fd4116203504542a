// Earley's recogniser on one word, a label at a time. A prefix never changes, so a search may go on from any of them.
import type { Grammar } from "../../../spec/core/grammar.js";
import { DONE, type DottedRule, dottedRulesOf, START } from "./dotted-rules.js";

/** An attempt to derive a nonterminal from some position. It gains waiters only while that position is being closed. */
interface Call {
  readonly waiters: Item[];
}

interface Item {
  readonly call: Call;
  readonly dot: number;
}

/** All that a word's beginning can be part of; empty if no word of the grammar begins so. */
export type Prefix = readonly Item[];

const ROOT: Call = { waiters: [] };

export class Recognizer {
  readonly empty: Prefix;
  private readonly rules: readonly DottedRule[];

  constructor(grammar: Grammar) {
    this.rules = dottedRulesOf(grammar);
    this.empty = this.closure([{ call: ROOT, dot: START }]);
  }

  /** A negative label stands for none. */
  scan(prefix: Prefix, label: number): Prefix {
    if (label < 0) return prefix;
    return this.closure(
      prefix.flatMap(({ call, dot }) => (this.rules[dot].scans[label] ?? []).map((next) => ({ call, dot: next }))),
    );
  }

  isWord(prefix: Prefix): boolean {
    return prefix.some(({ call, dot }) => call === ROOT && dot === DONE);
  }

  private closure(seeds: readonly Item[]): Prefix {
    const items: Item[] = [];
    const dots = new Map<Call, Set<number>>();
    const calls = new Map<number, Call>();
    const add = (item: Item): void => {
      const known = dots.get(item.call) ?? new Set();
      if (!known.has(item.dot)) items.push(item);
      dots.set(item.call, known.add(item.dot));
    };
    seeds.forEach(add);
    for (const { call, dot } of items) {
      if (dot === DONE) call.waiters.forEach(add);
      for (const next of this.rules[dot].jumps) add({ call, dot: next });
      for (const { callee, next } of this.rules[dot].calls) {
        const inner = calls.get(callee) ?? { waiters: [] };
        calls.set(callee, inner);
        inner.waiters.push({ call, dot: next });
        add({ call: inner, dot: callee });
        // The nonterminal may have derived the empty word already.
        if (dots.get(inner)?.has(DONE)) add({ call, dot: next });
      }
    }
    return items;
  }
}
