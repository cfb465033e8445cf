import { backwardHeat } from "bromwich/pde";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectError, expectRelative, maxDifference, randomVector } from "../support/numbers.js";
import { atNodes, evenPoints } from "./elements.js";

const { PI, exp, sin, sqrt } = Math;
const METHODS = ["spectral", "hyperbola", "circles"] as const;
const ONE_MODE = { domain: [0, PI], data: "exp(-4)*sin(x)", noise: 1e-4, bound: 2, duration: 4 };

/** Eight random modes on a box, of which the slowest on the first axis decays by e^−`decay` over the duration. */
function randomCase(dimensions: number, seed: number, unit: number, decay: number) {
  const random = randomVector(40, seed);
  const lengths = [1, 1.3, 0.8].slice(0, dimensions).map((length) => unit * length);
  const counts = [[90], [24, 31], [12, 13, 9]][dimensions - 1];
  const waves = Array.from({ length: 8 }, (_, m) =>
    lengths.map((l, j) => (PI * (1 + ((m * (j + 1) + (m >> j)) % 9))) / l),
  );
  const spread = decay * (unit / PI) ** 2;
  const [x, y, z] = lengths.map((length, axis) => evenPoints(length, counts[axis]));
  const cell = lengths.reduce((volume, length, axis) => (volume * length) / counts[axis], 1);
  const stateAt = (share: number) =>
    atNodes({ x, y, z }, (...point) =>
      waves.reduce(
        (sum, wave, m) =>
          sum +
          wave.reduce((p, k, j) => p * sin(k * point[j]) * exp(-spread * k * k * (1 - share)), random[m]),
        0,
      ),
    );
  const norm = (values: Float64Array) => sqrt(cell * values.reduce((sum, value) => sum + value * value, 0));
  const bound =
    random.slice(0, 8).reduce((sum, a) => sum + Math.abs(a), 0) *
    sqrt(lengths.reduce((v, l) => (v * l) / 2, 1));
  return { domain: lengths.map((length) => [0, length]), counts, spread, stateAt, norm, bound };
}

