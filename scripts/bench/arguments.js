import { InvalidArgumentError } from "commander";

export function positive(text) {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("Expected a number above 0.");
  return Number(text);
}

/** A parser of lists, with commas, of some of the `known` names. */
export const someOf = (known) => (text) => {
  const names = text.split(",");
  if (!names.every((name) => known.includes(name))) throw new InvalidArgumentError(`Expected ${known.join(", ")}.`);
  return names;
};
