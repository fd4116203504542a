// The JavaScript of an expression, and what an operator may ask of the emitter while it writes its own.
import type { Expr } from "./core.js";

/** How tightly code binds. Infix operators share a level, so that a reader need not know their order. */
export const Precedence = { INFIX: 0, PREFIX: 1, PRIMARY: 2 } as const;

export interface Code {
  readonly text: string;
  readonly precedence: number;
}

/** A name, literal, call or element. */
export const primary = (text: string): Code => ({ text, precedence: Precedence.PRIMARY });

function atLeast(least: number, { text, precedence }: Code): string {
  return precedence < least ? `(${text})` : text;
}

/** Text that is safe beside any prefix or infix operator. */
export const asOperand = (code: Code): string => atLeast(Precedence.PREFIX, code);

export function prefix(operator: "!", operand: Code): Code {
  return { text: operator + asOperand(operand), precedence: Precedence.PREFIX };
}

export function infix(left: Code, operator: string, right: Code): Code {
  return { text: `${asOperand(left)} ${operator} ${asOperand(right)}`, precedence: Precedence.INFIX };
}

export function conditional(condition: Code, whenTrue: Code, whenFalse: Code): Code {
  const text = `${asOperand(condition)} ? ${asOperand(whenTrue)} : ${asOperand(whenFalse)}`;
  return { text, precedence: Precedence.INFIX };
}

export function literal(value: number | boolean): Code {
  return { text: String(value), precedence: Number(value) < 0 ? Precedence.INFIX : Precedence.PRIMARY };
}

export const member = (owner: Code, name: string): Code => primary(`${atLeast(Precedence.PRIMARY, owner)}.${name}`);

export const element = (array: Code, index: Code): Code =>
  primary(`${atLeast(Precedence.PRIMARY, array)}[${index.text}]`);

export const invoke = (callee: Code, ...args: Code[]): Code =>
  primary(`${atLeast(Precedence.PRIMARY, callee)}(${args.map(({ text }) => text).join(", ")})`);

/** Writes code for one place in a kernel. Text from a spec or graph may reach that code only through `datum`. */
export interface CodeWriter {
  /** The arc that is being added, for messages; -1 where there is none. */
  readonly arc: Code;
  of(expr: Expr): Code;
  /** The variable that holds a path function's value here. */
  functionValue(name: string): Code;
  /** The variable that holds a path function's guess. */
  guess(name: string): Code;
  parameter(name: string): Code;
  /** The array or dictionary of the column that a cell reads. */
  column(cell: Expr, part: "values" | "filled" | "dictionary"): Code;
  /** A name for that column, safe to use in code. */
  columnName(cell: Expr): string;
  /** A function of the runtime. */
  helper(name: string): Code;
  /** A value that is handed to the kernel. Equal keys must mean equal values. */
  datum(hint: string, key: string, value: unknown): Code;
  /** A value that is computed once for the kernel. */
  shared(name: string, code: string): Code;
  /** The value of an expression that is fixed for the query, computed when it is first asked for, since it may fail. */
  lazily(expr: Expr, code: Code): Code;
  /** A value that is computed once from `input`: for each query if that reads a parameter. */
  fixed(input: Expr, hint: string, key: string, code: Code): Code;
}
