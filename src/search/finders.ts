import type { Derivation } from "../plan/derive.js";
import type { Program } from "../spec/core.js";
import type { Query } from "./answers.js";
import type { Finder, Found } from "./found.js";
import { WalkFinder } from "./walk-finder.js";
import type { Workshop } from "./workshop.js";

/** Gives the search for another program over the same graph. Queries must have a value for each of its parameters. */
export type SearchFor = (program: Program) => { find(query: Query): Found | undefined };

/** `program` is the one that the derivation came from, before any parameter was filled in. */
export function finderFor(workshop: Workshop, derivation: Derivation, program: Program, searchFor: SearchFor): Finder {
  void searchFor;
  if (program.mode) throw new Error("no engine for path modes");
  if (program.grammar) throw new Error("no engine for grammars");
  return new WalkFinder(workshop, derivation);
}
