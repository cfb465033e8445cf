import { dense, sparse, toeplitz, tridiagonal } from "bromwich/linalg";
import { type Evolution, evolve, expm } from "bromwich/pde";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { operatorOf } from "../../src/linalg/bridge.js";
import { integrate } from "../../src/pde/krylov/integrate.js";
import { readDoubles, withScratch } from "../../src/wasm/scratch.js";
import { constantBands, denseSolution, heatMatrix, heatSolution, vectorOf } from "../support/evolution.js";
import { expectError, expectWithin, maxAbs, maxDifference, randomVector } from "../support/numbers.js";
import { fractionalStep } from "../support/toeplitz.js";

/** The result has converged, and is as near to `exact` as it says, give or take the rounding of `exact`. */
function expectSolved(result: Evolution, exact: ArrayLike<number>, tolerance = 1e-8) {
  expect(result.warnings).toEqual([]);
  expect(result.converged).toBe(true);
  expectWithin(result.error, 0, 1.001 * tolerance * maxAbs(exact) + 1e-300);
  expectWithin(maxDifference(result.values, exact), 0, result.error + 1e-11 * maxAbs(exact));
}

/** Heat on `size` points, beside one more block of unknowns. */
function besideHeat(size: number, block: number[][]) {
  const k = (size + 1) ** 2;
  const entries = block.flatMap((row, i) => row.map((value, j) => [size + i, size + j, value]));
  for (let i = 0; i < size; i++)
    entries.push(
      [i, i, -2 * k],
      ...(i > 0
        ? [
            [i, i - 1, k],
            [i - 1, i, k],
          ]
        : []),
    );
  const [rows, columns, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return sparse(size + block.length, { rows, columns, values });
}

const rough = randomVector(150, 1);
const heat = { matrix: heatMatrix(150), initial: rough };

describe("the default method", () => {
  it.each([0, -1, 10, 30, 700, -700, -1e6])("solves u′ = %f·u", (rate) => {
    expectSolved(evolve({ matrix: [[rate]], initial: [2] }, 1), [2 * Math.exp(rate)]);
  });

  it.each([1e-5, 0.1, 20])(
    "solves rough heat to t = %f with one factorisation, however far it decays",
    (t) => {
      const result = evolve(heat, t);
      expectSolved(result, heatSolution(rough, t));
      expect(result.factorizations).toBe(1);
    },
  );

  it.each([1e-3, 1e-11])("meets the tolerance %f", (tolerance) => {
    expectSolved(evolve(heat, 0.01, { tolerance }), heatSolution(rough, 0.01), tolerance);
  });

  it.each([1e-200, 1e200])("does not mind the scale %f of the data or of time", (scale) => {
    const exact = heatSolution(rough, 0.1);
    expectSolved(
      evolve({ ...heat, initial: rough.map((x) => x * scale) }, 0.1),
      exact.map((x) => x * scale),
    );
    const k = 151 ** 2 * scale;
    expectSolved(evolve({ matrix: constantBands(150, k, -2 * k, k), initial: rough }, 0.1 / scale), exact);
  });

  it.each([
    ["zero", 0, 0, 0],
    ["advective", 61, -2, -59],
    ["skew", 100, 0, -100],
    ["defective", 0, -1, 30],
    ["defective at the shift", 0, 10, 1],
    ["growing", 20, 0, 20],
  ])("solves a system that is %s", (_, lower, diagonal, upper) => {
    const problem = { matrix: constantBands(150, lower, diagonal, upper), initial: rough };
    expectSolved(evolve(problem, 1), denseSolution(problem, 1));
  });

  it("solves the wave equation", () => {
    const rows = Array.from({ length: 120 }, (_, i) =>
      vectorOf(120, (j) =>
        i < 60 ? Number(j === i + 60) : j < 60 ? 3600 * ([-2, 1][Math.abs(i - 60 - j)] ?? 0) : 0,
      ),
    );
    const problem = { matrix: dense(rows), initial: randomVector(120, 2) };
    expectSolved(evolve(problem, 2), denseSolution(problem, 2));
  });

  it.each([
    [1e4, 1],
    [1e6, 1],
    [1e6, 1e-6],
    [1e8, 1e-6],
  ])("keeps an oscillation of frequency %f and amplitude %f beside stiff decay", (frequency, amplitude) => {
    const matrix = besideHeat(150, [
      [0, frequency],
      [-frequency, 0],
    ]);
    const wave = [Math.sin(frequency / 8), Math.cos(frequency / 8)].map((x) => amplitude * x);
    expectSolved(evolve({ matrix, initial: [...rough, 0, amplitude] }, 1 / 8), [
      ...heatSolution(rough, 1 / 8),
      ...wave,
    ]);
  });

  it.each([
    [25, 1e-10],
    [100, 1e-12],
    [600, 1e-9],
  ])("does not lose a mode that grows at the rate %f from %f", (rate, start) => {
    const result = evolve({ matrix: besideHeat(150, [[rate]]), initial: [...rough, start] }, 1, {
      tolerance: 1e-2,
    });
    expectSolved(result, [...heatSolution(rough, 1), start * Math.exp(rate)], 1e-2);
  });

  it("is accurate at early times of a growing solution", () => {
    const { snapshots, converged } = evolve(
      { matrix: besideHeat(150, [[26]]), initial: [...rough, 1] },
      [0.03, 1],
    );
    expect(converged).toBe(true);
    expectWithin(snapshots[0][150], Math.exp(0.78), 1e-8);
  });

  it.each([1e8, 1e20])("keeps the slow modes of a singular system of stiffness %f", (rate) => {
    const matrix = [
      [-rate, 0, 0],
      [rate, -1, 0],
      [0, 1, 0],
    ];
    const middle = rate / (rate - 1) / Math.E;
    expectSolved(evolve({ matrix, initial: [1, 0, 0] }, 1), [0, middle, 1 - middle]);
  });

  it("agrees with the dense exponential, real or complex, with a mass matrix or none", () => {
    const sizes = fc.oneof(fc.integer({ min: 1, max: 12 }), fc.constant(110));
    const property = fc.property(
      sizes,
      fc.nat(),
      fc.integer({ min: -6, max: 4 }),
      fc.boolean(),
      fc.boolean(),
      (size, seed, power, complex, weighted) => {
        const width = complex ? 2 : 1;
        const rows = Array.from({ length: size }, (_, i) =>
          randomVector(width * size, seed + i).map((x) => (x * 2 ** power) / Math.sqrt(size)),
        );
        const initial = randomVector(width * size, seed + size);
        const { values } = expm(dense(rows, { complex }));
        const exact = dense(
          rows.map((_, i) => values.subarray(i * width * size, (i + 1) * width * size)),
          { complex },
        ).multiply(initial);
        const weights = vectorOf(size, (i) => (weighted ? 1 + i : 1));
        const matrix = dense(
          rows.map((row, i) => row.map((x) => x * weights[i])),
          { complex },
        );
        const none = new Float64Array(size - 1);
        expectSolved(
          evolve({ matrix, initial, mass: weighted ? tridiagonal(none, weights, none) : undefined }, 1),
          exact,
        );
      },
    );
    fc.assert(property, { numRuns: 24 });
  });

  it("takes complex data for a real matrix, and real data for a complex one", () => {
    expectSolved(evolve({ matrix: [[-1]], initial: [1, 2] }, 1), [1 / Math.E, 2 / Math.E]);
    expectSolved(evolve({ matrix: dense([[0, 1]], { complex: true }), initial: [1] }, 2), [
      Math.cos(2),
      Math.sin(2),
    ]);
  });

  it("takes a Toeplitz matrix", () => {
    const column = vectorOf(300, (k) => 301 ** 2 * ([-2, 1][k] ?? 0));
    const initial = randomVector(300, 3);
    expectSolved(evolve({ matrix: toeplitz(column, column), initial }, 0.01), heatSolution(initial, 0.01));
  });

  it("reads off a full Toeplitz matrix that one factorisation is enough, or that it is not", () => {
    const lines = fractionalStep(1.5, 255, 0, -(256 ** 1.5), 0);
    const problem = { matrix: toeplitz(...lines), initial: randomVector(255, 6) };
    const result = evolve(problem, 0.1);
    expectSolved(result, denseSolution(problem, 0.1));
    expect(result.factorizations).toBe(1);
    const column = vectorOf(255, (k) => (k === 0 ? 0 : 30 / k));
    const skew = {
      ...problem,
      matrix: toeplitz(
        column,
        column.map((entry) => -entry),
      ),
    };
    expectSolved(evolve(skew, 1), denseSolution(skew, 1));
  });

  it.each([20, 1100])("takes an operator of size %i that only multiplies", (size) => {
    const stored = constantBands(size, 30, -40, 10);
    const problem = { initial: randomVector(size, 4), forcing: "cos(t)" };
    const result = evolve({ ...problem, matrix: { size, multiply: (x) => stored.multiply(x) } }, 1);
    expectSolved(result, evolve({ ...problem, matrix: stored }, 1, { tolerance: 1e-12 }).values);
    expect(result.factorizations === 0).toBe(size > 1000);
  });

  it("makes up for an operator that solves inexactly", () => {
    const k = 151 ** 2;
    const factorShifted = ({ re }) => ({
      solve: (b: Float64Array) => constantBands(150, -k, (re + 2 * k) * (1 + 1e-10), -k).solve(b),
    });
    const matrix = { size: 150, multiply: (x: Float64Array) => heat.matrix.multiply(x), factorShifted };
    expectSolved(evolve({ matrix, initial: rough }, 0.1), heatSolution(rough, 0.1));
  });

  it("gives u′ through its internal entry", () => {
    withScratch((scratch) => {
      const operator = operatorOf("matrix", heat.matrix, undefined, scratch);
      const system = {
        operator,
        field: "real",
        initial: scratch.copyIn(rough),
        enclosure: [
          { slope: 0, bound: 0 },
          { slope: 1e6, bound: 0 },
        ],
      } as const;
      const [{ slope = 0 }] = integrate(
        system,
        [0.1],
        { relative: 0, absolute: 1e-9 },
        { slopes: true },
        scratch,
      ).snapshots;
      expectWithin(
        maxDifference(readDoubles(slope, 150), heat.matrix.multiply(heatSolution(rough, 0.1))),
        0,
        1e-7,
      );
    });
  });
});

describe("many times", () => {
  it("answers in the order asked, with zero and repeats", () => {
    const times = [1, 0, 1e-6, 0.3, 1, 4];
    const { snapshots, errors, converged } = evolve(heat, times);
    expect(converged).toBe(true);
    expect([snapshots[1], errors[1]]).toEqual([rough, 0]);
    expect(snapshots[4]).not.toBe(snapshots[0]);
    for (const [k, t] of times.entries()) {
      const exact = heatSolution(rough, t);
      expectWithin(maxDifference(snapshots[k], exact), 0, 1e-8 * maxAbs(exact));
    }
    expect(evolve(heat, [])).toMatchObject({ snapshots: [], converged: true, error: 0 });
  });

  it("shares a factorisation among hundreds", () => {
    const result = evolve(
      heat,
      vectorOf(300, (k) => (k + 1) / 300),
    );
    expect(result).toMatchObject({ converged: true, factorizations: 2 });
    const exact = heatSolution(rough, 0.9);
    expectWithin(maxDifference(result.snapshots[269], exact), 0, 1e-8 * maxAbs(exact));
  });
});

describe("failure", () => {
  const failed = (cause: string) => ({ converged: false, warnings: [expect.stringContaining(cause)] });

  it("names overflow, the limit on steps and rounding", () => {
    expect(evolve({ matrix: [[800]], initial: [1] }, 1)).toMatchObject({
      ...failed("overflows"),
      error: Infinity,
    });
    expect(
      evolve({ matrix: constantBands(700, 1, 0, -1), initial: randomVector(700, 5) }, 1e3, { maxSteps: 2 }),
    ).toMatchObject(failed("maxSteps"));
    const fifthMode = { ...heat, initial: vectorOf(150, (i) => Math.sin((5 * Math.PI * (i + 1)) / 151)) };
    expect(evolve(fifthMode, 1, { tolerance: 1e-14 })).toMatchObject(failed("absoluteTolerance"));
    expect(evolve(fifthMode, 1, { tolerance: 1e-14, absoluteTolerance: 1e-14 }).converged).toBe(true);
    expectError(
      () => evolve(fifthMode, 1, { tolerance: 1e-14, strict: true }),
      "NOT_CONVERGED",
      /rounding level/,
    );
  });

  it.each([1e9, 1e20, 1e300])("never loses a conserved quantity in silence by t = %f", (t) => {
    const { values, converged } = evolve(
      {
        matrix: [
          [-1, 2],
          [1, -2],
        ],
        initial: [3, 0],
      },
      t,
      { maxSteps: 200 },
    );
    expect(!converged || maxDifference(values, [2, 1]) <= 2e-8).toBe(true);
    const source = evolve(
      {
        matrix: [
          [0, 0],
          [1, -1],
        ],
        initial: [1, 0],
      },
      t,
      { maxSteps: 200 },
    );
    expect(!source.converged || maxDifference(source.values, [1, 1]) <= 1e-8).toBe(true);
  });

  it("refuses bad input", () => {
    const problem = { matrix: [[-1]], initial: [1] };
    expectError(() => evolve(problem, -1), "INVALID_ARGUMENT", /t must be 0 or greater/);
    expectError(() => evolve(problem, [1, Number.NaN]), "NOT_FINITE", /t\[1\]/);
    expectError(() => evolve({ ...problem, initial: [1, 2, 3] }, 1), "SIZE_MISMATCH", /problem.initial/);
    expectError(() => evolve({ ...problem, initial: [Infinity] }, 1), "NOT_FINITE", /problem.initial\[0\]/);
    expectError(() => evolve({ ...problem, mass: heat.matrix }, 1), "SIZE_MISMATCH", /problem.mass/);
    expectError(() => evolve({ ...problem, mass: [[0]] }, 1), "SINGULAR_MATRIX", /problem.mass/);
    expectError(() => evolve({ ...problem, forcin: 1 } as never, 1), "UNKNOWN_SETTING", /"forcing"/);
    expectError(() => evolve(problem, 1, { nodes: 3 } as never), "UNKNOWN_SETTING", /nodes/);
    expectError(() => evolve(problem, 1, { method: "euler" } as never), "INVALID_ARGUMENT", /"parabola"/);
    expectError(() => evolve(problem, 1, { tolerance: 0 }), "INVALID_ARGUMENT", /absoluteTolerance/);
  });

  it("reports progress, and survives an abort and a callback that throws", () => {
    const fractions: number[] = [];
    evolve(heat, [1e-3, 1], { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
    expect(fractions[fractions.length - 1]).toBe(1);
    const controller = new AbortController();
    expectError(
      () => evolve(heat, 1, { signal: controller.signal, onProgress: () => controller.abort() }),
      "ABORTED",
      /abort/,
    );
    let calls = 0;
    const forcing = () => {
      if (++calls > 3500) throw new RangeError("mine");
      return Math.sin(calls);
    };
    expect(() => evolve({ ...heat, forcing }, 1)).toThrow(RangeError);
  });
});
