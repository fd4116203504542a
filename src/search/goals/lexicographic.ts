import { allOf, compare, parameter } from "../../spec/core/build.js";
import type { Expr, Program } from "../../spec/core/core.js";
import type { Parameter } from "../../spec/core/parameters.js";
import type { Query } from "../core/answers.js";
import { type Found, type FoundMany, lasting, mapFound, type Outcome, type Wanted } from "../core/found.js";
import { ProgramSearch } from "../dispatcher.js";
import type { SearchContext } from "../core/context.js";

export function objectivesOf({ objective, laterObjectives }: Program): Expr[] {
  return [objective, ...laterObjectives];
}

/** A parameter for a bound on an objective. It is real, so that it can be infinite. */
export function boundParameter(name: string): { declared: Parameter; value: Expr } {
  return { declared: { name, type: "real" }, value: parameter(name, "real") };
}

/** The program for one objective, among the paths that are best in all before it. */
function stageOf(program: Program, stage: number): Program {
  const objectives = objectivesOf(program);
  const bounds = objectives.slice(0, stage).map((_, i) => boundParameter(`@best${i}`));
  return {
    ...program,
    objective: objectives[stage],
    isFront: false,
    parameters: [...program.parameters, ...bounds.map(({ declared }) => declared)],
    constraint: allOf([program.constraint, ...bounds.map(({ value }, i) => compare("atMost", objectives[i], value))]),
  };
}

/**
 * Finds the best path of any of some cases, taking the objectives in order. Each gets a search of its own, because
 * one search on pairs is wrong where the first objective forgets differences, as the widest path does. Faults are thrown.
 */
export class BestSearch {
  /** By objective, then case. */
  private readonly stages: readonly (readonly ProgramSearch[])[];

  constructor(context: SearchContext, cases: readonly Program[]) {
    this.stages = objectivesOf(cases[0]).map((_, stage) =>
      cases.map((program) => new ProgramSearch(context, stageOf(program, stage))),
    );
  }

  find(query: Query): Outcome | undefined {
    const costs: number[] = [];
    let found: Found | undefined;
    for (const searches of this.stages) {
      const asked = costs.length === 0 ? query : { ...query, parameters: [...query.parameters, ...costs] };
      found = searches.length === 1 ? searches[0].find(asked) : this.bestOf(searches, asked);
      if (!found) return undefined;
      costs.push(found.cost);
    }
    return found && { costs, found };
  }

  /** Undefined if the targets are better asked for one by one. `query.to` must be one of them. */
  findMany(query: Query, targets: Int32Array): FoundMany | undefined {
    return this.onlySearch()?.findMany(query, targets);
  }

  /** Undefined if no engine can list the best paths in one go. */
  findRanked(query: Query, wanted: Wanted): Iterable<Outcome> | undefined {
    const paths = this.onlySearch()?.findRanked(query, wanted);
    return paths && mapFound(paths, (found) => ({ costs: [found.cost], found }));
  }

  private onlySearch(): ProgramSearch | undefined {
    const [searches] = this.stages;
    return this.stages.length === 1 && searches.length === 1 ? searches[0] : undefined;
  }

  private bestOf(searches: readonly ProgramSearch[], query: Query): Found | undefined {
    let best: Found | undefined;
    for (const search of searches) {
      const found = search.find(query);
      if (found && !(best && best.cost <= found.cost)) best = lasting(found);
    }
    return best;
  }
}
