// What a column's name says of its content.

const MEASURE =
  /^(?:(?:reverse|rev|back|total|edge|link|seg(?:ment)?|shape|geometry|st|travel|drive|walk|freeflow)?(?:weight|cost|time|length|leng|len|dist(?:ance)?|duration)(?:m|km|mi|ft|s|sec|min|h)?|w|km|miles|met(?:er|re)s|minutes|seconds|hours|climb|descent)$/;
const EDGE_ID = /^(?:(?:link|edge|arc|segment|row)(?:id|no|nr|num|number)?|(?:f|g|ogcf|object|osm|way)id|index)$/;

/** In lower case, without what stands between words. */
export function squashed(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, "");
}

/** An amount that adds up along a path, such as `length` or `cost_s`. */
export function namesMeasure(name: string): boolean {
  return MEASURE.test(squashed(name));
}

/** A plain `id` may also be that of a vertex, so it is not among these. */
export function namesEdgeId(name: string): boolean {
  return EDGE_ID.test(squashed(name));
}

export function namesAnyId(name: string): boolean {
  return /^(?:id|no|nr)$/.test(squashed(name)) || namesEdgeId(name);
}
