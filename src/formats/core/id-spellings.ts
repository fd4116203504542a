// pandas writes 2 as 2.0 in a column that once had a gap, R writes 100000 as 1e+05, and NumPy does both.
import type { GraphBuilder } from "../../graph/builder.js";
import type { IdsBuilder } from "../../graph/ids.js";
import { wholeValue } from "../../graph/numerals.js";
import { excerpt, warnAt, type LoadOptions } from "./options.js";
import { meansNoValue } from "./numbers.js";

const MAY_BE_THOUSANDS = /^\d{1,3}[.,]000$/;
const KEEP = "to keep ids as they are spelled, name their columns in --text-columns";

/** If every id is a whole number, however it is spelled, makes one vertex of each number. */
export function settleIds(builder: GraphBuilder, options: LoadOptions): void {
  const { ids } = builder;
  if (ids.areIntegers || builder.keepsIdSpellings) return;
  const place = { file: builder.edges.file };
  const areWhole = !findId(ids, (id) => Number.isNaN(wholeValue(id)));
  const hasTwin = (id: string): boolean => {
    const value = wholeValue(id.replace(/^0+(?=\d)/, ""));
    return !Number.isNaN(value) && String(value) !== id && ids.find(String(value)) >= 0;
  };
  const twin = findId(ids, (id) => (!areWhole || MAY_BE_THOUSANDS.test(id)) && /^[-+\d]/.test(id) && hasTwin(id));
  if (twin !== undefined) {
    const both = `the ids ${excerpt(twin)} and "${wholeValue(twin.replace(/^0+(?=\d)/, ""))}"`;
    const outcome = areWhole
      ? `one vertex; ${KEEP}`
      : "two vertices, since some ids are text; if they are one, spell them alike";
    warnAt(options, place, `${both} are ${outcome}`);
  }
  const gap =
    !areWhole && !findId(ids, (id) => Number.isNaN(wholeValue(id)) && !meansNoValue(id)) && findId(ids, meansNoValue);
  if (gap)
    warnAt(
      options,
      place,
      `${excerpt(gap)} is taken as a vertex among numbers; if it marks a missing end, remove those rows`,
    );
  // Ids that all start with a plus sign are telephone numbers.
  if (areWhole && findId(ids, (id) => !/^\+\d+$/.test(id))) builder.renumber([], (id) => String(wholeValue(id)));
}

/** Tests whether some vertex has an id, in any spelling, before the spellings are settled. */
export function idTester(ids: IdsBuilder): (id: string) => boolean {
  const values = new Set<number>();
  if (!ids.areIntegers)
    findId(ids, (id) => Number.isNaN(wholeValue(id)) || values.add(wholeValue(id)).size === 2 ** 23);
  return (id) => ids.find(id) >= 0 || ids.find(String(wholeValue(id))) >= 0 || values.has(wholeValue(id));
}

function findId(ids: IdsBuilder, test: (id: string) => boolean): string | undefined {
  for (let vertex = 0; vertex < ids.count; vertex++) if (test(ids.idOf(vertex))) return ids.idOf(vertex);
  return undefined;
}
