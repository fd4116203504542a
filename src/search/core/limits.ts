import { OpqError } from "../../errors.js";

/** Ends one query with a status other than `ok` or `none`. */
export class QueryFault extends Error {
  constructor(
    readonly status: "limit" | "error",
    message: string,
  ) {
    super(message);
  }
}

export const isQueryFault = (error: unknown): boolean => error instanceof QueryFault || error instanceof OpqError;

/** Ends a query whose objective can be improved without end. */
export class Unbounded extends Error {}

/** The time and memory that one query may use. */
export class QueryLimits {
  private deadline = Infinity;

  constructor(
    readonly maxBytes: number,
    private readonly seconds?: number,
  ) {}

  /** Does work that serves all queries, such as building a product graph, without charging the one that needs it first. */
  exempt<T>(work: () => T): T {
    const started = performance.now();
    const result = work();
    this.deadline += performance.now() - started;
    return result;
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
