import { assumptionFor, assumptionKey } from "../plan/assumptions.js";
import { type Derivation, derive } from "../plan/derive.js";
import { expressionsOf } from "../plan/model.js";
import { FROM, namesOf, type Program, TO } from "../spec/core.js";
import { FREE, type Query } from "./answers.js";
import { QueryFault } from "./budget.js";
import { finderFor } from "./finders.js";
import type { Finder, Found, FoundMany } from "./found.js";
import { generateConstants } from "./kernel/generate.js";
import { evaluate } from "./kernel/module.js";
import { NOWHERE } from "./kernel/runtime.js";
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

/** Finds a program's best paths, deriving an engine for each class of parameter values that it meets. Faults are thrown. */
export class ProgramSearch {
  private readonly prepared = new Recent<Prepared>(KEPT_DERIVATIONS);

  constructor(
    private readonly workshop: Workshop,
    private readonly program: Program,
  ) {}

  derivationFor(query: Query): Derivation {
    return this.prepare(query).derivation;
  }

  find(query: Query): Found | undefined {
    const prepared = this.prepare(query);
    const { start, end } = endsOf(prepared, query);
    if (start === NOWHERE || end === NOWHERE) return undefined;
    this.workshop.stats.searches++;
    return prepared.finder.find(query, start, end);
  }

  /** Undefined if the targets are better asked for one by one. `query.to` must be one of them. */
  findMany(query: Query, targets: Int32Array): FoundMany | undefined {
    const prepared = this.prepare(query);
    const { start } = endsOf(prepared, query);
    const many =
      prepared.servesManyTargets && start !== NOWHERE ? prepared.finder.findMany?.(query, start, targets) : undefined;
    if (many) this.workshop.stats.searches++;
    return many;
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
        finder: finderFor(workshop, derivation, program, (other) => new ProgramSearch(workshop, other)),
        pins: evaluate(generateConstants(derivation, [...startsAt, ...endsAt]), graph),
        servesManyTargets: !readsTo && endsAt.length === 1 && endsAt[0].op === "parameter" && endsAt[0].value === TO,
      };
    });
  }
}
