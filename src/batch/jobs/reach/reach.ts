import { OpqError } from "../../../errors.js";
import type { Graph } from "../../../graph/graph.js";
import type { TextOptions } from "../../../io/encoding.js";
import type { Output } from "../../../io/output.js";
import { type Reach, type ReachStyle, reachWriter } from "../../../output/reach.js";
import { groundForMap } from "../../../output/thematic-map.js";
import type { Location } from "../../../places/location.js";
import type { Plan } from "../../../plan/plan.js";
import type { SolverOptions } from "../../../search/core/answers.js";
import { QueryFault } from "../../../search/core/limits.js";
import { createTableSolver } from "../../../search/solver.js";
import { AreaFiles } from "../../queries/area-files.js";
import { Binder, type BindOptions } from "../../queries/binder.js";
import { type End, locatePairs, sourceAt, targetAt } from "../../queries/located-pairs.js";
import { listPairs, type Side } from "../../queries/pairs.js";
import { EXAMPLES, type Faults } from "../../run/tasks.js";
import { PositionWarnings } from "../../run/warnings.js";
import { commonest } from "../answers/backward-matrix.js";
import { Survey } from "./survey.js";

export interface ReachOptions
  extends ReachStyle, BindOptions, Pick<SolverOptions, "index" | "timeoutSeconds" | "maxMemoryBytes"> {
  readonly maxCosts: readonly number[];
  /** Whether paths lead to the places, and not from them. */
  readonly isToPlaces?: boolean;
  readonly text?: TextOptions;
  readonly onWarning?: (message: string) => void;
}

const SAMPLED_VERTICES = 64;

async function locate(
  graph: Graph,
  side: Side,
  binder: Binder,
  options: ReachOptions,
  warn: (message: string) => void,
): Promise<End[]> {
  const none = { ids: [] };
  const [sources, targets] = options.isToPlaces ? [none, side] : [side, none];
  const pairs = locatePairs(await listPairs(graph, sources, targets, options.text), binder, warn);
  return [
    ...Array.from(pairs.sources, (_, i) => sourceAt(pairs, i)),
    ...Array.from(pairs.targets, (_, i) => targetAt(pairs, i)),
  ];
}

/** A position on a road that is cut off moves as it would for a query to or from the main part of the network. */
function rejoined(graph: Graph, places: readonly End[], binder: Binder, isToPlaces: boolean): Location[] {
  if (!binder.locator.isOnEdges || !places.some(({ point }) => point)) return [...places];
  const values = binder.values();
  const samples = Array.from({ length: SAMPLED_VERTICES }, (_, i) => ({
    vertex: Math.floor((i * graph.schema.vertexCount) / SAMPLED_VERTICES),
  }));
  const cores = samples.map((sample) => binder.coreOf(sample, values));
  const hub = samples[cores.indexOf(commonest(cores.filter((core) => core >= 0)) ?? cores[0])];
  return places.map((place) => {
    const trip = binder.rejoined(
      isToPlaces ? { ...values, from: hub, to: place } : { ...values, from: place, to: hub },
    );
    return trip?.[isToPlaces ? "to" : "from"] ?? place;
  });
}

/** Writes what lies within each cost of the nearest of some places. Gives the places that are not on the graph. */
export async function writeReach(
  graph: Graph,
  plan: Plan,
  side: Side,
  output: Output,
  options: ReachOptions,
): Promise<Faults> {
  const { index, timeoutSeconds, maxMemoryBytes, isToPlaces = false, onWarning = () => {} } = options;
  const limits = [...new Set(options.maxCosts)].sort((a, b) => a - b);
  const write = reachWriter(graph, options, onWarning);
  const solver = createTableSolver(graph, plan, { index, timeoutSeconds, maxMemoryBytes, maxCost: limits.at(-1) });
  const defines = await new AreaFiles(plan.parameters).inDefines(graph, options.defines);
  const binder = new Binder(graph, plan, { ...options, defines });
  const warnings = new PositionWarnings(plan, onWarning);
  const ends = await locate(graph, side, binder, options, warnings.onFarPosition);
  const [places, messages] = [ends.filter(({ fault }) => !fault), ends.flatMap(({ fault }) => fault?.message ?? [])];
  if (places.length === 0)
    throw new OpqError(messages[0] ?? "found no place to start from; list some ids or positions");
  warnings.onPartEdges();
  const survey = new Survey(graph, solver, binder.values(), limits, onWarning);
  try {
    const starts = rejoined(graph, places, binder, isToPlaces);
    if (isToPlaces) survey.to(starts);
    else for (const place of starts) survey.from(place);
  } catch (error) {
    throw error instanceof QueryFault ? new OpqError(error.message) : error;
  }
  const ground = groundForMap(graph);
  const reach: Reach = {
    limits: limits.map((maxCost, i) => ({ maxCost, stretches: survey.coverage.stretchesWithin(i) })),
    places: places.map(({ point, vertex }) => point ?? ground.pointOf(vertex)).filter((point) => point !== undefined),
    isToPlaces,
    objective: plan.objectives[0].text,
  };
  await write(reach, output);
  return { count: messages.length, examples: messages.slice(0, EXAMPLES) };
}
