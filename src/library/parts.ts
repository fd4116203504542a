// The parts that the tools are made of, as the library exports them.
import * as algebra from "../algebra/closure.js";
import * as recipe from "../algebra/recipe.js";
import * as batch from "../batch/jobs/answers/batch.js";
import * as paths from "../batch/jobs/answers/paths.js";
import * as closureJob from "../batch/jobs/closure/closure.js";
import * as indexJob from "../batch/jobs/index/build-index.js";
import * as pairs from "../batch/queries/pairs.js";
import * as queries from "../batch/queries/queries.js";
import * as merge from "../batch/shards/merge.js";
import * as kernel from "../explain/emit-kernel.js";
import * as explain from "../explain/explain.js";
import * as labels from "../explain/label-warnings.js";
import * as load from "../formats/load.js";
import * as records from "../graph/records.js";
import * as storage from "../graph/storage.js";
import * as indexFile from "../hierarchy/index-file.js";
import * as input from "../io/input.js";
import * as text from "../io/text.js";
import * as defaults from "../plan/default-spec.js";
import * as planFile from "../plan/plan-file.js";
import * as plan from "../plan/plan.js";
import * as bind from "../search/bind.js";
import * as solver from "../search/solver.js";
import * as parameters from "../spec/core/parameters.js";
import { expose } from "./expose.js";
import { ALL_BUT_SLIPS, thoseOf } from "./option-check.js";
import * as known from "./option-tables.js";
import * as router from "./router.js";
import { translatedInput, translatedSolver } from "./translated.js";
import { Translator } from "./translator.js";

export const loadGraph = expose("loadGraph", load.loadGraph, { options: [1, known.LOAD] });
export const graphFromRecords = expose("graphFromRecords", records.graphFromRecords, {
  options: [0, known.RECORDS, ALL_BUT_SLIPS],
});
export const readGraph = expose("readGraph", storage.readGraph, { words: { "opq-load": "saveGraph" } });
export const readText = expose("readText", text.readText, { options: [1, known.TEXT, thoseOf(known.LOAD)] });
export const openInput = expose("openInput", input.openInput, {
  options: [1, known.INPUT, thoseOf(known.LOAD)],
  result: translatedInput,
});

export const defaultSpec = expose("defaultSpec", defaults.defaultSpec);
export const createPlan = expose("createPlan", plan.createPlan, { options: [2, known.PLAN] });
export const parsePlan = expose("parsePlan", planFile.parsePlan);
export const serializePlan = expose("serializePlan", planFile.serializePlan);
export const explainPlan = expose("explainPlan", explain.explainPlan, {
  options: [2, known.EXPLAIN, thoseOf(known.BATCH, known.ROUTER)],
});
export const emitKernel = expose("emitKernel", kernel.emitKernel);
export const labelWarnings = expose("labelWarnings", labels.labelWarnings, {
  result: (warnings, translator) => warnings.map((warning) => translator.message(warning)),
});
export const withoutSpeedUps: typeof plan.withoutSpeedUps = (original, names) => {
  known.SPEED_UP_NAMES(names, "the names of withoutSpeedUps");
  return plan.withoutSpeedUps(original, names);
};

export const parseLiteral = expose("parseLiteral", parameters.parseLiteral);
export const bindParameter = expose("bindParameter", bind.bindParameter);
export const createSolver = expose("createSolver", solver.createSolver, {
  options: [2, known.SOLVER, thoseOf(known.BATCH, known.ROUTER)],
  result: translatedSolver,
});
export const createRouter = expose("createRouter", router.createRouter, {
  options: [2, known.ROUTER, thoseOf(known.BATCH_RUN)],
  words: { "-D": "parameters" },
  result: (inner, translator) => ({
    route: (request) => translator.answers(translator.guard(() => inner.route(request))),
  }),
});

export const selectPairs = expose("selectPairs", pairs.selectPairs, { options: [3, known.TEXT, thoseOf(known.LOAD)] });
const openQueriesWarningOfFlags = expose("openQueries", queries.openQueries, {
  options: [4, known.QUERY_FILE, thoseOf(known.LOAD)],
  result: (opened, translator) => ({ ...opened, rows: translator.stream(opened.rows) }),
});
export const openQueries: typeof queries.openQueries = (source, graph, declared, onWarning, ...rest) => {
  const warn = onWarning && new Translator([source]).listener(onWarning);
  return openQueriesWarningOfFlags(source, graph, declared, warn, ...rest);
};
export const runBatch = expose("runBatch", batch.runBatch, {
  options: [4, known.BATCH],
  result: (report, translator) => ({ ...report, faults: translator.faults(report.faults) }),
});
export const mergeShards = expose("mergeShards", merge.mergeShards, {
  options: [2, known.MERGE],
  result: (faults, translator) => translator.faults(faults),
});
export const printPaths = expose("printPaths", paths.printPaths, {
  options: [3, known.STYLE],
  words: { "--tree": "printTreePaths" },
  result: (faults, translator) => translator.faults(faults),
});
export const printTreePaths = expose("printTreePaths", paths.printTreePaths, {
  options: [3, known.STYLE],
  result: (faults, translator) => translator.faults(faults),
});

export const buildIndex = expose("buildIndex", indexJob.buildIndex, { options: [2, known.INDEX] });
export const buildIndexSync = expose("buildIndexSync", indexJob.buildIndexSync, {
  options: [2, known.HIERARCHY, thoseOf(known.INDEX)],
});
export const readIndex = expose("readIndex", indexFile.readIndex);

export const checkFactors = expose("checkFactors", recipe.checkFactors);
export const closure = expose("closure", algebra.closure, {
  options: [2, known.CLOSURE],
  result: (rowOf, translator) => (source) => translator.guard(() => rowOf(source)),
});
export const writeClosure = expose("writeClosure", closureJob.writeClosure, {
  options: [3, known.WRITE_CLOSURE],
  words: { "--weight": "weights" },
});
