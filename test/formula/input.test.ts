import { Complex, formula } from "bromwich";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Expression } from "../../src/formula/expression.js";
import { compile, toTransform, valueAt } from "../../src/formula/input.js";
import { heapDoubles } from "../../src/wasm/heap.js";
import { withScratch } from "../../src/wasm/scratch.js";
import { expectError, expectRelative, randomVector } from "../support/numbers.js";
import { relativeError, runBatch } from "./support.js";

describe("batches", () => {
  it("give each point the value that it has alone, whichever pass its neighbours need", () => {
    const transform = toTransform("F", "cosh(0.99*sqrt(s))/cosh(sqrt(s)) + exp(-s)*erfc(1/s) + s^0.3");
    const sizes = randomVector(2 * 131, 5).map((x) => 10 ** (8 * x));
    const points = Array.from({ length: 131 }, (_, k) => [sizes[2 * k], sizes[2 * k + 1]]);
    const alone = points.map(([re, im]) => ({ ...valueAt(transform, { re, im }) }));
    for (const count of [0, 1, 2, 3, 63, 64, 65, 128, 131]) {
      expect(runBatch(transform, points.slice(0, count)).values).toEqual(alone.slice(0, count));
    }
  });

  it("round only the final value", () => {
    const { values } = runBatch(toTransform("F", "exp(s)/s^100"), [
      [1000, 0],
      [-1000, 0],
      [1e4, 0],
    ]);
    expectRelative(values[0].re, (Math.exp(500) / 1e150) ** 2, 1e-13);
    expect([values[1].re, values[2].re]).toEqual([0, Infinity]);
    expectRelative(formula("s*s/s")(1e-160).re, 1e-160, 1e-15);
  });

  it("scale to a common exponent far beyond the doubles", () => {
    const { values, exponent } = runBatch(
      toTransform("F", "exp(-5*s)"),
      [
        [1e6 + 1, 0],
        [1e6, 0],
        [2e6, 0],
      ],
      true,
    );
    expect(exponent).toBe(Math.floor(-5e6 * Math.LOG2E));
    expectRelative(values[1].re, 2 ** (-5e6 * Math.LOG2E - exponent), 1e-8);
    expectRelative(values[0].re / values[1].re, Math.exp(-5), 1e-15);
    expect(values[2].re).toBe(0);
  });

  it.each([
    ["formula", "s"],
    ["callback", (s: Complex) => s],
  ])("of a %s scale by the largest finite part", (_, F) => {
    const scaled = (...points: number[][]) => runBatch(toTransform("F", F), points, true);
    expect(scaled([1, 0], [Infinity, 0], [2, -12])).toMatchObject({
      exponent: 3,
      values: [{ re: 1 / 8 }, { re: Infinity }, { im: -1.5 }],
    });
    expect(scaled([5e-324, 0])).toMatchObject({ exponent: -1074, values: [{ re: 1 }] });
    expect(scaled([0, 0], [Number.NaN, 0]).exponent).toBe(0);
  });

  it("agree with Complex on random formulas", () => {
    type Sample = [text: string, value: (s: Complex) => Complex];
    const { sample } = fc.letrec<{ sample: Sample }>((tie) => ({
      sample: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom<Sample>(
          ["s", (s) => s],
          ["(s+1)", (s) => s.add(1)],
          ["0.7", () => new Complex(0.7)],
          ["(2+0.3i)", () => new Complex(2, 0.3)],
        ),
        fc
          .tuple(
            fc.constantFrom(["+", "add"], ["*", "mul"], ["/", "div"], ["^", "pow"]),
            tie("sample"),
            tie("sample"),
          )
          .map(
            ([[sign, method], [a, f], [b, g]]): Sample => [`(${a}${sign}${b})`, (s) => f(s)[method](g(s))],
          ),
        fc
          .tuple(fc.constantFrom("sqrt", "tanh", "log1p", "asinh", "erfcx"), tie("sample"))
          .map(([name, [a, f]]): Sample => [`${name}(${a})`, (s) => f(s)[name]()]),
      ),
    }));
    const s = new Complex(0.9, 0.2);
    fc.assert(
      fc.property(sample, ([text, value]) => relativeError(formula(text)(s), value(s)) < 1e-11),
      { numRuns: 400 },
    );
  });
});

