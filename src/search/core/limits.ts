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

/** A whole number has left the range in which doubles hold every one. */
export class Overflow extends QueryFault {
  constructor(what: string) {
    const advice = "scale the weights down, or make them real, as in e.weight * 1.0";
    super("error", `${what} is past 2^53, where integers stop being exact; ${advice}`);
  }
}

export const isQueryFault = (error: unknown): boolean => error instanceof QueryFault || error instanceof OpqError;

/** Ends a query whose objective can be improved without end. */
export class Unbounded extends Error {}

/** How many steps of an inner loop pass between two checks. A power of 2. */
export const STEPS_BETWEEN_CHECKS = 4096;
/** What a search counts for when it ends before its first check. */
export const STEPS_OF_SHORT_SEARCH = 64;

/** The time, memory and steps that one query may use. */
export class QueryLimits {
  private deadline = Infinity;
  private steps = 0;
  private trialBytes = Infinity;
  private companion?: (steps: number) => void;

  constructor(
    readonly maxBytes: number,
    private readonly seconds?: number,
    private readonly maxSteps = Infinity,
  ) {}

  /** Does work that serves all queries, such as building a product graph, without charging the one that needs it first. */
  exempt<T>(work: () => T): T {
    const started = performance.now();
    const result = this.sharing(undefined, work);
    this.deadline += performance.now() - started;
    return result;
  }

  /** Does work with no more memory than this. */
  within<T>(bytes: number, work: () => T): T {
    this.trialBytes = bytes;
    try {
      return work();
    } finally {
      this.trialBytes = Infinity;
    }
  }

  /** Does work whose checks each give a turn to the companion, with their steps. */
  sharing<T>(companion: ((steps: number) => void) | undefined, work: () => T): T {
    const before = this.companion;
    this.companion = companion;
    try {
      return work();
    } finally {
      this.companion = before;
    }
  }

  /** Whether neither the time nor the steps have run out. */
  hasTime(): boolean {
    return this.steps <= this.maxSteps && performance.now() <= this.deadline;
  }

  restart(): void {
    this.steps = 0;
    if (this.seconds !== undefined) this.deadline = performance.now() + 1000 * this.seconds;
  }

  /** Searches call this every few thousand steps, with the memory that they hold and the steps since their last call. */
  check(bytes: number, steps = STEPS_BETWEEN_CHECKS): void {
    if (bytes > this.maxBytes || bytes > this.trialBytes) {
      const size = `${Number((this.maxBytes / 2 ** 20).toPrecision(4))} MiB`;
      throw new QueryFault(
        "limit",
        `the search needs more than ${size}; raise --max-memory, or see opq-plan --explain for what makes it large`,
      );
    }
    if ((this.steps += steps) > this.maxSteps) {
      throw new QueryFault("limit", `the search takes more than ${this.maxSteps} steps`);
    }
    this.checkTime();
    this.companion?.(steps);
  }

  checkTime(): void {
    if (this.deadline !== Infinity && performance.now() > this.deadline) {
      throw new QueryFault("limit", `the search takes more than ${this.seconds} s; raise --timeout`);
    }
  }
}
