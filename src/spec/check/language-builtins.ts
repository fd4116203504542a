import { didYouMean } from "../../errors.js";
import { node } from "../core/build.js";
import type { Builtin, Checker } from "./check.js";
import { type Expr, type Mode, Reads } from "../core/core.js";
import { foldScope, rangeOf, type Scope } from "./scope.js";
import { SpecError, textOf } from "../core/source.js";
import type { SyntaxOf } from "../syntax/syntax.js";
import type { Language } from "../languages/language.js";
import { parsePattern } from "../languages/pattern.js";

type Words = Pick<Language, "words" | "alphabet" | "labels">;

function languageOver(checker: Checker, syntax: SyntaxOf<"call">, scope: Scope, words: Words): Expr {
  checker.expectPathInScope(syntax, scope);
  const inner = foldScope(scope);
  const labelled = checker.expression(syntax.args[0], inner);
  if (labelled.reads & Reads.PATH) {
    throw new SpecError(
      `${textOf(labelled.span)} depends on the path; a label must come from the edge or vertex alone`,
      labelled.span,
    );
  }
  if (!["int", "real", "bool", "vertex"].includes(labelled.type)) checker.operators.expect(labelled, "text");
  const argument = labelled.type === "vertex" ? node("id", checker.schema.ids.type, [labelled]) : labelled;
  const position = checker.languages.push({ ...words, argument, range: rangeOf(inner), span: syntax.span }) - 1;
  return node("language", "bool", [], { value: `${position}`, span: syntax.span });
}

const matches: Builtin = {
  parameters: ["label", '"pattern"'],
  lower(checker, syntax, scope) {
    const { op, value, span } = checker.typed(syntax.args[1], scope, "text");
    if (op !== "constant") throw new SpecError('the pattern must be written out, as in "walk* bus+ walk*"', span);
    const { pattern, labels } = parsePattern(String(value), span);
    return languageOver(checker, syntax, scope, {
      words: { pattern },
      labels,
      alphabet: [...new Set(labels.map(({ text }) => text))],
    });
  },
};

const derives: Builtin = {
  parameters: ["label", "GRAMMAR"],
  lower(checker, syntax, scope) {
    const { grammars } = checker.declarations;
    const name = textOf(syntax.args[1].span);
    const declared = grammars.get(name);
    if (!declared) {
      const advice = didYouMean(name, [...grammars.keys()]) || '; declare one, as in "grammar G { S -> a S b | (); }"';
      throw new SpecError(`${name} is not a grammar${advice}`, syntax.args[1].span);
    }
    return languageOver(checker, syntax, scope, { ...declared, words: { grammar: declared.grammar } });
  },
};

function mode(value: Mode): Builtin {
  return {
    parameters: ["x"],
    lower(checker, syntax, scope) {
      checker.expectPathArgument(syntax, scope);
      return node("mode", "bool", [], { value, span: syntax.span });
    },
  };
}

export const LANGUAGE_BUILTINS: [string, Builtin][] = [
  ["matches", matches],
  ["derives", derives],
  ["simple", mode("simple")],
  ["trail", mode("trail")],
  ["cycle", mode("cycle")],
];
