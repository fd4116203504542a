// Simulated annealing. A move replaces a stretch of the path by the best of many detours. A limit may be broken on the
// way, at a penalty that rises while it is broken and falls while it is kept.
import { FREE } from "../../core/answers.js";
import type { Walk } from "../../core/found.js";
import type { Progress } from "../../core/progress.js";
import { obeysMode } from "../elementary/instance.js";
import { Course } from "./course.js";
import { Detours, type Taste } from "./detours.js";
import type { Inspector, Verdict } from "./inspector.js";
import { Random } from "./random.js";
import { ARCS_PER_STEP, type Terrain, type Work } from "./terrain.js";

/** The steps of the first cooling, and how much longer each is than the last. */
const FIRST_COOLING = 65_536;
const COOLING_GROWTH = 1.25;
const STEPS_PER_PIECE = 8192;
const STEPS_PER_MOVE = 8;
const LEAST_TREE_SIZE = 32;
/** A walk that gains by going round and round may have this many more arcs than the graph. */
const MOST_REPEATS = 2 ** 16;
/** How much a penalty may change with each move, and how far from its usual size it may go. */
const PENALTY_RATES = [0.002, 0.03] as const;
const PENALTY_RANGE = 256;

export interface Aids {
  readonly scales: Float64Array;
  /** The best that the dual has so far. */
  multipliers(): Float64Array;
  /** Absent if the gauges say all. */
  readonly inspector?: Inspector;
  /** Vertices that the query names, which a path may have to pass. */
  readonly landmarks: readonly number[];
}

export class Annealer {
  private readonly random = new Random();
  private readonly taste: Taste;
  private readonly detours: Detours;
  private readonly course: Course;
  private readonly penalties: Float64Array;
  /** The totals of the stretch that is being replaced. */
  private readonly removed: Float64Array;
  private verdict: Verdict = { breaches: 0, position: -1, objective: NaN };
  /** The least objective of any feasible path, and that path until it is offered. */
  private record = Infinity;
  private penaltyRate = 1;
  private unoffered?: { readonly start: number; readonly arcs: Int32Array };

  constructor(
    private readonly terrain: Terrain,
    private readonly aids: Aids,
    private readonly progress: Progress,
  ) {
    const { scales } = aids;
    const { width } = terrain;
    const lengths = scales.map((scale) => 1 / (scale * width));
    this.taste = { multipliers: new Float64Array(width), lengths, stiffness: 0, noise: 0 };
    this.detours = new Detours(terrain, this.random, this.taste, (totals) => this.rate(totals));
    this.course = new Course(terrain, this.detours.isTaken);
    this.penalties = scales.map((scale) => scales[0] / scale);
    this.removed = new Float64Array(width);
  }

  /** It goes on with a path while that gains, and otherwise starts from the best one and from a new one by turns. */
  *run(): Work<never> {
    const { random, detours } = this;
    let isGaining = false;
    for (let length = FIRST_COOLING, round = 0; ; length *= COOLING_GROWTH, round++) {
      const best: Walk | undefined = isGaining || round % 2 === 0 ? this.bestSoFar() : undefined;
      const before = detours.steps;
      const hasPath: boolean = best ? this.adopt(best) : isGaining || this.seed();
      yield detours.steps - before + STEPS_PER_MOVE;
      const shortfall = this.shortfall();
      const heat: number = random.between(0.1, best || isGaining ? 4 : 16);
      isGaining = hasPath && (yield* this.cool(length, heat));
      isGaining ||= hasPath && !this.progress.best && this.shortfall() < 0.95 * shortfall;
    }
  }

  /** How far the path is from being feasible, in usual arcs. */
  private shortfall(): number {
    const { scales } = this.aids;
    const { breaches } = this.verdict;
    return this.course.totals.reduce((sum, total, i) => (i > 0 ? sum + Math.max(0, total) / scales[i] : sum), breaches);
  }

