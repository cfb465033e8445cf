const KEPT = 8;

/** `build`, with its last few results kept, so that fixed nodes and weights are worked out once. */
export function keepRecent<Key extends readonly (number | string)[], Value>(
  build: (...key: Key) => Value,
): (...key: Key) => Value {
  const recent: { key: Key; value: Value }[] = [];
  return (...key: Key): Value => {
    for (const entry of recent) {
      let k = 0;
      while (k < key.length && key[k] === entry.key[k]) k++;
      if (k === key.length) return entry.value;
    }
    const value = build(...key);
    if (recent.unshift({ key, value }) > KEPT) recent.pop();
    return value;
  };
}
