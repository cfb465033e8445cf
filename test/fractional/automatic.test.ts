import { Complex } from "bromwich";
import { type FractionalProblem, type FractionalStates, fractionalDiffusion } from "bromwich/fractional";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { denseSolution, heatSolution, vectorOf } from "../support/evolution.js";
import { expectRelative, maxAbs, maxDifference } from "../support/numbers.js";
import { denseOf, nodesOf, type PlaneCase, problemOf } from "../support/plane.js";
import references from "./automatic.json";

const { cos, exp, PI, sin } = Math;
const ARCH = { order: 1.6, domain: [0, 1], left: 1, right: 0.5, initial: "x*(1-x)" };

/** A callback whose `length` is 0, so that nothing but its values shows what it does with t. */
function callbackOf(text: string): (...point: number[]) => number {
  const body = `const { abs, cos, exp, sign, sin, sqrt, PI: pi } = Math; return ${text.replaceAll("^", "**")};`;
  const f = new Function("x", "t", body);
  return (...point) => f(point[0], point[1]);
}

/** Each snapshot is within its own error of the truth, which is good to `slack` of its size, and meets the tolerance. */
function expectHonest(
  result: FractionalStates,
  truths: ArrayLike<number>[],
  tolerance: number,
  slack = 1e-10,
) {
  expect(result.converged, result.warnings.join(" ")).toBe(true);
  for (const [k, truth] of truths.entries()) {
    const size = maxAbs(truth);
    expect(maxDifference(result.snapshots[k], truth)).toBeLessThanOrEqual(result.errors[k] + slack * size);
    expect(result.errors[k]).toBeLessThanOrEqual(tolerance * size);
  }
}

describe.each([
  ["arnoldi", references.steady],
  ["radau", references.moving],
])("against SciPy, where %s is chosen", (method, cases) => {
  test.each(cases)("$name", ({ order, intervals, formulas, times, snapshots }) => {
    const callbacks = Object.fromEntries(
      Object.entries(formulas).map(([key, text]) => [key, callbackOf(text)]),
    );
    for (const [functions, tolerance] of [
      [formulas, 1e-4],
      [callbacks, 1e-7],
    ] as const) {
      const result = fractionalDiffusion({ order, domain: [0, 1], ...functions }, times, {
        intervals,
        tolerance,
      });
      expect(result.method).toBe(method);
      expectHonest(result, snapshots, tolerance);
    }
  });
});

describe("in space", () => {
  test.each([
    [1.2, "weighted-shifted", 2],
    [1.8, "weighted-shifted", 2],
    [1.5, "spline", 2],
    [1.5, "grunwald", 1],
  ] as const)("order %s with %s weights converges like h^%s", (order, weights, power) => {
    // Example 2 of Lei and Sun (2013).
    const problem = {
      order,
      domain: [0, 2],
      left: "gamma(3-a)*x^a",
      right: "gamma(3-a)*(2-x)^a",
      source: "-32*exp(-t)*(x^2+(2-x)^2*(8+x^2)/8-3/(3-a)*(x^3+(2-x)^3)+3/((4-a)*(3-a))*(x^4+(2-x)^4))",
      initial: "4*x^2*(2-x)^2",
    };
    const [coarse, fine] = [1000, 4000].map((intervals) => {
      const { x, values } = fractionalDiffusion(problem, 1, {
        intervals,
        weights,
        params: { a: order },
        strict: true,
      });
      return maxDifference(
        values,
        x.map((at) => (4 * (at * (2 - at)) ** 2) / Math.E),
      );
    });
    expectRelative(coarse / fine, 4 ** power, 0.05);
  });

  test("order 2 is the heat equation, however the coefficient is shared out", () => {
    const inner = vectorOf(99, (i) => Number(i > 20 && i < 50));
    const result = fractionalDiffusion(
      { order: 2, domain: [0, 1], left: "x", right: "1-x", initial: [0, ...inner, 0] },
      [1e-4, 0.1],
    );
    expectHonest(
      result,
      [1e-4, 0.1].map((t) => [0, ...heatSolution(inner, t), 0]),
      1e-6,
    );
  });

  test("the rounding of a fine grid does not reach the solution", () => {
    const intervals = 2 ** 13;
    const rate = (2 * intervals * sin(PI / (2 * intervals))) ** 2;
    const problem = { order: 2, domain: [0, 1], left: "t", initial: "sin(pi*x)" };
    for (const [left, elapsed] of [
      [1, 0.1],
      ["t", 0.005],
    ] as const) {
      const result = fractionalDiffusion({ ...problem, left }, [0.1], { intervals, tolerance: 1e-9 });
      expectHonest(result, [result.x.map((x) => exp(-rate * elapsed) * sin(PI * x))], 1e-9, 1e-15);
    }
  });
});

