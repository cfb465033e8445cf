import { describe, expect, test } from "vitest";
import {
  type SubdiffusionProblem,
  type SubdiffusionSettings,
  subdiffusion,
} from "../../../src/fractional/index.js";
import { expectError, maxDifference } from "../../support/numbers.js";
import { onNodes, SQUARE } from "../../support/subdiffusion.js";

const LINE = { order: 0.5, domain: [0, 1], initial: "x*(1-x)" };
const METHODS = ["contour", "all-at-once", "forward-substitution"] as const;

describe("the result", () => {
  test("holds the times in the order asked, each in an array of its own, and the initial state at 0", () => {
    const initial = Float64Array.of(5, 1, 2, 1, 5);
    const { x, snapshots, errors } = subdiffusion({ ...LINE, initial }, [1, 0, 0.5, 1, 0]);
    expect([...x]).toEqual([0, 0.25, 0.5, 0.75, 1]);
    expect(snapshots[1]).toEqual(initial);
    expect(snapshots[3]).toEqual(snapshots[0]);
    expect(snapshots[2][2]).toBeGreaterThan(snapshots[0][2]);
    expect(new Set([initial, ...snapshots]).size).toBe(6);
    expect(errors[1]).toBe(0);
  });

  test.each(METHODS)("of %s is exact for no times, and for no data", (method) => {
    expect(subdiffusion(LINE, [], { method })).toMatchObject({ snapshots: [], converged: true, error: 0 });
    const result = subdiffusion({ order: 1, domain: SQUARE, source: (_x, _y, t) => 0 * t }, 1, {
      method,
      intervals: 5,
    });
    expect(result).toMatchObject({ converged: true, error: 0, solves: 0 });
    expect(maxDifference(result.values, new Float64Array(36))).toBe(0);
  });

  test("settles to the line between the values on two sides, which may hold parameters", () => {
    const problem = { order: 1, domain: [1, 3], boundary: { left: "a", right: "a*x*(1-exp(-t))" } };
    const result = subdiffusion(problem, 50, { params: { a: 2 }, intervals: 10 });
    expect(
      maxDifference(
        result.values,
        onNodes(result, (x) => 2 * x),
      ),
    ).toBeLessThan(1e-10);
  });

  test("is the same for one boundary function as for four", () => {
    const side = "x+3*y^2*t";
    const solve = (boundary: SubdiffusionProblem["boundary"]): Float64Array =>
      subdiffusion({ order: 0.4, domain: SQUARE, boundary }, 1, { intervals: [5, 7] }).values;
    expect(
      maxDifference(solve(side), solve({ left: side, right: side, bottom: side, top: side })),
    ).toBeLessThan(1e-10);
  });
});

test("a corner takes the mean of its two sides, as in heat", () => {
  const { values } = subdiffusion({ order: 0.5, domain: SQUARE, boundary: { left: 1, top: 3 } }, 1, {
    intervals: 2,
  });
  expect([0, 2, 6, 8].map((k) => values[k])).toEqual([0.5, 0, 2, 1.5]);
});

test("a diffusivity may declare a time that it does not use", () => {
  const solve = (diffusivity: SubdiffusionProblem["diffusivity"]): Float64Array =>
    subdiffusion({ ...LINE, diffusivity }, 1, { intervals: 8 }).values;
  expect(solve((x, _t) => 1 + x)).toEqual(solve((x) => 1 + x));
});

describe.each(METHODS)("by %s the diffusivity may vanish", (method) => {
  // u = (1 + y)·t, for which the differences and the L1 rule are exact. Γ(3/2) = √π/2.
  const source = (_x: number, y: number, t: number): number => 2 * (1 + y) * Math.sqrt(t / Math.PI);

  test.each(["x^2", "(x + abs(x))/2", "exp(-1000*x^2)", "0"])("like %s", (diffusivity) => {
    const problem = {
      order: 0.5,
      domain: [
        [-1, 1],
        [0, 1],
      ],
      diffusivity,
      source,
      boundary: "(1+y)*t",
    };
    const steps = method === "contour" ? {} : { steps: 5, solverTolerance: 1e-12 };
    const result = subdiffusion(problem, 2, { method, intervals: 8, ...steps });
    expect(result.converged).toBe(true);
    expect(
      maxDifference(
        result.values,
        onNodes(result, (_, y) => 2 * (1 + y)),
      ),
    ).toBeLessThanOrEqual(result.error);
  });
});

