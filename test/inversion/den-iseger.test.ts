import { Complex, invert, invertGrid, invertGrid2d } from "bromwich";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectError, expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

const { exp, sin, cos, sqrt, PI } = Math;

function expectHonest({ times, values, errors }, f: (t: number) => number) {
  const wrong = times.filter((t, k) => !(Math.abs(values[k] - f(t)) <= errors[k]));
  expect([...wrong]).toEqual([]);
}

describe("invertGrid", () => {
  it.each([
    ["1/(s^2+1)", 0.1, 3001, {}, sin],
    ["1/(s+1)", 0.5, 1, {}, (t) => exp(-t)],
    ["1/(s+1)", 0.5, 7, {}, (t) => exp(-t)],
    ["1/(s-1)", 1, 100, {}, exp],
    ["1/(s-1)", 1, 100, { abscissa: 1 }, exp],
    ["1e12/(s^2+1e24)", 1e-13, 50, {}, (t) => sin(1e12 * t)],
    ["1/(s^2+1)", PI, 20, {}, sin],
    ["exp(-1000*s)/s", 1, 10, {}, () => 0],
    ["1/(s+1)", 10, 100, { abscissa: -1 }, (t) => exp(-t)],
    ["1/(s*(1+z))", 1, 1100, { jumps: true }, (t) => (t ? 0.5 : 1)],
    ["0", 1, 3, {}, () => 0],
    ["1/(s^2+1)", 1, 32, { oversampling: 4 }, sin],
    ["1/sqrt(s)", 0.3, 10, { singularities: [0] }, (t) => 1 / sqrt(PI * t)],
    ["1/sqrt(s-1)", 1, 40, { algorithm: "filter" }, (t) => exp(t) / sqrt(PI * t)],
    ["1/sqrt(s)", 2, 1, { algorithm: "robust" }, (t) => 1 / sqrt(PI * t)],
    [
      "1/sqrt(s) + exp(-3.25*s)/s",
      1,
      8,
      { singularities: [0, 3.25] },
      (t) => 1 / sqrt(PI * t) + Number(t > 3.25),
    ],
    ["exp(s^2/2 - s)", 0.5, 16, { twoSided: true }, (t) => exp(-((t - 1) ** 2) / 2) / sqrt(2 * PI)],
    ["2/(1 - s^2)", 0.5, 20, { twoSided: true }, (t) => exp(-Math.abs(t))],
    ["1/((s-1)*(3-s))", 0.5, 12, { twoSided: true, abscissa: 2 }, (t) => exp(t < 0 ? 3 * t : t) / 2],
  ])("converges on %s with step %d, count %d and %o", (F, step, count, settings, f) => {
    const result = invertGrid(F, { step, count }, settings);
    expect(result.warnings).toEqual([]);
    expectHonest(result, f);
  });

  it.each([
    ["a fast oscillation", "1/(s+1) + 1e4/(s^2+1e8)", {}, (t) => exp(-t) + sin(1e4 * t)],
    [
      "one that the filter removes",
      "1/s + 500/(s^2+250000)",
      { algorithm: "filter" },
      (t) => 1 + sin(500 * t),
    ],
    ["a step", "exp(-2.2*s)/s", {}, (t) => Number(t > 2.2)],
    ["a root", "1/s^1.5", {}, (t) => 2 * sqrt(t / PI)],
    ["a wrong abscissa", "1/(s-2)", { abscissa: 0 }, (t) => exp(2 * t)],
    ["a heavy two-sided tail", "0.02/(1e-4 - s^2)", { twoSided: true }, (t) => exp(-Math.abs(t) / 100)],
  ])("flags %s", (_, F, settings, f) => {
    const result = invertGrid(F, { step: 0.5, count: 24 }, settings);
    expect(result.converged).toBe(false);
    expectHonest(result, f);
  });

  it("is within its errors on random damped oscillations, resolved or not", () => {
    const between = (min: number, max: number) => fc.nat(1000).map((k) => min + ((max - min) * k) / 1000);
    const algorithms = fc.constantFrom("complex", "cosine", "frequency-dependent", "filter");
    fc.assert(
      fc.property(
        between(-3, 0.5),
        between(0, 40),
        fc.integer({ min: 1, max: 40 }),
        algorithms,
        (a, w, count, algorithm) => {
          const result = invertGrid(
            "(s-a)/((s-a)^2+w^2)",
            { step: 0.7, count },
            { params: { a, w }, algorithm },
          );
          expectHonest(result, (t) => exp(a * t) * cos(w * t));
        },
      ),
      { numRuns: 20 },
    );
  });

  it("inverts complex and vector transforms", () => {
    const grid = { step: 1, count: 8 };
    for (const F of ["1/(s+0.1-i)", (s) => s.add(new Complex(0.1, -1)).inv()]) {
      const { times, values, errors } = invertGrid(F, grid, { complex: true, strict: true });
      const exact = [...times].flatMap((t) => [exp(-0.1 * t) * cos(t), exp(-0.1 * t) * sin(t)]);
      expect(maxDifference(values, exact)).toBeLessThan(1e-13);
      expect(errors.length).toBe(8);
    }
    const { times, values } = invertGrid(["1/s", "1/s^2"], grid, { strict: true });
    expect(
      maxDifference(
        values,
        [...times].flatMap((t) => [1, t]),
      ),
    ).toBeLessThan(1e-12);
    expect(invertGrid("1/(s-i)", grid).warnings[0]).toMatch(/complex/);
  });

  it("takes V(s, z) as a callback", () => {
    const stairs = (s, z) => s.mul(z.neg().add(1)).inv();
    const { values, warnings } = invertGrid(stairs, { step: 0.1, count: 4 }, { jumps: true });
    expect(maxDifference(values, [1, 1.5, 2.5, 3.5])).toBeLessThan(1e-12);
    expect(warnings).toEqual([]);
    expectWithin(
      invert(stairs, 0.2999, { method: "den-iseger", step: 0.1, jumps: true, check: false }).value,
      3,
      1e-11,
    );
  });

  it("reports progress, can be aborted, and says when it is unchecked", () => {
    const shares = [];
    const result = invertGrid(
      "1/s",
      { step: 1, count: 4 },
      { check: false, onProgress: (x) => shares.push(x) },
    );
    expect([shares[0], shares.at(-1), result.error, result.converged]).toEqual([0, 1, Infinity, false]);
    expect(result.warnings[0]).toMatch(/unchecked/);
    const controller = new AbortController();
    const settings = { signal: controller.signal, onProgress: () => controller.abort() };
    expectError(() => invertGrid("1/s", { step: 1, count: 4 }, settings), "ABORTED", /aborted/);
  });

  it("refuses bad arguments", () => {
    const run =
      (settings, grid = { step: 1, count: 4 }) =>
      () =>
        invertGrid("exp(-s/2)/s", grid, settings);
    expectError(run({}, { step: 0, count: 4 }), "INVALID_ARGUMENT", /step/);
    expectError(run({}, { step: 1, count: 1e9 }), "LIMIT_EXCEEDED", /FFT/);
    expectError(run({ node: 4 }), "UNKNOWN_SETTING", /"nodes"/);
    expectError(run({ nodes: 15 }), "INVALID_ARGUMENT", /even/);
    expectError(run({ jumps: true }), "INVALID_ARGUMENT", /divisor of the delay 0.5/);
    expectError(run({ singularities: [2] }), "INVALID_ARGUMENT", /clear of the multiples of 1/);
    expectError(run({ algorithm: "robust", twoSided: true }), "INVALID_ARGUMENT", /twoSided/);
  });
});

