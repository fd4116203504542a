import type { Faults } from "../batch/run/tasks.js";
import { OpqError } from "../errors.js";
import { inOptionWords, mentionsTools, type Words } from "./option-words.js";

/** Deep enough for the name of a column, in a schema, in a graph, in a list of arguments. */
const DEPTH = 5;
const MOST_ITEMS = 1000;
const LONGEST_NAME = 4096;

/** Names of files and columns stand in messages without quotes. These are the ones that could pass for flags. */
function lookalikesIn(value: unknown, depth = DEPTH): string[] {
  if (typeof value === "string") return value.length <= LONGEST_NAME && mentionsTools(value) ? [value] : [];
  if (depth === 0 || typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return [];
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return items.slice(0, MOST_ITEMS).flatMap((item) => lookalikesIn(item, depth - 1));
}

/** Puts what one call of the library says, then or later, in the words of options. */
export class Translator {
  private usersTexts?: readonly string[];

  constructor(
    private readonly given: readonly unknown[],
    private readonly words?: Words,
  ) {}

  text(text: string): string {
    if (!mentionsTools(text)) return text;
    return inOptionWords(text, this.words, (this.usersTexts ??= lookalikesIn(this.given)));
  }

  /** Lines after the first are an excerpt of the user's spec. */
  message(message: string): string {
    return message.replace(/^.*/, (line) => this.text(line));
  }

  answers<Answer extends { readonly status: string; readonly message?: string }>(answers: Answer[]): Answer[] {
    if (answers.every(({ message }) => message === undefined)) return answers;
    return answers.map((answer) => (answer.message ? { ...answer, message: this.message(answer.message) } : answer));
  }

  faults({ count, examples }: Faults): Faults {
    return { count, examples: examples.map((example) => this.message(example)) };
  }

  listener(listen: (message: string) => void): (message: string) => void {
    return (message) => listen(this.message(message));
  }

  /** Translates what the action throws, or what its promise is rejected with. */
  guard<T>(action: () => T): T {
    try {
      const result = action();
      return result instanceof Promise ? (result.catch((error: unknown) => this.rethrow(error)) as T) : result;
    } catch (error) {
      return this.rethrow(error);
    }
  }

  async *stream<T>(items: AsyncIterable<T> | Iterable<T>): AsyncGenerator<T> {
    try {
      yield* items;
    } catch (error) {
      this.rethrow(error);
    }
  }

  /** The error is changed in place, so that it keeps its class and its trace. */
  private rethrow(error: unknown): never {
    if (error instanceof OpqError) {
      const message = this.message(error.message);
      error.stack = error.stack?.replace(error.message, () => message);
      error.message = message;
    }
    throw error;
  }
}
