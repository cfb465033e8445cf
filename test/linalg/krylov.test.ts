import { cgnr, chan, circulant, dense, gmres, type Matrix, toeplitz, tridiagonal } from "bromwich/linalg";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectError, expectRelative, maxDifference, randomVector } from "../support/numbers.js";
import { fractionalStep } from "../support/toeplitz.js";

const norm = (x: ArrayLike<number>) => Math.hypot(...Array.from(x));
const residualOf = (matrix: Matrix, x: Float64Array, b: Float64Array) =>
  norm(matrix.multiply(x).map((value, k) => b[k] - value));

function randomMatrix(size: number, complex: boolean, seed: number, shift: number) {
  const width = complex ? 2 : 1;
  const rows = Array.from({ length: size }, (_, i) =>
    randomVector(width * size, seed + 101 * i).map((value, k) => value + (k === width * i ? shift : 0)),
  );
  return dense(rows, { complex });
}

describe.each([
  ["gmres", gmres],
  ["cgnr", cgnr],
])("%s", (name, solve) => {
  const matrix = toeplitz(...fractionalStep(1.5, 127, 0.1, 0.6, 0.3));
  const b = randomVector(127, 1);

  it("agrees with a dense solve, and reports the true residual", () => {
    const sides = fc.constantFrom("left" as const, "right" as const, undefined);
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 30 }),
        fc.boolean(),
        sides,
        fc.nat(),
        (size, complex, side, seed) => {
          const a = randomMatrix(size, complex, seed, 1);
          const preconditioner = side && randomMatrix(size, complex, seed + 1, 3 * Math.sqrt(size));
          const rhs = randomVector(complex ? 2 * size : size, seed + 2);
          const result = solve(a, rhs, { side, preconditioner });
          expect(result).toMatchObject({ converged: true, method: name, warnings: [] });
          expect(residualOf(a, result.values, rhs)).toBeLessThanOrEqual(1e-10 * norm(rhs));
          expectRelative(result.error, residualOf(a, result.values, rhs), 1e-9);
          expectRelative(result.residual, result.error / norm(rhs), 1e-9);
          expect(maxDifference(result.values, a.solve(rhs))).toBeLessThan(1e-6 * norm(result.values));
        },
      ),
      { numRuns: 60 },
    );
  });

  it("needs few iterations with a circulant, on either side", () => {
    expect(solve(matrix, b).iterations).toBeGreaterThan(40);
    for (const preconditioner of ["strang", "chan", chan(matrix)] as const) {
      for (const side of ["left", "right"] as const) {
        const result = solve(matrix, b, { preconditioner, side });
        expect(result.residual).toBeLessThanOrEqual(1e-10);
        expect(result.iterations).toBeLessThan(16);
      }
    }
  });

  it("mends a singular circulant that is asked for by name", () => {
    const column = new Float64Array(127);
    column.set([2, -1]);
    expect(solve(toeplitz(column), b, { preconditioner: "strang", strict: true }).iterations).toBeLessThan(
      12,
    );
  });

  it("is not fooled by a left preconditioner that hides part of the residual", () => {
    const hide = (x: Float64Array) => x.map((value, k) => (k < 60 ? 1e-30 * value : value));
    const result = solve(matrix, b, { preconditioner: { solve: hide, solveAdjoint: hide }, side: "left" });
    expect(result.converged).toBe(false);
    expectRelative(result.error, residualOf(matrix, result.values, b), 1e-9);
  });

  it("takes the user's own operator and preconditioner, which may call the library", () => {
    const symmetric = toeplitz(fractionalStep(1.5, 127, 0.1, 1, 1)[0]);
    const multiply = (x: Float64Array, out: Float64Array) => symmetric.multiply(x, out);
    const inverse = (x: Float64Array) => gmres(symmetric, x, { tolerance: 1e-13 }).values;
    const operator = { size: 127, multiply, multiplyAdjoint: multiply };
    const result = solve(operator, b, { preconditioner: { solve: inverse, solveAdjoint: inverse } });
    expect(result.iterations).toBe(1);
    expect(maxDifference(result.values, symmetric.solve(b))).toBeLessThan(1e-9);
  });

  it("starts from a guess, and returns at once if there is nothing to do", () => {
    const exact = matrix.solve(b);
    expect(solve(matrix, b, { initial: exact })).toMatchObject({
      iterations: 0,
      values: exact,
      converged: true,
    });
    const near = solve(matrix, b, { initial: exact.map((value) => value + 1e-8) });
    expect(near.iterations).toBeLessThan(solve(matrix, b).iterations);
    const zero = new Float64Array(127);
    expect(solve(matrix, zero, { initial: b })).toMatchObject({ values: zero, residual: 0, converged: true });
  });

  it.each([
    [1e200, 1e200],
    [1e-200, 1e-100],
    [1, 1e-300],
  ])("works with a matrix of size %d and b of size %d", (a, c) => {
    const { values } = solve(
      [
        [2 * a, a],
        [0, a],
      ],
      [3 * c, c],
      { strict: true },
    );
    for (const value of values) expectRelative(value, c / a, 1e-9);
  });

  it("says why it has not converged", () => {
    const short = solve(matrix, b, { maxIterations: 3 });
    expect(short).toMatchObject({ converged: false, iterations: 3 });
    expect(short.warnings[0]).toMatch(/Raise maxIterations/);
    expect(solve(matrix, b, { tolerance: 1e-20, preconditioner: "strang" }).warnings[0]).toMatch(/rounding/);
    const singular = solve(
      [
        [1, 0],
        [0, 0],
      ],
      [1, 1],
    );
    expect(singular.warnings[0]).toMatch(/singular/);
    expectRelative(singular.error, 1, 1e-12);
    expect(solve([[0]], [1])).toMatchObject({ converged: false, residual: 1 });
    expect(solve([[1e-200]], [1e200]).warnings[0]).toMatch(/overflowed/);
    expectError(() => solve(matrix, b, { maxIterations: 3, strict: true }), "NOT_CONVERGED", /maxIterations/);
  });

  it("reports progress, and can be aborted", () => {
    const seen: number[] = [];
    solve(matrix, b, { onProgress: (fraction) => seen.push(fraction) });
    expect(seen).toEqual([...seen].sort((p, q) => p - q));
    expect(seen.at(-1)).toBe(1);
    const controller = new AbortController();
    const settings = { signal: controller.signal, onProgress: () => controller.abort() };
    expectError(() => solve(matrix, b, settings), "ABORTED", /aborted/);
  });

  it("refuses bad arguments", () => {
    expectError(() => solve(matrix, [1]), "SIZE_MISMATCH", /b must.*127/);
    expectError(() => solve([[1]], [Number.NaN]), "NOT_FINITE", /b\[0\]/);
    expectError(() => solve(matrix, b, { tolerence: 1 } as never), "UNKNOWN_SETTING", /"tolerance"/);
    expectError(() => solve(matrix, b, { tolerance: 0 }), "INVALID_ARGUMENT", /tolerance/);
    expectError(
      () => solve(matrix, b, { side: "right", stopOn: "preconditioned" }),
      "INVALID_ARGUMENT",
      /side/,
    );
    expectError(() => solve([[1]], [1], { preconditioner: "strang" }), "UNSUPPORTED", /strang\(T\)/);
    expectError(
      () => solve([[1]], [1], { preconditioner: circulant([0]) }),
      "SINGULAR_MATRIX",
      /preconditioner/,
    );
    expectError(() => solve([[1]], [1], { preconditioner: matrix }), "SIZE_MISMATCH", /preconditioner/);
  });
});

