import type { Derivation } from "../plan/derive.js";
import type { Program } from "../spec/core.js";
import type { Query } from "./answers.js";
import type { Finder, Found, FoundMany } from "./found.js";
import { ModeFinder } from "./simple/mode-finder.js";
import { GrammarFinder } from "./grammar/finder.js";
import { WalkFinder } from "./walk-finder.js";
import type { Workshop } from "./workshop.js";

/** Gives the search for another program over the same graph. Queries must have a value for each of its parameters. */
export type SearchFor = (program: Program) => {
  find(query: Query): Found | undefined;
  findMany(query: Query, targets: Int32Array): FoundMany | undefined;
};

/** `program` is the one that the derivation came from, before any parameter was filled in. */
export function finderFor(workshop: Workshop, derivation: Derivation, program: Program, searchFor: SearchFor): Finder {
  if (program.mode) return new ModeFinder(workshop, derivation, program, program.mode, searchFor);
  if (program.grammar) return new GrammarFinder(workshop, derivation, program.grammar.grammar);
  return new WalkFinder(workshop, derivation);
}
