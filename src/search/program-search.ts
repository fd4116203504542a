import { assumptionFor, assumptionKey } from "../plan/assumptions.js";
import { type Derivation, derive } from "../plan/derive.js";
import { expressionsOf } from "../plan/model.js";
import { type Expr, FROM, namesOf, type Program, TO } from "../spec/core.js";
import { FREE, type Query } from "./answers.js";
import { QueryFault } from "./budget.js";
import { finderFor } from "./finders.js";
import { type Finder, type Found, type FoundMany, mapFound, type Outcome, type Search, type Wanted } from "./found.js";
import { generateConstants } from "./kernel/generate.js";
import { evaluate } from "./kernel/module.js";
import { NOWHERE, OVERFLOW } from "./kernel/runtime.js";
import { Recent } from "./recent.js";
import type { Workshop } from "./workshop.js";

const KEPT_DERIVATIONS = 256;

/** The search for one class of parameter values. */
interface Prepared {
  readonly derivation: Derivation;
  readonly finder: Finder;
  /** The vertices that the start is pinned to, then those for the end. */
  readonly pins: (query: Query) => number[];
  /** Whether `to` does nothing but pin the end, so that one search serves all targets. */
  readonly servesManyTargets: boolean;
}

function agreedVertex(pins: readonly number[], first: number, end: number): number {
  let agreed = FREE;
  for (let i = first; i < end; i++) {
    if (pins[i] !== FREE) agreed = agreed === FREE || agreed === pins[i] ? pins[i] : NOWHERE;
  }
  return agreed;
}

function endsOf({ pins, derivation }: Prepared, query: Query): { start: number; end: number } {
  const vertices = pins(query);
  const split = derivation.model.startsAt.length;
  return { start: agreedVertex(vertices, 0, split), end: agreedVertex(vertices, split, vertices.length) };
}

/** Lets no rounded cost get out. */
function checkExact(cost: number, { type }: Expr, mayBeInfinite: boolean): void {
  if (!(Math.abs(cost) > Number.MAX_SAFE_INTEGER) || (Number.isFinite(cost) ? type === "real" : mayBeInfinite)) return;
  throw new QueryFault("error", `the cost ${type === "int" ? OVERFLOW : "is too large for a real"}`);
}

/** Finds a program's best paths, deriving an engine for each class of parameter values that it meets. Faults are thrown. */
export class ProgramSearch implements Search {
  private readonly prepared = new Recent<Prepared>(KEPT_DERIVATIONS);

  constructor(
    private readonly workshop: Workshop,
    private readonly program: Program,
  ) {}

  find(query: Query): Found | undefined {
    const prepared = this.prepare(query);
    const { start, end } = endsOf(prepared, query);
    if (start === NOWHERE || end === NOWHERE) return undefined;
    this.workshop.stats.searches++;
    const found = prepared.finder.find(query, start, end);
    if (found && !(found.cost > (this.workshop.options.maxCost ?? Infinity)))
      checkExact(found.cost, this.program.objective, prepared.derivation.mayBeInfinite);
    return found;
  }

  /** Undefined if the targets are better asked for one by one. `query.to` must be one of them. */
  findMany(query: Query, targets: Int32Array): FoundMany | undefined {
    const prepared = this.prepare(query);
    const { start } = endsOf(prepared, query);
    const many =
      prepared.servesManyTargets && start !== NOWHERE ? prepared.finder.findMany?.(query, start, targets) : undefined;
    if (!many) return undefined;
    this.workshop.stats.searches++;
    const { costs } = many;
    for (let i = 0; i < costs.length; i++)
      checkExact(costs[i], this.program.objective, prepared.derivation.mayBeInfinite);
    return many;
  }

  /** Undefined if no engine can find the Pareto front in one go. */
  findFront(query: Query): Outcome[] | undefined {
    const prepared = this.prepare(query);
    const { start, end } = endsOf(prepared, query);
    if (start === NOWHERE || end === NOWHERE) return [];
    this.workshop.stats.searches++;
    const front = prepared.finder.findFront?.(query, start, end);
    const objectives = [this.program.objective, ...this.program.laterObjectives];
    for (const { costs } of front ?? []) costs.forEach((cost, i) => checkExact(cost, objectives[i], true));
    return front;
  }

  /** Undefined if no engine can list the best paths in one go. */
  findRanked(query: Query, wanted: Wanted): Iterable<Found> | undefined {
    const prepared = this.prepare(query);
    const { start, end } = endsOf(prepared, query);
    if (start === NOWHERE || end === NOWHERE) return [];
    const paths = prepared.finder.findRanked?.(query, start, end, wanted);
    if (!paths) return undefined;
    this.workshop.stats.searches++;
    return mapFound(paths, (found) => {
      if (!(found.cost > (this.workshop.options.maxCost ?? Infinity)))
        checkExact(found.cost, this.program.objective, prepared.derivation.mayBeInfinite);
      return found;
    });
  }

  private prepare(query: Query): Prepared {
    const { workshop, program } = this;
    for (const end of program.ownedEnds) {
      const name = end === FROM ? "from" : "to";
      if (query[name] === FREE)
        throw new QueryFault("error", `the spec reads $${name}, but the query gives no "${name}"`);
    }
    const assumptions = program.parameters.map((parameter, i) => assumptionFor(parameter, query.parameters[i]));
    return this.prepared.get(assumptions.map(assumptionKey).join(), () => {
      const { plan, options, budget, graph } = workshop;
      const derivation = derive(program, plan.schema, assumptions, {
        store: options.store,
        maxMemoryBytes: budget.maxBytes,
        without: plan.options.without,
      });
      const { startsAt, endsAt } = derivation.model;
      const readsTo = namesOf("parameter", [...expressionsOf(derivation.model), ...startsAt]).includes(TO);
      return {
        derivation,
        finder: finderFor(workshop, derivation, program, (other, where = workshop) => new ProgramSearch(where, other)),
        pins: evaluate(generateConstants(derivation, [...startsAt, ...endsAt]), graph),
        servesManyTargets: !readsTo && endsAt.length === 1 && endsAt[0].op === "parameter" && endsAt[0].value === TO,
      };
    });
  }
}