describe("restarts", () => {
  it("converge more slowly to the same solution", () => {
    const matrix = tridiagonal(Array(49).fill(-1), Array(50).fill(2.5), Array(49).fill(-1.2));
    const b = randomVector(50, 2);
    const restarted = gmres(matrix, b, { restart: 4 });
    expect(restarted.iterations).toBeGreaterThan(gmres(matrix, b, { restart: Infinity }).iterations);
    expect(maxDifference(restarted.values, matrix.solve(b))).toBeLessThan(1e-8);
  });

  it("stagnate on a cyclic shift, which full GMRES solves in its last step", () => {
    const shift = circulant([0, 1, 0, 0, 0, 0, 0, 0]);
    const b = [1, 0, 0, 0, 0, 0, 0, 0];
    expect(gmres(shift, b)).toMatchObject({ converged: true, iterations: 8 });
    expect(gmres(shift, b, { restart: 4 }).warnings[0]).toMatch(/raise restart/);
  });
});

it("asks for the adjoints that cgnr needs", () => {
  expectError(
    () => cgnr({ size: 1, multiply: (x) => x, multiplyAdjoint: null as never }, [1]),
    "INVALID_ARGUMENT",
    /multiplyAdjoint/,
  );
  expectError(() => cgnr({ size: 1, multiply: (x) => x }, [1]), "UNSUPPORTED", /multiplyAdjoint/);
  expectError(
    () => cgnr([[1]], [1], { preconditioner: (x: Float64Array) => x }),
    "UNSUPPORTED",
    /solveAdjoint/,
  );
});
