import { classesOf, type Pattern } from "./pattern.js";

/** Thompson's automaton: a state either reads one label and goes to `next[0]`, or goes to any of `next` for free. */
interface State {
  readonly classes?: ReadonlySet<number>;
  readonly next: number[];
}

const FINAL = 0;

export class Nfa {
  readonly classCount: number;
  readonly start: number;
  /** Counts the states visited, so that callers can give up on a construction that explodes. */
  work = 0;
  private readonly states: State[] = [{ next: [] }];
  private readonly classSets = new Map<Pattern, ReadonlySet<number>>();

  constructor(
    pattern: Pattern,
    private readonly alphabet: readonly string[],
  ) {
    this.classCount = alphabet.length + 1;
    this.start = this.build(pattern, FINAL);
  }

  get size(): number {
    return this.states.length;
  }

  /** The states, sorted, that read a label or are final, and can be reached from these for free. */
  closure(from: readonly number[]): number[] {
    const seen = new Set(from);
    for (const state of seen)
      if (!this.states[state].classes) for (const next of this.states[state].next) seen.add(next);
    this.work += seen.size;
    return [...seen].filter((state) => state === FINAL || this.states[state].classes).sort((a, b) => a - b);
  }

  /** The distinct states that follow those of a closure on a label. */
  step(closure: readonly number[], labelClass: number): number[] {
    this.work += closure.length + 1;
    return [
      ...new Set(
        closure
          .filter((state) => this.states[state].classes?.has(labelClass))
          .map((state) => this.states[state].next[0]),
      ),
    ];
  }

  accepts(closure: readonly number[]): boolean {
    return closure[0] === FINAL;
  }

  private add(state: State): number {
    return this.states.push(state) - 1;
  }

  /** A state from which the pattern leads to `after`. */
  private build(pattern: Pattern, after: number): number {
    switch (pattern.kind) {
      case "labels":
        if (!this.classSets.has(pattern)) this.classSets.set(pattern, new Set(classesOf(pattern, this.alphabet)));
        return this.add({ classes: this.classSets.get(pattern), next: [after] });
      case "sequence":
        return pattern.parts.reduceRight((next, part) => this.build(part, next), after);
      case "either":
        return this.add({ next: pattern.parts.map((part) => this.build(part, after)) });
      case "repeat":
        return this.buildRepeat(pattern.part, pattern.least, pattern.most, after);
    }
  }

  private buildRepeat(part: Pattern, least: number, most: number, after: number): number {
    let entry = after;
    if (most === Infinity) {
      entry = this.add({ next: [after] });
      this.states[entry].next.push(this.build(part, entry));
    } else {
      for (let i = least; i < most; i++) entry = this.add({ next: [after, this.build(part, entry)] });
    }
    for (let i = 0; i < least; i++) entry = this.build(part, entry);
    return entry;
  }
}
