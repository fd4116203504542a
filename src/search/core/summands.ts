// The edge columns that are summed along paths for `totals`.
import { didYouMean, UsageError } from "../../errors.js";
import { findName } from "../../formats/core/header.js";
import { POWERS_OF_TEN, scale } from "../../graph/decimals.js";
import type { Column, Graph, Split } from "../../graph/graph.js";
import { isMeasure, type PartEdges, shareOf } from "../../graph/positions.js";
import type { Schema } from "../../graph/schema.js";

/** Decimals are added up as whole counts of their unit, so a total is exact in any order. */
export class Summand {
  private readonly unit: number;
  private readonly isShared: boolean;
  private knownCounts?: ArrayLike<number>;

  constructor(
    /** As the user wrote it. */
    readonly name: string,
    private readonly column: Column,
    schema: Schema,
  ) {
    const { type, places } = column.schema;
    this.unit = type === "real" && typeof places === "number" ? POWERS_OF_TEN[places] : 1;
    this.isShared = isMeasure(schema, column.schema);
  }

  /** By arc. */
  get counts(): ArrayLike<number> {
    const { values } = this.column;
    return (this.knownCounts ??=
      this.unit === 1 ? values : new Float64Array(values).map((value) => this.countOf(value)));
  }

  /** The count of an arc between two fractions. */
  of(arc: number, from = 0, to = 1): number {
    const isPart = this.isShared && to - from < 1;
    return this.countOf(isPart ? shareOf(this.column, arc, from, to) : this.column.values[arc]);
  }

  /** For an arc of a graph that may be split. */
  on(split: Split | undefined, arc: number): number {
    const part = split?.partOf(arc);
    return part ? this.of(part.whole, part.from, part.to) : this.of(arc);
  }

  valueOf(count: number): number {
    return count / this.unit + 0;
  }

  /** Turns the counts into values, in their place. */
  valuesOf(counts: Float64Array): Float64Array {
    if (this.unit !== 1) for (let i = 0; i < counts.length; i++) counts[i] = this.valueOf(counts[i]);
    return counts;
  }

  private countOf(value: number): number {
    return this.unit === 1 ? value : scale(value, this.unit);
  }
}

/** Finds columns as a spec does: `km` or `e.km`, in any letter case if only one fits. */
export function totalledColumn({ edgeColumns }: Pick<Schema, "edgeColumns">, name: string): number {
  const names = edgeColumns.map((column) => column.name);
  const at = [name, name.replace(/^e\./, "")].map((each) => findName(names, each)).find((found) => found >= 0);
  const quoted = JSON.stringify(name);
  if (at === undefined) {
    const hint = didYouMean(name, names) || `; it has ${names.join(", ") || "none"}`;
    throw new UsageError(`--totals: the graph has no edge column ${quoted}${hint}`);
  }
  const { type, firstNonNumber } = edgeColumns[at];
  if (type === "text")
    throw new UsageError(
      `--totals: ${quoted} holds text${firstNonNumber ? `, such as ${firstNonNumber}` : ""}; name a column of numbers`,
    );
  return at;
}

export function summandsOf({ schema, edgeColumns }: Graph, names: readonly string[] = []): Summand[] {
  return names.map((name) => new Summand(name, edgeColumns[totalledColumn(schema, name)], schema));
}

/** For a walk in a graph that may be split, or for one in the whole graph that is cut at fractions. */
export function totalsAlong(
  summands: readonly Summand[],
  split: Split | undefined,
  { arcs, fromFraction, toFraction }: { readonly arcs: readonly number[] } & PartEdges,
): Record<string, number> {
  const totalOf = (summand: Summand): number => {
    let count = 0;
    for (let i = 0; i < arcs.length; i++) {
      count += split
        ? summand.on(split, arcs[i])
        : summand.of(arcs[i], i === 0 ? fromFraction : 0, i === arcs.length - 1 ? toFraction : 1);
    }
    return summand.valueOf(count);
  };
  return Object.fromEntries(summands.map((summand) => [summand.name, totalOf(summand)]));
}
