import { chan, circulant, dense, type Matrix, strang, toeplitz, tridiagonal } from "bromwich/linalg";
import { evolve } from "bromwich/pde";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { operatorOf } from "../../src/linalg/bridge.js";
import type { Field } from "../../src/linalg/operator.js";
import { fundamentalsByElimination } from "../../src/linalg/toeplitz/cauchy.js";
import { type Diagonals, diagonalsOf } from "../../src/linalg/toeplitz/diagonals.js";
import { explicitInverse } from "../../src/linalg/toeplitz/inverse.js";
import { fundamentalsByRecursion } from "../../src/linalg/toeplitz/levinson.js";
import { readDoubles, withScratch } from "../../src/wasm/scratch.js";
import { expectError, maxAbs, maxDifference, randomVector } from "../support/numbers.js";
import { fractionalStep, toeplitzRows } from "../support/toeplitz.js";

const vector = (length: number, entry: (k: number) => number) =>
  new Float64Array(length).map((_, k) => entry(k));
const firstColumnOf = (matrix: Matrix) => matrix.multiply(vector(matrix.size, (k) => Number(k === 0)));

function randomLines(size: number, width: number, seed: number): [Float64Array, Float64Array] {
  const column = randomVector(width * size, seed);
  const row = randomVector(width * size, seed + 7919);
  row.set(column.subarray(0, width));
  return [column, row];
}

/** Checks products against the dense matrix, and that solves leave a residual at the level of rounding. */
function expectLikeDense(matrix: Matrix, column: Float64Array, row: Float64Array) {
  const reference = dense(toeplitzRows(column, row, matrix.complex ? 2 : 1), { complex: matrix.complex });
  const size = [...column, ...row].reduce((sum, value) => sum + Math.abs(value), 0);
  const b = randomVector(column.length, 5);
  expect(maxDifference(matrix.multiply(b), reference.multiply(b))).toBeLessThan(2e-15 * size);
  const x = matrix.solve(b);
  expect(maxDifference(reference.multiply(x), b)).toBeLessThan(1e-14 * size * maxAbs(x));
  expect(maxDifference(x, reference.solve(b))).toBeLessThan(1e-7 * maxAbs(x));
}

