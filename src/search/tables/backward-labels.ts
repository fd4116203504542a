import { LabelsToTargets, type TargetSearch } from "../../digraph/labels-to-targets.js";
import { MOST_SLOTS, NearestTargets } from "../../digraph/nearest-targets.js";
import type { EdgePosition, Graph, Part } from "../../graph/graph.js";
import { tailOf } from "../../graph/lookup.js";
import { twinOf } from "../../graph/streets.js";
import { positionsOf } from "../../plan/derivation/layout.js";
import type { BackwardStep } from "../../plan/strategy/whole-tables.js";
import { generateConstants } from "../codegen/generate.js";
import type { Connector } from "../codegen/product-code.js";
import { sharedModule } from "../codegen/shared-module.js";
import type { Answer, Query } from "../core/answers.js";
import type { SearchContext } from "../core/context.js";
import { DECLINED, decliningOnFault } from "../core/engine.js";
import type { Walk } from "../core/found.js";
import { NONE, type Reporter } from "../core/reporter.js";
import { addCount } from "../core/stats.js";
import { fromLogarithms } from "../engines/logarithms.js";
import { inDigitsOf } from "../goals/combined-weight.js";
import { plainMetric } from "../product/distances.js";
import { checkEndsSuffice } from "../product/overlay-distances.js";
import { PartsMatter } from "../product/overlay.js";
import { terminalsAt, vertexOfNode } from "../product/product-graph.js";
import { decliningIfPartsMatter, ProductView } from "../product/product-view.js";
import { SpecReplay } from "../product/spec-replay.js";
import { hasUTurn } from "../rules/rule-relaxation.js";
import type { Arrival, Inward, Terminus } from "./table-solver.js";

/** Where paths from a terminus, or to it, meet the product of the whole graph. */
interface Gate {
  readonly node: number;
  /** The cost between the two, and then the usage of each budget. */
  readonly values: readonly number[];
  readonly part?: Part;
}

interface Candidate {
  readonly label: number;
  readonly gate: Gate;
  readonly target: number;
  readonly cost: number;
}

/** Of two as cheap to one target, the earlier label is there however far the search has gone. */
const precedes = (a: Candidate, b: Candidate): boolean =>
  (a.cost - b.cost || a.target - b.target || a.label - b.label) < 0;

/** Keeps the list in order, with one candidate for each target. */
function addCandidate(best: Candidate[], candidate: Candidate): void {
  let at = best.findIndex(({ target }) => target === candidate.target);
  if (at >= 0 && !precedes(candidate, best[at])) return;
  for (at = at < 0 ? best.length : at; at > 0 && precedes(candidate, best[at - 1]); at--) best[at] = best[at - 1];
  best[at] = candidate;
}

/** Finds, for any source, its nearest among some targets. If any terminus is a position, the context's graph is split. */
export class BackwardLabels implements Inward {
  private readonly view: ProductView;
  private readonly connector: Connector;
  private readonly whole: Graph;
  private readonly most: readonly number[];
  private readonly seeds: Gate[] = [];
  /** The arcs that targets lie on, in both directions. */
  private readonly targetArcs = new Set<number>();
  private labels?: TargetSearch;
  private replay?: SpecReplay;

  constructor(
    private readonly context: SearchContext,
    private readonly step: BackwardStep,
    private readonly reporter: Reporter,
    private readonly query: Query,
    private readonly targets: readonly Terminus[],
    private readonly wanted: number,
  ) {
    const { derivation, budgets } = step;
    this.view = new ProductView(context, { ...step, isIndexed: false });
    this.connector = this.view.connector(query);
    this.whole = context.whole.graph;
    const valuesOf = sharedModule<(query: Query) => number[]>(
      context,
      generateConstants(
        derivation,
        budgets.map(({ most }) => most),
      ),
    );
    this.most = valuesOf(query).map((value, k) => (budgets[k].isStrict ? Math.ceil(value) - 1 : value));
    this.labels = this.unlessItFails(() => this.begin());
  }

