// de Hoog, Knight and Stokes, "An improved method for numerical inversion of Laplace transforms" (1982).
import { Complex, invert } from "bromwich";
import { describe, expect, it } from "vitest";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import data from "./de-hoog-1982.json";

const ESTIMATES = {
  f0: { method: "fourier" },
  f1: { method: "crump" },
  f2: { method: "epsilon" },
  f3: { method: "de-hoog", remainder: false },
  f4: { method: "de-hoog" },
} as const;
type Name = keyof typeof ESTIMATES;

const dampedSine = (t: number) => (2 / Math.sqrt(3)) * Math.exp(-t / 2) * Math.sin((Math.sqrt(3) * t) / 2);

describe("Table 1", () => {
  const { t } = data.table1;
  function errorsOf(name: Name, order: number) {
    const settings = {
      ...ESTIMATES[name],
      order,
      halfPeriod: 7.5,
      abscissa: -0.5,
      aliasing: 1e-6,
      check: false,
    };
    const { values, evaluations } = invert("1/(s^2+s+1)", t, settings);
    expect(evaluations).toBe(2 * order + 1);
    return values.map((value, k) => value - dampedSine(t[k]));
  }
  function expectRow(error: number, { published, exact }: typeof data.table1.f1, k: number) {
    expectRelative(error, exact[k], 0.02);
    if (published[k] !== null) expectRelative(error, published[k], 0.05);
  }

  it.each(["f1", "f2", "f3", "f4"] as const)("%s with M = 9 has the printed errors", (name) => {
    for (const [k, error] of errorsOf(name, 9).entries()) expectRow(error, data.table1[name], k);
  });

  it("f4 with M = 14 has them away from the ends", () => {
    for (const [k, error] of errorsOf("f4", 14).entries()) {
      if (t[k] >= 1 && t[k] <= 13) expectRow(error, data.table1.f4Long, k);
      else if (t[k] > 0 && t[k] < 15) expectWithin(error, 0, 1e-4);
    }
  });
});

describe("Table 2", () => {
  const errorAt = (t: number, name: Name, order: number) =>
    invert("1/s", t, { ...ESTIMATES[name], order, halfPeriod: 12, line: 1, check: false }).value -
    (t ? 1 : 0.5);

  it("f0 with M = 500 has the printed errors", () => {
    for (const [k, t] of data.table2.t.entries())
      expectRelative(errorAt(t, "f0", 500), data.table2.f0.published[k], 0.01);
  });

  it.each(["f2", "f3", "f4"] as const)("%s reaches the aliasing floor", (name) => {
    for (const t of [4, 6]) expectRelative(errorAt(t, name, 17), 3.78e-11, 0.02);
  });

  it.each(["f3", "f4"] as const)("%s stays useful near the jump", (name) => {
    for (const [t, bound] of [
      [2, 1e-9],
      [1, 1e-6],
      [0.5, 1e-4],
      [0.05, 0.1],
    ])
      expectWithin(errorAt(t, name, 17), 0, bound);
  });
});

describe.each<[string, (t: number) => number]>([
  ["1/(s^2+s+1)", dampedSine],
  ["1/s", () => 1],
  ["1/(s+1)", (t) => Math.exp(-t)],
  ["1/sqrt(s^2+1)", (t) => new Complex(t).besselj(0).re],
  ["1/sqrt(s)", (t) => 1 / Math.sqrt(Math.PI * t)],
  ["-(log(s)+EulerGamma)/s", Math.log],
  ["exp(-sqrt(s))/s", (t) => new Complex(0.5 / Math.sqrt(t)).erfc().re],
  ["1/(s^2+1)", Math.sin],
])("the defaults on %s", (F, f) => {
  it.each([1, 3, 10])("reach 5e-12 at t = %d and 1e-9 over the decade below", (t) => {
    const settings = { method: "de-hoog", check: false } as const;
    expectWithin(invert(F, t, settings).value, f(t), 5e-12);
    const times = Array.from({ length: 19 }, (_, k) => (t * (k + 2)) / 20);
    const { values, evaluations } = invert(F, times, settings);
    expect(maxDifference(values, times.map(f))).toBeLessThan(1e-9);
    expect(evaluations).toBeLessThan(100);
  });
});

it.each([
  [40, 72],
  [60, 87],
  [100, 118],
])("follows sin t to t = %d by summing the head directly", (t, count) => {
  const told = invert("1/(s^2+1)", t, { method: "de-hoog", frequency: 1, check: false });
  expectWithin(told.value, Math.sin(t), 1e-12);
  expect(told.evaluations).toBe(count);
  expectWithin(invert("1/(s^2+1)", t, { method: "de-hoog", check: false }).value, Math.sin(t), 1e-12);
});

describe("the plain series", () => {
  // f = t⁷e^{−t}/7!, whose series converges fast enough to show the aliasing alone.
  const f = (t: number) => (t ** 7 * Math.exp(-t)) / 5040;
  const [T, line] = [5, 0.2];
  const grid = Array.from({ length: 45 }, (_, j) => (j * T) / 45);

  it.each([
    ["whole", 0],
    ["cosine", 1],
    ["sine", -1],
  ] as const)("%s has its aliasing error, summed or by FFT", (series, sign) => {
    const aliased = (t: number) =>
      [1, 2, 3, 4, 5, 6].reduce(
        (sum, k) =>
          sum +
          Math.exp(-2 * line * k * T) * (f(2 * k * T + t) + sign * Math.exp(2 * line * t) * f(2 * k * T - t)),
        f(t),
      );
    const settings = { method: "fourier", series, halfPeriod: T, line, check: false } as const;
    expect(maxDifference(invert("1/(s+1)^8", grid, settings).values, grid.map(aliased))).toBeLessThan(5e-15);
    expectWithin(invert("1/(s+1)^8", 3.3, settings).value, aliased(3.3), 5e-15);
  });
});

it("survives the breakdowns of the table", () => {
  const settings = { method: "de-hoog", check: false } as const;
  expectWithin(invert("1", 1, settings).value, 0, 1e-9);
  expectWithin(invert("exp(-s)", 2, settings).value, 0, 1e-9);
  expectWithin(invert("exp(-sqrt(s))/s", 1e-5, settings).value, 0, 1e-100);
  expect(invert("0", 1, settings).value).toBe(0);
});