describe("on a plane", () => {
  const caseOf = (shape: PlaneCase["shape"], intervals: number[]): PlaneCase => ({
    lengths: [3, 2],
    intervals,
    orders: [1.7, 1.9],
    shape,
    weights: "weighted-shifted",
    coefficients: [(x, y) => 1 + x * y, (x) => 0.3 * x, () => 0, (x, y) => exp(x - y)],
  });
  const start = (x: number, y: number) => 1 + x - y * y;

  /** The solution of u′ = L·u + rate·e^(−t) by the dense exponential, at all the nodes. */
  function truthOf(given: PlaneCase, t: number, rate: number): Float64Array {
    const [nodes, rows] = [nodesOf(given), denseOf(given)];
    const multiply = (v: Float64Array) =>
      vectorOf(v.length, (i) => rows[i].reduce((sum, a, j) => sum + a * v[j], 0));
    const at = (f: typeof start) => Float64Array.from(nodes, ({ x, y, inside }) => (inside ? f(x, y) : 0));
    const forcing = [{ vector: at(() => rate), rate: -1 }];
    const inner = denseSolution({ matrix: { size: nodes.length, multiply }, initial: at(start), forcing }, t);
    const [width, height] = given.intervals.map((count) => count + 1);
    const values = new Float64Array(width * height);
    for (const [p, { index }] of nodes.entries()) values[index[0] + width * index[1]] = inner[p];
    return values;
  }

  test.each([
    ["rectangle", [7, 10]],
    ["L", [10, 8]],
    ["U", [12, 6]],
    ["U", [11, 7]],
  ] as const)("a %s with %j intervals agrees with its dense matrix", (shape, counts) => {
    const given = caseOf(shape, [...counts]);
    const settings = { intervals: counts };
    const steady = {
      ...problemOf(given),
      initial: start,
      source: (_x: number, _y: number, t: number) => 2 * exp(-t),
    };
    expectHonest(fractionalDiffusion(steady, [0.3], settings), [truthOf(given, 0.3, 2)], 1e-6);

    // A factor 1 + cos t on every coefficient only changes the clock.
    const coefficients = given.coefficients.map(
      (f) =>
        (x: number, y: number, t = 0) =>
          (1 + cos(t)) * f(x, y),
    );
    const moving = { ...problemOf({ ...given, coefficients }), initial: start };
    expectHonest(fractionalDiffusion(moving, [0.3], settings), [truthOf(given, 0.3 + sin(0.3), 0)], 1e-6);
  });
});

