/** The most that any one cache holds, apart from its newest entry. */
export const CACHE_BYTES: number = 32 * 2 ** 20;

/** Values that can be made again. The oldest are forgotten once all together take more than `CACHE_BYTES`. */
export class BoundedCache<Key, Value> {
  private readonly values = new Map<Key, Value>();
  private bytes = 0;

  constructor(private readonly bytesOf: (value: Value) => number) {}

  get(key: Key, make: () => Value): Value {
    const known = this.values.get(key);
    if (known !== undefined) return known;
    const value = make();
    for (const [oldKey, old] of this.values) {
      if (this.bytes + this.bytesOf(value) <= CACHE_BYTES) break;
      this.values.delete(oldKey);
      this.bytes -= this.bytesOf(old);
    }
    // `make` may call a user's function, and that may have asked for the same key.
    if (!this.values.has(key)) this.bytes += this.bytesOf(value);
    this.values.set(key, value);
    return value;
  }
}