  /** Says whether the record still fell toward the end. */
  private *cool(length: number, heat: number): Work<boolean> {
    const { detours, progress } = this;
    let isGaining = false;
    // No setting suits every question, so each cooling draws its own.
    this.penaltyRate = 1 + this.random.between(...PENALTY_RATES);
    const mostSize = this.random.between(4 * LEAST_TREE_SIZE, length / 8);
    for (let done = 0; done < length;) {
      const [before, record] = [detours.steps, (this.record = progress.cutoff)];
      // Offering a path takes a pass over it.
      const last = before + Math.max(STEPS_PER_PIECE, 2 * this.course.length);
      while (detours.steps < last) this.move(heat * (1 - done / length) ** 2, mostSize);
      this.offer();
      done += detours.steps - before;
      isGaining ||= progress.cutoff < record && done > 0.75 * length;
      yield detours.steps - before;
    }
    return isGaining;
  }

  private offer(): void {
    const { unoffered } = this;
    if (unoffered) this.progress.offer({ start: unoffered.start, arcs: Array.from(unoffered.arcs) });
    this.unoffered = undefined;
  }

  /** That of another case of the spec may not fit this one. */
  private bestSoFar(): Walk | undefined {
    const { graph, mode, isOpen } = this.terrain;
    const walk = this.progress.best?.walk;
    return walk?.arcs.every((arc) => isOpen[arc]) && (!mode || obeysMode(graph, mode, walk)) ? walk : undefined;
  }

  private adopt(walk: Walk): boolean {
    this.course.reset(walk);
    this.verdict = this.inspect();
    this.noteRecord();
    this.offer();
    return true;
  }

  /** A first path, leg by leg through some landmarks. False if one leg cuts off another. */
  private seed(): boolean {
    const { course, detours, random, aids } = this;
    const { graph, mode, start, end } = this.terrain;
    const { vertexCount } = graph.schema;
    const stops = aids.inspector && random.next() < 0.75 ? aids.landmarks : [];
    const first = start !== FREE ? start : (stops[0] ?? (end !== FREE ? end : random.below(vertexCount)));
    const last = mode === "cycle" ? first : end;
    const ahead = [...stops.filter((stop) => stop !== first && stop !== last), ...(last === FREE ? [] : [last])];
    course.reset({ start: first, arcs: [] });
    this.removed.fill(0);
    const reserved = mode && mode !== "trail" ? ahead : [];
    for (const stop of reserved) detours.isTaken[stop] = 1;
    const isWhole = ahead.every((stop) => {
      const from = course.vertexAt(course.length);
      if (from === stop && mode !== "cycle") return true;
      this.chooseTaste();
      const leg = detours.find(from, stop, random.between(1, vertexCount), Infinity);
      return leg && course.replace(course.length, course.length, leg);
    });
    for (const stop of reserved) detours.isTaken[stop] = 0;
    return isWhole && this.adopt(course.walk());
  }

  private chooseTaste(): void {
    const { taste, random, penalties } = this;
    const { scales } = this.aids;
    const prices = random.next() < 0.6 ? this.aids.multipliers() : penalties;
    let size = 0;
    for (let i = 0; i < prices.length; i++) {
      taste.multipliers[i] = i === 0 ? 1 : prices[i] * 1.5 * random.next() ** 0.5;
      size += taste.multipliers[i] * scales[i];
    }
    for (let i = 0; i < prices.length; i++) taste.multipliers[i] /= size;
    taste.stiffness = random.next() < 0.4 ? 0 : 1.5 * random.next();
    taste.noise = random.next() < 0.3 ? 0 : random.between(0.1, 8);
  }

