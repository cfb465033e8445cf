import { banded, dense, sparse, tridiagonal } from "bromwich/linalg";
import { describe, expect, it } from "vitest";
import { withScratch } from "../../src/wasm/scratch.js";
import { expectError, maxDifference, randomVector } from "../support/numbers.js";

const rows = [
  [4, 1, 0],
  [2, 5, 1],
  [0, 3, 6],
];

describe("the constructors", () => {
  it("all describe the same matrix", () => {
    const matrices = [
      tridiagonal([2, 3], [4, 5, 6], [1, 1]),
      banded([[2, 3], [0]], Float32Array.of(4, 5, 6), [[1, 1]]),
      dense(rows),
      sparse(3, {
        rows: [2, 0, 1, 1, 0, 1, 2, 1],
        columns: [2, 0, 1, 0, 1, 2, 1, 1],
        values: [6, 4, 2, 2, 1, 1, 3, 3],
      }),
      sparse(3, { rowStarts: [0, 2, 5, 7], columns: [1, 0, 0, 1, 2, 1, 2], values: [1, 4, 2, 5, 1, 3, 6] }),
    ];
    for (const matrix of matrices) {
      expect([matrix.size, matrix.complex]).toEqual([3, false]);
      expect(matrix.multiply([1, 2, 3])).toEqual(Float64Array.of(6, 15, 24));
      expect(maxDifference(matrix.solve([6, 15, 24]), [1, 2, 3])).toBeLessThan(1e-15);
    }
  });

  it("take matrices of one row, and diagonal ones", () => {
    expect(tridiagonal([], [4], []).solve([2])).toEqual(Float64Array.of(0.5));
    expect(banded([], [2, 4], []).solve([2, 2])).toEqual(Float64Array.of(1, 0.5));
    expect(dense([[0, 2]], { complex: true }).solve([2, 4])).toEqual(Float64Array.of(2, -1));
  });

  it("copy their arguments", () => {
    const diagonal = Float64Array.of(2, 2);
    const matrix = tridiagonal([0], diagonal, [0]);
    diagonal.fill(7);
    expect(matrix.multiply([1, 1])).toEqual(Float64Array.of(2, 2));
  });

  it("name a size that does not fit", () => {
    const mismatch = (call: () => unknown, message: RegExp) => expectError(call, "SIZE_MISMATCH", message);
    mismatch(() => tridiagonal([1, 1], [1, 1], [1]), /lower must be an array of length 1/);
    mismatch(() => tridiagonal([], [], []), /diagonal/);
    mismatch(() => tridiagonal([], [1], [], { complex: true }), /pairs/);
    mismatch(() => tridiagonal([1], [1, 1, 1], [1], { batch: 2 }), /2 diagonals/);
    mismatch(
      () =>
        banded(
          [],
          [1, 1, 1],
          [
            [1, 1],
            [1, 1],
          ],
        ),
      /upper\[1\] must be an array of length 1/,
    );
    mismatch(() => dense([[1, 2], [3]]), /rows\[1\]/);
    mismatch(() => sparse(2, { rows: [0], columns: [0, 1], values: [1, 1] }), /entries\.rows/);
    mismatch(() => sparse(2, { rowStarts: [0, 1, 1], columns: [0, 1], values: [1, 1] }), /rowStarts\[2\]/);
    mismatch(() => dense(rows).solve([1, 2]), /b must be an array of length 3/);
    mismatch(() => dense(rows).multiply([1, 2, 3], new Float64Array(2)), /out/);
  });

  it("name an entry that is not finite", () => {
    const notFinite = (call: () => unknown, message: RegExp) => expectError(call, "NOT_FINITE", message);
    notFinite(() => tridiagonal([1], Float64Array.of(1, Number.NaN), [1]), /diagonal\[1\]/);
    notFinite(() => banded([[1 / 0]], [1, 1], []), /lower\[0\]\[0\]/);
    notFinite(() => dense([[-1 / 0]]), /rows\[0\]\[0\]/);
    notFinite(() => sparse(1, { rows: [0, 0], columns: [0, 0], values: [1e308, 1e308] }), /row 0, column 0/);
    notFinite(() => dense(rows).solve(Float64Array.of(1, 2, Number.NaN)), /b\[2\]/);
    notFinite(() => dense([[1e-200]]).solve([1e200]), /overflows/);
    notFinite(() => dense([[1e200]]).multiply([1e200]), /overflows/);
  });

  it("refuse whatever else is malformed or too large", () => {
    const invalid = (call: () => unknown, message: RegExp) => expectError(call, "INVALID_ARGUMENT", message);
    invalid(() => dense([]), /one or more rows/);
    invalid(() => dense([["1"]] as never), /rows\[0\]\[0\]/);
    invalid(
      () => sparse(2, { rows: [2], columns: [0], values: [1] }),
      /rows\[0\] must be a whole number from 0 to 1/,
    );
    invalid(() => sparse(2, { rows: [0], columns: [0.5], values: [1] }), /columns\[0\]/);
    invalid(() => sparse(3, { rowStarts: [0, 2, 1, 2], columns: [0, 1], values: [1, 1] }), /rowStarts\[2\]/);
    invalid(() => sparse(1, { columns: [0], values: [1] } as never), /rows or rowStarts/);
    expectError(() => sparse(1, { rows: [0], cols: [0], values: [1] } as never), "UNKNOWN_SETTING", /"cols"/);
    expectError(() => dense(rows, { compex: true } as never), "UNKNOWN_SETTING", /"complex"/);
    expectError(() => sparse(1e9, { rows: [], columns: [], values: [] }), "LIMIT_EXCEEDED", /size/);
  });
});

describe("a factorisation", () => {
  it("solves in place", () => {
    const x = Float64Array.of(6, 15, 24);
    expect(dense(rows).factor().solve(x, x)).toBe(x);
    expect(maxDifference(x, [1, 2, 3])).toBeLessThan(1e-15);
  });

  it("outlives its copy in wasm memory", () => {
    const entries = randomVector(400, 1);
    const factors = dense(
      Array.from({ length: 20 }, (_, i) => entries.subarray(20 * i, 20 * i + 20)),
    ).factor();
    const before = factors.solve(entries.subarray(0, 20));
    // More matrices than the cache holds push the factors out, and their place is overwritten.
    for (let k = 0; k < 300; k++) dense(rows).multiply([1, 2, 3]);
    withScratch((scratch) => scratch.zeros(400));
    expect(factors.solve(entries.subarray(0, 20))).toEqual(before);
  });
});
