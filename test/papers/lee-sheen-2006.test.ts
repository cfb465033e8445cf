// Lee and Sheen, "A parallel method for backward parabolic problems based on the Laplace transformation" (2006),
// section 4. The tables are the paper's. The figures for data without noise come from an independent program.
import { backwardHeat } from "bromwich/pde";
import { describe, expect, it } from "vitest";
import { atNodes, evenPoints, linearL2Error } from "../pde/elements.js";
import { expectRelative, randomVector } from "../support/numbers.js";

const { PI, exp, sin, sqrt } = Math;
const TIMES = [1, 2, 3, 4];
const PAPER_RULE = { method: "hyperbola", nu: 0.5, tau: 0.5 } as const;

type Solution = (x: number, t: number) => number;

function errorsOf(problem, times: number[], settings, exact: Solution): number[] {
  const { x, snapshots } = backwardHeat(problem, times, settings);
  return snapshots.map((values, k) => linearL2Error(x, values, (point) => exact(point, times[k])));
}

function expectRow(actual: number[], published: number[], share: number): void {
  for (const [k, value] of published.entries()) expectRelative(actual[k], value, share);
}

/** The solution on (0, length) that is `final` at t = duration, as a sine series with these amplitudes. */
function diffused(final, length: number, spread: number, duration: number, amplitudes: number[]): Solution {
  const cache = new Map<number, number[]>();
  return (x, t) => {
    if (t === duration) return final(x);
    const decay = (k: number) => exp(-spread * (((k + 1) * PI) / length) ** 2 * (duration - t));
    if (!cache.has(t))
      cache.set(
        t,
        amplitudes.map((a, k) => a * decay(k)),
      );
    const twice = 2 * Math.cos((PI * x) / length);
    let [sum, above] = [0, 0];
    const terms = cache.get(t);
    for (let k = terms.length - 1; k >= 0; k--) {
      const next = terms[k] + twice * sum - above;
      above = sum;
      sum = next;
    }
    return sum * sin((PI * x) / length);
  };
}

describe("example 1: two modes, of which the noise hides one", () => {
  const exact: Solution = (x, t) => exp(t - 4) * sin(x) + exp(4 * (t - 4)) * sin(2 * x);
  const rows = [
    { noise: 1e-2, errors: [5.86e-3, 1.59e-2, 4.9e-2, 1.26], bounds: [7.52e-2, 0.283, 1.06, 4] },
    { noise: 1e-4, errors: [5.92e-5, 4.5e-4, 2.3e-2, 1.25], bounds: [2.38e-3, 2.83e-2, 0.336, 4] },
  ];

  it.each(rows)("gives table 1 for noise $noise", ({ noise, errors, bounds }) => {
    // The paper's noise is unpublished. This multiple of the first mode has the same effect.
    const data = (x: number) => exact(x, 0) + 0.2156 * noise * sqrt(2 / PI) * sin(x);
    const problem = { domain: [0, PI], data, noise, bound: 2 };
    const gamma = Math.log(2 / noise) / 4 + 0.5;
    for (const settings of [{ ...PAPER_RULE, nodes: 64, gamma }, { method: "hyperbola" }, {}] as const) {
      expectRow(errorsOf(problem, TIMES, { ...settings, intervals: 600 }, exact), errors, 0.01);
      const result = backwardHeat(problem, TIMES, { ...settings, intervals: 600 });
      expectRow([...result.errors], bounds, 0.01);
      expect(result).toMatchObject({ converged: true, modes: 1 });
    }
  });

  it.each(rows)("stays below the bound with random noise $noise", ({ noise, bounds }) => {
    const random = randomVector(601, 7);
    const data = evenPoints(PI, 600).map((x, k) => exact(x, 0) + (noise * random[k]) / sqrt(PI));
    const errors = errorsOf(
      { domain: [0, PI], data, noise, bound: 2 },
      TIMES,
      { ...PAPER_RULE, nodes: 64 },
      exact,
    );
    for (const [k, bound] of bounds.entries()) expect(errors[k]).toBeLessThan(bound);
  });
});

describe("examples 2 and 3: one mode, with no noise", () => {
  const exact: Solution = (x, t) => exp(t - 4) * sin(x);
  const problem = { domain: [0, PI], data: "exp(-4)*sin(x)" };

  it.each([
    [4, [1.44e-3, 1.2e-2, 0.112, 0.842]],
    [8, [6.45e-4, 1.54e-3, 1.96e-3, 1.62e-2]],
    [16, [3.05e-6, 6.13e-6, 1.92e-5, 7.91e-5]],
    [32, [4.19e-7, 1.09e-8, 4.55e-8, 1.64e-7]],
  ])("gives table 2 with %i nodes on the hyperbola", (nodes, row) => {
    expectRow(
      errorsOf(problem, TIMES, { ...PAPER_RULE, gamma: 1.82, nodes, intervals: 5000 }, exact),
      row,
      0.03,
    );
  });

  const circle = { method: "circles", cut: 2, centres: [1], radius: 0.01, nodes: 4 };

  it.each([
    [30, [6.65e-5, 3.3e-4, 1.31e-3, 4.71e-3]],
    [240, [9.76e-7, 4.96e-6, 2e-5, 7.22e-5]],
    [1920, [1.54e-8, 7.9e-8, 3.28e-7, 1.26e-6]],
  ])("gives table 3 with a circle and %i elements", (intervals, row) => {
    expectRow(errorsOf(problem, TIMES, { ...circle, intervals }, exact), row, 0.02);
  });

  it("reaches the floor of table 3 with 15360 elements", () => {
    expect(Math.max(...errorsOf(problem, TIMES, { ...circle, intervals: 15360 }, exact))).toBeLessThan(3e-7);
  });
});

