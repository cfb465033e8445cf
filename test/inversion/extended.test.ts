import { describe, expect, it } from "vitest";
import { toExpression } from "../../src/formula/input.js";
import { DOUBLE_DOUBLE, longFloats } from "../../src/inversion/methods/extended/arithmetic.js";
import { Calculator, hasExtendedValues } from "../../src/inversion/methods/extended/evaluate.js";
import rows from "./extended.json";

const treeOf = (text: string) => toExpression("F", text, ["s"], undefined);

describe.each([
  ["double-double", DOUBLE_DOUBLE, 1e-29],
  ["200 bits", longFloats(200), 1e-56],
])("%s", (_, field, bound) => {
  const calculator = new Calculator(field);
  const at = (text: string, x: number) => calculator.evaluate(treeOf(text), field.from(x));

  it("has every elementary function to full precision", () => {
    for (const [name, x, pieces] of rows) {
      const miss = pieces.reduce((rest, piece) => rest.add(field.from(-piece)), at(`${name}(s)`, x));
      expect(Math.abs(miss.approximate / pieces[0]), `${name}(${x})`).toBeLessThan(bound);
    }
  });

  it.each(["s^2.5/(s*s*sqrt(s))-1", "(-s)^-3*s^3+1", "2^log2(s)/abs(-s)-1"])("finds that %s is 0", (text) => {
    expect(Math.abs(at(text, 3.7).approximate)).toBeLessThan(bound);
  });

  it.each([
    "sqrt(-s)",
    "log(-s)",
    "log(s-2)",
    "1/(s-2)+1",
    "asin(s)",
    "0*sqrt(-s)",
    "atan(sqrt(-s))",
    "exp(log(-s))",
  ])("gives NaN for %s at 2", (text) => {
    expect(at(text, 2).approximate).toBeNaN();
  });
});

it("leaves other functions and complex constants to doubles", () => {
  expect(["acsch(s)^s", "erfc(s)", "1/(s+i)"].map((text) => hasExtendedValues(treeOf(text)))).toEqual([
    true,
    false,
    false,
  ]);
});
