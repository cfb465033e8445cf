import { invert } from "bromwich";
import { expect, it } from "vitest";
import { plainCallback } from "../support/callback.js";
import { expectWithin } from "../support/numbers.js";

it.each([
  ["exp(-5*s)/s", 5 + 1e-9, 1],
  ["exp(-5*s)/s", 5 - 1e-9, 0],
  ["2^(-s)/s", 0.6932, 1],
  ["exp(-2*(s+1))/(s+1)", 2.001, Math.exp(-2.001)],
  ["exp(-s-sqrt(s))/sqrt(s)", 1.25, Math.exp(-1) / Math.sqrt(Math.PI / 4)],
  ["(1-exp(-s))^2/s^2", 1, 1],
  ["(1-exp(-s))^2/s^2", 1e6, 0],
  ["1/(s*(1+exp(-s)))", 100.001, 1],
  ["1/(s*(1+exp(-s)))", 999.5, 0],
  ["1/(s*(1-exp(-0.1*s)))", 2.90001, 30],
  ["tanh(s/2)/s", 7.001, -1],
  ["cosh(s/2)/(s*cosh(s))", 1.5001, 2],
  ["exp(-s)/(s*(s+exp(-s)))", 2, 1],
  ["exp(-s)/(s*(s+exp(-s)))", 300, 1],
  ["exp(-s)*400/(s^2+160000)+1/s", 500, 1 + Math.sin(400 * 499)],
  ["exp(-s)", 2, 0],
  // The delay is longer than the true dead time, because I₀ grows like e^s.
  ["exp(-2*s)*besseli(0,s)", 1.5, 1 / (Math.PI * Math.sqrt(0.75))],
  ["exp(s)*besselk(0,s)", 1, 1 / Math.sqrt(3)],
  // Each summand grows, and the sum is a pulse.
  ["(1-exp(1-s))/(s-1)", 100, 0],
])("inverts %s at %d", (F, t, expected) => {
  const { value, error, converged } = invert(F, t);
  expect(converged).toBe(true);
  expectWithin(value, expected, error + 1e-15);
});

it.each([1, 0.01])("finds ringing of size %d above the horizon of a callback with a delay", (size) => {
  const { value, error, converged, horizon } = invert(
    plainCallback(`${size}*exp(-s)*4e4/(s^2+16e8)+1/s`),
    50,
  );
  expect(horizon).toBeLessThan(4e4);
  expect(converged).toBe(true);
  expectWithin(value, 1 + size * Math.sin(4e4 * 49), error);
});

it("gives the midpoint on a jump, with an error that reaches both sides", () => {
  const result = invert("exp(-0.1*s)^3/s", 0.3);
  expect(result).toMatchObject({ converged: false, warnings: [expect.stringMatching(/jump/)] });
  expectWithin(result.value, 0.5, 1e-12);
  expectWithin(result.error, 0.5, 1e-12);
});

it("does not converge on an impulse", () => {
  expect(invert("exp(-s)", 1)).toMatchObject({ converged: false, error: Infinity });
});

it.each(["1/(s+1)+1e-20/(s-3)", "(1/(s+1)+1e-20/(s-3))*s/s", "exp(-0*s)*(1/(s+1)+1e-20/(s-3))"])(
  "finds the growing term that rounding hides in %s",
  (F) => {
    const { value, error, converged } = invert(F, 20);
    expect(converged).toBe(true);
    expectWithin(value, Math.exp(-20) + 1e-20 * Math.exp(60), error);
    expect(invert(F, 1000).converged).toBe(false);
  },
);
