/** A cache that keeps the entries used last. */
export class LruCache<Value> {
  private readonly entries = new Map<string, Value>();
  private lastKey?: string;
  private lastValue?: Value;

  constructor(private readonly capacity: number) {}

  get(key: string, create: () => Value): Value {
    if (key === this.lastKey) return this.lastValue as Value;
    const isKnown = this.entries.has(key);
    if (!isKnown && this.entries.size === this.capacity)
      this.entries.delete(this.entries.keys().next().value as string);
    const value = isKnown ? (this.entries.get(key) as Value) : create();
    this.entries.delete(key);
    this.entries.set(key, value);
    this.lastKey = key;
    this.lastValue = value;
    return value;
  }
}
