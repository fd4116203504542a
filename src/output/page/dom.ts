export function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** The number in the attribute `data-NAME` of the event's target, or of what holds it. */
export function numberAt({ target }: Event, name: string): number | undefined {
  const value = (target as Element).closest(`[data-${name}]`)?.getAttribute(`data-${name}`);
  return value ? Number(value) : undefined;
}

/** How far down a list must scroll to show an item. `scrollIntoView` would move the whole panel too. */
export function hiddenPart(item: Element, list: Element): number {
  const [inner, outer] = [item.getBoundingClientRect(), list.getBoundingClientRect()];
  return Math.min(0, inner.top - outer.top) || Math.max(0, inner.bottom - outer.bottom);
}
