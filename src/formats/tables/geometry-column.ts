// A table's column of WKT or hex WKB.
import { decimalValue } from "../../graph/numerals.js";
import type { Point } from "../../graph/graph.js";
import { NO_GEOMETRY, type Geometry } from "../gis/geometry.js";
import { parseGeometry } from "../gis/well-known.js";
import { warnAt, type LoadOptions } from "../core/options.js";
import { guessEnds } from "./end-guess.js";
import { areEndsGiven } from "./ends.js";
import { findEnds, findName } from "../core/header.js";
import { meansNoValue } from "../core/numbers.js";
import type { Row } from "./read.js";
import { overlap, sampleColumns, titleOf, type Cells, type ColumnSample } from "./sample.js";

export class GeometryColumn {
  private constructor(
    readonly position: number,
    private readonly file: string,
  ) {}

  /** The first column that shows such geometries. Beside named ends, one of other geometries is just text. */
  static find(
    columns: readonly ColumnSample[],
    options: LoadOptions,
    file: string,
    wanted: "lines" | "point" = "lines",
  ): GeometryColumn | undefined {
    const candidates = columns.filter(
      ({ kind, name }) => kind === "geometry" && findName(options.textColumns ?? [], name) < 0,
    );
    const shows = (text: string): boolean => {
      try {
        const { lines, point } = parseGeometry(text, { file });
        return wanted === "lines" ? lines.length > 0 : point !== undefined;
      } catch {
        // Its row will say what is wrong, and where.
        return wanted === "lines" && /LINESTRING/i.test(text);
      }
    };
    // A layer may list all its points before its lines, but two columns of points are an edge's ends.
    const isLayer =
      wanted === "lines" &&
      candidates.length === 1 &&
      !findEnds(columns.map(({ name }) => name)) &&
      !areEndsGiven(options) &&
      !guessEnds(columns)?.isNamed;
    const found = candidates.find(({ values }) => [...values].some(shows)) ?? (isLayer ? candidates[0] : undefined);
    return found && new GeometryColumn(found.position, file);
  }

  read({ cells, line }: Row): Geometry {
    const text = cells[this.position] ?? "";
    return text === "" || meansNoValue(text) ? NO_GEOMETRY : parseGeometry(text, { file: this.file, line });
  }

  /** The row's other filled cells. */
  fieldsOf(names: Cells, { cells }: Row): Record<string, unknown> {
    const valueOf = (text: string): unknown => (Number.isNaN(decimalValue(text)) ? text : decimalValue(text));
    return Object.fromEntries(
      names.flatMap((name, i) => (i === this.position || !cells[i] ? [] : [[name, valueOf(cells[i])]])),
    );
  }

  /** Whether the lines are to be joined by where they lie, since no columns name their ends. */
  joinsAlone(names: Cells, rows: readonly Cells[], options: LoadOptions): boolean {
    if (options.split || options.tolerance !== undefined) return true;
    if (areEndsGiven(options)) return false;
    const columns = sampleColumns(names, rows);
    // pgRouting's source and target are empty until it has made its topology.
    const usual = findEnds(names);
    if (usual) return usual.every((position) => columns[position].kind === "empty");
    const guess = guessEnds(columns);
    if (!guess || guess.isNamed) return !guess;
    const isShared = overlap(...guess.ends) > 0;
    if (isShared && this.agreesWith(guess.ends, rows)) return false;
    if (guess.isPaired || (isShared && guess.ends.every(({ position }) => position < 2))) {
      const mend = `if columns ${guess.ends.map(titleOf).join(" and ")} name their ends, give --from-column and --to-column`;
      warnAt(options, { file: this.file }, `the lines are joined by their geometry; ${mend}`);
    }
    return true;
  }

  /** Whether lines with an id in common have an end in common, as most must if the columns hold their ends. */
  private agreesWith(ends: readonly ColumnSample[], rows: readonly Cells[]): boolean {
    const seen = new Map<string, string[]>();
    let balance = 0;
    for (const cells of rows) {
      let points: Point[];
      try {
        points = this.read({ cells, line: 0 }).lines.flat();
      } catch {
        continue;
      }
      const own = [String(points[0]), String(points.at(-1))];
      const ids = ends.map(({ position }) => cells[position]);
      if (ids[0] === ids[1] && own[0] !== own[1]) balance -= 4;
      for (const id of ids) {
        if (!seen.has(id)) seen.set(id, own);
        else balance += seen.get(id)!.some((point) => own.includes(point)) ? 1 : -4;
      }
    }
    return balance > 0;
  }
}
