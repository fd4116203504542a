import { OpqError, UsageError, type Place } from "../../errors.js";
import type { GraphParts } from "../../graph/assemble.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import type { Input } from "../../io/input.js";
import { finishGraph } from "../core/finish.js";
import { LineLayer } from "../gis/layer.js";
import { NamedLines } from "../gis/named-lines.js";
import { warnAt, type ReadOptions } from "../core/options.js";
import { WHITESPACE } from "./cells.js";
import { readPreamble, type Preamble } from "./comments.js";
import { chooseEnds } from "./ends.js";
import { checkForMatrix, confirmGuess, isNumbering, judgeFirstRow, namesEnds, warnOfNumbering } from "./first-row.js";
import { GeometryColumn } from "./geometry-column.js";
import { findName } from "../core/header.js";
import { isPgRouting, wayAdder } from "./pgrouting.js";
import type { Row } from "./read.js";
import { columnNames, forEachRow, RowReader, type Handling } from "./rows.js";
import { rowLabels, sampleColumns, type Cells, type ColumnSample } from "./sample.js";
import type { TableStart } from "./start.js";
import { meansTotal, totalFinder } from "./totals.js";
import { readWithVertices } from "./vertices.js";

const SEPARATORS: Partial<Record<string, string>> = { csv: ",", tsv: "\t" };

/** What the top of the table shows. */
interface Layout {
  readonly names: string[];
  readonly first: Row;
  readonly isHeader: boolean;
  readonly isGuess?: boolean;
  /** Whether the names are only stand-ins. */
  readonly isNameless: boolean;
  /** The first rows below the header. */
  readonly rows: readonly Cells[];
  readonly columns: readonly ColumnSample[];
  /** The positions of the rows' own labels. */
  readonly labels: readonly number[];
  readonly geometry?: GeometryColumn;
  readonly place: Place;
}

export async function readEdgeTable(input: Input, options: ReadOptions): Promise<Graph> {
  const table = new EdgeTable(input, options);
  await readWithVertices(table.builder, options, () => table.read());
  return finishGraph(table.parts(), options, input.name, table.endNames);
}

class EdgeTable {
  readonly builder = new GraphBuilder();
  endNames: string[] = [];
  /** Present if the rows have geometries: with named ends, or else without. */
  private namedLines?: NamedLines;
  private layer?: LineLayer;
  private preamble?: Preamble;
  private checkGuess?: () => void;

  constructor(
    private readonly input: Input,
    private readonly options: ReadOptions,
  ) {
    this.builder.undirected = options.undirected ?? false;
    this.builder.edges.file = input.name;
  }

  async read(): Promise<void> {
    const { input, options, builder } = this;
    const start = {
      separator: options.separator ?? SEPARATORS[options.format ?? ""],
      skip: options.skip,
      isHeader: (cells: Cells) => options.header !== false && namesEnds(cells, options),
      allowsAnyNames: options.header ?? !options.columns,
      hasNoHeader: options.header === false,
    };
    await forEachRow(input, start, (sample, table) => {
      const layout = this.layoutOf(sample, table);
      const { geometry, names, rows } = layout;
      if (geometry?.joinsAlone(names, rows, options)) return this.takeLines(layout, geometry);
      if (options.split || options.tolerance !== undefined) {
        throw new UsageError("--split and --tolerance need a column of WKT or WKB lines; leave them out", layout.place);
      }
      return this.takeEdges(layout);
    });
    this.checkGuess?.();
    const declared = this.preamble?.edgeCount ?? 0;
    if (builder.edges.count >= declared) return;
    const counts = `found ${builder.edges.count} edges, but its comment says ${declared}`;
    warnAt(options, { file: input.name }, `${counts}; it may be cut short`);
  }

  parts(): GraphParts {
    return this.layer?.parts() ?? this.namedLines?.parts() ?? this.builder.parts();
  }

