export { OpqError, UsageError } from "./errors.js";

export { ClosedPipe, openOutput, withOutput } from "./io/output.js";
export { openResumableOutput } from "./io/partial-file.js";
export type { Output } from "./io/output.js";

export { coordinatesOf, shapeOf, type Coordinates } from "./graph/geometry.js";
export type { Column, Graph, Point } from "./graph/graph.js";
export type { ColumnSchema, Schema } from "./graph/schema.js";

export type { Literal, Parameter } from "./spec/core/parameters.js";

export { FREE } from "./search/core/answers.js";
export type { Answer, OneToMany as Fan, Path, Query, Solver, SolverOptions } from "./search/core/answers.js";

export { cellOf, tailOf, type Cell } from "./graph/lookup.js";
export { graphFromRecords, type GraphRecords } from "./graph/records.js";
export { adoptGraph, graphChunks, isGraphFile, readGraph, shareGraph, type SharedGraph } from "./graph/storage.js";
export { openInput, type Input, type Source } from "./io/input.js";
export { describeGraph } from "./graph/describe.js";
export { loadGraph } from "./formats/load.js";
export { INPUT_FORMATS, OSM_PROFILES, type OsmProfile, type InputFormat, type LoadOptions } from "./formats/options.js";

export { parseLiteral } from "./spec/core/parameters.js";
export type { Source as SpecSource } from "./spec/core/source.js";
export { createPlan, type Plan, type PlanOptions, withoutSpeedUps } from "./plan/plan.js";
export { SPEED_UP_DESCRIPTIONS, SPEED_UPS, type SpeedUp } from "./plan/derivation/speed-ups.js";
export { defaultSpec } from "./plan/default-spec.js";
export { explainPlan } from "./explain/explain.js";
export { labelWarnings } from "./explain/label-warnings.js";
export { parsePlan, serializePlan } from "./plan/plan-file.js";
export { bindParameter } from "./search/bind.js";
export { createSolver, emitKernel } from "./search/solver.js";

export { readText } from "./io/text.js";
export { runBatch, type BatchOptions, type BatchReport } from "./batch/jobs/answers/batch.js";
export { selectPairs, type Pairs, type Side } from "./batch/queries/pairs.js";
export { printPaths, printTreePaths } from "./batch/jobs/answers/paths.js";
export { openQueries, type QueryInput } from "./batch/queries/queries.js";
export { createRouter, type Router, type RouterOptions } from "./library/router.js";
export { rowOfRequest, type QueryRows, type Request } from "./batch/queries/rows.js";
export { mergeShards, type MergeOptions } from "./batch/shards/merge.js";
export type { Faults, Shard } from "./batch/run/tasks.js";
export { ANSWER_FORMATS, PATH_FORMATS, type AnswerStyle, type PathStyle, type Style } from "./output/formats.js";
export type { Route } from "./output/route.js";

export { buildIndex, buildIndexSync, type IndexOptions } from "./batch/jobs/index/build-index.js";
export { indexChunks, readIndex, type Index } from "./hierarchy/index-file.js";

export { closure, type ClosureOptions } from "./algebra/closure.js";
export { moduleFault, semiringOfModule } from "./algebra/module.js";
export { checkFactors, type Factor } from "./algebra/recipe.js";
export type { Edge, StarSemiring } from "./algebra/semiring.js";
export { writeClosure, type WriteClosureOptions } from "./batch/jobs/closure/closure.js";