  private move(heat: number, mostSize: number): void {
    const { course, detours, random, removed, verdict } = this;
    const { mode, start, end } = this.terrain;
    detours.steps += STEPS_PER_MOVE;
    // Trees of each order of size get the same share of the work.
    const size = Math.min(LEAST_TREE_SIZE / random.next(), mostSize);
    const reach = random.next() < 0.6 ? 4 * Math.sqrt(size) * random.next() : random.between(1, size);
    const mayInsert = !mode || mode === "trail";
    const span = Math.min(course.length, Math.floor(reach) + (mayInsert ? 0 : 1));
    const middle = verdict.position >= 0 && random.next() < 0.5 ? verdict.position : random.below(course.length + 1);
    const first = Math.max(0, Math.min(middle - random.below(span + 1), course.length - span));
    const last = first + span;
    const isLoose = mode !== "cycle" && (random.next() < 0.7 || (span === 0 && !mayInsert));
    const freesEnd =
      isLoose && end === FREE && last === course.length && (start !== FREE || first > 0 || random.next() < 0.5);
    const freesStart = isLoose && start === FREE && first === 0 && !freesEnd;
    if (span === 0 && !mayInsert && !freesEnd && !freesStart) return;

    course.addStretch(removed.fill(0), first, last, 1);
    course.mark(first, last, 0);
    this.chooseTaste();
    const detour = detours.find(
      freesStart ? FREE : course.vertexAt(first),
      freesEnd ? FREE : course.vertexAt(last),
      size,
    );
    course.mark(first, last, 1);
    const penalty = this.penaltyOf(course.totals);
    const allowance = -heat * this.usualChange() * Math.log(random.next());
    const fits = detour && course.length + detour.arcs.length - span <= this.terrain.isOpen.length + MOST_REPEATS;
    if (fits && (verdict.breaches > 0 || detour.rating <= course.totals[0] + penalty + allowance)) {
      const before = this.objective() + penalty;
      const old = course.replace(first, last, detour);
      this.verdict = this.inspect();
      const isBest = this.noteRecord();
      const mended = verdict.breaches - this.verdict.breaches;
      const rise = this.objective() + this.penaltyOf(course.totals) - before;
      if (!isBest && (mended < 0 || (mended === 0 && rise > allowance))) {
        course.replace(first, first + detour.arcs.length, old);
        this.verdict = verdict;
      }
    }
    this.adjustPenalties();
  }

  /** What the path would score with this detour. One that would set a record beats any that would not. */
  private rate(totals: Float64Array): number {
    const { removed, penalties } = this;
    const present = this.course.totals;
    const objective = present[0] - removed[0] + totals[0];
    let penalty = 0;
    let isSame = totals[0] === removed[0];
    for (let i = 1; i < totals.length; i++) {
      penalty += penalties[i] * Math.max(0, present[i] - removed[i] + totals[i]);
      isSame &&= totals[i] === removed[i];
    }
    if (isSame && !this.aids.inspector && this.course.length > 0) return Infinity;
    const isRecord = penalty === 0 && objective < this.record && !this.aids.inspector;
    return isRecord ? objective - PENALTY_RANGE * this.aids.scales[0] : objective + penalty;
  }

  private inspect(): Verdict {
    const { inspector } = this.aids;
    this.detours.steps += this.course.length / (inspector ? 4 : ARCS_PER_STEP ** 2);
    return inspector?.inspect(this.course) ?? this.verdict;
  }

  private objective(): number {
    const { objective } = this.verdict;
    return Number.isNaN(objective) ? this.course.totals[0] : objective;
  }

  private noteRecord(): boolean {
    const { course } = this;
    if (this.verdict.breaches > 0 || this.penaltyOf(course.totals) > 0 || this.objective() >= this.record) return false;
    this.record = this.objective();
    this.unoffered = { start: course.start, arcs: course.arcs.slice(0, course.length) };
    return true;
  }

  private penaltyOf(totals: Float64Array): number {
    let penalty = 0;
    for (let i = 1; i < totals.length; i++) penalty += this.penalties[i] * Math.max(0, totals[i]);
    return penalty;
  }

  /** What a usual arc does to the score. A steep penalty must not freeze a path that is not yet feasible. */
  private usualChange(): number {
    const { scales } = this.aids;
    let change = scales[0];
    for (let i = 1; i < scales.length; i++)
      if (this.course.totals[i] > 0) change = Math.max(change, this.penalties[i] * scales[i]);
    return change;
  }

  private adjustPenalties(): void {
    const { penalties } = this;
    const { scales } = this.aids;
    for (let i = 1; i < penalties.length; i++) {
      const usual = scales[0] / scales[i];
      penalties[i] =
        this.course.totals[i] > 0
          ? Math.min(penalties[i] * this.penaltyRate, usual * PENALTY_RANGE)
          : Math.max(penalties[i] / this.penaltyRate, usual / PENALTY_RANGE);
    }
  }
}
