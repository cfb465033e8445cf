// The example of section 9 of the NAG manual's page for C06LBF, and each of the routine's outcomes.
import { invert, weeksExpansion } from "bromwich";
import { describe, expect, it } from "vitest";
import { expectError, expectRelative, expectWithin } from "../support/numbers.js";

const SINH = "3/(s^2-9)";
const EXAMPLE = {
  rule: "c06lbf",
  abscissa: 3,
  sigma: 0,
  b: 0,
  pseudoTolerance: 1e-5,
  maxTerms: 512,
} as const;
const pseudoError = (value: number, t: number) => Math.abs(value - Math.sinh(3 * t)) * Math.exp(-3.7 * t);

describe("sinh 3t", () => {
  it("takes the default σ and b, 64 terms and 34 values of F", () => {
    let calls = 0;
    const expansion = weeksExpansion(
      (s) => {
        calls++;
        return s.mul(s).sub(9).inv().mul(3);
      },
      5,
      { ...EXAMPLE, check: false },
    );
    expectWithin(expansion.sigma, 3.7, 1e-14);
    expectWithin(expansion.b, 1.75, 1e-14);
    expect([expansion.terms, expansion.evaluations, calls, expansion.status]).toEqual([64, 34, 34, "ok"]);
  });

  it.each([
    [0, 1.5129e-9, 1.513e-9],
    [1, 1.0018e1, 1.739e-9],
    [2, 2.0171e2, 1.247e-10],
    [3, 4.0515e3, 9.772e-10],
    [4, 8.1377e4, 3.022e-10],
    [5, 1.6345e6, 1.699e-9],
  ])("gives the published value and pseudo-error at t = %d", (t, published, error) => {
    const { value, converged } = weeksExpansion(SINH, 5, EXAMPLE).evaluate(t);
    expect([Number(value.toPrecision(5)), converged]).toEqual([published, true]);
    expectRelative(pseudoError(value, t), error, 0.01);
    expect(invert(SINH, t, { method: "weeks", ...EXAMPLE }).value).toBe(value);
  });

  it("finds the decay of the coefficients, and bounds the pseudo-error", () => {
    const expansion = weeksExpansion(SINH, 5, EXAMPLE);
    const { decay, envelope, aliasing, truncation, rounding, logLargest } = expansion.diagnostics;
    expectWithin(decay, 1.3004, 0.001);
    expect(expansion.pseudoError).toBe(aliasing + truncation + rounding);
    expect(expansion.pseudoError).toBeGreaterThan(2.9e-8);
    expect(expansion.pseudoError).toBeLessThan(1e-5);
    const exact = (p: number, k: number) => (1.75 / (4.575 - p)) * ((2.825 - p) / (4.575 - p)) ** k;
    expansion.coefficients.forEach((a, k) => {
      expectWithin(a, (exact(3, k) - exact(-3, k)) / 2, 1e-8);
      if (k >= 32) expect(Math.abs(a)).toBeLessThan(1.001 * envelope * decay ** -k);
    });
    expectWithin(logLargest, Math.log(0.440044), 1e-6);
  });
});

describe("outcomes", () => {
  it("refuses fewer than 8 terms, which is IFAIL = 1", () => {
    expectError(() => weeksExpansion(SINH, 5, { ...EXAMPLE, maxTerms: 7 }), "INVALID_ARGUMENT", /maxTerms/);
  });

  it.each([
    [SINH, 3, 1e-13, 1024, "ok", 128],
    [SINH, 3, 3e-8, 64, "nearly", 64],
    [SINH, 3, 1e-17, 1024, "rounding", 128],
    [SINH, 3, 1e-9, 64, "slow-decay", 64],
    [SINH, 3, 1e-17, 64, "slow-decay-and-rounding", 64],
    ["exp(-s)/s", 0, 1e-6, 1024, "slow-decay", 1024],
    ["s^(-3/2)", 0, 1e-6, 1024, "slow-decay", 1024],
    ["1/(s-1)", 0, 1e-6, 1024, "no-decay", 1024],
  ])("%s from %d to %d in %d terms is %s", (F, abscissa, pseudoTolerance, maxTerms, status, terms) => {
    const expansion = weeksExpansion(F, 1, { rule: "c06lbf", abscissa, pseudoTolerance, maxTerms });
    expect(expansion).toMatchObject({ status, terms, converged: status === "ok" });
    expect(expansion.warnings.length).toBe(status === "ok" ? 0 : 1);
  });
});
