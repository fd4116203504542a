// A DIMACS file is comments, one problem line, and then records of a letter and three numbers.
import { OpqError } from "../../errors.js";
import type { Input } from "../../io/input.js";
import { lineBlocks } from "../../io/lines.js";
import { excerpt, warnAt } from "../core/options.js";
import { UNENDED } from "./numbered-graph.js";
import { infiniteValue } from "../../graph/numerals.js";

export interface DimacsLayout {
  /** For messages: `p sp VERTICES ARCS`. Words in capitals are counts. */
  readonly problem: string;
  /** For messages: `a FROM TO WEIGHT`. */
  readonly record: string;
  /** What the records are: `arcs`. */
  readonly noun: string;
}

export interface DimacsHandler {
  /** Takes the problem line's counts, and returns how many records must follow. */
  start(counts: number[]): number;
  /** Takes the record with this 0-based position. Returns what is wrong with it, if anything. */
  record(index: number, first: number, second: number, third: number): string | undefined;
}

/** Far past any real graph, yet a wrong digit in a count cannot exhaust memory unnoticed. */
const MAX_COUNT = 2 ** 29;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;
const [LF, CR, SPACE, MINUS, ZERO] = [10, 13, 32, 45, 48];

export async function scanDimacs(input: Input, layout: DimacsLayout, handler: DimacsHandler): Promise<void> {
  const scanner = new Scanner(input.name, layout, handler);
  for await (const block of lineBlocks(input)) scanner.scan(block);
  scanner.finish();
  if (scanner.unendedLine) warnAt(input.text, { file: input.name, line: scanner.unendedLine }, UNENDED);
}

class Scanner {
  unendedLine?: number;
  private line = 1;
  private count = 0;
  /** -1 until the problem line. */
  private promised = -1;
  private readonly numbers = new Float64Array(3);

  constructor(
    private readonly file: string,
    private readonly layout: DimacsLayout,
    private readonly handler: DimacsHandler,
  ) {}

  scan(block: Buffer): void {
    if (block.at(-1) !== LF) return this.scanUnended(block.toString());
    for (let at = this.scanUsual(block, 0); at < block.length; at = this.scanUsual(block, at)) {
      const end = block.indexOf(LF, at);
      this.scanLine(block.toString("utf8", at, end).trim());
      this.line++;
      at = end + 1;
    }
  }

  finish(): void {
    const { file, layout, count, promised } = this;
    if (promised < 0) throw new OpqError(`found no problem line, expected "${layout.problem}"`, { file });
    if (count === promised) return;
    const counts = `found ${count} ${layout.noun}, expected ${promised} as the "p" line says`;
    throw new OpqError(`${counts}; the file is cut short, or that line is wrong`, { file, line: this.line - 1 });
  }

  /** Reads records of small integers with single spaces, straight from the bytes. Returns where it met anything else. */
  private scanUsual(block: Buffer, start: number): number {
    const { numbers } = this;
    const letter = this.layout.record.charCodeAt(0);
    while (start < block.length && block[start] === letter && this.count < this.promised) {
      let at = start + 1;
      for (let field = 0; field < 3; field++) {
        if (block[at++] !== SPACE) return start;
        const isNegative = block[at] === MINUS;
        const first = isNegative ? ++at : at;
        let value = 0;
        for (let digit; (digit = block[at] - ZERO) >= 0 && digit <= 9; at++) value = (value * 10 + digit) | 0;
        if (at === first || at - first > 9) return start;
        numbers[field] = isNegative ? 0 - value : value;
      }
      if (block[at] === CR) at++;
      if (block[at] !== LF) return start;
      this.accept();
      this.line++;
      start = at + 1;
    }
    return start;
  }

  private accept(): void {
    const { numbers } = this;
    const fault = this.handler.record(this.count++, numbers[0], numbers[1], numbers[2]);
    if (fault !== undefined) this.fail(fault);
  }

  /** A file may be cut within its last number, which no count shows. */
  private scanUnended(text: string): void {
    if (text.startsWith("c") || /\s$/.test(text) || !/\d$/.test(text)) return this.scanLine(text.trim());
    if (this.promised < 0 || this.count + 1 >= this.promised) {
      this.unendedLine = this.line;
      this.scanLine(text.trim());
      this.line++;
      return;
    }
    const counts = `after ${this.count} of ${this.promised} ${this.layout.noun}`;
    this.fail(`found no line end after ${excerpt(text)} (${counts}), so the file is cut short; fetch it again`);
  }

  private scanLine(text: string): void {
    if (text === "" || text.startsWith("c")) return;
    const words = text.split(/\s+/);
    if (this.promised < 0) return this.scanProblem(text, words);
    const { record, noun } = this.layout;
    if (words[0] !== record[0] || words.length !== 4) this.fail(`found ${excerpt(text)}, expected "${record}"`);
    if (this.count === this.promised) {
      this.fail(`found more ${noun} than the ${this.promised} that the "p" line says; correct that line`);
    }
    words.slice(1).forEach((word, i) => (this.numbers[i] = this.numberOf(word)));
    this.accept();
  }

  private scanProblem(text: string, words: string[]): void {
    const form = this.layout.problem.split(" ");
    const isCount = (i: number): boolean => /^[A-Z]/.test(form[i]);
    const fits = (word: string, i: number): boolean => (isCount(i) ? /^\d+$/.test(word) : word === form[i]);
    if (words.length !== form.length || !words.every(fits)) {
      this.fail(`found ${excerpt(text)}, expected the DIMACS problem line "${this.layout.problem}"`);
    }
    const counts = words.filter((_, i) => isCount(i)).map(Number);
    if (Math.max(...counts) > MAX_COUNT) this.fail(`found ${excerpt(text)}, expected counts of at most ${MAX_COUNT}`);
    try {
      this.promised = this.handler.start(counts);
    } catch (error) {
      this.fail((error as Error).message);
    }
  }

  private numberOf(word: string): number {
    if (infiniteValue(word) === Infinity) return Infinity;
    if (!NUMBER.test(word)) this.fail(`found ${excerpt(word)}, expected a number`);
    if (Math.abs(Number(word)) > Number.MAX_SAFE_INTEGER) {
      this.fail(`found ${excerpt(word)}, expected a number below 2^53, past which it would be rounded; scale it down`);
    }
    return Number(word) + 0;
  }

  private fail(cause: string): never {
    throw new OpqError(cause, { file: this.file, line: this.line });
  }
}
