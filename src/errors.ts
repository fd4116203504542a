import { closest, distance } from "fastest-levenshtein";

export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** A fault in the user's data or spec. Its message is complete: the place, the cause and how to mend it. */
export class OpqError extends Error {
  override readonly name: string = "OpqError";

  constructor(cause: string, place?: Place) {
    const where = [place?.file, place?.line, place?.column].filter((part) => part !== undefined).join(":");
    super(where ? `${where}: ${cause}` : cause);
  }
}

/** Options that are malformed or do not go together. */
export class UsageError extends OpqError {
  override readonly name: string = "UsageError";
}

/** The end of a message about an unknown name: `; did you mean "time"?`, or nothing if no name is near. */
export function didYouMean(found: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const lowered = known.map((name) => name.toLowerCase());
  const nearest = closest(found.toLowerCase(), lowered);
  const isNear = distance(found.toLowerCase(), nearest) <= Math.min(found.length - 1, Math.max(2, found.length / 3));
  return isNear ? `; did you mean ${JSON.stringify(known[lowered.indexOf(nearest)])}?` : "";
}

/** Runs an action whose faults know no place, and gives them one. */
export function placed<T>(place: Place, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof OpqError ? new OpqError(error.message, place) : error;
  }
}
