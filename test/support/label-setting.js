// Martins' label-setting search on whole numbers, with no bounds and no index.

const isBefore = (a, b) => a.cost < b.cost || (a.cost === b.cost && a.usage < b.usage);

class Heap {
  #items = [];

  push(item) {
    const items = this.#items;
    let at = items.length;
    for (; at > 0 && isBefore(item, items[(at - 1) >> 1]); at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop() {
    const items = this.#items;
    const [first, last] = [items[0], items.pop()];
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && isBefore(items[child + 1], items[child])) child++;
      if (!isBefore(items[child], last)) break;
      items[at] = items[child];
    }
    if (items.length > 0) items[at] = last;
    return first;
  }
}

/** `arcsFrom[node]` lists `{to, cost, usage}`. Gives each node the labels that `isNew` admits, cheapest first. */
function labelsFrom(arcsFrom, start, isNew) {
  const kept = arcsFrom.map(() => []);
  const heap = new Heap();
  for (let label = { node: start, cost: 0, usage: 0 }; label; label = heap.pop()) {
    if (!isNew(kept[label.node], label.usage)) continue;
    kept[label.node].push(label);
    for (const { to, cost, usage } of arcsFrom[label.node])
      if (isNew(kept[to], label.usage + usage))
        heap.push({ node: to, cost: label.cost + cost, usage: label.usage + usage });
  }
  return kept;
}

/** For each node, every `{cost, usage}` that no walk to it beats. */
export const frontsFrom = (arcsFrom, start) =>
  labelsFrom(arcsFrom, start, (kept, usage) => kept.length === 0 || usage < kept[kept.length - 1].usage);

/** For each node, the costs of its `k` cheapest walks. */
export const cheapestFrom = (arcsFrom, start, k = 1) =>
  labelsFrom(arcsFrom, start, (kept) => kept.length < k).map((labels) => labels.map(({ cost }) => cost));
