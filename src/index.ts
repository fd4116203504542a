export { OpqError, UsageError } from "./errors.js";

export { ClosedPipe, openOutput, withOutput } from "./io/output.js";
export type { Output } from "./io/output.js";

export type { Column, Graph } from "./graph/graph.js";
export type { ColumnSchema, Schema } from "./graph/schema.js";

export type { Literal, Parameter } from "./spec/parameters.js";

export { FREE } from "./search/answers.js";
export type { Answer, Fan, Path, Query, Solver, SolverOptions } from "./search/answers.js";
