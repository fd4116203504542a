import { sharedCopy, withRoom } from "./arrays.js";
import { survey } from "./column-layout.js";
import { TextDictionary, type DictionaryArrays } from "./dictionary.js";
import type { VertexIds } from "./graph.js";
import { plainInteger, wholeValue } from "./numerals.js";
import type { Schema } from "./schema.js";

/** Consecutive integers need no arrays. Other ids have a dictionary, and their `values` too if all are integers. */
export interface StoredIds {
  readonly schema: Schema["ids"];
  readonly arrays: Partial<DictionaryArrays> & { readonly values?: Float64Array };
}

export function consecutiveIds(firstId: number, count: number): StoredIds {
  return { schema: { type: "int", min: firstId, max: firstId + Math.max(count - 1, 0) }, arrays: {} };
}

/** An accented letter may be one character or two, as macOS writes it. Both look the same, so they are one id. */
function findId(dictionary: TextDictionary, id: string): number {
  const vertex = dictionary.find(id);
  if (vertex >= 0 || !/[^ -~]/.test(id)) return vertex;
  return Math.max(dictionary.find(id.normalize("NFC")), dictionary.find(id.normalize("NFD")));
}

/** Numbers vertices in order of first appearance. */
export class IdsBuilder {
  private readonly dictionary = new TextDictionary();
  /** Dropped at the first id that is not a plain integer. */
  private integers?: Float64Array = new Float64Array(8);

  get count(): number {
    return this.dictionary.size;
  }

  vertexOf(id: string): number {
    const found = this.integers ? -1 : this.find(id);
    if (found >= 0) return found;
    const known = this.dictionary.size;
    const vertex = this.dictionary.intern(id);
    if (vertex === known && this.integers) {
      this.integers = withRoom(this.integers, vertex + 1);
      this.integers[vertex] = plainInteger(id);
      if (Number.isNaN(this.integers[vertex])) this.integers = undefined;
    }
    return vertex;
  }

  get areIntegers(): boolean {
    return this.integers !== undefined;
  }

  find(id: string): number {
    return findId(this.dictionary, id);
  }

  idOf(vertex: number): string {
    return this.dictionary.text(vertex);
  }

  finish(): StoredIds {
    const values = this.integers?.subarray(0, this.count);
    if (!values) return { schema: { type: "text" }, arrays: this.dictionary.toArrays() };
    const { min, max } = survey({ values });
    if (values.every((id, vertex) => id === min + vertex)) return consecutiveIds(min, this.count);
    return { schema: { type: "int", min, max }, arrays: { values: sharedCopy(values), ...this.dictionary.toArrays() } };
  }
}

export function viewIds({ schema, arrays }: StoredIds, vertexCount: number): VertexIds {
  if (schema.type === "int" && !arrays.slots) {
    const firstId = schema.min;
    const find = (id: string | number): number => {
      const value = typeof id === "number" ? id : integerOf(id);
      return Number.isInteger(value) && value >= firstId && value - firstId < vertexCount ? (value - firstId) | 0 : -1;
    };
    return { firstId, id: (vertex) => firstId + vertex, find };
  }
  const dictionary = new TextDictionary(arrays as DictionaryArrays);
  const { values } = arrays;
  const find = (id: string | number): number => {
    // An integer past 2^53 has already been rounded, perhaps to another vertex's id.
    if (Number.isInteger(id) && !Number.isSafeInteger(id)) return -1;
    const vertex = findId(dictionary, String(id));
    return vertex < 0 && values ? dictionary.find(String(wholeValue(String(id)))) : vertex;
  };
  return { id: values ? (vertex) => values[vertex] : (vertex) => dictionary.text(vertex), find };
}

function integerOf(text: string): number {
  const value = plainInteger(text);
  return Number.isNaN(value) ? wholeValue(text) : value;
}
