import { inspect } from "node:util";
import { didYouMean, UsageError } from "../errors.js";

/** Refuses a bad value. `place` names the option and its function, for the message. */
export type ValueCheck = (value: unknown, place: string) => void;

/** Every option of a type, so that tsc asks for one that is added. `true` leaves the value to the code that reads it. */
export type OptionTable<Options> = { readonly [Name in keyof NonNullable<Options> & string]-?: true | ValueCheck };

export type AnyOptionTable = Readonly<Record<string, true | ValueCheck>>;

function refusal(value: unknown, place: string, expected: string): UsageError {
  const found = typeof value === "string" ? JSON.stringify(value) : inspect(value, { depth: 0, breakLength: Infinity });
  return new UsageError(`found ${found.slice(0, 60)} for ${place}, expected ${expected}`);
}

export function expecting(expected: string, isGood: (value: unknown) => boolean): ValueCheck {
  return (value, place) => {
    if (!isGood(value)) throw refusal(value, place, expected);
  };
}

export function numberThat(expected: string, isGood: (value: number) => boolean): ValueCheck {
  return expecting(expected, (value) => typeof value === "number" && isGood(value));
}

export function oneOf(choices: readonly string[]): ValueCheck {
  return (value, place) => {
    if (choices.includes(value as string)) return;
    throw refusal(value, place, `one of ${choices.join(", ")}${didYouMean(String(value), choices)}`);
  };
}

export function listOf(checkItem: ValueCheck): ValueCheck {
  return (value, place) => {
    if (!Array.isArray(value)) throw refusal(value, place, "an array");
    for (const item of value) checkItem(item, place);
  };
}

export const AN_OBJECT = expecting(
  "a plain object",
  (value) => typeof value === "object" && value !== null && !(Symbol.iterator in value),
);

/** Whether a name that is not among a function's options is let through all the same. */
export type Tolerance = (name: string, own: readonly string[]) => boolean;

/** For the options of other functions, whose object a program may pass on. */
export function thoseOf(...tables: AnyOptionTable[]): Tolerance {
  return (name) => tables.some((table) => Object.hasOwn(table, name));
}

/** For an object of the user's own data, where only a near miss is taken for a mistake. */
export const ALL_BUT_SLIPS: Tolerance = (name, own) => didYouMean(name, own) === "";

/** Refuses an unknown option or a bad value. */
export function checkOptions(owner: string, options: unknown, own: AnyOptionTable, tolerates?: Tolerance): void {
  if (options === undefined) return;
  AN_OBJECT(options, `the options of ${owner}`);
  for (const [name, value] of Object.entries(options as object)) {
    if (Object.hasOwn(own, name)) {
      const check = own[name];
      if (check !== true && value !== undefined) check(value, `\`${name}\` of ${owner}`);
    } else if (!tolerates?.(name, Object.keys(own))) {
      throw new UsageError(`${owner} has no option ${JSON.stringify(name)}${adviceOn(name, Object.keys(own))}`);
    }
  }
}

function adviceOn(name: string, known: readonly string[]): string {
  // A name without its unit, such as `timeout`, is too far off to pass for a slip.
  const longer = name.length > 3 ? known.find((each) => each.startsWith(name)) : undefined;
  return didYouMean(longer ?? name, known) || `; it has ${known.join(", ")}`;
}
