// Expressions that both print as spec text and evaluate themselves. Nothing here comes from src.
//
// A term has `print(names)`, `value(at)`, the variables it `mentions` and the `level` at which it binds.
// `at` holds the vertex `v`, the steps `e` and `prev`, the functions' values `x`, the `parameters` and the `vertices`.
import { minus, over, plus, remainder, times } from "./fractions.js";

export const USUAL_NAMES = { x: "x", e: "e", v: "v", prev: "prev(e)" };

const LEVEL = { if: 0, or: 1, and: 2, comparison: 3, sum: 4, product: 5, unary: 6, atom: 7 };

const BINARY = {
  "||": [LEVEL.or, (a, b) => a || b],
  "&&": [LEVEL.and, (a, b) => a && b],
  "==": [LEVEL.comparison, (a, b) => a === b],
  "!=": [LEVEL.comparison, (a, b) => a !== b],
  "<": [LEVEL.comparison, (a, b) => a < b],
  "<=": [LEVEL.comparison, (a, b) => a <= b],
  ">": [LEVEL.comparison, (a, b) => a > b],
  ">=": [LEVEL.comparison, (a, b) => a >= b],
  in: [LEVEL.comparison, (a, b) => b.has(a.number ?? a)],
  "+": [LEVEL.sum, plus],
  "-": [LEVEL.sum, minus],
  "*": [LEVEL.product, times],
  "/": [LEVEL.product, over],
  "%": [LEVEL.product, remainder],
};

export function term(parts, print, value, level = LEVEL.atom) {
  return { print, value, level, mentions: new Set(parts.flatMap((part) => [...part.mentions])) };
}

// Brackets appear only where they are needed, so that the parser's precedence is tested too.
const within = (level, part, names) => (part.level < level ? `(${part.print(names)})` : part.print(names));

export function variable(name) {
  return { print: (names) => names[name], value: (at) => at[name], level: LEVEL.atom, mentions: new Set([name]) };
}

export function constant(value) {
  return term(
    [],
    () => JSON.stringify(value),
    () => value,
    value < 0 ? LEVEL.if : LEVEL.atom,
  );
}

export function parameter(name) {
  return term(
    [],
    () => `$${name}`,
    (at) => at.parameters[name],
  );
}

export function binary(left, operator, right) {
  const [level, apply] = BINARY[operator];
  const leftLevel = level === LEVEL.comparison ? level + 1 : level;
  const print = (names) => `${within(leftLevel, left, names)} ${operator} ${within(level + 1, right, names)}`;
  return term([left, right], print, (at) => apply(left.value(at), right.value(at)), level);
}

export const joined = (operator, parts) => parts.reduce((left, right) => binary(left, operator, right));

function unary(operator, apply) {
  return (part) =>
    term(
      [part],
      (names) => operator + within(LEVEL.atom, part, names),
      (at) => apply(part.value(at)),
      LEVEL.unary,
    );
}

export const not = unary("!", (a) => !a);
export const negated = unary("-", (a) => -a);

export function choice(condition, yes, no) {
  const print = (names) => `if ${within(1, condition, names)} then ${within(1, yes, names)} else ${no.print(names)}`;
  return term([condition, yes, no], print, (at) => (condition.value(at) ? yes : no).value(at), LEVEL.if);
}

export function call(name, parts, value) {
  return term(parts, (names) => `${name}(${parts.map((part) => part.print(names)).join(", ")})`, value);
}

export const min = (a, b) => call("min", [a, b], (at) => Math.min(a.value(at), b.value(at)));
export const max = (a, b) => call("max", [a, b], (at) => Math.max(a.value(at), b.value(at)));
export const source = (edge) => call("source", [edge], (at) => edge.value(at).source);
export const target = (edge) => call("target", [edge], (at) => edge.value(at).target);
export const idOf = (vertex) => call("id", [vertex], (at) => at.vertices[vertex.value(at)].id);

const column = (owner, name, value) => term([owner], (names) => `${within(LEVEL.atom, owner, names)}.${name}`, value);
export const edgeColumn = (edge, name) => column(edge, name, (at) => edge.value(at).row[name]);
export const vertexColumn = (vertex, name) => column(vertex, name, (at) => at.vertices[vertex.value(at)][name]);

export function orElse(cell, fallback) {
  const print = (names) => `(${cell.print(names)} ?? ${within(LEVEL.atom, fallback, names)})`;
  return term([cell, fallback], print, (at) => cell.value(at) ?? fallback.value(at));
}

export const [x, e, v, prev] = ["x", "e", "v", "prev"].map(variable);