describe("backwardHeat", () => {
  it("stays within its error, in any dimension and any units", () => {
    const power = (low: number, high: number) => fc.integer({ min: low, max: high }).map((k) => 10 ** k);
    const cases = fc.tuple(
      fc.integer({ min: 1, max: 3 }),
      fc.nat(),
      power(-6, 6),
      power(-6, 6),
      power(-8, -2),
    );
    fc.assert(
      fc.property(cases, fc.constantFrom(...METHODS), ([dimensions, seed, unit, duration, level], method) => {
        const { domain, counts, spread, stateAt, norm, bound } = randomCase(dimensions, seed, unit, 0.3);
        const clean = stateAt(0);
        const random = randomVector(clean.length, seed + 1);
        const noise = level * bound;
        const size = noise / norm(random);
        const data = clean.map((value, k) => value + size * random[k]);
        const shares = [0.6, 0, 0.25];
        const result = backwardHeat(
          { domain, diffusivity: spread / duration, data, noise, bound, duration },
          shares.map((share) => share * duration),
          { method, intervals: counts },
        );
        expect(result.error).toBeLessThan(Infinity);
        for (const [k, share] of shares.entries()) {
          const gap = stateAt(share).map((value, i) => value - result.snapshots[k][i]);
          expect(norm(gap)).toBeLessThanOrEqual(result.errors[k]);
        }
        if (method === "spectral") expect(result.converged).toBe(true);
      }),
      { numRuns: 30 },
    );
  });

  it("recovers exact data to rounding, and lays the grid out with x fastest", () => {
    const state = (t: number) => (x: number, y: number) =>
      exp(-t * 2 * PI ** 2) * sin(PI * (x - 1)) * sin(PI * y);
    const domain = [
      [1, 2],
      [-1, 1],
    ];
    const result = backwardHeat({ domain, data: state(0.1), noise: 0, bound: 1, duration: 0.1 }, 0.02);
    expect(result.converged).toBe(true);
    expect([result.x[0], result.y.at(-1), result.z]).toEqual([1, 1, undefined]);
    expect(maxDifference(result.values, atNodes(result, state(0.08)))).toBeLessThan(1e-11);
  });

  it("keeps the hyperbola clear of an eigenvalue at the cut, and flags one that is put there", () => {
    const problem = { ...ONE_MODE, noise: 1e-2 };
    const moved = backwardHeat(problem, 2, { method: "hyperbola", cut: 1.001 });
    expect(
      maxDifference(
        moved.values,
        moved.x.map((x) => exp(-2) * sin(x)),
      ),
    ).toBeLessThan(1e-6);
    const pinned = backwardHeat({ ...problem, bound: 1.3 }, 2, {
      method: "hyperbola",
      gamma: 1.501,
      nodes: 64,
    });
    expect(pinned.converged).toBe(false);
    expect(pinned.warnings.join()).toMatch(/away from the eigenvalues/);
  });

  it("goes round a repeated eigenvalue once", () => {
    const data = "sin(x)*sin(2*y) + 2*sin(2*x)*sin(y)";
    const problem = {
      domain: [
        [0, PI],
        [0, PI],
      ],
      data,
      noise: 1e-3,
      bound: 20,
      duration: 0.3,
    };
    const [direct, ...others] = METHODS.map((method) =>
      backwardHeat(problem, 0.2, { method, intervals: 64 }),
    );
    for (const { values } of others) expect(maxDifference(values, direct.values)).toBeLessThan(0.02);
    expect(maxDifference(others[0].values, others[1].values)).toBeLessThan(1e-5);
  });

  it.each([
    ["understated noise", { data: randomVector(101, 1).map((r) => 0.01 * r) }, {}, /too small/],
    ["an understated bound", { bound: 0.1 }, {}, /too small/],
    ["data that do not vanish on the boundary", { data: 0.01 }, {}, /vanish on the boundary/],
    [
      "a cut with no noise or bound",
      { noise: undefined, bound: undefined },
      { cut: 2 },
      /Give noise and bound/,
    ],
    ["noise that drowns every mode", { noise: 3 }, {}, /result is zero/],
    ["too few samples", { data: [0, 0.5, 0], diffusivity: 1e-3 }, {}, /too coarse/],
    ["a tolerance out of reach", {}, { tolerance: 1e-6 }, /raise tolerance/],
  ])("flags %s", (_, change, settings, message) => {
    const problem = { ...ONE_MODE, ...change };
    const { converged, warnings } = backwardHeat(problem, 2, settings);
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(message);
    expectError(() => backwardHeat(problem, 2, { ...settings, strict: true }), "NOT_CONVERGED", message);
  });

  it("warns that the bound says nothing at the full duration", () => {
    const { error, converged, warnings } = backwardHeat(ONE_MODE, 4);
    expectRelative(error, 4, 1e-9);
    expect(converged).toBe(true);
    expect(warnings.join()).toMatch(/bound exceeds the result/);
  });

  it.each(METHODS)("gives zero for zero data by %s", (method) => {
    const { values, converged } = backwardHeat({ ...ONE_MODE, data: 0, noise: 0 }, 1, { method });
    expect(values.every((value) => value === 0)).toBe(true);
    expect(converged).toBe(true);
  });

  it.each([
    [{ noise: undefined }, 1, {}, "INVALID_ARGUMENT", /noise and problem.bound are both needed/],
    [{}, 5, {}, "INVALID_ARGUMENT", /at most problem.duration/],
    [{ domain: [1, 1] }, 1, {}, "INVALID_ARGUMENT", /length of problem.domain/],
    [{ data: [0, Number.NaN, 0] }, 1, {}, "NOT_FINITE", /problem.data\[1\]/],
    [{ data: [0, 1, 0] }, 1, { intervals: 4 }, "SIZE_MISMATCH", /5 values/],
    [{ diffusivity: "x" }, 1, {}, "INVALID_ARGUMENT", /problem.diffusivity/],
    [{}, 1, { nodes: 4 }, "UNKNOWN_SETTING", /nodes/],
    [{}, 1, { cut: 1e3 }, "INVALID_ARGUMENT", /settings.cut/],
    [{}, 1, { intervals: 1e9 }, "LIMIT_EXCEEDED", /nodes/],
    [{}, 1, { signal: AbortSignal.abort() }, "ABORTED", /aborted/],
  ])("refuses %o at t = %d with %o", (change, t, settings, code, message) => {
    expectError(() => backwardHeat({ ...ONE_MODE, ...change } as never, t, settings as never), code, message);
  });
});
