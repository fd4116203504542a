// Rewrites an objective with negative weights into one without, given a potential for each vertex.
import { add, arithmetic, call, EDGE, is, node, source, VERTEX, ZERO } from "../../spec/core/build.js";
import type { Expr, PathFunction, Program } from "../../spec/core/core.js";
import { incrementOf } from "../../spec/core/linear.js";
import type { Derivation } from "./derive.js";
import { layOut } from "./layout.js";
import { objectiveFunction } from "./problem.js";
import { productKey, type ProductModel, productModelOf } from "./product-model.js";
import { relax } from "./relax.js";

/** The graph under the least that each edge can add to the cost, which may be negative. */
export interface SignedProduct {
  readonly product: ProductModel;
  readonly weights: readonly [Expr];
  readonly key: string;
  /** Whether every path in it is feasible, and costs what it weighs. */
  readonly isExact: boolean;
}

/** Undefined unless the objective is a sum that can fall. */
export function signedProductOf({ program, model, ranges, promise }: Derivation): SignedProduct | undefined {
  const [written, increment] = [objectiveFunction(program), incrementOf(model.cost)];
  if (promise || !written || !incrementOf(written) || !increment) return undefined;
  const product = productModelOf(model, layOut([], [], ranges), ranges);
  const weight = relax(increment, "lo", product.knows, ranges);
  if (!(ranges.of(weight).lo > -Number.MAX_VALUE)) return undefined;
  const isPlain =
    model.functions.length === 0 && !program.grammar && is(model.canStart, true) && is(model.accept, true);
  const isExact = isPlain && product.knows(increment) && product.knows(model.canStep);
  return { product, weights: [weight], key: productKey(product, [weight]), isExact };
}

/**
 * The program whose cost is the true one less the potential of the path's end. Where the end is free, potentials
 * differ from path to path, so the objective adds it back.
 */
export function reweighted(
  program: Program,
  { key }: SignedProduct,
  potentials: Float64Array,
  isEndFree: boolean,
): Program {
  const written = objectiveFunction(program) as PathFunction;
  const { type } = written;
  // The table's name is part of the keys of stored indexes.
  const potential = (vertex: Expr): Expr =>
    node("lookup", type, [vertex], { value: `heights ${key}`, table: potentials });
  const increment = arithmetic(
    "subtract",
    add(incrementOf(written) as Expr, potential(source(EDGE))),
    potential(VERTEX),
  );
  const name = "@reweighted";
  const cost = call({ name, type });
  const base = arithmetic("subtract", written.base, potential(VERTEX));
  // No edge of a path that counts adds less than zero. Saying so lets the planner see it.
  const shifted = { ...written, name, base, step: add(cost, arithmetic("max", increment, ZERO)) };
  return {
    ...program,
    functions: [...program.functions, shifted],
    objective: isEndFree ? add(cost, potential(VERTEX)) : cost,
  };
}
