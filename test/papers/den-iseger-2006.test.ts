// den Iseger, "Numerical transform inversion using Gaussian quadrature" (2006).
import { invert, invertGrid, invertGrid2d } from "bromwich";
import { describe, expect, it } from "vitest";
import { poissonRule } from "../../src/inversion/den-iseger/rule.js";
import { besselJ0, expectRelative, expectWithin, maxDifference, randomVector } from "../support/numbers.js";
import data from "./den-iseger-2006.json";

const { exp, sin, cos, sqrt, log, PI } = Math;
const STEPS = [0.0625, 1, 10];

const INVERSES: ((t: number) => number)[] = [
  besselJ0,
  (t) => exp(-t / 2),
  (t) => exp(-0.2 * t) * sin(t),
  () => 1,
  (t) => t,
  (t) => t * exp(-t),
  sin,
  (t) => t * cos(t),
  (t) => cos(2 * sqrt(t)) / sqrt(PI * t),
  (t) => 1 / sqrt(PI * t),
  (t) => -0.5772156649015329 - log(t),
  (t) => (-exp(-t / 4) * Math.expm1(-t / 4)) / sqrt(4 * PI * t ** 3),
  (t) => (2 * exp(-4 / t)) / sqrt(PI * t ** 3),
  (t) => sin(t) / t,
  Math.cbrt,
  (t) => t ** 0.25,
  (t) => (1 + Math.sign(t - 1)) / 2,
  (t) => (1 - Math.sign(t - 1)) / 2,
];
const problem = (no: number) => ({ F: data.transforms[no - 1], f: INVERSES[no - 1] });
const NOT_SMOOTH = [9, 10, 11, 12, 13, 14, 15, 16];

const mean = (x: ArrayLike<number>) => Array.from(x).reduce((a, b) => a + b) / x.length;
const absolute = (y: Float64Array, f: ArrayLike<number>) => y.map((value, k) => Math.abs(value - f[k]));
const mixed = (y: Float64Array, f: ArrayLike<number>) =>
  absolute(y, f).map((e, k) => e / (1 + Math.abs(f[k])));

it.each(data.rules)("appendix A: the rule of order $n", ({ n, lambda, beta }) => {
  expect(poissonRule(n).length).toBe(n / 2);
  poissonRule(n).forEach(({ frequency, weight }, j) => {
    expectRelative(frequency + PI, lambda[j] + PI, 1e-13);
    expectRelative(weight, beta[j], 1e-13);
  });
});

describe.each(["cosine", "complex"] as const)("the %s form", (algorithm) => {
  it.each(data.table1)("table 1: smooth problem $no", ({ no, tolerance }) => {
    const { F, f } = problem(no);
    // The tolerances for the step of 10 are the quadrature errors of the paper's own form.
    STEPS.slice(0, algorithm === "cosine" ? 3 : 2).forEach((step, j) => {
      const { times, values, evaluations } = invertGrid(F, { step, count: 32 }, { algorithm, check: false });
      expect(evaluations).toBe(2056);
      expect(mean(mixed(values, no === 1 ? data.besselJ0[j] : times.map(f)))).toBeLessThan(tolerance[j]);
    });
  });

  it.each([
    [17, "z^16/s"],
    [18, "1/(s*(1+z^16))"],
  ])("table 2: the jumps of problem %d, from V and from F", (no, V) => {
    for (const transform of [V, problem(no).F]) {
      const result = invertGrid(transform, { step: 0.0625, count: 32 }, { algorithm, jumps: true });
      expect(mean(absolute(result.values, result.times.map(problem(no).f)))).toBeLessThan(5e-14);
      expectWithin(result.values[16], 0.5, 5e-14);
      expect(result.warnings).toEqual([]);
    }
  });

  it.each(data.queue)("table 3: the M/D/1 wait at load $rho", ({ rho, values }) => {
    const settings = { algorithm, jumps: true, params: { rho }, check: false };
    const result = invertGrid("(1-rho)/(s-rho*(1-z))", { step: 1, count: 64 }, settings);
    expect(mean(absolute(result.values, values))).toBeLessThan(2e-13);
  });

  it.each(NOT_SMOOTH)("table 4: problem %d under the window at the origin", (no) => {
    const { F, f } = problem(no);
    for (const step of STEPS) {
      const settings = { algorithm, singularities: [0], check: false };
      const { times, values, evaluations } = invertGrid(F, { step: 2 * step, count: 32 }, settings);
      expect([times[0], times[31], evaluations]).toEqual([
        step,
        63 * step,
        algorithm === "cosine" ? 41040 : 57456,
      ]);
      expect(mean(mixed(values, times.map(f)))).toBeLessThan(1e-13);
    }
  });

  it.each([
    ["1/((s+1)*(r+1/2))", (x, y) => exp(-x - y / 2)],
    ["1/(s*r+1)", (x, y) => besselJ0(2 * sqrt(x * y))],
    ["(s+r)/((s^2+1)*(r^2+1))", (x, y) => sin(x + y)],
  ])("section 5: %s in two variables", (F, f) => {
    const grids = [0.5, 0.25].map((step) => ({ step, count: 16 }));
    const { x, y, values } = invertGrid2d(F, grids, { algorithm, check: false });
    const exact = values.map((_, k) => f(x[k % 16], y[k >> 4]));
    expect(Math.max(...mixed(values, exact))).toBeLessThan(1e-12);
  });
});

