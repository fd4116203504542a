// Alternative routes, as shortest paths with limited overlap. What a path shares with an earlier one is a budget.
import { TIE, widened } from "../../digraph/tolerances.js";
import type { OverlapStep } from "../../plan/strategy/strategy.js";
import { add, and, call, choose, compare, EDGE, negate, node, parameter, TRUE, ZERO } from "../../spec/core/build.js";
import type { Expr, PathFunction, Program } from "../../spec/core/core.js";
import { Ranges } from "../../spec/core/ranges.js";
import type { ParameterValue } from "../core/answers.js";
import type { SearchContext } from "../core/context.js";
import {
  type Engine,
  type Fallbacks,
  type SearchTask,
  settled,
  type SolverFor,
  type SubproblemSolver,
} from "../core/engine.js";
import { type Found, lasting, type Walk } from "../core/found.js";
import { STEPS_OF_SHORT_SEARCH } from "../core/limits.js";
import { SpecReplay } from "../product/spec-replay.js";
import { PathTrie, unlisted, walkToExclude } from "./trie-exclusion.js";

/** For its arc, and for its number in a set. */
const BYTES_PER_ARC = 40;

/** The whole part of a share of a whole number. The share is the decimal that it prints as: 0.7 of 90 is 63. */
function wholeShareOf(total: number, share: number): number {
  const [mantissa, exponent] = share.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const unit = 10n ** BigInt(digits.length - 1 - Number(exponent));
  const product = BigInt(total) * BigInt(digits);
  return Number(product / unit - (product % unit < 0n ? 1n : 0n));
}

function sumOf(name: string, label: string, amount: Expr): PathFunction {
  const { type } = amount;
  return { name, label, type, base: ZERO, step: add(call({ name, type }), amount) };
}

/** The program with two more parameters: the edges of the path of this rank, and the most that may be shared with it. */
function apartFrom(program: Program, rank: number, amount: Expr, edgeNumber: Expr): Program {
  const edges = { name: `@edges${rank}`, type: "edges" } as const;
  const most = { name: `@most${rank}`, type: amount.type === "int" ? "int" : "real" } as const;
  const isShared = node("in", "bool", [edgeNumber, parameter(edges.name, edges.type)]);
  const shared = sumOf(`@shared${rank}`, `what is shared with path ${rank}`, choose(isShared, amount, ZERO));
  return {
    ...program,
    parameters: [...program.parameters, edges, most],
    functions: [...program.functions, shared],
    constraint: and(program.constraint, compare("atMost", call(shared), parameter(most.name, most.type))),
  };
}

/** The cases with a limit for each of so many earlier paths. */
interface Stage {
  readonly cases: readonly Program[];
  solve?: SubproblemSolver;
  solveUnlisted?: SubproblemSolver;
}

export class LimitedOverlap implements Engine {
  private readonly amount: Expr;
  private readonly totals: SpecReplay;
  private readonly stages: Stage[];

  constructor(
    private readonly context: SearchContext,
    private readonly step: OverlapStep,
    private readonly first: Fallbacks,
    private readonly solverFor: SolverFor,
  ) {
    const { cases, sharing } = step;
    // Amounts of one sign count by their size. Others keep the sign that the user gave them.
    const { lo, hi } = new Ranges(context.graph.schema).of(sharing.amount);
    const isNegated = lo < 0 && (hi <= 0 || context.plan.objectives[0].isMaximized);
    this.amount = isNegated ? negate(sharing.amount) : sharing.amount;
    const total = sumOf("@total", "the total along the path", this.amount);
    const functions = [...cases[0].functions, total];
    const summing = { ...cases[0], functions, objective: call(total), laterObjectives: [], constraint: TRUE };
    this.totals = new SpecReplay(context.graph, [summing]);
    this.stages = [{ cases }];
  }

  *findRanked(task: SearchTask): Generator<Found> {
    const { graph, limits } = this.context;
    const values: ParameterValue[] = [];
    let trie: PathTrie | undefined;
    let next = settled(this.first.findBest(task));
    for (let rank = 1, arcs = 0; next; rank++) {
      const found = lasting(next);
      yield found;
      const walk = walkToExclude(found);
      const { total, most } = this.measure(task, walk);
      values.push(new Set(walk.arcs.map((arc) => graph.edgeNumber[arc])), most);
      // A path that costs nothing is within its own limit.
      if (total <= most) (trie ??= new PathTrie()).insert(walk);
      arcs += walk.arcs.length;
      limits.check((trie?.bytes ?? 0) + BYTES_PER_ARC * arcs, STEPS_OF_SHORT_SEARCH);
      const stage = this.stageAfter(rank);
      next = trie
        ? (stage.solveUnlisted ??= this.solverFor(stage.cases.map(unlisted)))(task, [...values, trie])
        : (stage.solve ??= this.solverFor(stage.cases))(task, values);
    }
  }

  private measure({ query }: SearchTask, walk: Walk): { total: number; most: number } {
    const { overlap } = this.step;
    const [total] = this.totals.costsOf(query, walk);
    if (overlap === 0) return { total, most: 0 };
    const isWhole = this.amount.type === "int" && Number.isFinite(total);
    return { total, most: isWhole ? wholeShareOf(total, overlap) : widened(overlap * total, TIE) };
  }

  private stageAfter(rank: number): Stage {
    // Two parts of one edge have nothing in common.
    const edgeNumber = node(this.context.graph.split ? "partNumber" : "number", "int", [EDGE]);
    return (this.stages[rank] ??= {
      cases: this.stages[rank - 1].cases.map((program) => apartFrom(program, rank, this.amount, edgeNumber)),
    });
  }
}
