export type ParameterType = "int" | "real" | "bool" | "text" | "vertex" | "vertices" | "edges";

/** A parameter's value in the user's terms: ids for vertices, numbers for edges. */
export type Literal = number | boolean | string | readonly (number | string)[];

export interface Parameter {
  readonly name: string;
  readonly type: ParameterType;
  readonly default?: Literal;
}
