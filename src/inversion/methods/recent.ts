import { CACHE_BYTES } from "../../core/cache.js";

const KEPT = 8;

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
    while (recent.length > KEPT || (recent.length > 1 && bytes() > CACHE_BYTES)) recent.pop();
    return value;
  };
}