describe("invertGrid2d", () => {
  const grids = [
    { step: 0.5, count: 3 },
    { step: 0.25, count: 5 },
  ] as const;

  it.each([
    ["1/((s+1)*(s+r+1))", {}, false, (x, y) => (x >= y ? exp(-x) : 0)],
    ["1/((s-6)*(r+1))", {}, false, (x, y) => exp(6 * x - y)],
    ["1/((s-6)*(r+1))", { abscissa: [6, 0] }, true, (x, y) => exp(6 * x - y)],
    ["1/(s*r) + 1e3/(s*(r^2+1e12))", {}, false, (_, y) => 1 + 1e-3 * sin(1e6 * y)],
    ["1/(s^1.5*r)", {}, false, (x) => 2 * sqrt(x / PI)],
    ["(s+r)/((s^2+1)*(r^2+1))", {}, true, (x, y) => sin(x + y)],
  ])("is honest about %s with %o", (F, settings, converges, f) => {
    const { x, y, values, errors, converged } = invertGrid2d(F, grids, settings);
    expect(converged).toBe(converges);
    for (const [k, value] of values.entries())
      expectWithin(value, f(x[k % 3], y[Math.floor(k / 3)]), errors[k]);
  });

  it("takes a callback", () => {
    const { values } = invertGrid2d((s, r) => s.mul(r).mul(r).inv(), grids, { nodes: 8, check: false });
    expectWithin(values[14], 1, 1e-9);
  });
});

describe('invert with method "den-iseger"', () => {
  it.each([
    ["1/sqrt(s)", 0.7, 1 / sqrt(0.7 * PI)],
    ["log(s)/s", 1, -0.5772156649015329],
    ["1/(s^2+1)", 700, sin(700)],
    ["1/(s+1) + 1/(s+1e6)", 2, exp(-2)],
    ["1/(s+1e9)", 1e-9, exp(-1)],
    ["1/(s+1)", 0, 1],
  ])("needs no settings for %s at %d", (F, t, exact) => {
    const { value, warnings } = invert(F, t, { method: "den-iseger" });
    expectRelative(value, exact, 1e-9);
    expect(warnings).toEqual([]);
  });

  it("needs the abscissa of a growing f, and says so", () => {
    expect(invert("1/(s-1)", 700, { method: "den-iseger" }).warnings[0]).toMatch(/abscissa/);
    expectRelative(
      invert("1/(s-1)", 700, { method: "den-iseger", abscissa: 1, strict: true }).value,
      exp(700),
      1e-11,
    );
  });

  it("is exact next to a jump on the lattice", () => {
    const settings = { method: "den-iseger", step: 1, jumps: true, strict: true } as const;
    const { values } = invert("1/(s*(1+exp(-s)))", [0, 0.999999, 1.000001, 40.5], settings);
    expect(maxDifference(values, [1, 1, 0, 1])).toBeLessThan(1e-11);
    expectError(() => invert("z/s", 1, { method: "den-iseger", jumps: true }), "INVALID_ARGUMENT", /step/);
    expectError(() => invert("z/s", 1e9, settings), "LIMIT_EXCEEDED", /steps/);
  });
});
