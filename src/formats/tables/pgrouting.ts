// A pgRouting row is an edge with a cost each way. A way whose cost is negative does not exist.
import type { GraphBuilder } from "../../graph/builder.js";
import { findName } from "../core/header.js";
import { meansNoValue } from "../core/numbers.js";
import type { RowReader } from "./rows.js";
import type { Row } from "./read.js";

const NEGATIVE = /^[-\u2212][\d.,]*[1-9][\d.,]*(?:e[-+]?\d+)?$/i;

export function isPgRouting(names: readonly string[]): boolean {
  return findName(names, "cost") >= 0 && findName(names, "reverse_cost") >= 0;
}

/** Adds each row's ways. On the way back, every column `NAME` changes places with `reverse_NAME`. */
export function wayAdder(
  builder: GraphBuilder,
  reader: RowReader,
  names: readonly string[],
  [from, to]: readonly number[],
  onWay?: (index: number, row: Row, isBack: boolean) => void,
  hasShape?: (row: Row) => boolean,
): (row: Row) => void {
  const [cost, reverseCost] = ["cost", "reverse_cost"].map((name) => findName(names, name));
  const partners = names.map((name, i) => {
    const partner = findName(names, /^reverse_/i.test(name) ? name.slice("reverse_".length) : `reverse_${name}`);
    return partner < 0 ? i : partner;
  });
  const valueOf = (text: string): number => Number(text.replace(",", "."));
  return (row) => {
    const { cells, line } = row;
    const back = cells[reverseCost];
    let goes = !NEGATIVE.test(cells[cost]);
    let returns = !NEGATIVE.test(back) && back !== "" && !meansNoValue(back);
    // With no shape, nothing but the cost tells a loop's two ways apart.
    if (goes && returns && cells[from] === cells[to] && !hasShape?.(row))
      goes = !(returns = valueOf(back) < valueOf(cells[cost]));
    builder.startEdge(cells[from], cells[to]);
    if (goes) {
      reader.addCells(builder.addWay(cells[from], cells[to], line), row);
      onWay?.(builder.edges.count - 1, row, false);
    }
    if (returns) {
      reader.addCells(builder.addWay(cells[to], cells[from], line), { line, cells: partners.map((i) => cells[i]) });
      onWay?.(builder.edges.count - 1, row, true);
    }
  };
}
