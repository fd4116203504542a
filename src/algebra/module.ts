import { OpqError } from "../errors.js";
import type { StarSemiring } from "./semiring.js";

const EXPECTED = "expected the values zero and one and the functions plus, times and star";

/** The error of a user's code, placed in its file. */
export function moduleFault(file: string, when: string, error: unknown): OpqError {
  if (error instanceof OpqError) return error;
  return new OpqError(`${when}: ${String(error instanceof Error ? error.message : error).split("\n")[0]}`, { file });
}

/** The semiring that a module exports, as its default or by name, with the faults of its functions explained. */
export function semiringOfModule(exports: Readonly<Record<string, unknown>>, file: string): StarSemiring<unknown> {
  const given: Readonly<Record<string, unknown>> = Object("plus" in exports ? exports : (exports.default ?? exports));
  const refuse = (found: string): never => {
    throw new OpqError(found, { file });
  };
  const value = (name: string): unknown =>
    given[name] === undefined ? refuse(`exports no "${name}", ${EXPECTED}`) : given[name];
  const method = (name: string): ((...values: unknown[]) => unknown) => {
    const own = given[name];
    if (typeof own !== "function") return refuse(`exports no function "${name}", ${EXPECTED}`);
    return (...values) => {
      try {
        const result: unknown = own.apply(given, values);
        if (result instanceof Promise) {
          result.catch(() => {});
          refuse(`${name} returned a promise, expected a value; it cannot be async`);
        }
        if (result === undefined || Number.isNaN(result)) refuse(`${name} returned ${result}, expected a value`);
        return result;
      } catch (error) {
        throw moduleFault(file, `${name} failed`, error);
      }
    };
  };
  const [zero, one] = ["zero", "one"].map(value);
  const [plus, times, star] = ["plus", "times", "star"].map(method);
  const [lift, format] = ["lift", "format"].map((name) => (given[name] === undefined ? undefined : method(name)));
  if (!lift && typeof one !== "number") refuse('exports no function "lift", which values other than numbers need');
  return { zero, one, plus, times, star, lift, format: format && ((value) => String(format(value))) };
}