describe("compile", () => {
  const variable: Expression = { kind: "variable", index: 0 };
  const number = (re: number): Expression => ({ kind: "number", re, im: 0 });

  it("takes trees that are deep, shared or not folded", () => {
    let deep: Expression = variable;
    for (let k = 0; k < 20_000; k++) deep = { kind: "add", left: number(1), right: deep };
    expect(valueAt(compile(deep), 5).re).toBe(20_005);
    let shared: Expression = variable;
    for (let k = 0; k < 100; k++) shared = { kind: "add", left: shared, right: shared };
    expect(valueAt(compile(shared), 1).re).toBe(2 ** 100);
    const product: Expression = {
      kind: "multiply",
      left: number(2),
      right: { kind: "negate", operand: number(2) },
    };
    expect(valueAt(compile({ kind: "call", name: "sqrt", args: [product] }), 0)).toEqual(new Complex(0, 2));
  });
});

describe("callbacks", () => {
  it("get a Complex for each variable, and return a number or { re, im }", () => {
    const pair = toTransform("F", (a, b) => ({ re: a.mul(b).re, im: b.im }), { variables: ["a", "b"] });
    expect(valueAt(pair, 2, { re: 3, im: 4 })).toEqual(new Complex(6, 4));
    expect(
      valueAt(
        toTransform("F", (s) => s.abs()),
        { re: 3, im: 4 },
      ),
    ).toEqual(new Complex(5));
  });

  it.each([undefined, null, "1", [1, 2], { re: 1 }, Promise.resolve(1)])("may not return %o", (value) => {
    expectError(
      () =>
        valueAt(
          toTransform("F", () => value),
          2,
        ),
      "INVALID_ARGUMENT",
      /F at 2 \+ 0i must be a number or/,
    );
  });

  it("may throw, call the library, and grow the memory", () => {
    const failing = toTransform("F", () => {
      throw new RangeError("mine");
    });
    expect(() => valueAt(failing, 1)).toThrow(RangeError);
    const { length } = heapDoubles();
    const growing = toTransform("F", (s) =>
      withScratch((scratch) => (scratch.doubles(length) ? formula("2s")(s) : 0)),
    );
    expect(
      runBatch(growing, [
        [1, 2],
        [3, 4],
      ]).values,
    ).toEqual([
      { re: 2, im: 4 },
      { re: 6, im: 8 },
    ]);
  });
});

describe("a Formula", () => {
  it("keeps its text and the params it was given", () => {
    const params = { k: 2 };
    const F = formula("k/(s+k)", { params });
    params.k = 5;
    expect(F.text).toBe("k/(s+k)");
    expect([0, 2].map((s) => F(s).re)).toEqual([1, 0.5]);
    expect(toTransform("F", F).expression).toEqual(toTransform("F", "2/(s+2)").expression);
    expectError(() => toTransform("F", F, { params }), "INVALID_ARGUMENT", /params\.k differs/);
  });

  it("has its variables matched by name, or else in order", () => {
    const F = formula("t - 2x", { variables: ["t", "x"] });
    expect(F(1, 10).re).toBe(-19);
    expect(valueAt(toTransform("F", F, { variables: ["x", "y", "t"] }), 10, 0, 1).re).toBe(-19);
    expect(valueAt(toTransform("F", F, { variables: ["a", "b"] }), 1, 10).re).toBe(-19);
    expectError(() => toTransform("F", F), "INVALID_ARGUMENT", /function of s; got a formula in t, x/);
  });

  it("checks its arguments", () => {
    expectError(() => formula(1 as never), "INVALID_ARGUMENT", /a string/);
    expectError(() => formula("s", { param: {} } as never), "UNKNOWN_SETTING", /"params"/);
    for (const variables of [[], ["x", "x"], ["2x"], [""], "x"]) {
      expectError(() => formula("1", { variables } as never), "INVALID_ARGUMENT", /settings\.variables/);
    }
    expectError(() => formula("s")(), "INVALID_ARGUMENT", /s must be a number/);
  });
});

it("takes a number as a constant transform, and nothing else that is not a function", () => {
  expect(valueAt(toTransform("F", 3), 1)).toEqual(new Complex(3));
  expectError(() => toTransform("F", Infinity), "NOT_FINITE", /F must/);
  expectError(() => toTransform("F", {}), "INVALID_ARGUMENT", /a formula, a number or a function/);
});

it.each([
  ["s", 0],
  ["2*3/(s + 1)", 2],
  ["exp(-sqrt(s))/s", 4],
  ["K1(s)", 2],
  ["besselj(-n*10, s) + s", 302],
])("counts the cost of %s as %i", (text, cost) => {
  expect(formula(text, { params: { n: 30 } }).cost).toBe(cost);
});
