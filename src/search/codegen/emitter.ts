import { mayFail } from "../../plan/derivation/carry.js";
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
import { holds, isWithin, SAFE_INTEGERS } from "../../spec/core/interval.js";
import type { Ranges } from "../../spec/core/ranges.js";
import { textOf } from "../../spec/core/source.js";
import type { Runtime } from "./runtime.js";

/**
 * Where code stands. On a `step`, `arc` leads from `u` to `v` and the functions are those of the shorter path.
 * At a `start` or an `end`, the path ends at `v` and the functions are its own.
 */
export type Site = "start" | "step" | "end";

const INFIX: Partial<Record<Expr["op"], string>> = { and: "&&", or: "||", less: "<", atMost: "<=" };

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

  code(expr: Expr, site: Site): string {
    const code = this.operand(expr, site);
    return code.startsWith("(") ? code.slice(1, -1) : code;
  }

  /** Code that is safe inside any other: it is in parentheses exactly when it starts with one. */
  operand(expr: Expr, site: Site): string {
    const named = site === "step" && this.perArc.get(expr.key);
    if (named) return named;
    const { op, args, value } = expr;
    const part = (i: number): string => this.operand(args[i], site);
    const inner = (i: number): string => this.code(args[i], site);
    if (INFIX[op]) return `(${part(0)} ${INFIX[op]} ${part(1)})`;
    switch (op) {
      case "constant":
        return typeof value === "string"
          ? this.datum("text", expr.key, value)
          : Number(value) < 0
            ? `(${value})`
            : String(value);
      case "parameter":
        return this.parameter(String(value));
      case "call":
        return this.variable(site === "step" ? "x" : "y", String(value));
      case "vertex":
        return "v";
      case "edge":
        return "arc";
      case "source":
        return args[0].op === "edge" ? "u" : `${this.helper("tailOf")}(${inner(0)})`;
      case "target":
        return `head[${inner(0)}]`;
      case "number":
        return `${this.shared("edgeNumber", "graph.edgeNumber")}[${inner(0)}]`;
      case "id":
        return `${this.helper("idOf")}(${inner(0)})`;
      case "vertexWithId":
        return this.fixed(expr, "vertex", expr.key, `${this.helper(op)}(${inner(0)})`);
      case "column":
        return expr.type === "bool"
          ? `(${this.column(expr, "values")}[${inner(0)}] === 1)`
          : `${this.column(expr, "values")}[${inner(0)}]`;
      case "filled":
        return `(${this.column(expr, "filled")}[${inner(0)}] === 1)`;
      case "decode":
        return `${this.column(expr, "dictionary")}.text(${inner(0)})`;
      case "lookup":
        return `${this.datum("table", `table ${value}`, expr.table)}[${inner(0)}]`;
      case "follow":
        return `${part(0)}.follow(${inner(1)}, ${inner(2)})`;
      case "classify":
        return this.classification(expr, site);
      case "choice":
        return `choice_${this.identifier(`function ${value}`, String(value))}`;
      case "angle":
        return `${this.shared("angleOf", "runtime.turnAngles()")}(${inner(0)}, ${inner(1)})`;
      case "turn":
        return `${this.shared("rowOfTurn", "runtime.turnRows()")}(${inner(0)}, ${inner(1)})`;
      case "arrival":
        return `${this.profile(args[0], site)}.arrival(${inner(1)})`;
      case "quickest":
        return `${this.profile(args[0], site)}.quickest`;
      case "intern":
      case "spell":
        return `${this.helper(op)}(${inner(0)})`;
      case "not":
        return args[0].op === "equal" ? this.equality(args[0], "!==", site) : `!${part(0)}`;
      case "equal":
        return this.equality(expr, "===", site);
      case "in":
        return `${part(1)}.has(${inner(0)})`;
      case "if":
        return `(${part(0)} ? ${part(1)} : ${part(2)})`;
      case "min":
      case "max":
        return `Math.${op}(${inner(0)}, ${inner(1)})`;
      case "negate":
        return `(0 - ${part(0)})`;
      default:
        return this.arithmetic(expr, site);
    }
  }

  private classification({ args: [labelled], labels, value }: Expr, site: Site): string {
    const list = this.datum("labels", `labels ${value}`, labels);
    if (labelled.op !== "decode") {
      const classifier = this.shared(
        `${list}_${labelled.type}`,
        `runtime.classifier(${list}, ${labelled.type !== "text"})`,
      );
      return `${classifier}(${this.code(labelled, site)})`;
    }
    const classes = this.shared(
      `${list}_${this.columnName(labelled)}`,
      `runtime.classesOfCodes(${list}, ${this.column(labelled, "dictionary")})`,
    );
    return `${classes}[${this.code(labelled.args[0], site)}]`;
  }

  /** Profiles are parsed when first used, and found again by their code if they come from a column. */
  private profile(text: Expr, site: Site): string {
    const arc = site === "step" ? "arc" : -1;
    if (text.op !== "decode")
      return `${this.shared("profileOf", "runtime.profilesByText()")}(${this.code(text, site)}, ${arc})`;
    const profiles = this.shared(
      `${this.columnName(text)}_profile`,
      `runtime.profilesByCode(${this.column(text, "dictionary")})`,
    );
    return `${profiles}(${this.code(text.args[0], site)}, ${arc})`;
  }

  /** Text from a column is compared by its code. */
  private equality({ args: [a, b] }: Expr, operator: string, site: Site): string {
    const compare = (left: Expr, right: string): string => `(${this.operand(left, site)} ${operator} ${right})`;
    if (a.op === "decode" && b.op === "decode" && this.columnName(a) === this.columnName(b)) {
      return compare(a.args[0], this.operand(b.args[0], site));
    }
    if (a.op !== "decode" || !isQueryConstant(b)) return compare(a, this.operand(b, site));
    const find = `${this.column(a, "dictionary")}.find(${this.code(b, site)})`;
    return compare(a.args[0], this.fixed(b, "code", find, find));
  }

  private arithmetic(expr: Expr, site: Site): string {
    const { op, args, type, span } = expr;
    const [left, right] = args.map((arg) => this.ranges.of(arg));
    const checked = (helper: keyof Runtime, ...operands: string[]): string => {
      const place = this.datum("place", `place ${expr.key}`, span ? textOf(span) : "a value");
      return `${this.helper(helper)}(${operands.join(", ")}, ${place}, ${site === "step" ? "arc" : -1})`;
    };
    // A path's number that only grows may pass 2^53 unchecked: rounded or not, it stays past every exact value.
    const onlyGrows = (expr.reads & Reads.NUMBER) !== 0 && op !== "subtract" && left.lo >= 0 && right.lo >= 0;
    const exactly = (part: Expr, code: string): string =>
      onlyGrows || part.type !== "int" || isWithin(this.ranges.of(part), SAFE_INTEGERS) ? code : checked("exact", code);
    const [a, b] = args.map((arg) =>
      arg.reads & Reads.NUMBER ? exactly(arg, this.operand(arg, site)) : this.operand(arg, site),
    );
    const isUnbounded = [left, right].map(({ lo, hi }) => lo === -Infinity || hi === Infinity);
    switch (op) {
      case "add":
      case "subtract": {
        const code = `(${a} ${op === "add" ? "+" : "-"} ${b})`;
        const mayCancel = isUnbounded[0] && isUnbounded[1] && (op === "subtract" || left.lo < 0 || right.lo < 0);
        return exactly(expr, mayCancel ? checked("defined", code) : code);
      }
      case "multiply": {
        const mayBeUndefined = (isUnbounded[0] && holds(right, 0)) || (isUnbounded[1] && holds(left, 0));
        return exactly(expr, mayBeUndefined ? `${this.helper("times")}(${a}, ${b})` : `(${a} * ${b})`);
      }
      case "divide":
        return holds(right, 0) ? checked("divide", a, b) : `(${a} / ${b})`;
      case "modulo":
        return type === "int" && left.lo >= 0 && right.lo > 0 ? `(${a} % ${b})` : checked("modulo", a, b);
      default:
        throw new Error(`no code for "${op}"`);
    }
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

  private helper(name: keyof Runtime): string {
    return this.shared(name, `runtime.${name}`);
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

  /** A value that is computed once from `input`: for each query if that reads a parameter. */
  private fixed(input: Expr, hint: string, key: string, code: string): string {
    return input.reads === 0 ? this.shared(`$${this.identifier(key, hint)}`, code) : this.once(hint, key, code);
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
    return this.shared(name, `graph.${expr.column?.of}Columns[${expr.column?.index}].${part}`);
  }
}

function declarations(values: ReadonlyMap<string, string>): string[] {
  return [...values].map(([name, code]) => `const ${name} = ${code};`);
}
