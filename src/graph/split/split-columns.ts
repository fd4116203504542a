// The cells of parts, and of the vertices between them.
import { coordinateColumns } from "../geometry.js";
import type { Column, Dictionary } from "../graph.js";
import { isMeasure, shapeBetween, shareOf } from "../positions.js";
import { withGetters } from "./patches.js";
import { ARCS_PER_POSITION } from "./split-schema.js";
import type { Workbench } from "./workbench.js";

export function splitEdgeColumn(split: Workbench, index: number): Column {
  const { whole, patches } = split;
  const column = whole.edgeColumns[index];
  const { values, filled, dictionary } = column;
  const spare = ARCS_PER_POSITION * split.capacity;
  const isShared = isMeasure(whole.schema, column.schema);
  const ofParts = <T extends Column["values"]>(array: T, shares: boolean): (() => T) =>
    patches.copyOf(
      () => array,
      spare,
      (write) => {
        for (const { arc, whole, from, to } of split.parts)
          write(arc, shares ? shareOf(column, whole, from, to) : array[whole]);
      },
      array[0],
    );
  return withGetters(
    { schema: split.schema.edgeColumns[index], dictionary },
    { values: ofParts(values, isShared), filled: filled ? ofParts(filled, false) : () => undefined },
  );
}

function withEmptyText(dictionary: Dictionary): Dictionary {
  const { size } = dictionary;
  if (dictionary.find("") >= 0) return dictionary;
  return {
    size: size + 1,
    text: (code) => (code === size ? "" : dictionary.text(code)),
    find: (text) => (text === "" ? size : dictionary.find(text)),
  };
}

export function splitVertexColumn(split: Workbench, index: number): Column {
  const { whole, patches, capacity } = split;
  const { vertexCount, throughColumn } = whole.schema;
  const { values, filled, schema, ...column } = whole.vertexColumns[index];
  const axis = coordinateColumns(whole.schema)?.indexOf(whole.schema.vertexColumns[index]) ?? -1;
  const dictionary = column.dictionary && withEmptyText(column.dictionary);
  const isFilled = axis >= 0 || index === throughColumn;
  const blank = dictionary ? dictionary.find("") : Number(index === throughColumn);
  const getters = {
    values: patches.copyOf(
      () => (axis >= 0 && schema.type === "int" ? Float64Array.from(values) : values),
      capacity,
      (write) =>
        axis >= 0 &&
        split.cuts.positions.forEach(({ arc, fraction }, i) =>
          write(vertexCount + i, shapeBetween(whole, arc, fraction, fraction)[0][axis]),
        ),
      blank,
    ),
    filled: patches.copyOf(
      () => filled ?? new Uint8Array(vertexCount).fill(1),
      capacity,
      () => {},
      Number(isFilled),
    ),
  };
  return withGetters({ schema: split.schema.vertexColumns[index], dictionary }, getters);
}
