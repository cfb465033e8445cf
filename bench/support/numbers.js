/** The largest magnitude. */
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The largest error, over the largest of the `exact` values. */
export const relativeError = (values, exact) =>
  largest(exact.map((value, k) => value - values[k])) / largest(exact);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
