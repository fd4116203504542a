import type { Nfa } from "./nfa.js";

/** An automaton without free moves that has up to `choices` ways to go on at each label. It starts in state 0. */
export interface Guesser {
  readonly choices: number;
  /** The last state, where wrong guesses end. */
  readonly trap: number;
  /** At `(state * classCount + class) * choices + choice`. */
  readonly table: Int32Array;
  /** 1 if the state accepts; and at `state * classCount + class`, 1 if it can accept after one more label. */
  readonly accepts: Int32Array;
  readonly acceptsAfter: Int32Array;
}

const MAX_WORK = 4_000_000;
const MAX_CHOICES = 64;

/** Undefined if its table would be too large. */
export function guesserOf(nfa: Nfa): Guesser | undefined {
  const numbers = new Map([[nfa.start, 0]]);
  const numberOf = (state: number): number => numbers.get(state) ?? numbers.set(state, numbers.size).size - 1;
  const moves: number[][] = [];
  const accepts: boolean[] = [];
  nfa.work = 0;
  for (const state of numbers.keys()) {
    if (nfa.work > MAX_WORK) return undefined;
    const closure = nfa.closure([state]);
    accepts.push(nfa.accepts(closure));
    for (let labelClass = 0; labelClass < nfa.classCount; labelClass++)
      moves.push(nfa.step(closure, labelClass).map(numberOf));
  }
  const trap = numbers.size;
  const choices = moves.reduce((most, next) => Math.max(most, next.length), 1);
  if (choices > MAX_CHOICES || moves.length * choices > MAX_WORK) return undefined;
  const table = new Int32Array((moves.length + nfa.classCount) * choices).fill(trap);
  const acceptsAfter = new Int32Array(moves.length + nfa.classCount);
  moves.forEach((next, i) => {
    table.set(next, i * choices);
    acceptsAfter[i] = Number(next.some((state) => accepts[state]));
  });
  return { choices, trap, table, accepts: Int32Array.from([...accepts, false], Number), acceptsAfter };
}
