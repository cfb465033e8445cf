import { invert } from "bromwich";
import { describe, expect, it } from "vitest";
import { plainCallback } from "../support/callback.js";
import { expectWithin } from "../support/numbers.js";

describe.each([
  ["formula", (F) => F],
  ["callback", plainCallback],
])("f(0+) from a %s", (_, transformOf) => {
  it.each([
    ["1/(s+1)", 1],
    ["1/s^2", 0],
    ["s^(-1.1)", 0],
    ["1/(s-3)", 1],
    ["1/sqrt(s^2-1)", 1],
    ["exp(-sqrt(s))/s", 0],
    ["exp(-5*s)/s", 0],
    ["1/(s*(1+exp(-s)))", 1],
    ["1/s-1/(s+1)", 0],
    ["1/(s+exp(-s))", 1],
    ["1/(s+1+exp(-s))", 1],
    ["log(1+1/s)", 1],
    ["(1-exp(-s))/s", 1],
    ["1/s^2-exp(-s)/(s*(1-exp(-s)))+3/(s+1)", 3],
    ["log((s^2+1)/(s^2+4))", 0],
    ["1/(1+s/40)^40", 0],
    ["s^(-0.9)/(s^0.1+1)", 1],
    ["1/(s+1)+1/(s+1e20)", 2],
    ["1e-30/(s+1e-30)", 1e-30],
    ["0", 0],
    // These two have an impulse at 0 as well.
    ["s/(s+2)", -2],
    ["exp(-3*s/(s+1))", 3 * Math.exp(-3)],
  ])("is right for %s", (F, expected) => {
    const { value, error, converged } = invert(transformOf(F), 0);
    expect(converged).toBe(true);
    expectWithin(value, expected, error);
  });

  it.each([
    ["sqrt(s^2+1)-s", 0.5],
    ["sqrt(s^2+1)-s+1/(s+1)", 1.5],
    ["s*log(1+1/s)-1", -0.5],
  ])("stops before %s has cancelled to nothing", (F, expected) => {
    const { value, error } = invert(transformOf(F), 0);
    expectWithin(value, expected, error);
    expect(error).toBeLessThan(1e-6);
  });

  it.each([
    ["1/sqrt(s)", Infinity],
    ["-log(s)/s", -Infinity],
    ["1/(s+1)+1e-12/sqrt(s)", Infinity],
  ])("is unbounded for %s", (F, value) => {
    const warnings = [expect.stringMatching(/unbounded/)];
    expect(invert(transformOf(F), 0)).toMatchObject({ value, converged: false, warnings });
  });
});

it.each([
  ["cosh(0.99*sqrt(s))/(s*cosh(sqrt(s)))", 0],
  ["cosh(0.99999*sqrt(s))/(s*cosh(sqrt(s)))", 0],
  ["exp(s^2/4)*erfc(s/2)", 2 / Math.sqrt(Math.PI)],
])("needs the formula for %s, whose callback overflows before it settles", (F, expected) => {
  expect(invert(plainCallback(F), 0).converged).toBe(false);
  const { value, converged } = invert(F, 0);
  expect(converged).toBe(true);
  expectWithin(value, expected, 1e-12);
});