test("a long line meets a tolerance of 1e-12", () => {
  const problem = {
    order: 0.5,
    domain: [0, 1],
    diffusivity: "1+x",
    source: "2*x*sqrt(t/pi) - t",
    boundary: "x*t",
  };
  const { x, values, error } = subdiffusion(problem, 1, { intervals: 8000, tolerance: 1e-12, strict: true });
  expect(maxDifference(values, x)).toBeLessThanOrEqual(error);
});

test("the error covers a kink in the boundary values at a time asked for", () => {
  // u = x·max(0, t − 1/2)^0.9 + 1 − t, with Γ(1.9) and Γ(1.1) from mpmath.
  const u = (x: number, t: number): number => x * Math.max(0, t - 0.5) ** 0.9 + 1 - t;
  const source = (x: number, t: number): number =>
    (t > 0.5 ? 0.9617658319073874 * x : 0) - t ** 0.1 / 0.9513507698668732;
  const problem = { order: 0.9, domain: [0, 1], source, boundary: u, initial: 1 };
  const result = subdiffusion(problem, [0.5, 1], { intervals: 400, tolerance: 1e-3 });
  expect(
    maxDifference(
      result.snapshots[0],
      onNodes(result, (x) => u(x, 0.5)),
    ),
  ).toBeLessThanOrEqual(result.errors[0]);
});

test("rounding in the source, far below the tolerance, costs few samples", () => {
  let calls = 0;
  const source = (x: number, t: number): number => {
    calls++;
    return 2 * x * Math.sqrt(t / Math.PI) + 1e5 - 1e5;
  };
  const problem = { order: 0.5, domain: [0, 1], source, boundary: "x*t" };
  const { x, values, error } = subdiffusion(problem, 1, { intervals: 64, strict: true });
  expect(maxDifference(values, x)).toBeLessThanOrEqual(error);
  expect(calls).toBeLessThan(3e5);
});

describe("does not claim to converge", () => {
  test("below rounding, and throws then if strict", () => {
    expect(subdiffusion(LINE, 1, { tolerance: 1e-16 })).toMatchObject({
      converged: false,
      warnings: [expect.stringMatching(/Rounding/)],
    });
    expectError(() => subdiffusion(LINE, 1, { tolerance: 1e-16, strict: true }), "NOT_CONVERGED", /Rounding/);
  });

  test("on a source that oscillates too often, and names it", () => {
    const result = subdiffusion({ ...LINE, source: (_, t) => Math.sin(t) }, 1e9, {
      intervals: 2,
      tolerance: 1e-2,
    });
    expect(result).toMatchObject({
      converged: false,
      warnings: [expect.stringMatching(/problem.source could not be followed/)],
    });
  });

  test.each(METHODS)("where u overflows, by %s", (method) => {
    const result = subdiffusion({ order: 0.5, domain: [0, 1e3], source: 1e307 }, 1e10, { method });
    expect(result).toMatchObject({
      converged: false,
      error: Infinity,
      warnings: [expect.stringMatching(/overflows/)],
    });
  });
});

