import { formula } from "bromwich";
import { type FractionalProblem, type FractionalSettings, fractionalDiffusion } from "bromwich/fractional";
import { describe, expect, test } from "vitest";
import { expectError, maxDifference } from "../support/numbers.js";

const LINE = { order: 1.7, domain: [0, 2], left: 1, right: 0.5, initial: "x*(2-x)" };
const SQUARE = {
  ...LINE,
  domain: [
    [0, 1],
    [0, 1],
  ],
  initial: 1,
};
const SMALL = { intervals: 6 };

describe("the result", () => {
  test("has the nodes and the values, ends included, and counts the work", () => {
    const result = fractionalDiffusion(LINE, 0.5, { intervals: 4 });
    expect([...result.x]).toEqual([0, 0.5, 1, 1.5, 2]);
    expect([result.values.length, result.values[0], result.values[4], result.y]).toEqual([
      5,
      0,
      0,
      undefined,
    ]);
    expect(result).toMatchObject({ converged: true, warnings: [], method: "arnoldi", steps: 1 });
    expect(result.iterations).toBeGreaterThanOrEqual(result.solves);
    expect(result.solves).toBeGreaterThan(0);
  });

  test.each([1, "1+t"])("takes times in any order, repeated or zero, with left = %s", (left) => {
    const problem = { ...LINE, left };
    const { snapshots, errors, error } = fractionalDiffusion(problem, [1, 0, 0.25, 1], { intervals: 4 });
    expect([...snapshots[1], errors[1]]).toEqual([0, 0.75, 1, 0.75, 0, 0]);
    expect(snapshots[3]).toEqual(snapshots[0]);
    expect(snapshots[3]).not.toBe(snapshots[0]);
    expect(
      maxDifference(snapshots[2], fractionalDiffusion(problem, 0.25, { intervals: 4 }).values),
    ).toBeLessThan(1e-6);
    expect(error).toBe(Math.max(...errors));
    expect(fractionalDiffusion(problem, []).snapshots).toEqual([]);
  });

  test("is the same for numbers, formulas, callbacks and nodal values", () => {
    const { values } = fractionalDiffusion({ ...LINE, left: "1+x", source: "t" }, 1, { intervals: 4 });
    const initial = Object.freeze([7, 0.75, 1, 0.75, 7]);
    for (const left of ["k+x", formula("1+x", { variables: ["x", "t"] }), (x: number) => 1 + x]) {
      const problem = { ...LINE, left, initial, source: (_: number, t = 0) => t };
      expect(
        maxDifference(fractionalDiffusion(problem, 1, { params: { k: 1 } }).values, values),
      ).toBeLessThan(1e-7);
    }
  });

  test("mirrors when left and right change places", () => {
    const solve = (sides: object) =>
      fractionalDiffusion({ order: 1.6, domain: [0, 1], source: 1, ...sides }, 1, SMALL).values;
    expect(maxDifference(solve({ left: 1 }), solve({ right: 1 }).reverse())).toBeLessThan(1e-7);
  });
});

describe("shapes", () => {
  const maskOf = (shape: "L" | "U", intervals: number[]) => {
    const { values, x } = fractionalDiffusion({ ...SQUARE, shape }, 0.01, { intervals });
    const marks = Array.from(values, (value) => (value === 0 ? "." : "#")).join("");
    return marks.match(new RegExp(`.{${x.length}}`, "g"))?.reverse();
  };

  test("have zeros outside and on their re-entrant edges", () => {
    expect(maskOf("L", [6, 4])).toEqual([".......", ".##....", ".##....", ".#####.", "......."]);
    expect(maskOf("U", [6, 4])).toEqual([".......", ".#...#.", ".#...#.", ".#####.", "......."]);
    expect(maskOf("L", [5, 3])).toEqual(["......", ".##...", ".####.", "......"]);
    expect(maskOf("L", [2, 2])).toEqual(["...", "...", "..."]);
  });

  test("warn of an edge between grid lines", () => {
    const warningsOf = (intervals?: number) =>
      fractionalDiffusion({ ...SQUARE, shape: "U" }, 0, { intervals }).warnings;
    expect(warningsOf(8)).toEqual([expect.stringMatching(/8 intervals along x.*multiple of 3/)]);
    expect(warningsOf()).toEqual([]);
  });

  test("call no function on the boundary or outside", () => {
    const guarded = (x: number, y: number, t = 0) =>
      x <= 0 || y <= 0 || Math.max(x, y) >= 1 || Math.min(x, y) >= 0.5 ? Number.NaN : 1 + t;
    for (const left of [guarded, 1]) {
      const problem = { ...SQUARE, shape: "L", left, source: guarded, initial: guarded } as const;
      expect(fractionalDiffusion(problem, 0.1, SMALL).converged).toBe(true);
    }
  });

  test("take left and right along y too, unless bottom or top is given", () => {
    const solve = (sides: object) => fractionalDiffusion({ ...SQUARE, ...sides }, 0.1, SMALL).values;
    expect(solve({})).toEqual(solve({ bottom: 1, top: 0.5 }));
    expect(solve({ top: 2 })).toEqual(solve({ bottom: 0, top: 2 }));
  });
});

