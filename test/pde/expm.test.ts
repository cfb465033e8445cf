import { dense, tridiagonal } from "bromwich/linalg";
import { expm } from "bromwich/pde";
import fc from "fast-check";
import { expect, it } from "vitest";
import {
  expectError,
  expectRelative,
  expectWithin,
  maxAbs,
  maxDifference,
  randomVector,
} from "../support/numbers.js";
// From mpmath, by test/generators/expm.py.
import cases from "./expm.json";

const { "steep hump": steep, ...regular } = cases;

it.each(Object.entries(regular))("is accurate, and knows it: %s", (_, { rows, exact }) => {
  const { values, error } = expm(dense(rows, { complex: rows[0].length > rows.length }), 1, { strict: true });
  expect(maxDifference(values, exact)).toBeLessThanOrEqual(Math.min(error, 1e-11 * maxAbs(exact)));
});

it.each(["badly scaled", "scaled to the limits", "stiff decay chain"] as const)(
  "keeps small entries too: %s",
  (name) => {
    const { rows, exact } = cases[name];
    for (const [k, value] of expm(rows).values.entries()) expectRelative(value, exact[k], 1e-13);
  },
);

it.each([
  [0.04, 8],
  [0.25, 12],
  [0.75, 16],
  [1.4, 20],
])("has every term of the series right for a shift of norm %d, up to degree %d", (norm, degree) => {
  const size = degree + 1;
  const shift = Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => (j === i + 1 ? norm : 0)),
  );
  const { values } = expm(shift);
  for (let k = 0, term = 1; k <= degree; term *= norm / ++k) expectRelative(values[k], term, 3e-15);
});

it("flags an exponential that is too sensitive for the tolerance", () => {
  const { values, error, converged, warnings } = expm(steep.rows);
  expect([converged, warnings.length]).toEqual([false, 1]);
  expect(maxDifference(values, steep.exact)).toBeLessThan(error);
  expectError(
    () =>
      expm(
        [
          [0, 1e17],
          [-1e17, 0],
        ],
        1,
        { strict: true },
      ),
    "NOT_CONVERGED",
    /Rounding|sensitive/,
  );
});

it("has the entries tᵏ/k! for a Jordan block", () => {
  const n = 21;
  const { values, size } = expm(
    tridiagonal(new Float64Array(n - 1), new Float64Array(n).fill(-2), new Float64Array(n - 1).fill(1)),
    9,
  );
  expect(size).toBe(n);
  for (let k = 0, term = Math.exp(-18); k < n; term *= 9 / ++k) expectRelative(values[k], term, 1e-13);
});

it("takes the generator of a Markov chain to a stochastic matrix", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 20 }),
      fc.nat(),
      fc.integer({ min: -9, max: 3 }),
      (n, seed, power) => {
        const rows = Array.from({ length: n }, (_, i) => {
          const rates = randomVector(n, seed + i)
            .map(Math.abs)
            .fill(0, i, i + 1);
          return rates.fill(-rates.reduce((a, b) => a + b), i, i + 1);
        });
        const { values } = expm(rows, 10 ** power, { strict: true });
        expect(Math.min(...values)).toBeGreaterThanOrEqual(0);
        for (let i = 0; i < n; i++) {
          expectWithin(
            values.subarray(i * n, (i + 1) * n).reduce((a, b) => a + b),
            1,
            1e-15 * n * (1 + 10 ** power),
          );
        }
      },
    ),
    { numRuns: 30 },
  );
});

it("handles t = 0, a negative t and underflow", () => {
  expect([
    ...expm(
      [
        [3, 1e300],
        [5, 7],
      ],
      0,
    ).values,
  ]).toEqual([1, 0, 0, 1]);
  expectRelative(expm([[2]], -3).values[0], Math.exp(-6), 1e-15);
  for (const t of [1e3, 1e300]) {
    expect(
      expm(
        [
          [-1e10, 1],
          [1, -2],
        ],
        t,
      ),
    ).toMatchObject({ values: new Float64Array(4), converged: true });
  }
});

it("refuses overflow and bad input", () => {
  expectError(() => expm([[710]]), "NOT_FINITE", /overflows/);
  expectError(
    () =>
      expm(
        [
          [1, 2],
          [3, 4],
        ],
        1e308,
      ),
    "NOT_FINITE",
    /overflows/,
  );
  expectError(
    () =>
      expm([
        [1, NaN],
        [0, 1],
      ]),
    "NOT_FINITE",
    /matrix\[0\]\[1\]/,
  );
  expectError(() => expm([[1, 2]]), "SIZE_MISMATCH", /matrix\[0\]/);
  expectError(() => expm([[1]], NaN), "NOT_FINITE", /^t must/);
  expectError(() => expm([[1]], 1, { tolerence: 1 } as never), "UNKNOWN_SETTING", /tolerance/);
  expectError(() => expm({ size: 3000, multiply: (x) => x }), "LIMIT_EXCEEDED", /2048/);
});
