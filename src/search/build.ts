import type { Derivation } from "../plan/derivation/derive.js";
import { isWorthReweighting, signedProductOf } from "../plan/derivation/reweight.js";
import type { Program } from "../spec/core/core.js";
import type { Finder, SearchFor } from "./core/found.js";
import { ReweightedFinder } from "./engines/johnson.js";
import { ModeFinder } from "./engines/elementary/walk-relaxation.js";
import { GrammarFinder } from "./engines/earley/earley.js";
import { WalkFinder } from "./engines/kernel/kernel.js";
import type { SearchContext } from "./core/context.js";

/** `program` is the one that the derivation came from, before any parameter was filled in. */
export function finderFor(
  context: SearchContext,
  derivation: Derivation,
  program: Program,
  searchFor: SearchFor,
): Finder {
  if (program.mode) return new ModeFinder(context, derivation, program, program.mode, searchFor);
  const finder = program.grammar
    ? new GrammarFinder(context, derivation, program.grammar.grammar)
    : new WalkFinder(context, derivation);
  const signed = !program.isFront && isWorthReweighting(derivation) && signedProductOf(derivation);
  return signed ? new ReweightedFinder(context, derivation, program, signed, searchFor, finder) : finder;
}
