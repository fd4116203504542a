// Random grammars, with a parser that shares nothing with the search.
import { binary, constant, e, edgeColumn, term, USUAL_NAMES, v, variable, vertexColumn } from "./terms.js";

const NONTERMINALS = ["S", "A", "B"];

/** Whether "S" derives the word: notes which nonterminals span which parts, until there is nothing to add. */
export function derives(rules, word) {
  const spans = Object.fromEntries(rules.map(([head]) => [head, Array.from([0, ...word], () => new Set())]));
  const endsOf = (symbol, at) => {
    if (Object.hasOwn(spans, symbol)) return [...spans[symbol][at]];
    return at < word.length && (symbol === "." || symbol === word[at]) ? [at + 1] : [];
  };
  for (let from = word.length; from >= 0; from--) {
    for (let grew = true; grew;) {
      grew = false;
      for (const [head, body] of rules) {
        const ends = body.reduce((ats, symbol) => [...new Set(ats.flatMap((at) => endsOf(symbol, at)))], [from]);
        const known = spans[head][from];
        for (const end of ends) if (known.size < known.add(end).size) grew = true;
      }
    }
  }
  return spans.S[0].has(word.length);
}

const parsed = (text) =>
  text
    .split(";")
    .map((rule) => rule.trim().split(" "))
    .map(([head, ...body]) => [head, body]);

const CLASSICS = [
  "S 0 S 1; S S S; S",
  "S 0 S 1 S; S",
  "S 0 S 0; S 1 S 1; S .; S",
  "S S 0; S 1 S; S 0 1",
  "S . S 1; S 0",
];

export function randomRules(d) {
  if (d.oneIn(3)) return parsed(d.pick(...CLASSICS));
  const heads = NONTERMINALS.slice(0, d.integer(1, 3));
  const body = () => d.several(0, d.pick(2, 3, 1, 5), () => d.pick("0", "1", d.pick(...heads), d.pick(".", ...heads)));
  return heads.flatMap((head) => d.several(head === "S" ? 2 : 1, 4, () => [head, body()]));
}

const parity = (number) => binary(number, "%", constant(2));

function randomLabel(d) {
  return d.oneOf(
    () => parity(edgeColumn(e, "toll")),
    () => parity(vertexColumn(v, "wait")),
    () => binary(edgeColumn(e, "time"), "%", constant(3)),
    () => parity(binary(edgeColumn(variable("prev"), "toll"), "+", edgeColumn(e, "time"))),
  );
}

/** The term `name(label, argument)`, which holds if `accepts` does of the path's word. */
function wordTest(d, name, argument, accepts, label = randomLabel(d)) {
  const overPairs = label.mentions.has("prev");
  const slot = d.accumulators.length;
  d.traits.readsPrev ||= overPairs;
  d.accumulators.push({
    start: (at) => (label.mentions.has("e") ? "" : `${label.value(at)}`),
    step: (at) => (overPairs && !at.prev ? "" : at.x[slot] + label.value(at)),
  });
  const verdicts = new Map();
  const verdict = (word) => (verdicts.has(word) ? verdicts : verdicts.set(word, accepts(word))).get(word);
  return term(
    [variable("fold")],
    () => `${name}(${label.print(USUAL_NAMES)}, ${argument})`,
    (at) => verdict(at.x[slot]),
  );
}

export function grammarTest(d, rules = randomRules(d), label = randomLabel(d)) {
  const name = `G${d.declarations.length}`;
  d.declarations.push(
    `grammar ${name} { ${rules.map(([head, body]) => `${head} -> ${body.join(" ") || "()"};`).join(" ")} }`,
  );
  return wordTest(d, "derives", name, (word) => derives(rules, word), label);
}

/** The last pattern has too large a DFA, so the search has to guess. */
export function patternTest(d) {
  const pattern = d.pick(".* 1 .*", "(. .)*", "0* 1* 0*", ".{0,3} | .* 1 .{10}");
  const expression = new RegExp(`^(${pattern.replaceAll(" ", "")})$`);
  return wordTest(d, "matches", `"${pattern}"`, (word) => expression.test(word));
}