describe.each(["robust", "filter"] as const)("the %s algorithm", (algorithm) => {
  it.each(NOT_SMOOTH)("table 5: problem %d", (no) => {
    const { F, f } = problem(no);
    for (const step of STEPS) {
      const { times, values } = invertGrid(F, { step, count: 31 }, { algorithm, check: false });
      expect(mean(mixed(values, times.map(f)))).toBeLessThan(2e-13);
    }
  });

  it.each([17, 18])("table 6: problem %d, with only the jump itself flagged", (no) => {
    const { F, f } = problem(no);
    const { times, values, errors, warnings } = invertGrid(F, { step: 0.0625, count: 31 }, { algorithm });
    const away = (_: number, k: number) => k !== 15;
    expect(mean(absolute(values, times.map(f)).filter(away))).toBeLessThan(2e-13);
    expect(Math.max(...errors.filter(away))).toBeLessThan(1e-10);
    expect(errors[15]).toBeGreaterThan(Math.abs(values[15] - 0.5));
    expect(warnings).toEqual([expect.stringMatching(/^At t = 1, /)]);
  });
});

it("section 3: the rule that depends on the frequency", () => {
  for (const { F, f } of [2, 3, 5, 7].map(problem)) {
    const { times, values, warnings } = invertGrid(
      F,
      { step: 1, count: 32 },
      { algorithm: "frequency-dependent" },
    );
    expect(mean(mixed(values, times.map(f)))).toBeLessThan(1e-13);
    expect(warnings).toEqual([]);
  }
});

it.each([
  [32, 5e-8],
  [48, 1e-10],
  [64, 5e-11],
])("section 6.2: a step between two times, with %d nodes", (nodes, tolerance) => {
  const { times, values } = invertGrid(
    "exp(-5.5*s)/s",
    { step: 1, count: 32 },
    { singularities: [5.5], nodes },
  );
  const exact = times.map((t) => Number(t > 5.5));
  expect(Math.max(...mixed(values, exact))).toBeLessThan(tolerance);
});

describe("the Legendre expansion", () => {
  it.each(data.table1)("gives problem $no at random times", ({ no }) => {
    const { F, f } = problem(no);
    for (const step of [0.0625, 1]) {
      const times = randomVector(40, no).map((x) => 16 * step * (x + 1));
      const { values } = invert(F, times, { method: "den-iseger", step, check: false });
      expect(Math.max(...mixed(values, times.map(f)))).toBeLessThan(1e-12);
    }
  });

  it("gives the M/D/1 wait on and between its corners", () => {
    const { rho, values } = data.queue[2];
    const settings = { method: "den-iseger", step: 1, jumps: true, params: { rho }, check: false } as const;
    const V = "(1-rho)/(s-rho*(1-z))";
    expect(maxDifference(invert(V, [...values.keys()], settings).values, values)).toBeLessThan(1e-12);
    // W′(t) = ρ(W(t) − W(t − 1)) carries W from the whole times into a cell, with no cancellation.
    const wait = (t: number) => {
      const [cell, x] = [Math.floor(t), rho * (t % 1)];
      let sum = 0;
      for (let j = 0, term = exp(x); j <= cell; j++, term *= -x / j) sum += term * values[cell - j];
      return sum;
    };
    const times = randomVector(100, 3).map((x) => 32 * (x + 1));
    expect(maxDifference(invert(V, times, settings).values, times.map(wait))).toBeLessThan(1e-12);
  });
});
