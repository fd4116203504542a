/// <reference types="node" preserve="true" />

// The front: all that most programs need. See docs/library.md.
export { OpqError, UsageError } from "./errors.js";
export { graphFromRecords, loadGraph } from "./library/parts.js";
export { createPathfinder, type Pathfinder } from "./library/pathfinder.js";
export { saveGraph } from "./library/save.js";
export type {
  CostRequest,
  Endpoint,
  GeoJson,
  MatrixRequest,
  ParameterValues,
  PathfinderOptions,
  RouteRequest,
  RoutesRequest,
  SearchOptions,
  WorkOptions,
} from "./library/requests.js";
export type {
  BestFound,
  CostResult,
  FoundCost,
  ErrorResult,
  FoundRoute,
  IndexResult,
  Matrix,
  MatrixResult,
  Outcome,
  RouteResult,
  RoutesResult,
} from "./library/results.js";

// The parts. They stay as they were released; the tools import what they need directly, so nothing is added for them.
export {
  bindParameter,
  buildIndex,
  buildIndexSync,
  checkFactors,
  closure,
  createPlan,
  createRouter,
  createSolver,
  defaultSpec,
  emitKernel,
  explainPlan,
  labelWarnings,
  mergeShards,
  openInput,
  openQueries,
  parseLiteral,
  parsePlan,
  printPaths,
  printTreePaths,
  readGraph,
  readIndex,
  readText,
  runBatch,
  selectPairs,
  serializePlan,
  withoutSpeedUps,
  writeClosure,
} from "./library/parts.js";
export { moduleFault, semiringOfModule } from "./algebra/module.js";
export { rowOfRequest } from "./batch/queries/rows.js";
export { INPUT_FORMATS, OSM_PROFILES } from "./formats/core/options.js";
export { describeGraph } from "./graph/describe.js";
export { coordinatesOf, shapeOf } from "./graph/geometry.js";
export { cellOf, tailOf } from "./graph/lookup.js";
export { adoptGraph, graphChunks, isGraphFile, shareGraph } from "./graph/storage.js";
export { indexChunks } from "./hierarchy/index-file.js";
export { ClosedPipe, openOutput, withOutput } from "./io/output.js";
export { openResumableOutput } from "./io/partial-file.js";
export { ANSWER_FORMATS, PATH_FORMATS } from "./output/formats.js";
export { SPEED_UP_DESCRIPTIONS, SPEED_UPS } from "./plan/derivation/speed-ups.js";
export { FREE } from "./search/core/answers.js";

// Every type that a signature above mentions.
export type { ClosureOptions } from "./algebra/closure.js";
export type { Factor } from "./algebra/recipe.js";
export type { Edge, StarSemiring } from "./algebra/semiring.js";
export type { BatchReport } from "./batch/jobs/answers/batch.js";
export type { BatchOptions } from "./batch/jobs/answers/job.js";
export type { WriteClosureOptions } from "./batch/jobs/closure/closure.js";
export type { IndexOptions } from "./batch/jobs/index/build-index.js";
export type { LikeOptions } from "./batch/jobs/index/reuse-index.js";
export type { ListedPlace, ListedPlaces, Pairs, Side } from "./batch/queries/pairs.js";
export type { QueryInput } from "./batch/queries/queries.js";
export type { QueryRow, QueryRows, Request } from "./batch/queries/rows.js";
export type { Faults, Shard } from "./batch/run/tasks.js";
export type { MergeOptions } from "./batch/shards/merge.js";
export type { PathTree } from "./digraph/trees.js";
export type { Weights } from "./digraph/digraph.js";
export type { Place as FilePlace } from "./errors.js";
export type { ExplainOptions } from "./explain/explain.js";
export type { InputFormat, LoadOptions, OsmProfile } from "./formats/core/options.js";
export type { DecimalMark } from "./formats/core/numbers.js";
export type { Content as ContainerContent, Section as ContainerSection } from "./graph/container.js";
export type { Coordinates } from "./graph/geometry.js";
export type { EdgePosition, PartEdges } from "./graph/positions.js";
export type { BannedPaths, Column, Dictionary, Graph, Point, Shapes, TurnIndex, VertexIds } from "./graph/graph.js";
export type { Cell } from "./graph/lookup.js";
export type { Fields as RecordFields, GraphRecords, Id as RecordId } from "./graph/records.js";
export type { ColumnSchema, ColumnType, Schema } from "./graph/schema.js";
export type { SharedGraph } from "./graph/storage.js";
export type { BuildOptions as HierarchyOptions } from "./hierarchy/build.js";
export type { Effort as ContractionEffort } from "./hierarchy/contraction.js";
export type { Hierarchy } from "./hierarchy/hierarchy.js";
export type { ParetoHierarchy } from "./hierarchy/pareto-hierarchy.js";
export type { Index } from "./hierarchy/index-file.js";
export type { TextOptions } from "./io/encoding.js";
export type { Input, InputOptions, InputProgress, Source } from "./io/input.js";
export type { Output, TemporaryFileGuard } from "./io/output.js";
export type { Router, RouterOptions } from "./library/router.js";
export type { Summary, VertexId } from "./output/core/format.js";
export type { AnswerStyle, PathStyle, Style } from "./output/formats.js";
export type { Route, Steps } from "./output/core/route.js";
export type { SnapOptions } from "./places/locator.js";
export type { SpeedUp } from "./plan/derivation/speed-ups.js";
export type { Plan, PlanOptions } from "./plan/plan.js";
export type {
  Answer,
  Cost,
  Failure,
  OneToMany as Fan,
  ParameterValue,
  Path,
  Query,
  SearchStats,
  Solver,
  SolverOptions,
  Unfinished,
} from "./search/core/answers.js";
export type { Area } from "./graph/area.js";
export type { Objective } from "./spec/compile.js";
export type { Literal, Parameter, ParameterType } from "./spec/core/parameters.js";
export type { Source as SpecSource } from "./spec/core/source.js";
