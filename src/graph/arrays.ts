export type NumberArray = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;

interface ArrayType<T> {
  new (buffer: ArrayBufferLike): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** The most bytes to pass to one read, write or digest: Node refuses 2 GiB. */
const WINDOW_BYTES = 1 << 30;

/** A zeroed array in memory that worker threads can share. */
export function sharedArray<T extends NumberArray>(type: ArrayType<T>, length: number): T {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
}

export function sharedCopy<T extends NumberArray>(array: T): T {
  const copy = sharedArray(array.constructor as ArrayType<T>, array.length);
  copy.set(array);
  return copy;
}

/** The record with each of its arrays in shared memory, copied only if it is not there yet. */
export function inSharedMemory<T extends object>(record: T): T {
  const share = (value: unknown): unknown =>
    ArrayBuffer.isView(value) && value.buffer instanceof ArrayBuffer ? sharedCopy(value as NumberArray) : value;
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, share(value)])) as T;
}

/** The array itself if it has `length` elements, else a copy with room to spare. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  grown.set(array);
  return grown;
}

/**
 * A first length for an array that grows with a search of so many nodes. Pages that are never written cost nothing,
 * while V8 compiles a loop again when its array is first replaced.
 */
export function firstLength(nodeCount: number): number {
  return Math.min(Math.max(nodeCount, 256), 2 ** 18);
}

const LEAPS_FROM_BYTES = 2 ** 22;
const LEAP = 16;
const MOST_LEAPT_BYTES = 2 ** 30;

/** The same for an array that may grow huge. Pages that are never written cost nothing, while each old copy waits to be collected. */
export function withAmpleRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length || array.byteLength < LEAPS_FROM_BYTES) return withRoom(array, length);
  try {
    return withRoom(array, Math.max(length, Math.min(LEAP * array.length, MOST_LEAPT_BYTES / array.BYTES_PER_ELEMENT)));
  } catch (error) {
    // The address space is limited.
    if (error instanceof RangeError) return withRoom(array, length);
    throw error;
  }
}

/** Views that together cover a range of bytes of any size. */
export function* byteWindows(
  range: Pick<NumberArray, "buffer" | "byteOffset" | "byteLength">,
  size = WINDOW_BYTES,
): Generator<Uint8Array> {
  for (let start = 0; start < range.byteLength; start += size) {
    yield new Uint8Array(range.buffer, range.byteOffset + start, Math.min(size, range.byteLength - start));
  }
}
