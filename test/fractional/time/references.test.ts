// The default method against solutions that are exact in time.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { erfcx, loggamma } from "../../../src/core/special.js";
import {
  type SubdiffusionProblem,
  type SubdiffusionStates,
  subdiffusion,
} from "../../../src/fractional/index.js";
import data from "../../data/subdiffusion.json";
import { maxAbs, maxDifference } from "../../support/numbers.js";
import { interior, onNodes, SQUARE } from "../../support/subdiffusion.js";

/** Asserts that the result has converged, and that `errors` are true but for the rounding of the reference. */
function expectHonest(
  result: SubdiffusionStates,
  exact: (k: number) => ArrayLike<number>,
  tolerance = 1e-8,
): void {
  expect(result.warnings).toEqual([]);
  expect(result.converged).toBe(true);
  for (const [k, snapshot] of result.snapshots.entries()) {
    const expected = exact(k);
    const found = expected.length === snapshot.length ? snapshot : interior(result, snapshot);
    const error = maxDifference(found, expected);
    expect(error, `snapshot ${k}`).toBeLessThanOrEqual(result.errors[k] + 1e-12 * maxAbs(expected));
    expect(error, `snapshot ${k}`).toBeLessThanOrEqual(Math.max(tolerance * maxAbs(snapshot), 1e-20));
  }
}

describe("against mpmath and QUADPACK (test/generators/subdiffusion.py)", () => {
  const PIECEWISE: Record<string, (t: number) => number> = {
    switch: (t) => (t >= 0.3 ? 1 : 0),
    ramp: (t) => Math.max(0, t - 0.3),
  };

  test.each(data.cases)(
    "$kind $time on the $grid, order $order",
    ({ grid, order, kind, space, time, times, states }) => {
      const { intervals, ...problem } = data.grids[grid as keyof typeof data.grids];
      const factor = PIECEWISE[time ?? ""];
      const callback =
        grid === "line"
          ? (x: number, t: number) => (1 + Math.sin(3 * x)) * factor(t)
          : (x: number, y: number, t: number) => (1 + Math.sin(3 * x) * y) * factor(t);
      const input = factor ? callback : `(${space})*(${time ?? 1})`;
      expectHonest(
        subdiffusion({ ...problem, order, [kind]: input }, times, { intervals }),
        (k) => states[k],
      );
    },
  );
});

const eigenvalue = (mode: number, intervals: number): number =>
  (2 * intervals * Math.sin((Math.PI * mode) / (2 * intervals))) ** 2;

describe("a sine mode", () => {
  const decades = Array.from({ length: 41 }, (_, k) => 10 ** (k - 20));

  test.each([100, 2 ** 15])("relaxes like erfcx(λ√t) at order 1/2 on %i intervals", (intervals) => {
    const times = intervals > 100 ? [1e-16, 1] : [Number.MIN_VALUE, ...decades, 1e300];
    const result = subdiffusion({ order: 0.5, domain: [0, 1], initial: "sin(3*pi*x)" }, times, { intervals });
    const gains = times.map((t) => erfcx(eigenvalue(3, intervals) * Math.sqrt(t)));
    expectHonest(result, (k) =>
      interior(
        result,
        onNodes(result, (x) => gains[k] * Math.sin(3 * Math.PI * x)),
      ),
    );
  });

  test("decays exponentially at order 1, and converges where nothing is left", () => {
    const problem = { order: 1, domain: SQUARE, initial: "sin(pi*x)*sin(2*pi*y)" };
    const times = [1e-4, 0.05, 0.2];
    const result = subdiffusion(problem, times, { intervals: [20, 31] });
    const rate = eigenvalue(1, 20) + eigenvalue(2, 31);
    expectHonest(result, (k) =>
      onNodes(
        result,
        (x, y) => Math.exp(-rate * times[k]) * Math.sin(Math.PI * x) * Math.sin(2 * Math.PI * y),
      ),
    );
    const late = subdiffusion(problem, 50, { intervals: 20, strict: true });
    expect(maxAbs(late.values)).toBeLessThanOrEqual(late.error);
    expect(late.error).toBeLessThan(1e-14);
  });
});

