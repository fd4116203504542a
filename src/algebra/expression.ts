import { OpqError } from "../errors.js";
import type { Algebra } from "./semiring.js";

type Repeat = "*" | "+" | "?";

/** A regular expression over edge numbers. Parts are shared, so the printed `length` can be far above its size. */
export type Expression = { readonly length: number } & (
  | { readonly kind: "atom"; readonly text: string }
  | { readonly kind: Repeat; readonly body: Expression }
  | { readonly kind: "|"; readonly left: Expression; readonly right: Expression }
  /** `depth` counts the sequences down the left side, this one included. */
  | { readonly kind: " "; readonly left: Expression; readonly right: Expression; readonly depth: number }
);

const atom = (text: string): Expression => ({ kind: "atom", text, length: text.length });
const NOTHING = atom("[]");
const EMPTY = atom("()");

const depthOf = (a: Expression): number => (a.kind === " " ? a.depth : 0);
const lengthInSequence = (a: Expression): number => a.length + (a.kind === "|" ? 2 : 0);

function repeat(kind: Repeat, body: Expression): Expression {
  if (body === NOTHING || body === EMPTY) return EMPTY;
  if ("body" in body) return body.kind === kind ? body : repeat("*", body.body);
  return { kind, body, length: body.length + (body.kind === "atom" ? 1 : 3) };
}

function sequence(left: Expression, right: Expression): Expression {
  if (left === NOTHING || right === NOTHING) return NOTHING;
  if (left === EMPTY || right === EMPTY) return left === EMPTY ? right : left;
  if (right.kind === "*" && right.body === left) return repeat("+", left);
  if (left.kind === "*" && left.body === right) return repeat("+", right);
  if (left.kind === " " && left.right.kind === "*" && left.right.body === right) {
    return sequence(left.left, repeat("+", right));
  }
  const length = lengthInSequence(left) + 1 + lengthInSequence(right);
  return { kind: " ", left, right, length, depth: depthOf(left) + 1 };
}

function either(left: Expression, right: Expression): Expression {
  if (left === EMPTY || right === EMPTY) return repeat("?", left === EMPTY ? right : left);
  return { kind: "|", left, right, length: left.length + 1 + right.length };
}

/** A shared beginning is written once. Otherwise each tie along a route would double the text. */
function choice(a: Expression, b: Expression): Expression {
  if (a === NOTHING || a === b) return b;
  if (b === NOTHING) return a;
  const ends: Expression[][] = [[], []];
  const starts = [a, b];
  while (starts[0] !== starts[1]) {
    const side = depthOf(starts[0]) >= depthOf(starts[1]) ? 0 : 1;
    const start = starts[side];
    if (start.kind !== " ") return either(a, b);
    ends[side].push(start.right);
    starts[side] = start.left;
  }
  const [left, right] = ends.map((parts) => parts.reduceRight(sequence, EMPTY));
  return sequence(starts[0], either(left, right));
}

/** Keeps its own stack, since an expression is as deep as its paths are long. */
function print(expression: Expression): string {
  const pieces: string[] = [];
  const due: (Expression | string)[] = [expression];
  const push = (part: Expression, isBracketed: boolean): number =>
    isBracketed ? due.push(")", part, "(") : due.push(part);
  for (let next = due.pop(); next !== undefined; next = due.pop()) {
    if (typeof next === "string") pieces.push(next);
    else if (next.kind === "atom") pieces.push(next.text);
    else if ("body" in next) {
      due.push(next.kind);
      push(next.body, next.body.kind !== "atom");
    } else {
      push(next.right, next.kind === " " && next.right.kind === "|");
      due.push(next.kind);
      push(next.left, next.kind === " " && next.left.kind === "|");
    }
  }
  return pieces.join("");
}

export function regex(edgeNumber: ArrayLike<number>, maxLength: number): Algebra<Expression> {
  const atoms = new Map<number, Expression>();
  return {
    zero: NOTHING,
    one: EMPTY,
    plus: choice,
    times: sequence,
    star: (a) => repeat("*", a),
    ofArc(arc) {
      const known = atoms.get(arc) ?? atom(String(edgeNumber[arc]));
      atoms.set(arc, known);
      return known;
    },
    isZero: (a) => a === NOTHING,
    format: print,
    weigh({ length }) {
      if (length <= maxLength) return 0;
      const mend = "raise --max-length, or list paths with --semiring shortest-words --k N";
      throw new OpqError(`an expression would have more than ${maxLength} characters; ${mend}`);
    },
    keepsOperands: true,
  };
}
