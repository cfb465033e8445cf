// Guglielmi, López-Fernández and Nino, "Numerical inverse Laplace transform for convection-diffusion
// equations" (2020): the contour itself. Errors are Euclidean.
import { dense } from "bromwich/linalg";
import { evolve } from "bromwich/pde";
import { expect, it } from "vitest";
import { bestStrip, enclosingEllipse, truncate, widened } from "../../src/contour/ellipse.js";
import { Complex, type ComplexLike } from "../../src/core/complex.js";
import { chebyshevDerivatives } from "../../src/linalg/chebyshev.js";
import { blackScholesCall, denseSolution, euclideanDistance, vectorOf } from "../support/evolution.js";
import { expectWithin } from "../support/numbers.js";

const call = blackScholesCall(0.06, 0.05);
const exactAt = new Map([0.1, 1, 10, 100].map((t) => [t, denseSolution(call, t)]));
const errorOf = (values: Float64Array, t: number) =>
  euclideanDistance(values, exactAt.get(t) ?? denseSolution(call, t));
const absolute = (absoluteTolerance: number) =>
  ({ method: "ellipse", tolerance: 0, absoluteTolerance }) as const;

it("reproduces section 5.1", () => {
  const { first, second } = chebyshevDerivatives(65, 0, 400);
  const entry = (i: number, j: number) => first[66 * (i + 1) + j + 1] + second[66 * (i + 1) + j + 1];
  const rows = Array.from({ length: 64 }, (_, i) => vectorOf(64, (j) => entry(i, j)));
  const vector = vectorOf(64, (i) => entry(i, 64));
  const normAt = (z: ComplexLike) => {
    const shifted = rows.map((row, i) => [...row].flatMap((a, j) => (i === j ? [z.re - a, z.im] : [-a, 0])));
    return (
      Math.hypot(...dense(shifted, { complex: true }).solve([...vector].flatMap((b) => [b, 0]))) /
      Complex.from(z).abs()
    );
  };
  const inner = enclosingEllipse(-40, 0.09, [new Complex(-0.1071, 0.3075)]);
  const strip = bestStrip(inner, 1, 5e-8);
  const { arc, size, passes } = truncate(widened(inner, strip), 1, 5e-8, normAt, 0.04);
  // The paper prints 0.4543 for the strip, but only this value gives its own arc and size.
  for (const [k, value] of [inner.height, strip, arc, size].entries())
    expectWithin(value, [3.10484, 0.4266, 0.316, 0.2251][k], 1e-4);
  expect(passes).toBe(3);

  const problem = { matrix: dense(rows), initial: new Float64Array(64), forcing: [{ vector, rate: 0 }] };
  const exact = denseSolution(problem, 1);
  for (const intervals of [21, 25, 30]) {
    for (const height of [inner.height, undefined]) {
      const result = evolve(problem, 1, { ...absolute(5e-8), left: -40, right: 0.09, height, intervals });
      expect(result.converged).toBe(true);
      expectWithin(euclideanDistance(result.values, exact), 0, 5e-8);
    }
  }
});

it.each([
  [1, -40, 0.05, [5e-3, 5e-6, 5e-9, 5e-11]],
  [10, -4, 0.01, [5e-2, 5e-4, 5e-6, 5e-9]],
  [100, -0.5, 0.001, [5e-6]],
])("meets the tolerances for Black-Scholes at t = %f", (t, left, right, tolerances) => {
  for (const tolerance of tolerances) {
    for (const intervals of t < 100 ? [50, 200] : [50]) {
      const { values } = evolve(call, t, { ...absolute(tolerance), left, right, intervals, check: false });
      expectWithin(errorOf(values, t), 0, tolerance);
    }
  }
});

it.each([0.1, 1])("serves the window from %f with one set of solves", (start) => {
  const times = [start, 3 * start, 10 * start];
  const result = evolve(call, times, { ...absolute(5e-8), left: -40 / start, right: 0.01 });
  expect(result.converged).toBe(true);
  for (const [k, t] of times.entries()) expectWithin(errorOf(result.snapshots[k], t), 0, 5e-8);
});

it("reports a tolerance that rounding puts out of reach", () => {
  const result = evolve(call, 10, { ...absolute(1e-8), strip: 1, intervals: 200 });
  expect(result).toMatchObject({ converged: false, warnings: [expect.stringContaining("not feasible")] });
});
