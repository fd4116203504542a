// Which column of a vertex table holds the ids, where none is named so.
import { OpqError, type Place } from "../../errors.js";
import { squashed } from "../core/column-names.js";
import { warnAt, type LoadOptions } from "../core/options.js";
import { rowLabels, titleOf, type ColumnSample } from "./sample.js";

const ID_WORD = /(?:id|node|vertex|name|label|code|key|station|stop)$|^(?:n|v|no|nr|v1|0)$/;

/** The column whose values are most often vertices of the graph. The first has the benefit of the doubt. */
export function guessIdColumn(
  columns: readonly ColumnSample[],
  isVertex: (id: string) => boolean,
  options: LoadOptions,
  place: Place,
): number {
  const filled = columns.filter(({ kind }) => kind !== "empty" && kind !== "geometry");
  if (filled.length === 0)
    return Math.max(
      0,
      columns.findIndex(({ name }) => name !== ""),
    );
  const [first] = filled;
  const hits = new Map(filled.map((column) => [column, [...column.values].filter(isVertex).length]));
  const candidates = filled.filter((column) => column === first || column.isDistinct);
  const most = Math.max(...candidates.map((column) => hits.get(column)!));
  const labels = rowLabels(columns);
  const isId = ({ name }: ColumnSample): boolean => ID_WORD.test(squashed(name));
  const best = candidates.filter((column) => hits.get(column) === most);
  const named = best.find((column) => !labels.includes(column) && isId(column));
  if (!labels.includes(first)) {
    // A table may list vertices that have no edge, so only a count of its rows yields to a narrow lead.
    const isCount = first.counts && !isId(first) && named !== undefined;
    const isOutdone = hits.get(first)! < most && (isCount || (hits.get(first) === 0 && 2 * most > best[0].values.size));
    if (!isOutdone) return first.position;
  }
  const chosen = named ?? best[0];
  const rival = best.find((column) => !labels.includes(column));
  if (
    !named &&
    rival &&
    rival !== chosen &&
    chosen.counts &&
    most > 0 &&
    String([...rival.values]) !== String([...chosen.values])
  ) {
    const both = `column ${titleOf(chosen)} or column ${titleOf(rival)}`;
    throw new OpqError(`cannot tell whether the ids are in ${both}; give --id-column`, place);
  }
  warnAt(options, place, `the ids are taken from column ${titleOf(chosen)}; if that is wrong, give --id-column`);
  return chosen.position;
}