  from(source: Terminus, isAlongArc = false): Arrival[] | undefined {
    const { labels, context, step } = this;
    if (!labels || (typeof source !== "number" && this.targetArcs.has(source.arc))) return undefined;
    const gates = this.unlessItFails(() => this.gatesFrom(source, isAlongArc));
    if (!gates) return undefined;
    let best: Candidate[] = [];
    const isFinal = (): boolean => {
      if (labels.floor < Infinity && gates.every(({ node }) => labels.firstAt(node) < 0)) return false;
      return (
        (best = this.bestThrough(labels, gates)).length === this.wanted && best[this.wanted - 1].cost < labels.floor
      );
    };
    if (gates.length > 0 && !this.advanceUntil(isFinal)) return undefined;
    const answers = best.map((candidate) => this.answerOf(labels, source, candidate));
    if (answers.includes(undefined)) return undefined;
    addCount(context.stats.engines, step.engine, this.targets.length);
    return best
      .map(({ target }, i) => ({ target, answer: answers[i] as Answer }))
      .filter(({ answer }) => answer !== NONE);
  }

  vertices(): number[] | undefined {
    const { labels, whole, step } = this;
    if (!labels || !this.advanceUntil(() => false)) return undefined;
    const { layout } = step.relaxation.product;
    const vertices = new Set<number>();
    for (let node = 0; node < positionsOf(layout, whole.schema) * layout.states; node++)
      if (labels.firstAt(node) >= 0) vertices.add(vertexOfNode(whole, layout, node));
    return [...vertices];
  }

  private begin(): TargetSearch | undefined {
    const { view, step, targets, most } = this;
    view.bind(this.query);
    const searches = view.searches();
    if (!searches) return undefined;
    // Other searches may work out the weights anew meanwhile.
    const weights = searches.allWeights().map((each) => (step.relaxation.product.shared ? each.slice() : each));
    const budgets = step.budgets.map(({ weight }, k) => ({ weights: weights[weight], most: most[k] }));
    const [{ digraph }, { wanted }] = [searches.product, this];
    const labels =
      budgets.length === 0 && wanted <= MOST_SLOTS
        ? new NearestTargets(digraph, weights[0], wanted)
        : new LabelsToTargets(digraph, weights[0], budgets, wanted);
    targets.forEach((target, i) => {
      for (const gate of this.gatesTo(target)) labels.seed(gate.node, i, this.seeds.push(gate) - 1, gate.values);
      for (const arc of this.arcsUnder(target)) this.targetArcs.add(arc);
    });
    this.context.stats.searches++;
    return labels;
  }

  /** A fault may not concern every pair, so it is for their own searches to report. */
  private unlessItFails<Result>(work: () => Result): Result | undefined {
    const result = decliningOnFault(() => decliningIfPartsMatter(work));
    return result === DECLINED ? undefined : result;
  }

  /** It also stops where no path is left within the most cost. False if the search has given up. */
  private advanceUntil(isDone: () => boolean): boolean {
    const { limits, stats } = this.context;
    const labels = this.labels as TargetSearch;
    // Only a plain sum is counted in the units of the most cost.
    const enough = this.step.logarithms ? Infinity : this.reporter.maxCost;
    limits.restart();
    const hasEnded = this.unlessItFails(() => {
      while (!isDone() && labels.floor < Infinity && labels.floor <= enough) {
        const steps = labels.advance();
        stats.labels += steps;
        limits.check(labels.bytes, steps);
        if (labels.count > this.step.maxLabels + this.seeds.length) return false;
      }
      return true;
    });
    if (!hasEnded) this.labels = undefined;
    return !!hasEnded;
  }

  private bestThrough(labels: TargetSearch, gates: readonly Gate[]): Candidate[] {
    const best: Candidate[] = [];
    for (const gate of gates) {
      for (let label = labels.firstAt(gate.node); label >= 0; label = labels.after(label)) {
        const cost = gate.values[0] + labels.valueOf(label, 0);
        const fits = this.most.every((most, k) => gate.values[k + 1] + labels.valueOf(label, k + 1) <= most);
        if (fits && cost < Infinity) addCandidate(best, { label, gate, target: labels.targetOf(label), cost });
        if (best.length > this.wanted) best.pop();
      }
    }
    return best;
  }

