import { asOperand, type Code, type CodeWriter, literal, primary } from "../../spec/core/code.js";
import {
  columnSchema,
  type Expr,
  findAll,
  FROM,
  isQueryConstant,
  type Program,
  Reads,
  TO,
} from "../../spec/core/core.js";
import { mayFail, OPERATORS } from "../../spec/core/operators.js";
import type { Ranges } from "../../spec/core/ranges.js";

/**
 * Where code stands. On a `step`, `arc` leads from `u` to `v` and the functions are those of the shorter path.
 * At a `start` or an `end`, the path ends at `v` and the functions are its own.
 */
export type Site = "start" | "step" | "end";

/** Turns expressions into JavaScript. No text of a spec or graph enters the code: it is passed in `data`. */
export class Emitter {
  readonly data: unknown[] = [];
  /** Tell one `data` from another. */
  readonly dataKeys: string[] = [];
  /** Declarations by name: for the whole kernel, and for one search. */
  private readonly perKernel = new Map<string, string>();
  private readonly perQuery = new Map<string, string>();
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>();
  private perArc = new Map<string, string>();

  constructor(
    private readonly program: Program,
    private readonly ranges: Ranges,
  ) {}

  /** Call these after all code has been emitted. */
  kernelDeclarations(): string[] {
    return declarations(this.perKernel);
  }

  queryDeclarations(): string[] {
    return declarations(this.perQuery);
  }

  /** The variable for a function's value before a step (`x`) or after it (`y`). */
  variable(path: "x" | "y", name: string): string {
    return `${path}_${this.identifier(`function ${name}`, name)}`;
  }

  /** Declares the parts of these expressions that depend on the arc alone, and uses them in the code of `body`. */
  withArcValues(exprs: readonly Expr[], body: (declared: string[]) => string): string {
    const isArcValue = (part: Expr): boolean =>
      !(part.reads & Reads.PATH) &&
      !isQueryConstant(part) &&
      part.args.length > 0 &&
      part.op !== "source" &&
      part.type !== "text" &&
      !mayFail(part);
    const parts = findAll(exprs, isArcValue);
    const names = parts.map(
      (part, i) => `${part.op === "column" && part.column ? this.columnName(part) : "value"}_${i}`,
    );
    const declared = parts.map((part, i) => `const ${names[i]} = ${this.code(part, "step")};`);
    this.perArc = new Map(parts.map((part, i) => [part.key, names[i]]));
    const code = body(declared);
    this.perArc = new Map();
    return code;
  }

  /** Code to stand alone: as a statement's value, an argument or an index. */
  code(expr: Expr, site: Site): string {
    return this.writerAt(site).of(expr).text;
  }

  /** Code that is safe beside any prefix or infix operator. */
  operand(expr: Expr, site: Site): string {
    return asOperand(this.writerAt(site).of(expr));
  }

  private writerAt(site: Site): CodeWriter {
    const of = (expr: Expr): Code => {
      const named = site === "step" && this.perArc.get(expr.key);
      if (named) return primary(named);
      const { code } = OPERATORS[expr.op];
      if (!code) throw new Error(`no code for "${expr.op}"`);
      return code(expr, writer, this.ranges);
    };
    const writer: CodeWriter = {
      of,
      arc: site === "step" ? primary("arc") : literal(-1),
      functionValue: (name) => primary(this.variable(site === "step" ? "x" : "y", name)),
      guess: (name) => primary(`choice_${this.identifier(`function ${name}`, name)}`),
      parameter: (name) => primary(this.parameter(name)),
      column: (cell, part) => primary(this.column(cell, part)),
      columnName: (cell) => this.columnName(cell),
      helper: (name) => primary(this.shared(name, `runtime.${name}`)),
      datum: (hint, key, value) => primary(this.datum(hint, key, value)),
      shared: (name, code) => primary(this.shared(name, code)),
      lazily: (expr, { text }) => {
        const known = writer.fixed(expr, "known", `known ${expr.key}`, primary("[undefined]")).text;
        return primary(`(${known}[0] ??= ${text})`);
      },
      fixed: (input, hint, key, { text }) =>
        primary(input.reads === 0 ? this.shared(`$${this.identifier(key, hint)}`, text) : this.once(hint, key, text)),
    };
    return writer;
  }

  /** A readable name made of safe letters alone, the same for the same key and different for others. */
  private identifier(key: string, hint: string): string {
    const known = this.names.get(key);
    if (known) return known;
    const stem = hint.replace(/[^A-Za-z0-9]/g, "").slice(0, 24) || "unnamed";
    let name = stem;
    for (let suffix = 2; this.taken.has(name); suffix++) name = `${stem}${suffix}`;
    this.taken.add(name);
    this.names.set(key, name);
    return name;
  }

  shared(name: string, code: string): string {
    if (!this.perKernel.has(name)) this.perKernel.set(name, code);
    return name;
  }

  private datum(hint: string, key: string, value: unknown): string {
    const name = `data_${this.identifier(key, hint)}`;
    if (this.perKernel.has(name)) return name;
    this.dataKeys.push(key);
    return this.shared(name, `data[${this.data.push(value) - 1}]`);
  }

  private once(hint: string, key: string, code: string): string {
    const name = `$${this.identifier(key, hint)}`;
    if (!this.perQuery.has(name)) this.perQuery.set(name, code);
    return name;
  }

  private parameter(name: string): string {
    if (name === FROM || name === TO) return this.once(name, name, `query.${name === FROM ? "from" : "to"}`);
    const position = this.program.parameters.findIndex((parameter) => parameter.name === name);
    return this.once(name, `parameter ${name}`, `query.parameters[${position}]`);
  }

  private columnName({ column }: Expr): string {
    if (!column) throw new Error("not a column");
    return `${column.of[0]}_${this.identifier(`column ${column.of} ${column.index}`, columnSchema(this.ranges.schema, column).name)}`;
  }

  private column(expr: Expr, part: "values" | "filled" | "dictionary"): string {
    const name = this.columnName(expr) + (part === "values" ? "" : `_${part}`);
    const column = `graph.${expr.column?.of}Columns[${expr.column?.index}]`;
    return this.shared(name, part === "filled" ? `runtime.filledOf(${column})` : `${column}.${part}`);
  }
}

function declarations(values: ReadonlyMap<string, string>): string[] {
  return [...values].map(([name, code]) => `const ${name} = ${code};`);
}
