import type { Derivation } from "../plan/derivation/derive.js";
import { count, section } from "../io/prose.js";
import type { GrammarCondition } from "../spec/core/core.js";
import { textOf } from "../spec/core/source.js";
import { fallsInParts } from "../search/engines/earley/cycle-detector.js";
import { hasSeparateCosts } from "../search/engines/earley/earley.js";
import { productiveRules } from "../search/engines/earley/dotted-rules.js";
import { LONGEST_PRINTED } from "../search/engines/earley/ropes.js";

export function grammarSection(derivation: Derivation, { grammar, span }: GrammarCondition): string {
  const rules = productiveRules(grammar);
  const size = `${count(rules.length)} ${rules.length === 1 ? "rule" : "rules"}`;
  return section("Engine", [
    `Knuth's generalisation of Dijkstra's algorithm, since ${textOf(span)} is searched as a grammar, of ${size}.`,
    !rules.some(({ head }) => head === 0) && "The grammar derives no word, so no path meets it.",
    "A nonterminal is tried only where a path from the start needs it. No bounds and no index are used.",
    fallsInParts(derivation)
      ? 'The objective can fall, so derivations are improved in rounds. A query is "unbounded" if a part of a feasible derivation improves it and can be repeated.'
      : hasSeparateCosts(derivation)
        ? "The objective is a sum, so it is tried once from each vertex and state. At worst, the time is cubic in the number of those that are reached."
        : 'What a part of a path costs depends on what comes before it, so a nonterminal may be tried many times from one vertex. The answer is exact, but the time can be exponential, and a query may end in "limit".',
    `A path of more than ${count(LONGEST_PRINTED)} edges gets its cost and a message.`,
  ]);
}
