import { dense, tridiagonal } from "bromwich/linalg";
import { laplaceCylinder } from "bromwich/pde";
import fc from "fast-check";
import { expect, it } from "vitest";
import { expectError, expectRelative, expectWithin, maxDifference } from "../../support/numbers.js";
import { differences, NEUMANN, profile } from "./series.js";

const constant = (n: number, value: number) => new Float64Array(n).fill(value);
const diagonal = (entries: number[]) =>
  tridiagonal(constant(entries.length - 1, 0), entries, constant(entries.length - 1, 0));

it("agrees with the modes of a difference matrix, by every solver", () => {
  const solvers = fc.constantFrom("lu", "hessenberg", "schur");
  const widths = fc.constantFrom(0.004, 0.1, 1, 50);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 24 }), widths, solvers, (n, width, solver) => {
      const { matrix, mode, rate } = differences(n, width);
      const places = [0, 0.4, 1 - 1e-10, 1];
      const [first, last] = [mode(1), mode(n)];
      const problem = {
        section: { matrix },
        left: { type: "neumann" },
        right: { data: first.map((f, i) => f + last[i]) },
      } as const;
      const { slices, errors, scales } = laplaceCylinder(problem, places, { solver, strict: true });
      for (const [k, x] of places.entries()) {
        const exact = first.map(
          (f, i) => f * profile(rate(1), x, NEUMANN) + last[i] * profile(rate(n), x, NEUMANN),
        );
        expectWithin(maxDifference(slices[k], exact), 0, errors[k] + 1e-15 * scales[k]);
        expect(scales[k]).toBeLessThan(3 * profile(rate(1), x, NEUMANN) + 1e-300);
      }
    }),
    { numRuns: 12 },
  );
});

it("finds the edge of a clustered spectrum well enough for relative accuracy", () => {
  const { matrix, mode, rate } = differences(300, 100, -1e6);
  const { values } = laplaceCylinder({ section: { matrix }, right: { data: mode(1) } }, 0.5, {
    strict: true,
  });
  expectRelative(values[150], mode(1)[150] * profile(rate(1), 0.5), 1e-8);
});

it("takes a mass matrix", () => {
  const n = 40;
  const { matrix, mode, rate } = differences(n);
  const mass = tridiagonal(constant(n - 1, 1 / 6), constant(n, 4 / 6), constant(n - 1, 1 / 6));
  const { values, error } = laplaceCylinder({ section: { matrix, mass }, left: { data: mode(2) } }, 0.25, {
    strict: true,
  });
  const factor = profile(rate(2) / Math.sqrt((2 + Math.cos((2 * Math.PI) / (n + 1))) / 3), 0.75);
  expectWithin(
    maxDifference(
      values,
      mode(2).map((f) => factor * f),
    ),
    0,
    error,
  );
});

/** A diagonal operator whose solves keep only the precision that `round` leaves. */
function operator(entries: number[], round: (x: number) => number) {
  return {
    size: entries.length,
    multiply: (x: Float64Array) => x.map((value, i) => entries[i] * value),
    factorShifted: ({ re, im }: { re: number; im: number }) => ({
      solve: (b: Float64Array) =>
        b.map((value, k) => {
          if (im === 0) return round(value / (re - entries[k]));
          const gap = re - entries[k >> 1];
          return round(
            (gap * value + (k % 2 === 0 ? im * b[k + 1] : -im * b[k - 1])) / (gap * gap + im * im),
          );
        }),
    }),
  };
}

it.each([
  ["exact", Number],
  ["single-precision", Math.fround],
])("takes an operator with %s solves", (_, round) => {
  const rates = [1, 2, 30];
  const matrix = operator(
    rates.map((rate) => -rate * rate),
    round,
  );
  const { values, error } = laplaceCylinder({ section: { matrix }, right: { data: 1 } }, 0.8, {
    tolerance: 1e-11,
    strict: true,
  });
  expectWithin(
    maxDifference(
      values,
      rates.map((rate) => profile(rate, 0.8)),
    ),
    0,
    error,
  );
});