describe("bad input", () => {
  const briefly = (value: number) => (_: number, t: number) => (t > 0.3 && t < 0.31 ? value : 1);

  test.each<[object, object, string, RegExp]>([
    [{ order: 1 }, {}, "INVALID_ARGUMENT", /problem.order must be greater than 1 and at most 2; got 1/],
    [{ order: 2.1 }, {}, "INVALID_ARGUMENT", /problem.order/],
    [{ order: Number.NaN }, {}, "NOT_FINITE", /problem.order/],
    [{ order: [1.5, 1.5] }, {}, "SIZE_MISMATCH", /problem.order/],
    [{ ...SQUARE, order: [1.5, 0.5] }, {}, "INVALID_ARGUMENT", /problem.order\[1\]/],
    [{ domain: [1, 1] }, {}, "INVALID_ARGUMENT", /problem.domain/],
    [{ left: undefined, right: undefined }, {}, "INVALID_ARGUMENT", /problem.left or problem.right/],
    [{ left: null }, {}, "INVALID_ARGUMENT", /problem.left/],
    [{ left: -1 }, {}, "INVALID_ARGUMENT", /problem.left must be 0 or greater; got -1/],
    [{ right: "1-x" }, { intervals: 4 }, "INVALID_ARGUMENT", /problem.right .* got -0.5 at x = 1.5, t = /],
    [{ left: briefly(-1) }, {}, "INVALID_ARGUMENT", /problem.left .* t = 0.30/],
    [{ ...SQUARE, top: "y-0.5" }, SMALL, "INVALID_ARGUMENT", /problem.top .* y = 0.16/],
    [{ left: briefly(Number.NaN) }, {}, "NOT_FINITE", /problem.left/],
    [{ source: briefly(Infinity) }, {}, "NOT_FINITE", /problem.source/],
    [{ initial: () => "1" }, {}, "INVALID_ARGUMENT", /problem.initial/],
    [{ initial: "t" }, {}, "FORMULA_UNKNOWN_NAME", /problem.initial/],
    [{ initial: [0, 1, 0] }, SMALL, "SIZE_MISMATCH", /7 values/],
    [{ shape: "L" }, {}, "INVALID_ARGUMENT", /problem.shape must be left out on an interval/],
    [{ ...SQUARE, shape: "T" }, {}, "INVALID_ARGUMENT", /problem.shape must be one of/],
    [{ sorce: 1 }, {}, "UNKNOWN_SETTING", /Did you mean "source"/],
    [{}, { steps: 4 }, "UNKNOWN_SETTING", /"steps"/],
    [{}, { method: "toString" }, "INVALID_ARGUMENT", /settings.method/],
    [{}, { weights: "cubic" }, "INVALID_ARGUMENT", /settings.weights/],
    [{}, { intervals: 1 }, "INVALID_ARGUMENT", /settings.intervals/],
    [{}, { tolerance: 0 }, "INVALID_ARGUMENT", /settings.tolerance/],
    [{}, { intervals: 2 ** 30 }, "LIMIT_EXCEEDED", /number of nodes/],
    [SQUARE, { intervals: 4096 }, "LIMIT_EXCEEDED", /number of nodes/],
    [{ initial: { length: 2 ** 40 } }, {}, "LIMIT_EXCEEDED", /number of nodes/],
  ])("%o with %o is refused before any progress", (fields, settings, code, message) => {
    const onProgress = () => expect.unreachable();
    const problem = { ...LINE, ...fields } as FractionalProblem;
    expectError(() => fractionalDiffusion(problem, 1, { ...settings, onProgress }), code, message);
  });

  test("a negative time, and more snapshots than the memory holds", () => {
    expectError(() => fractionalDiffusion(LINE, [1, -1]), "INVALID_ARGUMENT", /t\[1\]/);
    const times = Array.from({ length: 100 }, (_, k) => k);
    expectError(() => fractionalDiffusion(LINE, times, { intervals: 2 ** 20 }), "LIMIT_EXCEEDED", /memory/);
  });

  test("a coefficient that rounding takes below zero is accepted", () => {
    expect(
      fractionalDiffusion({ ...LINE, right: 0, left: (_, t) => 0.3 - 3 * t }, 0.1, SMALL).converged,
    ).toBe(true);
  });

  test("strict throws a result that has not converged", () => {
    expectError(
      () => fractionalDiffusion({ ...LINE, left: "1+t" }, 1, { maxSteps: 1, strict: true }),
      "NOT_CONVERGED",
      /maxSteps/,
    );
  });
});

describe.each([1, "1+t"])("a long run with left = %s", (left) => {
  const solve = (settings: FractionalSettings, source: FractionalProblem["source"] = 0) =>
    fractionalDiffusion({ ...LINE, left, source }, 1, { intervals: 32, ...settings });

  test("reports progress that rises to 1", () => {
    const shares: number[] = [];
    solve({ onProgress: (share) => shares.push(share) });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(new Set(shares).size).toBeGreaterThan(5);
    expect(shares.at(-1)).toBe(1);
  });

  test("can be aborted", () => {
    const controller = new AbortController();
    const onProgress = (share: number) => share > 0.2 && controller.abort();
    expectError(() => solve({ signal: controller.signal, onProgress }), "ABORTED", /aborted/);
  });

  test("survives callbacks that throw or call the library", () => {
    const { values } = solve({});
    let calls = 0;
    const failing = () => {
      if (++calls === 2000) throw new RangeError("mine");
      return 0;
    };
    expect(() => solve({}, failing)).toThrow(RangeError);
    const onProgress = () => calls++ % 100 === 0 && fractionalDiffusion(LINE, 1, { intervals: calls });
    calls = 100;
    expect(solve({ onProgress }).values).toEqual(values);
  });
});