describe("toeplitz", () => {
  it("agrees with a dense matrix for random entries and bands, real and complex", () => {
    const sizes = fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 60, max: 300 }));
    fc.assert(
      fc.property(
        sizes,
        fc.boolean(),
        fc.constantFrom(1, 2, 40, 300),
        fc.nat(),
        (size, complex, band, seed) => {
          const width = complex ? 2 : 1;
          const [column, row] = randomLines(size, width, seed);
          // A band with a weak diagonal is exponentially ill-conditioned.
          if (band < size) column[0] = row[0] = 3 * Math.sqrt(band);
          column.fill(0, width * band);
          row.fill(0, width * band + width);
          expectLikeDense(toeplitz(column, row, { complex }), column, row);
        },
      ),
      { numRuns: 25 },
    );
  });

  const n = 270;
  const withDiagonal = (value: number, lines: Float64Array[]) => lines.map((line) => line.fill(value, 0, 1));
  it.each<[string, Float64Array[]]>([
    ["a zero diagonal", withDiagonal(0, randomLines(n, 1, 1))],
    ["a skew-symmetric matrix", [vector(n, (k) => k && 1 / k), vector(n, (k) => k && -1 / k)]],
    ["an indefinite matrix", [vector(n, (k) => (k ? (2 * (-1) ** k) / k ** 2 : 0.1))]],
    ["entries that grow", [vector(n, (k) => k)]],
    ["a triangle of ones", [vector(n, () => 1), vector(n, (k) => Number(k === 0))]],
    ["a signed permutation", [vector(n, (k) => Number(k === 1)), vector(n, (k) => -Number(k === n - 1))]],
    ["a singular Strang circulant", [vector(n, (k) => (k === 0 ? 2 : -Number(k === 40)))]],
    ["a second difference", [vector(n, (k) => [2, -1][k] ?? 0)]],
    ["steady fractional diffusion", fractionalStep(1.9, 257, 0, 1, 0)],
    ["huge entries", randomLines(n, 1, 2).map((line) => line.map((value) => 1e300 * value))],
    ["tiny entries", randomLines(n, 1, 3).map((line) => line.map((value) => 1e-290 * value))],
  ])("solves with %s", (_, [column, row = column]) => expectLikeDense(toeplitz(column, row), column, row));

  it("solves systems too large to store", () => {
    for (const lines of [fractionalStep(1.5, 16383, 1 / 128, 0.6, 0.3), randomLines(1100, 1, 4)]) {
      const matrix = toeplitz(...lines);
      const factors = matrix.factor();
      for (const seed of [1, 2]) {
        const x = randomVector(matrix.size, seed);
        expect(maxDifference(factors.solve(matrix.multiply(x)), x)).toBeLessThan(1e-11);
      }
    }
  });

  const byElimination = (diagonals: Diagonals) => fundamentalsByElimination(diagonals, 0);
  it.each([
    ["real", "elimination", byElimination],
    ["complex", "elimination", byElimination],
    ["real", "recursion", fundamentalsByRecursion],
    ["complex", "recursion", fundamentalsByRecursion],
  ] as const)("has an explicit %s inverse by %s that needs no iteration", (field, _, fundamentalsOf) => {
    const width = field === "real" ? 1 : 2;
    for (const size of [1, 2, 7, 67]) {
      const values = randomVector(width * (2 * size - 1), size);
      const row = vector(
        width * size,
        (k) => values[width * (size - 1 - Math.floor(k / width)) + (k % width)],
      );
      const x = randomVector(width * size, 1);
      const b = dense(toeplitzRows(values.subarray(width * (size - 1)), row, width), {
        complex: width === 2,
      }).multiply(x);
      const found = withScratch((scratch) => {
        const fundamentals = fundamentalsOf(diagonalsOf(values, field)) ?? expect.unreachable();
        const at = scratch.copyIn(b);
        explicitInverse(fundamentals, field, scratch).solve(at, field);
        return readDoubles(at, b.length);
      });
      expect(maxDifference(found, x)).toBeLessThan(1e-9);
    }
  });

  it("is Hermitian if the row is left out, and keeps its own copy", () => {
    const column = [2, 0, 1, 1];
    const matrix = toeplitz(column, undefined, { complex: true });
    column[0] = 9;
    expect([...matrix.multiply([0, 0, 1, 0])]).toEqual([1, -1, 2, 0]);
  });

  it("gives zero for zero", () => {
    expect(maxAbs(toeplitz(...randomLines(100, 1, 1)).solve(new Float64Array(100)))).toBe(0);
  });

  it("refuses a singular matrix, even with a consistent right-hand side", () => {
    for (const size of [3, 101, 4100]) {
      for (const entry of [() => 0, () => 1, Math.cos]) {
        const matrix = toeplitz(vector(size, entry));
        expectError(() => matrix.solve(firstColumnOf(matrix)), "SINGULAR_MATRIX", /singular/);
      }
    }
    const skew = toeplitz(
      vector(271, (k) => k && 1 / k),
      vector(271, (k) => k && -1 / k),
    );
    expectError(() => skew.factor(), "SINGULAR_MATRIX", /singular/);
  });

  it("refuses bad entries and sizes", () => {
    expectError(() => toeplitz([]), "SIZE_MISMATCH", /firstColumn/);
    expectError(() => toeplitz([1, 2], [1]), "SIZE_MISMATCH", /firstRow.*length 2/);
    expectError(() => toeplitz([1, 2], [3, 4]), "INVALID_ARGUMENT", /same entry.*1; got 3/);
    expectError(() => toeplitz([1, 2], [1, Number.NaN]), "NOT_FINITE", /firstRow\[1\]/);
    expectError(() => circulant([1, 2, 3], { complex: true }), "SIZE_MISMATCH", /pairs/);
    expectError(() => circulant({ length: 2 ** 24 }), "LIMIT_EXCEEDED", /8388608/);
    expectError(() => strang(dense([[1]])), "INVALID_ARGUMENT", /toeplitz\(\)/);
  });
});

