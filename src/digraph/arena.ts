// WebAssembly can read only its own memory, so the arrays that it shares with JavaScript are views of that.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { NumberArray } from "../graph/arrays.js";

const PAGE_BYTES = 2 ** 16;
/** Addresses stay positive as 32-bit integers. */
export const ARENA_BYTES = 2 ** 31;
const ALIGNMENT = 64;

interface ArrayType<T> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

interface Memory {
  readonly buffer: SharedArrayBuffer;
  grow(pages: number): void;
}

/** TypeScript has these only among the browser's types. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number; shared: true }) => Memory;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

const modules = new Map<string, object>();

function moduleNamed(name: string): object {
  const read = (): Uint8Array => readFileSync(createRequire(import.meta.url).resolve(`#wasm/${name}`));
  if (!modules.has(name)) modules.set(name, new WebAssembly.Module(read()));
  return modules.get(name) as object;
}

/** Hands out zeroed arrays, which are freed only all together. Pages that are never written cost nothing. */
export class Arena {
  /** The address 0 stands for no array. */
  private used = ALIGNMENT;

  private constructor(private readonly memory: Memory) {}

  /** Undefined if Node runs without WebAssembly, or the address space is limited. */
  static create(): Arena | undefined {
    try {
      // Memory that is shared can grow without detaching its views.
      return new Arena(new WebAssembly.Memory({ initial: 1, maximum: ARENA_BYTES / PAGE_BYTES, shared: true }));
    } catch {
      return undefined;
    }
  }

  array<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    const { memory, used: start } = this;
    const end = start + Math.ceil((length * type.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;
    if (end > ARENA_BYTES) throw new RangeError("Array buffer allocation failed");
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
    this.used = end;
    return new type(memory.buffer, start, length);
  }

  /** A new instance of the module that the build made from `NAME.wat`. It imports the memory and the callbacks from `host`. */
  instantiate<Exports>(name: string, callbacks: Record<string, (value: number) => void> = {}): Exports {
    return new WebAssembly.Instance(moduleNamed(name), { host: { memory: this.memory, ...callbacks } })
      .exports as Exports;
  }
}

export function arrayIn<T extends NumberArray>(arena: Arena | undefined, type: ArrayType<T>, length: number): T {
  return arena ? arena.array(type, length) : new type(length);
}
