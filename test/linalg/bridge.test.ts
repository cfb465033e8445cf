import type { CustomOperator } from "bromwich/linalg";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { entriesOf, formatOf, operatorOf } from "../../src/linalg/bridge.js";
import { toDense } from "../../src/linalg/entries.js";
import type { Field, Solver } from "../../src/linalg/operator.js";
import { readDoubles, withScratch } from "../../src/wasm/scratch.js";
import {
  asBanded,
  asDense,
  asSparse,
  eachEntry,
  FORMATS,
  fromRows,
  gridEdges,
  type Listed,
  laplacian,
  listed,
  type Put,
  productOf,
  randomListed,
  shuffled,
} from "../support/matrices.js";
import { expectError, maxAbs, maxDifference, randomVector } from "../support/numbers.js";

function asOperator(a: Listed): CustomOperator {
  return {
    size: a.size,
    complex: a.complex,
    multiply: (x: Float64Array) => productOf(a, x),
    multiplyAdjoint: (x, out) => out.set(productOf(a, x, true)),
  };
}

function shiftOf(z: { re: number; im: number }, a: Listed, mass?: Listed): Listed {
  const fill = (put) => {
    eachEntry(a, (i, j, re, im = 0) => put(i, j, -re, -im));
    if (mass) eachEntry(mass, (i, j, re, im = 0) => put(i, j, z.re * re - z.im * im, z.re * im + z.im * re));
    else for (let i = 0; i < a.size; i++) put(i, i, z.re, z.im);
  };
  return listed(a.size, fill, a.complex || z.im !== 0 || Boolean(mass?.complex));
}

function fieldsOf({ complex }: Listed): Field[] {
  return complex ? ["complex"] : ["real", "complex"];
}

function expectInverse(solver: Solver, a: Listed) {
  expect(solver.field).toBe(a.complex ? "complex" : "real");
  for (const field of fieldsOf(a)) {
    for (const [adjoint, solve] of [solver.solve, solver.solveAdjoint].entries()) {
      const b = randomVector(field === "real" ? a.size : 2 * a.size, 1);
      const x = withScratch((scratch) => {
        const vector = scratch.copyIn(b);
        solve(vector, field);
        return readDoubles(vector, b.length);
      });
      expect(maxDifference(productOf(a, x, adjoint === 1), b)).toBeLessThan(1e-11 * (1 + maxAbs(x)));
    }
  }
}

const kinds = fc.constantFrom(...Object.values(FORMATS), asOperator);
const shapes = fc.record({ complex: fc.boolean(), width: fc.constantFrom(1, 1, 3, 70), seed: fc.nat(1e9) });

function matrixOf(n: number, { complex, width, seed }, diagonal: boolean): Listed {
  return randomListed(n, complex, seed, (i, j, chance) =>
    i === j ? diagonal : Math.abs(i - j) <= width && chance < 2 / width,
  );
}

describe("operatorOf", () => {
  it("factors z·M − A, and its adjoint, for any mix of formats and fields", () => {
    const shifts = fc.constantFrom({ re: 0.7, im: 0 }, { re: -0.2, im: 0.4 });
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 70 }),
        kinds,
        shapes,
        kinds,
        fc.option(shapes),
        shifts,
        (n, kind, shape, massKind, massShape, z) => {
          const a = matrixOf(n, shape, shape.seed % 2 === 0);
          const mass = massShape ? matrixOf(n, massShape, true) : undefined;
          withScratch((scratch) => {
            const operator = operatorOf("matrix", kind(a), mass && massKind(mass), scratch);
            expectInverse(operator.factor(z, scratch), shiftOf(z, a, mass));
          });
        },
      ),
      { numRuns: 150 },
    );
  });

  it("factors a pair of sparse matrices with the same pattern", () => {
    const [a, mass] = [0, 9].map((shift) =>
      laplacian(400, gridEdges([20, 20]), shift, (k) => 1 + ((k + shift) % 3)),
    );
    withScratch((scratch) => {
      const operator = operatorOf("matrix", asSparse(a), asSparse(mass), scratch);
      for (const z of [
        { re: -1, im: 0 },
        { re: 0.3, im: 2 },
      ])
        expectInverse(operator.factor(z, scratch), shiftOf(z, a, mass));
    });
  });

  it("factors symmetric sparse matrices, definite or not", () => {
    const grid = laplacian(400, gridEdges([20, 20]), 0);
    withScratch((scratch) => {
      const operator = operatorOf("matrix", asSparse(grid), undefined, scratch);
      for (const z of [
        { re: -1, im: 0 },
        { re: -1, im: 2 },
        { re: 3.99, im: 0 },
        { re: 3.99, im: 0.01 },
      ]) {
        expectInverse(operator.factor(z, scratch), shiftOf(z, grid));
      }
    });
  });

  it("uses an operator's own shifted solves, which may call the library", () => {
    const a = matrixOf(9, { complex: false, width: 3, seed: 1 }, true);
    const factorShifted = (z) => {
      const shifted = shiftOf(z, a);
      const adjoint = listed(
        9,
        (put) => eachEntry(shifted, (i, j, re, im = 0) => put(j, i, re, -im)),
        shifted.complex,
      );
      return { solve: asDense(shifted).solve, solveAdjoint: asDense(adjoint).solve };
    };
    const multiply = () => expect.unreachable("the entries are not needed");
    withScratch((scratch) => {
      const operator = operatorOf("matrix", { size: 9, multiply, factorShifted }, undefined, scratch);
      for (const z of [
        { re: 2, im: 0 },
        { re: 1, im: 1 },
      ])
        expectInverse(operator.factor(z, scratch), shiftOf(z, a));
    });
  });

  it("names a shift that is an eigenvalue, and a mass of the wrong size", () => {
    withScratch((scratch) => {
      const rows = [
        [0, 1],
        [-1, 0],
      ];
      const operator = operatorOf("problem.matrix", rows, undefined, scratch);
      expectError(() => operator.factor({ re: 0, im: 1 }, scratch), "SINGULAR_MATRIX", /z = 0 \+ 1i/);
      expectError(() => operatorOf("problem.matrix", rows, [[1]], scratch), "SIZE_MISMATCH", /problem\.mass/);
      expectInverse(formatOf("matrix", rows).solver(scratch), fromRows(rows));
    });
  });
});