describe("in time", () => {
  test("a factor in t on both coefficients only changes the clock", () => {
    const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    const cases = fc.tuple(
      between(1.3, 2),
      between(0, 1),
      between(0.1, 30),
      between(0.01, 1),
      fc.integer({ min: 2, max: 40 }),
    );
    fc.assert(
      fc.property(cases, ([order, right, frequency, t, intervals]) => {
        const pace = (at: number) => 1 + cos(frequency * at);
        const steady = { ...ARCH, order, left: "0.2*x", right: 0.2 * right };
        const moving = {
          ...steady,
          left: (x: number, at: number) => 0.2 * x * pace(at),
          right: (_: number, at: number) => 0.2 * right * pace(at),
        };
        const { values } = fractionalDiffusion(steady, t + sin(frequency * t) / frequency, {
          intervals,
          tolerance: 1e-11,
        });
        expectHonest(fractionalDiffusion(moving, [t], { intervals }), [values], 1e-6);
      }),
      { numRuns: 10 },
    );
  });

  test("a breakpoint reveals a pulse that no survey would meet", () => {
    const inPulse = (t: number) => Number(t > 0.4 && t < 0.4 + 1e-7);
    const settings = { intervals: 16, breakpoints: [0.4 + 3e-8] };
    const single = { ...ARCH, right: 0 };
    const { values } = fractionalDiffusion(single, 0.2, { intervals: 16, tolerance: 1e-11 });
    const pulsed = { ...single, left: (_: number, t: number) => 0.1 + 1e6 * inPulse(t) };
    expectHonest(fractionalDiffusion(pulsed, [1], settings), [values], 1e-6, 1e-8);

    const kicked = { ...single, left: 0, initial: 0, source: (_: number, t: number) => 1e7 * inPulse(t) };
    expectHonest(fractionalDiffusion(kicked, [1], settings), [[0, ...new Array(15).fill(1), 0]], 1e-6, 1e-8);
  });

  test.each([0, 0.5])("a flash that begins at t = %s is not taken for a transient of u", (start) => {
    const flash = (t: number) => (t < start ? 0 : 1e6 * exp(-1e9 * (t - start)));
    const problem = {
      order: 2,
      domain: [0, 1],
      left: "t/8",
      initial: 1,
      source: (_: number, t: number) => flash(t),
    };
    const result = fractionalDiffusion(problem, [1], { intervals: 2, breakpoints: [start] });
    expectHonest(result, [[0, exp(-0.5) + 1e-3 * exp((start ** 2 - 1) / 2), 0]], 1e-6);
  });

  test("terms of a source that cancel do not loosen the tolerance", () => {
    const solve = (source: string) =>
      fractionalDiffusion({ ...ARCH, initial: 0, source }, [1], { intervals: 16 });
    const result = solve("1e9*(1-exp(-1e-9*t))");
    expect(maxDifference(result.snapshots[0], solve("t").snapshots[0])).toBeLessThan(
      1e-6 * maxAbs(result.snapshots[0]),
    );
  });

  test("a very long time gives the steady state", () => {
    const result = fractionalDiffusion({ order: 2, domain: [0, 1], left: 1, source: 2 }, [1e13], {
      intervals: 32,
    });
    expectHonest(result, [result.x.map((x) => x * (1 - x))], 1e-6);
  });

  test("a solution that has decayed to nothing converges", () => {
    for (const left of [1, "1+t"]) {
      const { converged, values } = fractionalDiffusion({ ...ARCH, left }, 100, { intervals: 16 });
      expect(converged).toBe(true);
      expect(maxAbs(values)).toBeLessThan(1e-12);
    }
  });

  test("a fast oscillation of the source takes few steps if it is a formula", () => {
    const problem = { order: 2, domain: [0, 1], left: 1, source: "sin(2000*t)" };
    const result = fractionalDiffusion(problem, [1], { intervals: 2 });
    const response = new Complex(0, 2000).exp().sub(exp(-8)).div(new Complex(8, 2000)).im;
    expectHonest(result, [[0, response, 0]], 1e-6);
    expect(result.steps).toBeLessThan(5);
  });

  test("a source that takes u near zero does not hide the errors made while u was large", () => {
    // u = sin(30t) + 1e-3, on one node.
    const exact = (t: number) => sin(30 * t) + 1e-3;
    const source = (_: number, t: number) => 30 * cos(30 * t) + t * exact(t);
    const problem = { order: 2, domain: [0, 1], left: "t/8", source, initial: exact(0) };
    const result = fractionalDiffusion(problem, [PI / 3], { intervals: 2 });
    expect(result.converged).toBe(true);
    expect(Math.abs(result.snapshots[0][1] - 1e-3)).toBeLessThan(Math.min(result.error, 1e-9));
  });

  test("crowded outputs are interpolated, and cost no steps", () => {
    const times = Array.from({ length: 400 }, (_, k) => (k + 1) / 2000);
    const inner = vectorOf(15, (i) => Number(i > 4));
    const problem = { order: 2, domain: [0, 1], left: (_: number, t: number) => 1 + t };
    const result = fractionalDiffusion({ ...problem, initial: [0, ...inner, 0] }, times);
    const truths = times.map((t) => [0, ...heatSolution(inner, t + (t * t) / 2), 0]);
    expectHonest(result, truths, 1e-6);
    expect(result.steps).toBeLessThan(times.length / 2);
  });

  test("smooth data are not taken for a pulse, in the tails of a moving source or at a tight tolerance", () => {
    const source = (x: number, t: number) => exp(-200 * (x - 0.2 - 0.6 * t) ** 2);
    const changing = { ...ARCH, left: (x: number, t: number) => 1 + x * t };
    expect(fractionalDiffusion({ ...changing, source }, 1, { intervals: 48 }).steps).toBeLessThan(100);
    expect(fractionalDiffusion(changing, 1, { intervals: 16, tolerance: 1e-10 }).steps).toBeLessThan(150);
  });

  test("a kink is followed wherever it falls in a step", () => {
    for (let k = 1; k < 40; k++) {
      const kink = k / 40.3;
      const problem = { order: 2, domain: [0, 1], left: "1e-30*t", initial: 1 };
      const source = (_: number, t: number) => Math.abs(t - kink);
      const result = fractionalDiffusion({ ...problem, source }, [1], { intervals: 2 });
      expectHonest(result, [[0, 1 + (kink ** 2 + (1 - kink) ** 2) / 2, 0]], 1e-6);
    }
  });

  test("too few steps give NaN and say so", () => {
    const { converged, values, warnings } = fractionalDiffusion({ ...ARCH, left: "1+t" }, 1, {
      intervals: 4,
      maxSteps: 3,
    });
    expect([converged, ...values]).toEqual([false, 0, Number.NaN, Number.NaN, Number.NaN, 0]);
    expect(warnings[0]).toMatch(/Raise maxSteps/);
  });

  test("a tolerance below rounding is not claimed", () => {
    const { converged, warnings } = fractionalDiffusion(ARCH, 0.01, { intervals: 8, tolerance: 1e-17 });
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(/Raise tolerance/);
  });
});

