import { fractionalDiffusion } from "bromwich/fractional";
import { expm } from "bromwich/pde";
import { describe, expect, it } from "vitest";
import { maxDifference } from "../support/numbers.js";
import { denseOf, nodesOf, type PlaneCase, problemOf } from "../support/plane.js";
import { errorOf, planeExample } from "../support/plane-examples.js";

const constants = (...values: number[]) => values.map((value) => () => value);
const everywhere = (f: (x: number, y: number) => number) => [f, f, f, f];
const inDisc = (x: number, y: number) => (x - 1) ** 2 + (y - 0.8) ** 2 < 0.3;
const flat = (x: number) => (x * (2 - x)) ** 3;
const initial = (x: number, y: number) => 0.3 + Math.exp(-5 * ((x - 0.6) ** 2 + (y - 0.7) ** 2));

const PLAIN: PlaneCase = {
  lengths: [2, 2],
  intervals: [90, 70],
  orders: [1.7, 1.7],
  shape: "rectangle",
  weights: "weighted-shifted",
  coefficients: constants(1, 2, 1, 2),
};

/** What differs from the plain case, and the iterations that GMRES may take. */
const HARD: [string, Partial<PlaneCase>, number][] = [
  ["order 2", { orders: [2, 2] }, 8],
  ["unequal orders", { orders: [1.1, 1.9] }, 10],
  ["one-sided terms of low order", { orders: [1.1, 1.1], coefficients: constants(1, 0, 0, 1) }, 25],
  ["an anisotropic grid", { intervals: [15, 401] }, 10],
  ["no terms along y", { coefficients: constants(1, 2, 0, 0) }, 10],
  ["a jump of 10⁴", { coefficients: everywhere((x, y) => (inDisc(x, y) ? 1e4 : 1)) }, 15],
  ["a hole without diffusion", { coefficients: everywhere((x, y) => (inDisc(x, y) ? 0 : 1)) }, 15],
  [
    "coefficients that vanish at the edges",
    { coefficients: [flat, flat, (_, y) => flat(y), (_, y) => flat(y)] },
    12,
  ],
  ["an L with odd intervals", { shape: "L", intervals: [77, 83] }, 12],
  ["a U", { shape: "U", orders: [1.2, 1.5] }, 12],
];

function oneStep(given: PlaneCase, solver: object) {
  const { intervals, weights } = given;
  const settings = {
    method: "implicit-euler",
    steps: 1,
    intervals,
    weights,
    check: false,
    ...solver,
  } as const;
  return fractionalDiffusion({ ...problemOf(given), initial }, 0.2, settings);
}

describe("the default preconditioner on a plane", () => {
  it.each(HARD)("copes with %s", (_, changes, most) => {
    const { iterations } = oneStep({ ...PLAIN, ...changes }, { preconditioner: "auto" });
    expect(iterations).toBeLessThanOrEqual(most);
  });
});

describe("the multigrid method with banded smoothers", () => {
  it.each([
    { shape: "rectangle", intervals: [37, 45] },
    { shape: "rectangle", intervals: [2, 3] },
    { shape: "L", intervals: [51, 46] },
    { shape: "U", intervals: [50, 35] },
  ] as Partial<PlaneCase>[])("solves on a $shape with $intervals intervals", (changes) => {
    const [cycled, reference] = [{ solver: "multigrid" }, { solverTolerance: 1e-11 }].map((solver) =>
      oneStep({ ...PLAIN, ...changes }, solver),
    );
    expect(cycled.iterations).toBeLessThanOrEqual(20);
    expect(maxDifference(cycled.values, reference.values)).toBeLessThan(1e-7);
  });

  it("reports that it diverges", () => {
    const drift = { ...PLAIN, orders: [1.05, 1.05], coefficients: constants(5, 0, 5, 0) };
    const { converged, warnings } = oneStep(drift, { solver: "multigrid" });
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/did not reach/);
  });
});

describe("the default method on a plane", () => {
  it.each(["rectangle", "L", "U"] as const)("gives the exponential of the dense matrix on a %s", (shape) => {
    const coefficients: PlaneCase["coefficients"] = [
      (x, y) => x * y,
      () => 0.3,
      (x) => Math.max(0, x - 1),
      (_, y) => y,
    ];
    const given = { ...PLAIN, shape, intervals: [12, 10], orders: [1.2, 1.8], coefficients };
    const nodes = nodesOf(given);
    const start = nodes.map(({ x, y, inside }) => (inside ? initial(x, y) : 0));
    const exponential = expm(denseOf(given), 0.4).values;
    const exact = nodes.map((_, i) =>
      start.reduce((sum, value, j) => sum + exponential[i * nodes.length + j] * value, 0),
    );
    const result = fractionalDiffusion({ ...problemOf(given), initial }, 0.4, { intervals: given.intervals });
    expect(result.converged).toBe(true);
    const found = nodes.map(({ index: [i, j] }) => result.values[13 * j + i]);
    expect(maxDifference(found, exact)).toBeLessThanOrEqual(result.error);
  });

  it.each(["L", "U"])("is of second order on the %s", (name) => {
    const [coarse, fine] = [24, 48].map((size) => {
      const { problem, exact, intervals } = planeExample(name, [1.3, 1.7], size);
      return errorOf(fractionalDiffusion(problem, 1, { intervals, tolerance: 1e-4 }), exact);
    });
    expect(coarse / fine).toBeGreaterThan(3.5);
  });
});