describe("the solver of a format", () => {
  it("solves a dominant tridiagonal matrix, and its adjoint, at every small size", () => {
    for (let n = 1; n <= 12; n++) {
      const random = randomListed(n, false, n, (i, j) => Math.abs(i - j) <= 1);
      const a = shiftOf({ re: 4, im: 0 }, random);
      withScratch((scratch) => expectInverse(formatOf("matrix", asSparse(a)).solver(scratch), a));
    }
  });

  it("solves with a matrix whose rows it has reordered, and with its adjoint", () => {
    const order = shuffled(80, 1);
    for (const complex of [false, true]) {
      const a = randomListed(80, complex, 2, (i, j, chance) => j === order[i] || chance < 0.03);
      withScratch((scratch) => expectInverse(formatOf("matrix", asSparse(a)).solver(scratch), a));
    }
  });
});

describe("the linear map of a format", () => {
  it("multiplies vectors of either field by the matrix and by its adjoint", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 20 }), kinds, shapes, (n, kind, shape) => {
        const a = matrixOf(n, shape, true);
        expect(toDense(entriesOf("matrix", kind(a))).values).toEqual(entriesOf("matrix", asDense(a)).values);
        withScratch((scratch) => {
          const map = formatOf("matrix", kind(a)).linearMap(scratch);
          for (const field of fieldsOf(a)) {
            for (const [adjoint, multiply] of [map.multiply, map.multiplyAdjoint].entries()) {
              const x = randomVector(field === "real" ? n : 2 * n, 2);
              const y = scratch.doubles(x.length);
              multiply(scratch.copyIn(x), y, field);
              expect(maxDifference(readDoubles(y, x.length), productOf(a, x, adjoint === 1))).toBeLessThan(
                1e-14,
              );
            }
          }
        });
      }),
    );
  });

  it("explains what is wrong with an operator", () => {
    const use = (input: unknown) => () =>
      withScratch((scratch) =>
        formatOf("matrix", input).linearMap(scratch).multiply(scratch.zeros(2), scratch.zeros(2), "real"),
      );
    const multiply = (x: Float64Array) => x;
    expectError(use("A"), "INVALID_ARGUMENT", /matrix must be a matrix/);
    expectError(use({ multiply }), "INVALID_ARGUMENT", /matrix\.size/);
    expectError(use({ size: 2 }), "INVALID_ARGUMENT", /matrix\.multiply must be a function/);
    expectError(use({ size: 2, multiply, multiplyAdjont: multiply }), "UNKNOWN_SETTING", /multiplyAdjoint/);
    expectError(use({ size: 2, multiply: () => [1] }), "SIZE_MISMATCH", /result of matrix\.multiply/);
    expectError(use({ size: 2, multiply: () => [1, Number.NaN] }), "NOT_FINITE", /multiply\[1\]/);
    expectError(use({ size: 2, multiply: async () => [1, 1] }), "INVALID_ARGUMENT", /a promise/);
    expectError(() => entriesOf("matrix", { size: 5001, multiply }), "UNSUPPORTED", /factorShifted/);
  });
});

it.each([
  [3, 2, false],
  [1, 5, true],
  [14, 9, false],
  [9, 20, true],
])("solves a long band with %d + %d diagonals that needs exchanges throughout", (below, above, complex) => {
  const n = 2101;
  const random = randomVector(2 * n * (below + above + 1), below);
  const fill = (put: Put) => {
    for (let i = 0, k = 0; i < n; i++) {
      // Each row but the first has its large entry in the column of its neighbour, even across a stretch.
      const partner = i === 0 ? 0 : i + (i % 2 === 1 ? 1 : -1);
      for (let j = Math.max(0, i - below); j <= Math.min(n - 1, i + above); j++, k += 2) {
        put(i, j, random[k] + (j === partner ? 2 * (below + above) : 0), random[k + 1]);
      }
    }
  };
  const a = listed(n, fill, complex);
  const x = randomVector(complex ? 2 * n : n, 2);
  for (const matrix of [asBanded(a), asSparse(a)]) {
    expect(maxDifference(matrix.multiply(x), productOf(a, x))).toBeLessThan(1e-12);
    withScratch((scratch) => expectInverse(formatOf("matrix", matrix).solver(scratch), a));
  }
});
