// The last line of defence: a path is replayed on the spec before it is printed.
import { REPLAY_SLACK } from "../digraph/tolerances.js";
import type { Graph } from "../graph/graph.js";
import { objectivesOf } from "../plan/derivation/problem.js";
import type { Plan } from "../plan/plan.js";
import { FROM, TO } from "../spec/core/core.js";
import { type Answer, FREE, type Path, type Query } from "./core/answers.js";
import { DECLINED, decliningOnFault } from "./core/engine.js";
import { foundOn, type Walk } from "./core/found.js";
import type { Reporter } from "./core/reporter.js";
import { Recognizer } from "./engines/earley/recognizer.js";
import { obeysMode } from "./engines/elementary/instance.js";
import { SpecReplay } from "./product/spec-replay.js";

/** Parsing a word takes up to cubic time, so longer ones are parsed only on request. */
const LONGEST_PARSED = 64;

export class Verifier {
  private readonly replay: SpecReplay;
  private readonly recognizers: (Recognizer | undefined)[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly plan: Plan,
    private readonly reporter: Reporter,
    private readonly isThorough: boolean,
  ) {
    this.replay = new SpecReplay(graph, plan.cases);
  }

  /** The answer itself, or an error in its place. */
  checked(answer: Answer, query: Query): Answer {
    if (answer.status !== "ok" || !answer.arcs) return answer;
    const walk = { start: answer.start, arcs: answer.arcs as number[] };
    // The spec as written may overflow in a number that the search had capped.
    const fault =
      this.faultOfWalk(answer.end, walk, query) ?? decliningOnFault(() => this.faultBySpec(answer, walk, query));
    if (fault === undefined || fault === DECLINED) return answer;
    return {
      status: "error",
      message: `the path that was found ${fault}; this is a bug in opq, so please report it with the spec and the query`,
    };
  }

  /** A walk's objectives as they are minimized; undefined unless it is a feasible path for the query. */
  costsOf(walk: Walk, query: Query): number[] | undefined {
    if (this.faultOfWalk(foundOn(this.graph, walk, 0).end, walk, query)) return undefined;
    const costs = decliningOnFault(() => {
      const first = this.firstCost(walk, query, true);
      return Number.isNaN(first) ? [first] : [first, ...this.replay.costsOf(query, walk, 1)];
    });
    const objectives = objectivesOf(this.plan.cases[0]);
    const isExact = (cost: number, i: number): boolean =>
      objectives[i].type === "int" ? Math.abs(cost) <= Number.MAX_SAFE_INTEGER : Number.isFinite(cost);
    return costs !== DECLINED && costs.every(isExact) ? costs : undefined;
  }

  private faultOfWalk(end: number, { start, arcs }: Walk, { from, to }: Query): string | undefined {
    const { firstOut, head } = this.graph;
    let vertex = start;
    for (let i = 0; i < arcs.length; vertex = head[arcs[i++]])
      if (!(arcs[i] >= firstOut[vertex] && arcs[i] < firstOut[vertex + 1])) return "has a gap";
    const { ownedEnds } = this.plan.cases[0];
    const misses = (given: number, own: number, name: string): boolean =>
      given !== FREE && given !== own && !ownedEnds.includes(name);
    return vertex !== end || misses(from, start, FROM) || misses(to, end, TO) ? "has the wrong ends" : undefined;
  }

  private faultBySpec({ cost }: Path, walk: Walk, query: Query): string | undefined {
    const { cases } = this.plan;
    const first = this.firstCost(walk, query, this.isThorough);
    if (Number.isNaN(first)) return "breaks the condition";
    const later = typeof cost === "number" ? [] : this.replay.costsOf(query, walk, 1);
    const costs = [first, ...later].map((value, i) => this.reporter.inUsersTerms(value, i));
    const objectives = objectivesOf(cases[0]);
    const agrees = (found: number, i: number): boolean =>
      found === costs[i] ||
      (objectives[i].type === "real" && Math.abs(found - costs[i]) <= REPLAY_SLACK * Math.max(1, Math.abs(found)));
    return [cost].flat().every(agrees) ? undefined : `costs ${costs.join(", ")}, not ${[cost].flat().join(", ")}`;
  }

  private firstCost(walk: Walk, query: Query, isThorough: boolean): number {
    let cost = NaN;
    for (let i = 0; i < this.plan.cases.length && Number.isNaN(cost); i++)
      cost = this.costIn(i, walk, query, isThorough);
    return cost;
  }

  /** NaN unless the path meets all of that case. */
  private costIn(position: number, walk: Walk, query: Query, isThorough: boolean): number {
    const { mode, grammar } = this.plan.cases[position];
    if (mode && !obeysMode(this.graph, mode, walk)) return NaN;
    const symbols: number[] | undefined =
      grammar && (isThorough || walk.arcs.length <= LONGEST_PARSED) ? [] : undefined;
    const cost = this.replay.firstCostIn(position, query, walk, symbols);
    if (!grammar || !symbols) return cost;
    const recognizer = (this.recognizers[position] ??= new Recognizer(grammar.grammar));
    return recognizer.isWord(symbols.reduce((prefix, symbol) => recognizer.scan(prefix, symbol), recognizer.empty))
      ? cost
      : NaN;
  }
}
