import { OpqError } from "../../errors.js";
import { meansNoValue, respellNumber, SQL_NULL, type DecimalMark } from "../../formats/core/numbers.js";
import type { Parameter } from "../../spec/core/parameters.js";
import type { QueryColumns } from "./columns.js";

/** Puts a row's parameter cells in plain spelling, or says why it cannot. Ids and text keep theirs. */
export function cellRespeller(
  { positions }: QueryColumns,
  parameters: readonly Parameter[],
  decimal?: DecimalMark,
  separator?: string,
): (cells: readonly string[]) => readonly string[] | string {
  const first = positions.length - parameters.length;
  const given = parameters
    .map((parameter, i) => ({ ...parameter, at: positions[first + i] }))
    .filter(({ at }) => at >= 0);
  const respell = ({ name, type }: Parameter, text: string): string => {
    if (type === "int" || type === "real") return respellNumber(text, name, decimal, separator);
    return text === SQL_NULL || ((type === "bool" || type === "edges") && meansNoValue(text)) ? "" : text;
  };
  return (cells) => {
    if (given.length === 0) return cells;
    const plain = [...cells];
    try {
      for (const parameter of given) plain[parameter.at] = respell(parameter, cells[parameter.at] ?? "");
    } catch (error) {
      if (error instanceof OpqError) return error.message;
      throw error;
    }
    return plain;
  };
}