describe("where weights of second order fail", () => {
  const odd = (x: number) => Math.round(32 * x) % 2;
  const chequered: FractionalProblem = { ...ARCH, order: 1.2, left: odd, right: (x) => 1 - odd(x) };

  test.each([
    ["steady", chequered, 1],
    ["steady, up to overflow", chequered, 100],
    ["changing", { ...chequered, left: (x: number, t: number) => (1 + t) * odd(x) }, 1],
  ])("the default turns to Grünwald's when %s coefficients make them unstable", (_, problem, t) => {
    const { values, warnings } = fractionalDiffusion(problem, t, { intervals: 32, strict: true });
    expect(values).toEqual(fractionalDiffusion(problem, t, { intervals: 32, weights: "grunwald" }).values);
    expect(maxAbs(values)).toBeLessThan(0.25);
    expect(warnings).toEqual([expect.stringMatching(/equation allows 0.25.*were used instead/)]);
  });

  test("a mode that fails to decay is noticed below the bound", () => {
    const opposed = {
      ...ARCH,
      order: 1.1,
      left: (x: number) => Number(x < 0.5),
      right: (x: number) => Number(x >= 0.5),
    };
    const problem = { ...opposed, initial: (x: number) => Number(x < 0.1) };
    expect(fractionalDiffusion(problem, 10, { intervals: 32 }).warnings[0]).toMatch(
      /first order give.*were used instead/,
    );
  });

  test("weights that were asked for are kept, and do not converge", () => {
    const { converged, warnings } = fractionalDiffusion(chequered, 1, { intervals: 32, weights: "spline" });
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(/Set weights to "grunwald"/);
  });

  test("a front that overshoots is warned of, and a smooth solution is not", () => {
    const carried = {
      order: 1.02,
      domain: [0, 1],
      left: 1,
      initial: (x: number) => Number(x > 0.4 && x < 0.7),
    };
    expect(fractionalDiffusion(carried, 0.1, { intervals: 64 }).warnings).toEqual([
      expect.stringMatching(/equation allows 1:/),
    ]);
    expect(fractionalDiffusion({ ...ARCH, order: 1.4, source: 5 }, 1).warnings).toEqual([]);
  });
});
