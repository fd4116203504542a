import { perContext, type SearchContext } from "../core/context.js";
import { LruCache } from "../core/lru-cache.js";
import { evaluate, type KernelSource } from "./module.js";

const KEPT_MODULES = 64;

const modules = perContext(() => new LruCache<unknown>(KEPT_MODULES));

/** As `evaluate`, for code that keeps nothing of a query. Derivations with the same code then share what V8 has compiled. */
export function sharedModule<Result>(context: SearchContext, source: KernelSource): Result {
  return modules(context).get(source.key, () => evaluate(source, context.graph)) as Result;
}
