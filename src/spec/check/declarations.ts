import { didYouMean } from "../../errors.js";
import { SpecError } from "../core/source.js";
import type {
  Clause,
  FunctionType,
  GrammarDeclaration,
  LetDeclaration,
  Name,
  ParameterDeclaration,
  SpecSyntax,
} from "../syntax/syntax.js";

export interface FunctionDeclaration {
  readonly name: string;
  readonly type: FunctionType;
  readonly base: Clause;
  readonly step: Clause;
}

/** What a spec declares, by name. */
export interface Declarations {
  readonly parameters: ReadonlyMap<string, ParameterDeclaration>;
  readonly lets: ReadonlyMap<string, LetDeclaration>;
  readonly functions: ReadonlyMap<string, FunctionDeclaration>;
  readonly grammars: ReadonlyMap<string, GrammarDeclaration>;
}

function checkDistinct(names: readonly (Name | undefined)[], what: string): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (!name) continue;
    if (seen.has(name.text))
      throw new SpecError(`${what} "${name.text}" is declared twice; rename or remove one`, name.span);
    seen.add(name.text);
  }
}

function pairClauses(bases: readonly Clause[], steps: readonly Clause[]): FunctionDeclaration[] {
  const names = bases.map((base) => base.name.text);
  for (const { name } of steps) {
    if (names.includes(name.text)) continue;
    const advice = didYouMean(name.text, names) || `; add one, as in int ${name.text}(v) = 0;`;
    throw new SpecError(`"${name.text}" has a step but no base case${advice}`, name.span);
  }
  return bases.map((base) => {
    const { text: name, span } = base.name;
    const step = steps.find((candidate) => candidate.name.text === name);
    if (!step) throw new SpecError(`"${name}" has a base case but no step; add ${name}(x -e-> v) = ...;`, span);
    const type = base.type ?? step.type;
    if (!type)
      throw new SpecError(
        `"${name}" has no type; put int, real or bool before it, or "let" if it is not recursive`,
        span,
      );
    if (step.type && step.type !== type) {
      throw new SpecError(
        `"${name}" is ${step.type} here and ${type} in its base case; give it one type`,
        step.name.span,
      );
    }
    return { name, type, base, step };
  });
}

export function collectDeclarations({ parameters, lets, clauses, grammars }: SpecSyntax): Declarations {
  const bases = clauses.filter((clause) => !clause.edge);
  const steps = clauses.filter((clause) => clause.edge);
  checkDistinct(
    parameters.map(({ name, span }) => ({ text: name, span })),
    "the parameter",
  );
  checkDistinct(
    [...lets, ...bases].map(({ name }) => name),
    "the name",
  );
  checkDistinct(
    steps.map(({ name }) => name),
    "the step of",
  );
  checkDistinct(
    grammars.map(({ name }) => name),
    "the grammar",
  );
  for (const { path, edge, vertex } of steps) checkDistinct([path, edge, vertex], "the name");
  for (const declaration of lets) checkDistinct(declaration.parameters, "the name");
  return {
    parameters: new Map(parameters.map((declaration) => [declaration.name, declaration])),
    lets: new Map(lets.map((declaration) => [declaration.name.text, declaration])),
    grammars: new Map(grammars.map((declaration) => [declaration.name.text, declaration])),
    functions: new Map(pairClauses(bases, steps).map((declaration) => [declaration.name, declaration])),
  };
}