describe("circulant", () => {
  it("agrees with a dense matrix", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 80 }), fc.boolean(), fc.nat(), (size, complex, seed) => {
        const width = complex ? 2 : 1;
        const column = randomVector(width * size, seed);
        const row = column.map(
          (_, k) => column[width * ((size - Math.floor(k / width)) % size) + (k % width)],
        );
        expectLikeDense(circulant(column, { complex }), column, row);
      }),
      { numRuns: 30 },
    );
  });

  it("refuses a singular matrix", () => {
    expectError(() => circulant([2, -1, 0, 0, -1]).solve([0, 0, 0, 1, -1]), "SINGULAR_MATRIX", /circulant/);
    expectError(() => circulant([0]).factor(), "SINGULAR_MATRIX", /circulant/);
  });

  it("approximates a Toeplitz matrix after Strang and T. Chan", () => {
    const even = toeplitz([1, 2, 3, 4], [1, 5, 6, 7]);
    const odd = toeplitz([1, 2, 3, 4, 5], [1, 6, 7, 8, 9]);
    expect(maxDifference(firstColumnOf(strang(even)), [1, 2, 0, 5])).toBeLessThan(1e-14);
    expect(maxDifference(firstColumnOf(strang(odd)), [1, 2, 3, 7, 6])).toBeLessThan(1e-14);
    expect(maxDifference(firstColumnOf(chan(even)), [1, 3.25, 4.5, 4.75])).toBeLessThan(1e-14);
  });
});

describe("as an operator", () => {
  const n = 90;
  const [column, row] = fractionalStep(1.6, n, 0, -1, -0.3);
  const ring = vector(n, (k) => column[k] + (k && row[n - k]));
  const constant = (length: number, value: number) => vector(length, () => value);
  const denseOf = (matrix: Matrix) => {
    const width = matrix.complex ? 2 : 1;
    const columns = Array.from({ length: n }, (_, j) =>
      matrix.multiply(vector(width * n, (k) => Number(k === width * j))),
    );
    const rows = columns.map((_, i) =>
      vector(width * n, (k) => columns[Math.floor(k / width)][width * i + (k % width)]),
    );
    return dense(rows, { complex: matrix.complex });
  };

  it("serves as the matrix of evolve", () => {
    const initial = randomVector(n, 3);
    for (const matrix of [toeplitz(column, row), circulant(ring)]) {
      const expected = evolve({ matrix: denseOf(matrix), initial }, 2, { tolerance: 1e-11, strict: true });
      const found = evolve({ matrix, initial }, 2, { strict: true });
      expect(maxDifference(found.values, expected.values)).toBeLessThan(found.error + expected.error);
    }
  });

  /** A product, an adjoint product, a shifted solve and an adjoint one. */
  function actions(matrix: Matrix, mass: Matrix | undefined, z: { re: number; im: number }, field: Field) {
    return withScratch((scratch) => {
      const operator = operatorOf("matrix", matrix, mass, scratch);
      const solver = operator.factor(z, scratch);
      const x = randomVector(field === "real" ? n : 2 * n, 1);
      const [input, ...results] = [0, 1, 2, 3, 4].map(() => scratch.copyIn(x));
      operator.multiply(input, results[0], field);
      operator.multiplyAdjoint?.(input, results[1], field);
      solver.solve(results[2], field);
      solver.solveAdjoint?.(results[3], field);
      return results.flatMap((result) => [...readDoubles(result, x.length)]);
    });
  }

  it.each<[string, () => Matrix, () => Matrix | undefined]>([
    ["Toeplitz", () => toeplitz(column, row), () => undefined],
    ["complex Toeplitz", () => toeplitz(...randomLines(n, 2, 1), { complex: true }), () => undefined],
    ["circulant", () => circulant(ring), () => undefined],
    ["circulant with a circulant mass", () => circulant(ring), () => circulant(vector(n, (k) => 3 ** -k))],
    ["circulant with a Toeplitz mass", () => circulant(ring), () => toeplitz(vector(n, (k) => 3 ** -k))],
    [
      "Toeplitz with a constant band as mass",
      () => toeplitz(column, row),
      () => tridiagonal(constant(n - 1, 1), constant(n, 4), constant(n - 1, 2)),
    ],
    [
      "Toeplitz with any mass",
      () => toeplitz(column, row),
      () =>
        tridiagonal(
          constant(n - 1, 1),
          vector(n, (k) => 4 + k),
          constant(n - 1, 1),
        ),
    ],
  ])("%s acts as its dense copy does", (_, makeMatrix, makeMass) => {
    const matrix = makeMatrix();
    const mass = makeMass();
    const cases: [number, number, Field][] = [
      [0.5, 0, matrix.complex ? "complex" : "real"],
      [0.5, 0, "complex"],
      [-1, 2, "complex"],
    ];
    for (const [re, im, field] of cases) {
      const expected = actions(denseOf(matrix), mass, { re, im }, field);
      expect(maxDifference(actions(matrix, mass, { re, im }, field), expected)).toBeLessThan(1e-11);
    }
  });
});
