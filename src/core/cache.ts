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

/** A `Map` or a `WeakMap`. */
type Store<Key, Value> = Pick<Map<Key, Value>, "has" | "get"> & { set(key: Key, value: Value): unknown };

/** `map[key]`, made on first use. Nothing is forgotten, so the keys must be few or the map short-lived. */
export function cached<Key, Value>(map: Store<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

const MOST_RECENT = 8;

/**
 * `build`, with its last few results kept, so that fixed nodes and weights are worked out once. A result whose size
 * grows with a setting states its `bytes`, and fewer of those are kept.
 */
export function keepRecent<Key extends readonly (number | string)[], Value extends object>(
  build: (...key: Key) => Value,
): (...key: Key) => Value {
  const recent: { key: Key; value: Value & { readonly bytes?: number } }[] = [];
  const bytes = (): number => recent.reduce((sum, { value }) => sum + (value.bytes ?? 0), 0);
  return (...key: Key): Value => {
    for (const entry of recent) {
      let k = 0;
      while (k < key.length && key[k] === entry.key[k]) k++;
      if (k === key.length) return entry.value;
    }
    const value = build(...key);
    recent.unshift({ key, value });
    while (recent.length > MOST_RECENT || (recent.length > 1 && bytes() > CACHE_BYTES)) recent.pop();
    return value;
  };
}
