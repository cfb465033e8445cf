import { type FractionalProblem, type FractionalSettings, fractionalDiffusion } from "bromwich/fractional";
import { describe, expect, it } from "vitest";
import { growing, pulse } from "../support/fractional.js";
import { expectError, expectRelative, expectWithin, maxAbs, maxDifference } from "../support/numbers.js";

const euler = "implicit-euler";
const STEADY_METHODS = ["hyperbola", "exponential-quadrature"] as const;

/** At order 2, sin(πx) is an eigenvector of L with this eigenvalue, for left = right = ½. */
const [INTERVALS, RATE] = [25, -((50 * Math.sin(Math.PI / 50)) ** 2)];
const heat: FractionalProblem = { order: 2, domain: [0, 1], left: 0.5, right: 0.5, initial: "sin(pi*x)" };
const mode = (amplitude: number) =>
  Array.from({ length: INTERVALS + 1 }, (_, i) => amplitude * Math.sin((Math.PI * i) / INTERVALS));

describe("implicit Euler", () => {
  it.each<Partial<FractionalSettings>>([
    {},
    { preconditioner: "chan", start: "zero" },
    { preconditioner: "auto", relativeTo: "start" },
    { preconditioner: "multigrid" },
    { preconditioner: "none" },
    { solver: "cgnr" },
    { solver: "multigrid" },
    { solver: "multigrid", start: "zero" },
  ])("damps a mode by its exact factor, at each time, with %o", (choice) => {
    const settings = { intervals: INTERVALS, steps: 10, solverTolerance: 1e-12, check: false };
    const { snapshots, steps, solves } = fractionalDiffusion(heat, [0.1, 0.025], {
      ...settings,
      ...choice,
      method: euler,
    });
    const early = (1 - (RATE * 0.025) / 3) ** -3;
    expectWithin(maxDifference(snapshots[1], mode(early)), 0, 1e-10);
    expectWithin(maxDifference(snapshots[0], mode(early * (1 - (RATE * 0.075) / 8) ** -8)), 0, 1e-10);
    expect([steps, solves]).toEqual([11, 11]);
  });

  it("follows callbacks that begin to change late", () => {
    const left = (_: number, t: number) => (t > 0.055 ? 1.5 : 0.5);
    const source = (x: number, t: number) => t * Math.sin(Math.PI * x);
    const settings = {
      method: euler,
      intervals: INTERVALS,
      steps: 10,
      solverTolerance: 1e-12,
      check: false,
    } as const;
    let amplitude = 1;
    for (let m = 1; m <= 10; m++) amplitude = (amplitude + m * 1e-4) / (1 - 0.01 * RATE * (m > 5 ? 2 : 1));
    const { values } = fractionalDiffusion({ ...heat, left, source }, 0.1, settings);
    expectWithin(maxDifference(values, mode(amplitude)), 0, 1e-10);
  });

  it("reports its error in time, and chooses steps that meet a loose tolerance", () => {
    const exact = mode(Math.exp(0.1 * RATE));
    const few = fractionalDiffusion(heat, 0.1, { method: euler, intervals: INTERVALS, steps: 10 });
    expect(few).toMatchObject({ converged: false, warnings: [expect.stringContaining("Raise steps")] });
    expectRelative(few.error, maxDifference(few.values, exact), 0.01);
    const chosen = fractionalDiffusion(heat, 0.1, { method: euler, intervals: INTERVALS, tolerance: 1e-3 });
    expect(chosen.converged).toBe(true);
    expectWithin(maxDifference(chosen.values, exact), 0, 1e-3 * maxAbs(exact));
  });

  it.each([true, false])("says when its solves fall short, with check %s", (check) => {
    const settings = {
      method: euler,
      intervals: 64,
      preconditioner: "none",
      maxIterations: 2,
      check,
    } as const;
    const { converged, warnings } = fractionalDiffusion(pulse(1.8), 1, { ...settings, tolerance: 0.1 });
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(/32 of the method's linear solves did not reach/);
  });

  it("gives NaN where multigrid diverges", () => {
    const domain = [0, 1].map(() => [0, 1]);
    const { values, warnings } = fractionalDiffusion({ order: 1.05, domain, left: 5, initial: "x*y" }, 1, {
      method: euler,
      solver: "multigrid",
      weights: "weighted-shifted",
      intervals: 32,
      steps: 1,
      check: false,
    });
    expect(values[100]).toBeNaN();
    expect(warnings[0]).toMatch(/did not reach/);
  });
});

describe.each(STEADY_METHODS)("%s", (method) => {
  // Each source is g(t)·sin(πx), with the amplitude that it leaves at t = 1 from u(0) = 0.
  it.each<[string, FractionalProblem["source"], number]>([
    ["growing", "exp(3*t)*sin(pi*x)", (Math.exp(3) - Math.exp(RATE)) / (3 - RATE)],
    [
      "oscillating",
      (x, t) => Math.sin(8 * t) * Math.sin(Math.PI * x),
      (8 * Math.exp(RATE) - 8 * Math.cos(8) - RATE * Math.sin(8)) / (64 + RATE ** 2),
    ],
    ["linear", (x, t) => t * Math.sin(Math.PI * x), (Math.expm1(RATE) - RATE) / RATE ** 2],
  ])("meets the tolerance for a %s source", (_, source, amplitude) => {
    const result = fractionalDiffusion({ ...heat, initial: 0, source }, 1, { method, intervals: INTERVALS });
    expect(result).toMatchObject({ converged: true, method });
    expectWithin(maxDifference(result.values, mode(amplitude)), 0, 1e-6 * Math.abs(amplitude));
  });

  it("agrees with the default method on a U", () => {
    const problem: FractionalProblem = {
      order: [1.7, 1.4],
      domain: [
        [0, 3],
        [0, 2],
      ],
      shape: "U",
      left: "1+x",
      right: "2-y/2",
      initial: "x*(3-x)*y*(2-y)",
      source: "exp(-t)*x",
    };
    const { values, converged } = fractionalDiffusion(problem, 0.2, { method, intervals: [18, 12] });
    const reference = fractionalDiffusion(problem, 0.2, { intervals: [18, 12], weights: "grunwald" }).values;
    expect(converged).toBe(true);
    expectWithin(maxDifference(values, reference), 0, 2e-6 * maxAbs(reference));
  });

  it("refuses coefficients that change with t", () => {
    for (const problem of [growing(1), { ...heat, left: (_: number, t: number) => 1 + Number(t > 0.9) }])
      expectError(() => fractionalDiffusion(problem, 1, { method }), "UNSUPPORTED", /do not change with t/);
  });
});

it.each([euler, ...STEADY_METHODS] as const)("can be aborted in the middle of %s", (method) => {
  const signal = { aborted: false };
  const onProgress = (fraction: number) => {
    signal.aborted = fraction > 0.1;
  };
  expectError(() => fractionalDiffusion(pulse(1.5), 1, { method, signal, onProgress }), "ABORTED", /abort/);
});

it.each<[object, RegExp]>([
  [{ method: euler, steps: 0 }, /settings.steps/],
  [{ method: euler, solver: "lu" }, /settings.solver/],
  [{ method: euler, solver: "cgnr", preconditioner: "multigrid" }, /settings.preconditioner.*"chan"/],
  [{ method: euler, solver: "multigrid", preconditioner: "strang" }, /settings.preconditioner/],
  [{ method: euler, solver: "multigrid", sweeps: 2 }, /settings.sweeps.*two dimensions/],
  [{ method: euler, solverTolerance: 0 }, /settings.solverTolerance/],
  [{ method: euler, maxIterations: 1.5 }, /settings.maxIterations/],
  [{ method: euler, start: "last" }, /settings.start/],
  [{ method: euler, relativeTo: "b" }, /settings.relativeTo/],
  [{ method: "hyperbola", preconditioner: "multigrid" }, /settings.preconditioner/],
  [{ method: "hyperbola", sector: "largest" }, /settings.sector.*"widest"/],
  [{ method: "hyperbola", sector: 2 }, /settings.sector/],
  [{ method: "hyperbola", vertex: "0" }, /settings.vertex/],
  [{ method: "hyperbola", fit: "spline" }, /settings.fit/],
  [{ method: "exponential-quadrature", form: "other" }, /settings.form/],
])("refuses %o", (settings, message) => {
  expectError(() => fractionalDiffusion(heat, 1, settings), "INVALID_ARGUMENT", message);
});
