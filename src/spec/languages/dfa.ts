import type { Nfa } from "./nfa.js";

/** A complete automaton. State 0 is the start. */
interface Automaton {
  /** By state, then label class. */
  readonly moves: readonly (readonly number[])[];
  readonly accepting: readonly boolean[];
}

/** A minimal automaton whose states are in order: one that accepts all that follows, accepting, others, one that accepts nothing. */
export interface Dfa {
  readonly start: number;
  readonly stateCount: number;
  readonly acceptingCount: number;
  /** At `state * classCount + class`. */
  readonly table: Int32Array;
  /** The states that no label leaves. */
  readonly traps: readonly number[];
}

/** Keeps a refusal quick. */
const MAX_WORK = 4_000_000;

function determinize(nfa: Nfa, maxStates: number): Automaton | undefined {
  const subsets = [nfa.closure([nfa.start])];
  const numbers = new Map([[subsets[0].join(), 0]]);
  const moves: number[][] = [];
  nfa.work = 0;
  for (const subset of subsets) {
    if (subsets.length > maxStates || nfa.work > MAX_WORK) return undefined;
    const move = (_: unknown, labelClass: number): number => {
      const next = nfa.closure(nfa.step(subset, labelClass));
      const key = next.join();
      if (!numbers.has(key)) numbers.set(key, subsets.push(next) - 1);
      return numbers.get(key) as number;
    };
    moves.push(Array.from({ length: nfa.classCount }, move));
  }
  return { moves, accepting: subsets.map((subset) => nfa.accepts(subset)) };
}

/** Hopcroft's algorithm: the block of each state, where two share one if no word tells them apart. */
function equivalenceBlocks({ moves, accepting }: Automaton): number[] {
  const sources = moves[0].map(() => moves.map((): number[] => []));
  moves.forEach((row, state) => row.forEach((next, labelClass) => sources[labelClass][next].push(state)));
  const blockOf = moves.map(() => 0);
  const blocks = [new Set(moves.keys())];
  const splitBy = (marked: readonly number[]): void => {
    const touched = new Map<number, number[]>();
    for (const state of marked)
      (touched.get(blockOf[state]) ?? touched.set(blockOf[state], []).get(blockOf[state]))?.push(state);
    for (const [block, inside] of touched) {
      const whole = blocks[block];
      if (inside.length === whole.size) continue;
      const insiders = new Set(inside);
      const smaller = 2 * inside.length <= whole.size ? inside : [...whole].filter((state) => !insiders.has(state));
      for (const state of smaller) {
        whole.delete(state);
        blockOf[state] = blocks.length;
      }
      blocks.push(new Set(smaller));
    }
  };
  splitBy([...moves.keys()].filter((state) => accepting[state]));
  // Each new block is the smaller half of a split, which is the only half that can cause more.
  for (let block = 1; block < blocks.length; block++) {
    const splitter = [...blocks[block]];
    for (const into of sources) splitBy(splitter.flatMap((state) => into[state]));
  }
  return blockOf;
}

/** Undefined if the subset construction passes `maxStates`. */
export function minimalDfa(nfa: Nfa, maxStates: number): Dfa | undefined {
  const automaton = determinize(nfa, maxStates);
  if (!automaton) return undefined;
  const { moves, accepting } = automaton;
  const blockOf = equivalenceBlocks(automaton);
  const isTrap = (state: number): boolean => moves[state].every((next) => blockOf[next] === blockOf[state]);
  const place = (state: number): number => (accepting[state] ? -1 : 1) * (isTrap(state) ? 2 : 1);
  const kept = [...new Map(blockOf.map((block, state) => [block, state])).values()].sort((a, b) => place(a) - place(b));
  const numbers = new Map(kept.map((state, number) => [blockOf[state], number]));
  const numberOf = (state: number): number => numbers.get(blockOf[state]) as number;
  return {
    start: numberOf(0),
    stateCount: kept.length,
    acceptingCount: kept.filter((state) => accepting[state]).length,
    table: Int32Array.from(kept.flatMap((state) => moves[state].map(numberOf))),
    traps: kept.filter(isTrap).map(numberOf),
  };
}
