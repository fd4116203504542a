// Stand-ins for typed arrays, so that code which was written for a graph in memory runs unchanged on one that is not.
// A stand-in acts as the real array would, or gives up. It never answers otherwise.
import type { Section, SectionType } from "./container.js";

/** Where a stand-in's elements come from. Reading these directly is several times quicker. */
export interface Elements {
  readonly type: SectionType;
  readonly length: number;
  /** The index must be in range. */
  at(index: number): number;
  /** Not to be written to. */
  range(start: number, end: number): Section;
  giveUp(why: string): never;
}

const sources = new WeakMap<Section, Elements>();

export const isVirtual = (array: Section): boolean => !ArrayBuffer.isView(array);

export function elementsOf(array: Section): Elements {
  return sources.get(array) as Elements;
}

function membersOf(elements: Elements): Map<string | symbol, unknown> {
  const { type, length } = elements;
  const clamped = (index: number): number => (index < 0 ? Math.max(0, length + index) : Math.min(index, length));
  const indexOf = (value: number, from = 0): number => {
    for (let i = clamped(from); i < length; i++) if (elements.at(i) === value) return i;
    return -1;
  };
  return new Map(
    Object.entries({
      length,
      byteLength: length * type.BYTES_PER_ELEMENT,
      constructor: type,
      at: (index: number) => (index >= -length && index < length ? elements.at(clamped(index)) : undefined),
      subarray: (start = 0, end = length) => elements.range(clamped(start), Math.max(clamped(start), clamped(end))),
      indexOf,
      includes: (value: number, from?: number) =>
        Number.isNaN(value) ? elements.giveUp("is searched for NaN") : indexOf(value, from) >= 0,
    }),
  );
}

export function virtualArray(elements: Elements, write?: (index: number, value: number) => void): Section {
  const { length } = elements;
  let members: ReturnType<typeof membersOf> | undefined;
  const refuse = (_: Section, key?: unknown): never =>
    elements.giveUp(`has an array that is needed whole, for ${String(key ?? "its keys")}`);
  const array = new Proxy<Section>(Object.create(elements.type.prototype), {
    get(target, key) {
      const index = typeof key === "string" ? +key : NaN;
      if (index === index) return index >>> 0 === index && index < length ? elements.at(index) : undefined;
      return (members ??= membersOf(elements)).get(key) ?? refuse(target, key);
    },
    set(target, key, value: number) {
      const index = typeof key === "string" ? +key : NaN;
      if (!write || !(index >>> 0 === index && index < length)) return refuse(target, key);
      write(index, value);
      return true;
    },
    has: refuse,
    ownKeys: refuse,
    getOwnPropertyDescriptor: refuse,
  });
  sources.set(array, elements);
  return array;
}

/** A copy of a stand-in that can be written to, with `spare` more entries that hold `blank`. */
export function virtualCopy<T extends Section>(original: T, spare: number, blank: number): T {
  const source = elementsOf(original);
  const { type } = source;
  const cell = new type(1);
  const asStored = (value: number): number => cell.fill(value)[0];
  const [changes, storedBlank] = [new Map<number, number>(), asStored(blank)];
  const at = (index: number): number => changes.get(index) ?? (index < source.length ? source.at(index) : storedBlank);
  const elements: Elements = {
    type,
    length: source.length + spare,
    at,
    range: (start, end) => new type(end - start).map((_, i) => at(start + i)),
    giveUp: (why) => source.giveUp(why),
  };
  return virtualArray(elements, (index, value) => changes.set(index, asStored(value))) as T;
}