test("a window that lights one node after another is followed exactly", () => {
  const [n, t, reach] = [24, 0.9, 0.007];
  const source = (x: number, s: number): number => (Math.abs(x - s) < reach ? 1 : 0);
  const result = subdiffusion({ order: 1, domain: [0, 1], source }, [t], { intervals: n });
  const inner = Array.from({ length: n - 1 }, (_, k) => k + 1);
  const amplitude = (mode: number): number =>
    inner.reduce((sum, i) => {
      const [rate, on, off] = [eigenvalue(mode, n), Math.min(t, i / n - reach), Math.min(t, i / n + reach)];
      const gain = (Math.exp(-rate * (t - off)) - Math.exp(-rate * (t - on))) / rate;
      return sum + (2 / n) * Math.sin((Math.PI * mode * i) / n) * gain;
    }, 0);
  const exact = (x: number): number =>
    inner.reduce((sum, mode) => sum + amplitude(mode) * Math.sin(Math.PI * mode * x), 0);
  expectHonest(result, () => onNodes(result, exact));
});

describe("u = (1 + x² + y)·(c + t^β), for which the differences are exact", () => {
  function check(
    order: number,
    beta: number,
    c: number,
    intervals: number[],
    times: number[],
    tolerance = 1e-8,
  ): void {
    const derivative = Math.exp(loggamma(beta + 1) - loggamma(beta + 1 - order));
    const u = (x: number, y: number, t: number): number => (1 + x * x + y) * (c + t ** beta);
    const f = (x: number, y: number, t: number): number =>
      (1 + x * x + y) * derivative * t ** (beta - order) - (2 + 4 * x) * (c + t ** beta);
    const common = { order, diffusivity: "1+x", initial: (x: number, y = 0) => u(x, y, 0) };
    const problem: SubdiffusionProblem =
      intervals.length === 1
        ? { ...common, domain: [0, 1], source: (x, t) => f(x, 0, t), boundary: (x, t) => u(x, 0, t) }
        : { ...common, domain: SQUARE, source: f, boundary: u };
    const result = subdiffusion(problem, times, { intervals, tolerance });
    expectHonest(result, (k) => onNodes(result, (x, y) => u(x, y, times[k])), tolerance);
  }

  test("is met for any order, power, grid, times and tolerance", () => {
    const between = (min: number, max: number) =>
      fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
    const grids = fc.array(fc.integer({ min: 2, max: 14 }), { minLength: 1, maxLength: 2 });
    const times = fc.array(
      between(-4, 3).map((power) => 10 ** power),
      { minLength: 1, maxLength: 3 },
    );
    const tolerances = fc.constantFrom(1e-3, 1e-8, 1e-10);
    fc.assert(
      fc.property(between(0.01, 1), between(0.05, 4), fc.constantFrom(0, 1), grids, times, tolerances, check),
      {
        numRuns: 8,
      },
    );
  });

  test("is met over a hundred decades, with a source that is singular at 0", () => {
    check(0.9, 0.4, 0, [4], [1e-60, 1e40]);
  });

  test("is met at more times than there are shapes", () => {
    check(
      0.7,
      0.7,
      1,
      [40],
      Array.from({ length: 50 }, (_, k) => (k + 1) / 25),
    );
  });
});

test.each([1e-8, 1e6, 1e10])("a constant stays one across an inclusion of diffusivity %d", (contrast) => {
  const diffusivity = (x: number, y: number): number => (Math.hypot(x - 0.5, y - 0.5) < 0.3 ? contrast : 1);
  const problem = { order: 0.7, domain: SQUARE, diffusivity, initial: 1, boundary: 1 };
  const result = subdiffusion(problem, [1e-6, 1], { intervals: 24 });
  expectHonest(result, () => onNodes(result, () => 1));
});

