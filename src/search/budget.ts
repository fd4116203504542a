import type { SolverOptions } from "./answers.js";

const DEFAULT_MAX_MEMORY_BYTES = 2 ** 30;

/** Ends one query with a status other than `ok` or `none`. */
export class QueryFault extends Error {
  constructor(
    readonly status: "limit" | "error",
    message: string,
  ) {
    super(message);
  }
}

/** Ends a query whose objective can be improved without end. */
export class Unbounded extends Error {}

/** The time and memory that one query may use. */
export class Budget {
  readonly maxBytes: number;
  private readonly seconds?: number;
  private deadline = Infinity;

  constructor({ timeoutSeconds, maxMemoryBytes }: SolverOptions) {
    this.seconds = timeoutSeconds;
    this.maxBytes = maxMemoryBytes ?? DEFAULT_MAX_MEMORY_BYTES;
  }

  restart(): void {
    if (this.seconds !== undefined) this.deadline = performance.now() + 1000 * this.seconds;
  }

  /** Searches call this every few thousand steps, with the memory that they hold. */
  check(bytes: number): void {
    if (bytes > this.maxBytes) {
      const size = `${Number((this.maxBytes / 2 ** 20).toPrecision(4))} MiB`;
      throw new QueryFault(
        "limit",
        `the search needs more than ${size}; raise --max-memory, or see opq-plan --explain for what makes it large`,
      );
    }
    if (this.deadline !== Infinity && performance.now() > this.deadline) {
      throw new QueryFault("limit", `the search takes more than ${this.seconds} s; raise --timeout`);
    }
  }
}
