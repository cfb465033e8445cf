import fc from "fast-check";
import { expect, it } from "vitest";
import { Complex } from "../../../src/core/complex.js";
import type { Field } from "../../../src/linalg/operator.js";
import { eigenvalues, polynomialRoots } from "../../../src/linalg/small/eigenvalues.js";
import { exponential } from "../../../src/linalg/small/exponential.js";
import { hessenberg, hessenbergSolver } from "../../../src/linalg/small/hessenberg.js";
import {
  adjoint,
  copyOf,
  fromColumns,
  fromRows,
  identityMatrix,
  product,
  type SmallMatrix,
  tabulate,
  transposed,
} from "../../../src/linalg/small/matrix.js";
import { schur } from "../../../src/linalg/small/schur.js";
import { inverse, solve } from "../../../src/linalg/small/solve.js";
import { leastSquares, svd } from "../../../src/linalg/small/svd.js";
import { solveSylvester, triangularSolver } from "../../../src/linalg/small/triangular.js";
import { type Scratch, withScratch } from "../../../src/wasm/scratch.js";
import { expectError, expectWithin, maxDifference, randomVector } from "../../support/numbers.js";

type Draw = (rows: number, columns: number, field?: Field) => SmallMatrix;

/** Runs `check` on sizes from 1 to 11 in both fields, with a source of random matrices. */
function forRandom(check: (n: number, draw: Draw, scratch: Scratch) => void) {
  const fields = fc.constantFrom<Field>("real", "complex");
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 11 }), fields, fc.nat(), (n, usual, seed) =>
      withScratch((scratch) => {
        const draw: Draw = (rows, columns, field = usual) =>
          fromColumns(
            rows,
            field,
            randomVector(rows * columns * (field === "real" ? 1 : 2), seed++),
            scratch,
          );
        check(n, draw, scratch);
      }),
    ),
    { numRuns: 25 },
  );
}

function expectSame(a: SmallMatrix, b: SmallMatrix, tolerance = 1e-13) {
  let gap = 0;
  for (let j = 0; j < a.columns; j++) {
    for (let i = 0; i < a.rows; i++) gap = Math.max(gap, a.get(i, j).sub(b.get(i, j)).abs());
  }
  expectWithin(gap, 0, tolerance);
}

const Z = new Complex(0.3, 4);
const shifted = (a: SmallMatrix, scratch: Scratch) =>
  tabulate(a.rows, a.rows, "complex", (i, j) => Z.mul(Number(i === j)).sub(a.get(i, j)), scratch);

function expectSimilar(reduce: typeof schur, a: SmallMatrix, band: number, scratch: Scratch) {
  const { form, basis } = reduce(a, scratch);
  const cut = tabulate(a.rows, a.rows, form.field, (i, j) => (i > j + band ? 0 : form.get(i, j)), scratch);
  expectSame(cut, form, 0);
  expectSame(product(basis, form, scratch), product(a, basis, scratch), 1e-14 * a.norm());
  expectSame(product(adjoint(basis, scratch), basis, scratch), identityMatrix(a.rows, "real", scratch));
}

it("reduces to Hessenberg and Schur form by unitary similarities", () => {
  forRandom((n, draw, scratch) => {
    expectSimilar(hessenberg, draw(n, n), 1, scratch);
    expectSimilar(schur, draw(n, n), 0, scratch);
  });
});

it.each([
  ["a cyclic shift", (i: number, j: number) => Number(i === (j + 1) % 8)],
  ["a lower Jordan block", (i: number, j: number) => Number(i === j + 1)],
  ["zero", () => 0],
  ["a matrix of rank one", () => 1],
  ["a huge matrix", (i: number, j: number) => 1e250 * Math.sin(i * i + 3 * j)],
  ["a tiny matrix", (i: number, j: number) => 1e-250 * Math.sin(i * i + 3 * j)],
])("finds the Schur form of %s", (_, entry) => {
  withScratch((scratch) => expectSimilar(schur, tabulate(8, 8, "real", entry, scratch), 0, scratch));
});

