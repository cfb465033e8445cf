/** `intervals` + 1 evenly spaced numbers, ends included. */
export function evenly(from: number, to: number, intervals: number): number[] {
  return Array.from({ length: intervals + 1 }, (_, k) => from + (to - from) * (k / intervals));
}

/** The same on a logarithmic scale. */
export function geometrically(from: number, to: number, intervals: number): number[] {
  return evenly(Math.log10(from), Math.log10(to), intervals).map((power) => 10 ** power);
}