test.each<[object, object, string, RegExp]>([
  [{ order: 0 }, {}, "INVALID_ARGUMENT", /problem.order must be greater than 0 and at most 1; got 0/],
  [{ order: 1.5 }, {}, "INVALID_ARGUMENT", /problem.order .* got 1.5/],
  [{ order: Number.NaN }, {}, "NOT_FINITE", /problem.order/],
  [{ diffusivity: -1 }, {}, "INVALID_ARGUMENT", /problem.diffusivity must be 0 or greater; got -1/],
  [
    { domain: SQUARE, diffusivity: "0.6-y" },
    { intervals: 4 },
    "INVALID_ARGUMENT",
    /or greater; got -0.15\d* at x = 0.125, y = 0.75/,
  ],
  [{ diffusivity: (x: number, t: number) => x + t }, {}, "UNSUPPORTED", /cannot change with time/],
  [
    { diffusivity: (_: number, t: number) => (t > 0.5 ? 1 : 2) },
    {},
    "UNSUPPORTED",
    /cannot change with time/,
  ],
  [
    { domain: SQUARE, diffusivity: "1+1e22*exp(-200*((x-0.5)^2+(y-0.5)^2))" },
    { intervals: 8 },
    "SINGULAR_MATRIX",
    /problem.diffusivity must vary less/,
  ],
  [
    { source: (_: number, t: number) => Math.sqrt(0.5 - t) },
    {},
    "NOT_FINITE",
    /problem.source .* got NaN at x/,
  ],
  [{ source: "1/t" }, {}, "INVALID_ARGUMENT", /problem.source must be integrable at t = 0/],
  [{ boundary: { top: 1 } }, {}, "UNKNOWN_SETTING", /problem.boundary has no key "top"/],
  [{ boundary: { left: (t: number) => t } }, {}, "INVALID_ARGUMENT", /must take \(x, t\)/],
  [{ initial: [1, 2, 3] }, { intervals: 4 }, "SIZE_MISMATCH", /problem.initial must be 5 values/],
  [{ domain: [...SQUARE, [0, 1]] }, {}, "INVALID_ARGUMENT", /problem.domain/],
  [{}, { steps: 10 }, "UNKNOWN_SETTING", /settings has no key "steps"/],
  [{}, { method: "l1" }, "INVALID_ARGUMENT", /settings.method must be one of/],
  [{}, { method: "all-at-once", epsilon: 0 }, "INVALID_ARGUMENT", /settings.epsilon/],
  [{}, { method: "all-at-once", steps: 0 }, "INVALID_ARGUMENT", /settings.steps/],
  [{ domain: SQUARE }, { intervals: 1e5 }, "LIMIT_EXCEEDED", /the number of nodes/],
  [
    { domain: SQUARE },
    { method: "all-at-once", intervals: 256, steps: 15000 },
    "LIMIT_EXCEEDED",
    /lower steps or intervals/,
  ],
])("refuses %j with %j", (changes, settings, code, message) => {
  expectError(
    () => subdiffusion({ ...LINE, ...changes }, 1, settings as SubdiffusionSettings),
    code,
    message,
  );
});

describe.each(METHODS)("%s", (method) => {
  const problem = { ...LINE, source: (x: number, t: number) => x * t };

  test("reports progress that rises to 1", () => {
    const shares: number[] = [];
    subdiffusion(problem, 1, { method, intervals: 8, onProgress: (share) => shares.push(share) });
    expect(new Set(shares).size).toBeGreaterThan(10);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
  });

  test("can be aborted", () => {
    const controller = new AbortController();
    const onProgress = (share: number): void => void (share > 0.6 && controller.abort());
    const settings = { method, intervals: 8, onProgress, signal: controller.signal };
    expectError(() => subdiffusion(problem, 1, settings), "ABORTED", /aborted/);
  });
});

test("a callback may call the library and make its memory grow", () => {
  let calls = 0;
  const source = (x: number, t: number): number => {
    if (++calls === 5000) subdiffusion(LINE, 1, { intervals: 50000 });
    return x * t;
  };
  const plain = subdiffusion({ ...LINE, source: "x*t" }, 1, { intervals: 8 });
  expect(
    maxDifference(subdiffusion({ ...LINE, source }, 1, { intervals: 8 }).values, plain.values),
  ).toBeLessThan(1e-12);
});