  private layoutOf(sample: readonly Row[], table: TableStart): Layout {
    const { input, options } = this;
    if (table.lateHeader) throw headerBelowRows({ file: input.name, line: table.lateHeader });
    const [first] = sample;
    const place = { file: input.name, line: first.line };
    const preamble = (this.preamble = readPreamble(table.comments));
    this.builder.undirected ||= preamble.undirected;
    const isNamedAbove = preamble.names?.length === first.cells.length && !namesEnds(first.cells, options);
    const given = options.columns ?? (isNamedAbove && !options.header ? preamble.names : undefined);
    const cells = sample.map((row) => row.cells);
    checkForMatrix(cells, { ...options, columns: given }, place);
    const { isHeader, isGuess } = table.header
      ? { isHeader: true, isGuess: false }
      : judgeFirstRow(cells, { ...options, columns: given });
    // "0 1" starts a great many edge lists, and pandas neither writes comments nor separates by spaces unasked.
    const mayBeFrame = table.comments.length === 0 && table.separator !== WHITESPACE;
    if (isNumbering(first.cells) && options.header === undefined && !given && (isHeader || mayBeFrame)) {
      warnOfNumbering(first.cells, isHeader, options, place);
    }
    const names = columnNames(given ?? (isHeader ? first.cells : first.cells.map(() => "")), place);
    const rows = cells.slice(isHeader ? 1 : 0).filter((row) => !meansTotal(row[0]));
    const columns = sampleColumns(names, rows);
    const labels = isHeader ? rowLabels(columns).map(({ position }) => position) : [];
    const geometry = GeometryColumn.find(columns, options, input.name);
    return { names, first, isHeader, isGuess, isNameless: !given && !isHeader, rows, columns, labels, geometry, place };
  }

  private takeEdges(layout: Layout): Handling {
    const { builder, options } = this;
    const { first, isHeader, rows, labels, geometry, place } = layout;
    const given = options.fromColumn ?? options.toColumn;
    const ends = chooseEnds(layout.names, rows, options, place);
    const [from, to] = ends;
    const weightAt = given === undefined ? Math.max(from, to) + 1 : 2;
    const names = layout.names.map((name, i) =>
      layout.isNameless && i === weightAt && i !== geometry?.position ? "weight" : name,
    );
    const [fromCell, toCell] = [first.cells[from], first.cells[to]];
    this.endNames = [names[from], names[to]];
    builder.keepsIdSpellings ||= this.endNames.some((name) => findName(options.textColumns ?? [], name) >= 0);
    if (layout.isGuess) this.checkGuess = () => confirmGuess(builder, isHeader, [fromCell, toCell], place);
    const reader = new RowReader(builder.edges, names, options, ends, ends, first.cells);
    reader.setAside(labels);
    const lines = (this.namedLines = geometry && new NamedLines(builder, options, true));
    const addLine =
      lines && ((index: number, row: Row, isBack = false): void => lines.add(index, geometry!.read(row), isBack));
    const hasShape = geometry && ((row: Row): boolean => geometry.read(row).lines.flat().length > 2);
    const addWays = isPgRouting(names) ? wayAdder(builder, reader, names, ends, addLine, hasShape) : undefined;
    if (addWays && (builder.undirected || options.oneway !== undefined)) {
      const flag = builder.undirected ? "--undirected" : "--oneway";
      throw new UsageError(`${flag} does not apply to a table with reverse_cost; leave it out`, place);
    }
    const isBipartite = this.preamble?.isBipartite;
    if (isBipartite)
      warnAt(options, place, "the two sides are numbered apart, so their ids are L1, L2, ... and R1, R2, ...");
    const isTotal = totalFinder(layout.columns, ends, options, place);
    const take = (row: Row): void => {
      const { cells, line } = row;
      if (isHeader && cells[from] === fromCell && cells[to] === toCell) {
        if (row === first) return;
        if (cells.join() === first.cells.join()) throw repeatedHeader({ ...place, line });
      }
      if (isTotal(row)) return;
      reader.check(row);
      if (addWays) return addWays(row);
      const index = isBipartite
        ? builder.addEdge(`L${cells[from]}`, `R${cells[to]}`, line)
        : builder.addEdge(cells[from], cells[to], line);
      reader.addCells(index, row);
      addLine?.(index, row);
    };
    return { reader, take };
  }

  private takeLines({ names, first, isHeader, labels, place }: Layout, geometry: GeometryColumn): Handling {
    const { options } = this;
    if (options.vertices) {
      const mend = "name the ends with --from-column and --to-column, or leave it out";
      throw new UsageError(`--vertices does not apply to lines that are joined by their geometry; ${mend}`, place);
    }
    const layer = (this.layer = new LineLayer(place.file, options));
    const reader = new RowReader(layer.features, names, options, [], [geometry.position], first.cells);
    reader.setAside(labels);
    const take = (row: Row): void => {
      if (isHeader && row === first) return;
      reader.check(row);
      const fields = (): Record<string, unknown> => geometry.fieldsOf(names, row);
      const index = layer.add(geometry.read(row), row.line, fields);
      if (index !== undefined) reader.addCells(index, row);
    };
    return { reader, take };
  }
}

function headerBelowRows(place: Required<Omit<Place, "column">>): OpqError {
  const mend = `give --skip ${place.line - 1} if they are a title, or move it to the top`;
  return new OpqError(`found a header below other rows; ${mend}`, place);
}

function repeatedHeader(place: Place): OpqError {
  return new OpqError("found the header again, expected an edge; remove it, or give --no-header if it is one", place);
}