test("a pulse too narrow for the survey is found through breakpoints", () => {
  const [on, off] = [0.4, 0.40001];
  const source = (x: number, t: number): number => (t > on && t < off ? Math.sin(Math.PI * x) : 0);
  const result = subdiffusion({ order: 0.5, domain: [0, 1], source }, [0.41], {
    intervals: 8,
    breakpoints: [on, off],
  });
  const rate = eigenvalue(1, 8);
  const gain = (erfcx(rate * Math.sqrt(0.41 - off)) - erfcx(rate * Math.sqrt(0.41 - on))) / rate;
  expectHonest(result, () => onNodes(result, (x) => gain * Math.sin(Math.PI * x)));
});

test("a pulse long before the only time is remembered", () => {
  const [on, off, t] = [0.3, 0.5, 1e5];
  const source = (x: number, s: number): number => (s > on && s < off ? Math.sin(Math.PI * x) : 0);
  const result = subdiffusion({ order: 0.5, domain: [0, 1], diffusivity: 1e-3, source }, [t], {
    intervals: 8,
  });
  const rate = 1e-3 * eigenvalue(1, 8);
  const kernel = (lag: number): number => 1 / Math.sqrt(Math.PI * lag) - rate * erfcx(rate * Math.sqrt(lag));
  const gain = (off - on) * kernel(t - (on + off) / 2);
  expectHonest(result, () => onNodes(result, (x) => gain * Math.sin(Math.PI * x)));
});

test("a brief event on a small patch is found beside a steady source", () => {
  const patch = (x: number, y: number): number => (Math.hypot(x - 0.31, y - 0.62) < 0.03 ? 100 : 0);
  const solve = (source: (x: number, y: number, t: number) => number, times: number[]): SubdiffusionStates =>
    subdiffusion({ order: 0.5, domain: SQUARE, source }, times, { intervals: 64, tolerance: 1e-10 });
  const result = solve((x, y, t) => 1 + (t > 0.7 && t < 0.71 ? patch(x, y) : 0), [0.75]);
  // By linearity, from sources that do not change.
  const [steady] = solve(() => 1, [0.75]).snapshots;
  const [on, off] = solve(patch, [0.75 - 0.7, 0.75 - 0.71]).snapshots;
  expect(
    maxDifference(
      result.snapshots[0],
      steady.map((u, k) => u + on[k] - off[k]),
    ),
  ).toBeLessThan(1e-10);
  expect(maxDifference(on, off)).toBeGreaterThan(1e-4);
});

test("times far apart are met where the spectrum is narrow", () => {
  const [times, diffusivity] = [[3e-5, 27, 33], 0.024];
  const problem = {
    order: 1,
    domain: SQUARE,
    diffusivity,
    initial: "sin(pi*x)*sin(pi*y) + sin(9*pi*x)*sin(13*pi*y)",
  };
  const result = subdiffusion(problem, times, { intervals: [11, 15], absoluteTolerance: 1e-13 });
  const mode = (i: number, j: number, x: number, y: number): number =>
    Math.exp(-diffusivity * (eigenvalue(i, 11) + eigenvalue(j, 15)) * times[0]) *
    Math.sin(i * Math.PI * x) *
    Math.sin(j * Math.PI * y);
  expect(result.converged).toBe(true);
  expect(
    maxDifference(
      result.snapshots[0],
      onNodes(result, (x, y) => mode(1, 1, x, y) + mode(9, 13, x, y)),
    ),
  ).toBeLessThan(1e-10);
});

test("a source that is all cancellation at early times costs nothing beside the initial state", () => {
  const source = (x: number, t: number): number => (1 + t) * Math.sin(Math.PI * x) - Math.sin(Math.PI * x);
  const times = [1e-10, 1];
  const result = subdiffusion({ order: 1, domain: [0, 1], initial: "sin(pi*x)", source }, times, {
    intervals: 50,
  });
  const rate = eigenvalue(1, 50);
  const gain = (t: number): number => Math.exp(-rate * t) + (t + Math.expm1(-rate * t) / rate) / rate;
  expectHonest(result, (k) => onNodes(result, (x) => gain(times[k]) * Math.sin(Math.PI * x)));
  expect(result.solves).toBeLessThan(250);
});
