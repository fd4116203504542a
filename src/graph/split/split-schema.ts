import { coordinateColumns } from "../geometry.js";
import { isMeasure } from "../positions.js";
import type { ColumnSchema, Schema } from "../schema.js";

/** A position adds a part to each direction of its street. */
export const ARCS_PER_POSITION = 2;

/** What is known of the graph once some edges are split at up to `capacity` positions, wherever they are. */
export function splitSchema(schema: Schema, capacity: number): Schema {
  const { ids, vertexCount, edgeCount, arcCount } = schema;
  const axes = coordinateColumns(schema) ?? [];
  const shared = (column: ColumnSchema): ColumnSchema =>
    isMeasure(schema, column) ? { ...column, min: Math.min(column.min, 0), max: Math.max(column.max, 0) } : column;
  const atPositions = (column: ColumnSchema, i: number): ColumnSchema => {
    // A bend may reach beyond every vertex.
    if (axes.includes(column)) return { ...column, ...widened(column), places: null };
    if (i === schema.throughColumn) return { ...column, max: 1 };
    return { ...column, empty: column.empty ?? { count: 0, example: "a position on an edge" } };
  };
  return {
    ...schema,
    vertexCount: vertexCount + capacity,
    edgeCount: edgeCount + 2 * ARCS_PER_POSITION * capacity,
    arcCount: arcCount + ARCS_PER_POSITION * capacity,
    ids: ids.type === "int" ? { ...ids, max: ids.max + capacity } : ids,
    edgeColumns: schema.edgeColumns.map(shared),
    vertexColumns: schema.vertexColumns.map(atPositions),
  };
}

function widened({ min, max }: ColumnSchema): Pick<ColumnSchema, "type" | "min" | "max"> {
  const reach = Math.max(-min, max) <= 360 ? 360 : 2 ** 40;
  return { type: "real", min: -reach, max: reach };
}
