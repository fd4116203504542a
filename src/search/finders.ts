import type { Derivation } from "../plan/derive.js";
import { isWorthReweighting, signedNetworkOf } from "../plan/reweight.js";
import type { Program } from "../spec/core.js";
import type { Finder, SearchFor } from "./found.js";
import { ReweightedFinder } from "./objectives/reweighted-finder.js";
import { ModeFinder } from "./simple/mode-finder.js";
import { GrammarFinder } from "./grammar/finder.js";
import { WalkFinder } from "./walk-finder.js";
import type { Workshop } from "./workshop.js";

/** `program` is the one that the derivation came from, before any parameter was filled in. */
export function finderFor(workshop: Workshop, derivation: Derivation, program: Program, searchFor: SearchFor): Finder {
  if (program.mode) return new ModeFinder(workshop, derivation, program, program.mode, searchFor);
  const finder = program.grammar
    ? new GrammarFinder(workshop, derivation, program.grammar.grammar)
    : new WalkFinder(workshop, derivation);
  const signed = !program.isFront && isWorthReweighting(derivation) && signedNetworkOf(derivation);
  return signed ? new ReweightedFinder(workshop, derivation, program, signed, searchFor, finder) : finder;
}
