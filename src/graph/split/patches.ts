import type { NumberArray } from "../arrays.js";
import { isVirtual, virtualCopy } from "../virtual-array.js";

export type Write = (index: number, value: number) => void;

interface Patched {
  readonly array: NumberArray;
  readonly patch: (write: Write) => void;
  readonly write: Write;
  /** Indexes and the values that they had, in turn. */
  readonly undo: number[];
}

function longerCopy<T extends NumberArray>(source: T, spare: number, blank: number): T {
  const array = new (source.constructor as new (length: number) => T)(source.length + spare);
  array.set(source);
  array.fill(blank, source.length);
  return array;
}

/** Copies of arrays that differ from them in a few entries. Each is made when it is first read, and then kept up to date. */
export class Patches {
  private readonly made: Patched[] = [];

  /** Gives a way to have the copy. It has `spare` more entries, which hold `blank` unless they are written. */
  copyOf<T extends NumberArray>(original: () => T, spare: number, patch: Patched["patch"], blank = 0): () => T {
    let copy: T | undefined;
    const make = (source: T): T => {
      const array = (isVirtual(source) ? virtualCopy : longerCopy)(source, spare, blank);
      const undo: number[] = [];
      const write: Write = (index, value) => {
        undo.push(index, array[index]);
        array[index] = value;
      };
      this.made.push({ array, patch, write, undo });
      patch(write);
      return array;
    };
    return () => (copy ??= make(original()));
  }

  /** Undoes every patch, and applies it again. */
  refresh(): void {
    for (const { array, patch, write, undo } of this.made) {
      for (let i = undo.length - 2; i >= 0; i -= 2) array[undo[i]] = undo[i + 1];
      undo.length = 0;
      patch(write);
    }
  }
}

/** The record, with more members that are got only when they are read. */
export function withGetters<Known extends object, Late>(
  known: Known,
  getters: { [Name in keyof Late]: () => Late[Name] },
): Known & Late {
  for (const [name, get] of Object.entries<() => unknown>(getters)) Object.defineProperty(known, name, { get });
  return known as Known & Late;
}
