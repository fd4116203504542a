// The value of a `vertices` parameter is a set, which iterates in the order of its list. Only repeats need more.

class ListWithRepeats extends Set<number> {
  constructor(readonly items: readonly number[]) {
    super(items);
  }
}

export function vertexList(items: readonly number[]): ReadonlySet<number> {
  const set = new Set(items);
  return set.size === items.length ? set : new ListWithRepeats(items);
}

/** In order, and with repeats. */
export function itemsOfList(list: ReadonlySet<number>): readonly number[] {
  return list instanceof ListWithRepeats ? list.items : [...list];
}