  /** Undefined if the path does not hold for the query as it was asked. */
  private answerOf(
    labels: TargetSearch,
    source: Terminus,
    { label, gate, target, cost }: Candidate,
  ): Answer | undefined {
    const { whole, step } = this;
    const terminus = this.targets[target];
    const isCut = typeof source !== "number" || typeof terminus !== "number";
    const arcs: number[] = gate.part ? [gate.part.whole] : [];
    // Whole costs cannot lose the way, so a path that nothing reads need not be followed.
    const isTraced = isCut || step.checksUTurns || step.derivation.model.cost.type !== "int";
    const seed = isTraced ? labels.trace(label, arcs) : 0;
    if (seed < 0) return undefined;
    const last = isCut ? this.seeds[seed].part : undefined;
    const cutArcs = isCut ? [...this.arcsUnder(source), ...this.arcsUnder(terminus)] : [];
    if (cutArcs.some((arc) => arcs.includes(arc, gate.part ? 1 : 0))) return undefined;
    if (last) arcs.push(last.whole);
    const start = gate.part ? tailOf(whole, gate.part.whole) : (source as number);
    const path = (): Walk => {
      if (!isTraced && arcs.length === 0) labels.trace(label, arcs);
      return { start, arcs };
    };
    if (step.checksUTurns && hasUTurn(whole, path())) return undefined;
    if (cost > Number.MAX_SAFE_INTEGER && step.derivation.model.cost.type === "int") return undefined;
    const end = last ? whole.head[last.whole] : (terminus as number);
    const found = { cost: step.logarithms ? fromLogarithms(step.logarithms, cost) : cost, start, end, path };
    // Doubles depend on their order, so they are worked out from the start, as for a single pair.
    if (!isCut && step.derivation.model.cost.type === "real") {
      this.replay ??= new SpecReplay(this.context.graph, [step.written]);
      [found.cost] = this.replay.costsOf({ ...this.query, from: start, to: end }, path());
    }
    if (!Number.isFinite(found.cost)) return undefined;
    const cuts = { fromFraction: gate.part?.from, toFraction: last?.to };
    return this.reporter.cutAnswer(step.combination ? inDigitsOf(step.combination, found) : found, cuts);
  }

  private arcsUnder(terminus: Terminus): number[] {
    return typeof terminus === "number" ? [] : [terminus.arc, twinOf(this.whole, terminus.arc)];
  }

  private gatesFrom(source: Terminus, isAlongArc: boolean): Gate[] {
    const empty = this.connector.start(this.vertexAt(source));
    const gates = empty ? this.gatesAt(source, [empty.node], "from") : [];
    if (!isAlongArc && empty?.cost === 0) return gates;
    return gates
      .filter(({ part }) => !isAlongArc || part?.whole === (source as EdgePosition).arc)
      .map(({ node, values, part }) => ({ node, values: values.with(0, values[0] + empty!.cost), part }));
  }

  private gatesTo(target: Terminus): Gate[] {
    return this.gatesAt(target, this.view.acceptedAt(this.connector, this.vertexAt(target), 0).nodes, "to");
  }

  /** Splits the graph for this terminus alone. */
  private vertexAt(terminus: Terminus): number {
    return this.context.graph.split?.cut(typeof terminus === "number" ? [] : [terminus])[0] ?? (terminus as number);
  }

  private gatesAt(terminus: Terminus, nodes: readonly number[], end: "from" | "to"): Gate[] {
    const { budgets, relaxation } = this.step;
    const overlay = this.view.overlay();
    const inWhole = (node: number): number => overlay?.nodes.inWhole(node) ?? node;
    if (!overlay || typeof terminus === "number")
      return nodes.map((node) => ({ node: inWhole(node), values: [0, ...budgets.map(() => 0)], part: undefined }));
    // Where paths have a state, passing through their own ends may help them.
    const { states, lastArc } = relaxation.product.layout;
    if (states > 1 || lastArc) {
      if (budgets.length > 0) throw new PartsMatter();
      const ways = overlay.spread(terminalsAt(nodes), end === "from" ? "forward" : "backward", plainMetric(0));
      checkEndsSuffice(overlay, end === "from" ? ways : [], end === "from" ? [] : ways);
    }
    return overlay.linksAt(nodes, end).map(({ from, to, arc, weights }) => ({
      node: inWhole(end === "from" ? to : from),
      values: [weights[0], ...budgets.map(({ weight }) => weights[weight])],
      part: this.context.graph.split?.partOf(arc),
    }));
  }
}
