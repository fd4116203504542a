import { specializationFor, specializationKey } from "../plan/derivation/specialization.js";
import { type Derivation, derive } from "../plan/derivation/derive.js";
import { expressionsOf } from "../plan/derivation/model.js";
import { type Expr, FROM, namesOf, type Program, TO } from "../spec/core/core.js";
import { FREE, type Query } from "./core/answers.js";
import { QueryFault } from "./core/limits.js";
import { finderFor } from "./build.js";
import {
  type Finder,
  type Found,
  type FoundMany,
  mapFound,
  type Outcome,
  type Search,
  type Wanted,
} from "./core/found.js";
import { generateConstants } from "./codegen/generate.js";
import { evaluate } from "./codegen/module.js";
import { NOWHERE, OVERFLOW } from "./codegen/runtime.js";
import { LruCache } from "./core/lru-cache.js";
import type { SearchContext } from "./core/context.js";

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
  private readonly prepared = new LruCache<Prepared>(KEPT_DERIVATIONS);

  constructor(
    private readonly context: SearchContext,
    private readonly program: Program,
  ) {}

  find(query: Query): Found | undefined {
    const prepared = this.prepare(query);
    const { start, end } = endsOf(prepared, query);
    if (start === NOWHERE || end === NOWHERE) return undefined;
    this.context.stats.searches++;
    const found = prepared.finder.find(query, start, end);
    if (found && !(found.cost > (this.context.options.maxCost ?? Infinity)))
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
    this.context.stats.searches++;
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
    this.context.stats.searches++;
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
    this.context.stats.searches++;
    return mapFound(paths, (found) => {
      if (!(found.cost > (this.context.options.maxCost ?? Infinity)))
        checkExact(found.cost, this.program.objective, prepared.derivation.mayBeInfinite);
      return found;
    });
  }

  private prepare(query: Query): Prepared {
    const { context, program } = this;
    for (const end of program.ownedEnds) {
      const name = end === FROM ? "from" : "to";
      if (query[name] === FREE)
        throw new QueryFault("error", `the spec reads $${name}, but the query gives no "${name}"`);
    }
    const specializations = program.parameters.map((parameter, i) => specializationFor(parameter, query.parameters[i]));
    return this.prepared.get(specializations.map(specializationKey).join(), () => {
      const { plan, options, limits, graph } = context;
      const derivation = derive(program, plan.schema, specializations, {
        store: options.store,
        maxMemoryBytes: limits.maxBytes,
        without: plan.options.without,
      });
      const { startsAt, endsAt } = derivation.model;
      const readsTo = namesOf("parameter", [...expressionsOf(derivation.model), ...startsAt]).includes(TO);
      return {
        derivation,
        finder: finderFor(context, derivation, program, (other, where = context) => new ProgramSearch(where, other)),
        pins: evaluate(generateConstants(derivation, [...startsAt, ...endsAt]), graph),
        servesManyTargets: !readsTo && endsAt.length === 1 && endsAt[0].op === "parameter" && endsAt[0].value === TO,
      };
    });
  }
}
