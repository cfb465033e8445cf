import { formula } from "bromwich";
import { expect, it } from "vitest";
import { toCoefficient } from "../../src/formula/coefficient.js";
import { expectError, maxDifference } from "../support/numbers.js";

const read = (input: unknown) => toCoefficient("source", input, ["x", "t"], { k: 2 });

it("samples a string, a Formula and a callback alike", () => {
  const exact = (x: number, t: number) => x ** 1.8 * Math.exp(-2 * t) + Math.sin(Math.PI * x);
  const text = "x^1.8 exp(-k t) + sin(πx)";
  const x = [0, 0.25, 0.5, 1, 3];
  for (const input of [text, formula(text, { variables: ["t", "x"], params: { k: 2 } }), exact]) {
    expect(
      maxDifference(
        read(input).sample(x, 0.5),
        x.map((at) => exact(at, 0.5)),
      ),
    ).toBeLessThan(2e-15);
    expect(
      maxDifference(
        read(input).sample(x, x),
        x.map((at) => exact(at, at)),
      ),
    ).toBeLessThan(2e-15);
    expect(read(input).at(2, 1)).toBeCloseTo(exact(2, 1), 14);
    expect(read(input).sample([], 0)).toHaveLength(0);
  }
});

it("knows what is constant", () => {
  expect([3, "k^2", "x", () => 1].map((input) => read(input).constant)).toEqual([3, 4, undefined, undefined]);
  expect([3, "x", "x*t", () => 1].map((input) => read(input).dependsOn("t"))).toEqual([
    false,
    false,
    true,
    true,
  ]);
  expect(read("k").sample([1, 2], 0)).toEqual(Float64Array.of(2, 2));
});

it("names the place of a value that is not a finite real number", () => {
  expectError(() => read("1/x").sample([1, 0], 2), "NOT_FINITE", /source .* Infinity at x = 0, t = 2/);
  expectError(() => read("sqrt(x)").sample([1, -4], 2), "INVALID_ARGUMENT", /0 \+ 2i at x = -4/);
  expectError(() => read(Math.log).at(-1, 0), "NOT_FINITE", /NaN at x = -1/);
  expectError(() => read(() => "1").at(1, 0), "INVALID_ARGUMENT", /"1" at x = 1/);
  expectError(() => read("y"), "FORMULA_UNKNOWN_NAME", /source.*The variables are x, t/);
});