it("solves shifted Hessenberg and triangular systems", () => {
  forRandom((n, draw, scratch) => {
    const b = draw(n, 1, "complex");
    const [h, t] = [hessenberg(draw(n, n), scratch).form, schur(draw(n, n), scratch).form];
    const [x, y, w] = [0, 1, 2].map(() => copyOf(b, "complex", scratch));
    hessenbergSolver(h, Z, scratch).solve(x.pointer, "complex");
    triangularSolver(t, Z).solve(y.pointer, "complex");
    triangularSolver(t, Z).solveAdjoint(w.pointer, "complex");
    expectSame(product(shifted(h, scratch), x, scratch), b);
    expectSame(product(shifted(t, scratch), y, scratch), b);
    expectSame(product(adjoint(shifted(t, scratch), scratch), w, scratch), b);
    expectError(() => triangularSolver(t, t.get(0, 0)), "SINGULAR_MATRIX", /eigenvalue/);
  });
});

it("solves and inverts, with a right side of either field", () => {
  forRandom((n, draw, scratch) => {
    const [a, b] = [draw(n, n), draw(n, 2, "complex")];
    const tolerance = 1e-13 * inverse(a, scratch).norm();
    expectSame(product(a, solve(a, b, scratch), scratch), b, tolerance);
    expectSame(product(a, inverse(a, scratch), scratch), identityMatrix(n, "real", scratch), tolerance);
  });
});

it("solves a triangular Sylvester equation", () => {
  forRandom((n, draw, scratch) => {
    const [t, s, f] = [
      schur(draw(n, n), scratch).form,
      schur(draw(3, 3), scratch).form,
      draw(n, 3, "complex"),
    ];
    const y = copyOf(f, "complex", scratch);
    solveSylvester(t, s, Z, y);
    const right = product(y, transposed(s, scratch), scratch);
    const sum = tabulate(n, 3, "complex", (i, j) => f.get(i, j).add(right.get(i, j)), scratch);
    expectSame(product(shifted(t, scratch), y, scratch), sum);
  });
});

it("decomposes tall and wide matrices into singular values", () => {
  forRandom((n, draw, scratch) => {
    const a = draw(n, 5);
    const { left, values, right } = svd(a, scratch);
    const scaled = tabulate(n, values.length, a.field, (i, j) => left.get(i, j).mul(values[j]), scratch);
    expectSame(product(scaled, adjoint(right, scratch), scratch), a);
    for (const q of [left, right]) {
      expectSame(product(adjoint(q, scratch), q, scratch), identityMatrix(values.length, "real", scratch));
    }
    expect(values).toEqual(values.slice().sort().reverse());
  });
});

it("gives the shortest least-squares solution when the rank is deficient", () => {
  withScratch((scratch) => {
    const a = svd(fromRows(2, "real", [1, 2, 1, 2, 1, 2], scratch), scratch);
    const x = leastSquares(a, fromColumns(3, "real", [4, 5, 6], scratch), 1e-14, scratch);
    expectWithin(maxDifference(x.column(0), [1, 2]), 0, 1e-14);
  });
});

it("finds roots of very different sizes, real ones exactly real", () => {
  // (x − 1e-6)(x − 1e6)(x² + 1)
  const sum = 1e6 + 1e-6;
  const roots = polynomialRoots([1, -sum, 2, -sum, 1, 0]).sort((a, b) => a.im - b.im || a.re - b.re);
  expect([roots[1].im, roots[2].im, roots[0]]).toEqual([0, 0, roots[3].conj()]);
  expectWithin(maxDifference([roots[1].re * 1e6, roots[2].re / 1e6, roots[3].im], [1, 1, 1]), 0, 1e-12);
  expect(polynomialRoots([3])).toEqual([]);
});

it("has exp(A)·exp(−A) = I and det exp(A) = exp(trace A)", () => {
  forRandom((n, draw, scratch) => {
    const a = draw(n, n);
    for (const t of [1e-6, 3e-3, 0.05, 0.2, 1.5]) {
      const e = exponential(a, t, scratch);
      const inverse = exponential(a, -t, scratch);
      expectSame(
        product(e, inverse, scratch),
        identityMatrix(n, "real", scratch),
        1e-15 * e.norm() * inverse.norm(),
      );
      const trace = eigenvalues(a).reduce((sum, value) => sum.add(value));
      const determinant = eigenvalues(e).reduce((all, value) => all.mul(value));
      expectWithin(determinant.div(trace.mul(t).exp()).sub(1).abs(), 0, 1e-11);
    }
  });
});