it.each([0.1, 0.9])("is honest at x = %d for a matrix far from normal", (x) => {
  // D·A·D⁻¹ with D = diag(growthⁱ) takes D·f to D·u.
  const [n, growth] = [40, 1.3];
  const { mode, rate } = differences(n);
  const weight = (n + 1) ** 2;
  const matrix = tridiagonal(
    constant(n - 1, weight * growth),
    constant(n, -2 * weight),
    constant(n - 1, weight / growth),
  );
  const exact = new Float64Array(n);
  for (let j = 1; j <= n; j++) {
    const v = mode(j);
    const part =
      (2 / (n + 1)) * v.reduce((sum, value, i) => sum + value / growth ** i, 0) * profile(rate(j), x);
    for (let i = 0; i < n; i++) exact[i] += part * v[i] * growth ** i;
  }
  for (const nodes of [undefined, 10]) {
    const result = laplaceCylinder({ section: { matrix }, right: { data: 1 } }, x, {
      tolerance: 1e-7,
      nodes,
    });
    expect(result.converged).toBe(nodes === undefined);
    expectWithin(maxDifference(result.values, exact), 0, result.error);
  }
});

it.each([12, 1e3, 1e9])("does not pass one eigenvalue at +%d among a thousand", (stray) => {
  const entries = Array.from({ length: 1000 }, (_, k) => (k === 77 ? stray : -10 * (k + 1) ** 2));
  expect(laplaceCylinder({ section: { matrix: diagonal(entries) }, right: { data: 1 } }, 0.5)).toMatchObject({
    converged: false,
    error: Infinity,
    warnings: [expect.stringMatching(/no contour encloses/)],
  });
});

it("takes walls that are imposed by a penalty", () => {
  const matrix = tridiagonal([9, 9, 9], [-1e30, -18, -18, -1e30], [9, 9, 9]);
  const ends = { left: { type: "neumann" }, right: { type: "neumann", data: [0, 1, 1, 0] } } as const;
  const { values, error } = laplaceCylinder({ section: { matrix }, ...ends }, 0.5, { strict: true });
  const inside = profile(3, 0.5, NEUMANN, NEUMANN);
  expectWithin(maxDifference(values, [0, inside, inside, 0]), 0, error);
});

it("allows eigenvalues up to the first pole", () => {
  const { values } = laplaceCylinder({ section: { matrix: diagonal([0, 9]) }, right: { data: 1 } }, 0.3, {
    strict: true,
  });
  expectWithin(maxDifference(values, [0.3, Math.sin(0.9) / Math.sin(3)]), 0, 1e-8);
});

it("does not pass a wedge or a decay that the spectrum exceeds", () => {
  const problem = {
    section: {
      matrix: [
        [-1, 0, 0],
        [0, -5, 200],
        [0, -200, -5],
      ],
    },
    right: { data: 1 },
  };
  expect(laplaceCylinder(problem, 0.7).converged).toBe(true);
  expect(laplaceCylinder(problem, 0.7, { wedge: 0, nodes: 30 }).warnings[0]).toMatch(/settings.wedge/);
  expect(laplaceCylinder(problem, 0.7, { decay: 6 }).warnings[0]).toMatch(/settings.decay/);
});

it("refuses Neumann conditions all round, and what does not fit", () => {
  const matrix = [
    [-1, 1, 0],
    [1, -2, 1],
    [0, 1, -1],
  ];
  const ends = { left: { type: "neumann" }, right: { type: "neumann", data: 1 } } as const;
  expectError(
    () => laplaceCylinder({ section: { matrix }, ...ends }, 0.5),
    "SINGULAR_MATRIX",
    /no unique solution/,
  );
  expectError(
    () => laplaceCylinder({ section: { matrix }, left: { data: [1] } }, 0.5),
    "SIZE_MISMATCH",
    /left.data/,
  );
  expectError(
    () => laplaceCylinder({ section: { matrix } }, 0.5, { resolution: 9 }),
    "INVALID_ARGUMENT",
    /resolution/,
  );
  const complex = dense([[-1, 1]], { complex: true });
  expectError(() => laplaceCylinder({ section: { matrix: complex } }, 0.5), "UNSUPPORTED", /real/);
});
