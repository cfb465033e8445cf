import { finiteArray, isArrayLike, withinLimit } from "../core/checks.js";

export type Values = number | ArrayLike<number>;
export type Check = (name: string, value: unknown) => number;

/** The most values that one call returns. */
export const MOST_POINTS = 1_000_000;

/** A number or an array of them, as a list. `check` must allow every positive number. */
export function checkList(name: string, values: unknown, check: Check, limit = MOST_POINTS): number[] {
  if (!isArrayLike(values)) return [check(name, values)];
  withinLimit(`the length of ${name}`, values.length, limit);
  const list = Array.from(finiteArray(name, values));
  for (let k = 0; k < list.length; k++) if (list[k] <= 0) check(`${name}[${k}]`, list[k]);
  return list;
}

/** The least and the greatest of `measure` over `items`. */
export function rangeOf<Item>(items: Iterable<Item>, measure: (item: Item) => number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const item of items) {
    const value = measure(item);
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return [low, high];
}