describe("example 4: a chirp", () => {
  const diffusivity = 1 / 87960;
  const final = (x: number) => sin(25 * PI * x * x);
  const points = evenPoints(1, 4000);
  const samples = points.map(final);
  const amplitudes = Array.from({ length: 150 }, (_, k) =>
    points.reduce((sum, x, j) => sum + (samples[j] * sin((k + 1) * PI * x)) / 2000, 0),
  );
  const series = diffused(final, 1, diffusivity, 16, amplitudes);
  const problem = { domain: [0, 1], diffusivity, noise: 1e-3, bound: 0.69, duration: 16 };
  const exactCentres = Array.from({ length: 60 }, (_, k) => diffusivity * ((k + 1) * PI) ** 2);
  const contours = [
    {
      settings: { ...PAPER_RULE, gamma: 0.91, nodes: 200, intervals: 1000 },
      clean: 4.46e-3,
      table: [1.56e-4, 5.88e-4, 2.63e-3, 5.71e-3, 8.47e-3, 1.26e-2],
    },
    {
      settings: { method: "circles", centres: exactCentres, radius: 1e-4, nodes: 3, intervals: 5000 },
      clean: 4.75e-3,
      table: [1.46e-3, 1.57e-3, 2.92e-3, 5.65e-3, 8.19e-3, 1.2e-2],
    },
  ];
  const data = (x: number) => series(x, 0);

  it.each(contours)("is recovered on the $settings.method", ({ settings, clean, table }) => {
    const sampled = evenPoints(1, settings.intervals).map(data);
    expectRow(errorsOf({ ...problem, data: sampled }, [16], settings, series), [clean], 0.05);
    const random = randomVector(settings.intervals + 1, 3);
    const noisy = sampled.map((value, k) => value * (1 + 1e-3 * random[k]));
    const errors = errorsOf({ ...problem, data: noisy }, [4, 8, 12, 14, 15, 16], settings, series);
    for (const [k, published] of table.entries()) expect(errors[k]).toBeLessThan(3 * published);
  });

  it("has the error of the ideal cut-off, by default and with circles on the discrete eigenvalues", () => {
    for (const settings of [{}, { method: "circles", radius: 1e-6, nodes: 4 }]) {
      const [error] = errorsOf({ ...problem, data }, [4], { ...settings, intervals: 5000 }, series);
      expect(error).toBeLessThan("method" in settings ? 2.2e-5 : 3e-5);
    }
  });

  it("says so when circles on the exact eigenvalues miss the discrete ones", () => {
    const settings = { ...contours[1].settings, intervals: 1000 } as never;
    const { converged, warnings, error } = backwardHeat({ ...problem, data }, 8, settings);
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/Leave out centres/);
    expect(error).toBeGreaterThan(errorsOf({ ...problem, data }, [8], settings, series)[0]);
  });
});

describe("example 5: a tent", () => {
  const final = (x: number) => Math.max(0, 4 - Math.abs((16 * x) / PI - 12));
  const amplitude = (k: number) => ((32 / PI ** 2) * (2 * sin(0.75 * PI * k) - sin(0.5 * PI * k))) / k ** 2;
  const series = diffused(
    final,
    PI,
    1 / 32,
    4,
    Array.from({ length: 40 }, (_, k) => amplitude(k + 1)),
  );

  it.each([
    { ...PAPER_RULE, gamma: 2.49, nodes: 100 },
    { method: "circles", radius: 1e-2, nodes: 4 },
  ])("is recovered on the $method, with noise and without", (settings) => {
    const random = randomVector(1001, 5);
    for (const level of [0, 1e-3 / sqrt(PI)]) {
      const data = evenPoints(PI, 1000).map((x, k) => series(x, 0) + level * random[k]);
      const problem = { domain: [0, PI], diffusivity: 1 / 32, data, noise: 1e-3, bound: 2.89 };
      const [error] = errorsOf(problem, [4], settings, series);
      expect(error).toBeGreaterThanOrEqual(0.1475);
      expect(error).toBeLessThan(0.16);
    }
  });
});

it("example 6: a cube of 64³ elements has the relative error 5.99e-3", () => {
  const mode = (x: number, y: number, z: number) => sin(PI * x) * sin(PI * y) * sin(PI * z);
  const domain = [0, 1, 2].map(() => [0, 1]);
  const result = backwardHeat({ domain, data: mode }, 1, {
    ...PAPER_RULE,
    gamma: 31.5,
    nodes: 32,
    intervals: 64,
  });
  const values = result.values.map((value) => value / exp(3 * PI ** 2));
  const nodal = atNodes(result, mode);
  const amplitude = values[32 * (1 + 65 + 65 * 65)];
  expect(values.every((value, k) => Math.abs(value - amplitude * nodal[k]) < 1e-9)).toBe(true);
  // The trilinear interpolant of the mode has these products with itself and with the mode, relative to its norm.
  const angle = PI / 64;
  const [own, mixed] = [((2 + Math.cos(angle)) / 3) ** 3, (sin(angle / 2) / (angle / 2)) ** 6];
  expectRelative(sqrt(amplitude ** 2 * own - 2 * amplitude * mixed + 1), 5.99e-3, 0.01);
});
