import { Complex, invert, inverter, weeksExpansion } from "bromwich";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectError, expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

const { exp, sin, cos } = Math;
const spread = (end: number, count: number) =>
  Float64Array.from({ length: count }, (_, k) => (end * k) / (count - 1));

describe("weeksExpansion", () => {
  it.each([
    ["1/(s^2+1)", 100, sin],
    ["3/(s^2-9)", 20, (t) => Math.sinh(3 * t)],
    ["1/(s+1) + 1/(s+300)", 5, (t) => exp(-t) + exp(-300 * t)],
    ["1/s^9", 3, (t) => t ** 8 / 40320],
    ["1e12/(s^2+1e24)", 2e-11, (t) => sin(1e12 * t)],
    ["1e-150/(s+1e-9)", 4e9, (t) => 1e-150 * exp(-1e-9 * t)],
    ["1e250/(s+1)", 4, (t) => 1e250 * exp(-t)],
    ["0", 1, () => 0],
  ])("needs no settings for %s up to %d", (F, end, f) => {
    const expansion = weeksExpansion(F, end);
    const times = spread(end, 101);
    const { values, errors, error, warnings } = expansion.evaluate(times);
    expect([expansion.status, warnings]).toEqual(["ok", []]);
    for (const [k, t] of times.entries()) expectWithin(values[k], f(t), errors[k]);
    expect(error).toBeLessThanOrEqual(1e-8 * expansion.scale);
  });

  it("follows a function that outgrows every power but no exponential", () => {
    // I₀(40), from mpmath.
    expectRelative(
      weeksExpansion("exp(4/s)/s", 100, { strict: true }).evaluate(100).value,
      1.48947747934199e16,
      1e-9,
    );
  });

  it("survives a b·t at which the Laguerre polynomials overflow", () => {
    const settings = { sigma: 0.005, b: 2, maxTerms: 8192, pseudoTolerance: 1e-11, check: false };
    const expansion = weeksExpansion("1/(s^2+1)", 1000, settings);
    const times = [1000, 0.5, 299, 301, 746, 999.9, 3, 0, 800];
    const { values } = expansion.evaluate(times);
    expect(maxDifference(values, times.map(sin))).toBeLessThan(1e-11);
    expect(times.map((t) => expansion.evaluate(t).value)).toEqual([...values]);
  });

  it("gives an infinite error, never NaN, far beyond its range", () => {
    const { errors, converged, warnings } = weeksExpansion("1/(s-1)", 1).evaluate([1e3, 1e12, 1e300]);
    expect([[...errors], converged]).toEqual([[Infinity, Infinity, Infinity], false]);
    expect(warnings[0]).toMatch(/made for times up to 1,/);
  });

  it("takes any number of times, and an array to fill", () => {
    const expansion = weeksExpansion("1/(s+1)", 20);
    for (const count of [0, 1, 2, 7, 8, 9, 17, 1024, 2051]) {
      const [times, out] = [
        Array.from({ length: count }, (_, k) => (20 * k) / count),
        new Float64Array(count),
      ];
      expect(expansion.evaluate(times, out).values).toBe(out);
      expect(
        maxDifference(
          out,
          times.map((t) => exp(-t)),
        ),
      ).toBeLessThan(1e-9);
    }
    expansion.coefficients.fill(0);
    expectWithin(expansion.evaluate(1).value, exp(-1), 1e-9);
  });

  it.each([
    ["a fast ripple", "1/(s+1) + 100/(s^2+1e14)", {}],
    ["a fast transient", "1/(s+1) + 1/(s+1e14)", {}],
    ["a faint growing mode", "1/(s+1) + 1e-14/(s-5)", { abscissa: 0 }],
  ])("sees %s that the coefficients hide", (_, F, settings) => {
    const expansion = weeksExpansion(F, 8, settings);
    expect(expansion).toMatchObject({ status: "ok", converged: false });
    expect(expansion.evaluate(1).warnings[0]).toMatch(/differs from the automatic method/);
  });

  it("says so when it is unchecked, or f is not smooth, or F is not finite or not real", () => {
    expect(weeksExpansion("1/s", 1, { check: false }).evaluate(1).warnings[0]).toMatch(/unchecked/);
    for (const F of ["1/sqrt(s)", () => Number.NaN, "1/(s-i)"]) {
      expectError(() => weeksExpansion(F, 1, { maxTerms: 64, strict: true }), "NOT_CONVERGED", /./);
    }
  });

  it.each(["1/(s-2*i+1)", (s) => s.add(new Complex(1, -2)).inv()])("expands a complex f from %s", (F) => {
    const expansion = weeksExpansion(F, 3, { complex: true, strict: true });
    const { value, error } = expansion.evaluate(2);
    expect(value.sub(new Complex(-2, 4).exp()).abs()).toBeLessThan(error);
    const { values, errors } = expansion.evaluate([0, 2]);
    expect(maxDifference(values, [1, 0, value.re, value.im])).toBeLessThan(1e-9);
    expect([errors.length, expansion.coefficients.length]).toEqual([2, 2 * expansion.terms]);
  });

  it("expands a vector f, with one call of a callback at each point", () => {
    const seen = [];
    const callback = (s) => {
      seen.push(`${s.re} ${s.im}`);
      return [s.mul(s).add(1).inv(), s.add(1).inv(), 0];
    };
    const shared = weeksExpansion(callback, 4, { components: 3, strict: true });
    expect([shared.evaluations, new Set(seen).size]).toEqual([seen.length, seen.length]);
    for (const expansion of [shared, weeksExpansion(["1/(s^2+1)", "1/(s+1)", 0], 4)]) {
      const exact = [sin(1), exp(-1), 0, sin(4), exp(-4), 0];
      expect(maxDifference(expansion.evaluate([1, 4]).values, exact)).toBeLessThan(1e-9);
      expect(expansion.evaluate(1).values.length).toBe(3);
    }
  });

  it("is within its error on random damped oscillations", () => {
    const between = (min: number, max: number) => fc.nat(1000).map((k) => min + ((max - min) * k) / 1000);
    fc.assert(
      fc.property(between(-3, 1), between(0, 8), between(0, 30), between(0.1, 10), (a, w, c, end) => {
        const expansion = weeksExpansion("(s-a)/((s-a)^2+w^2) + 1/(s+c)", end, { params: { a, w, c } });
        const times = spread(end, 23);
        const { values, errors } = expansion.evaluate(times);
        expect(expansion.warnings).toEqual([]);
        for (const [k, t] of times.entries())
          expectWithin(values[k], exp(a * t) * cos(w * t) + exp(-c * t), errors[k]);
      }),
      { numRuns: 10 },
    );
  });

  it("refuses bad arguments", () => {
    const make = (settings) => () => weeksExpansion("1/s", 1, settings);
    expectError(() => weeksExpansion("1/s", 0), "INVALID_ARGUMENT", /lastTime/);
    expectError(make({ sigmaa: 1 }), "UNKNOWN_SETTING", /Did you mean "sigma"/);
    expectError(make({ sigma: 1, abscissa: 2 }), "INVALID_ARGUMENT", /greater than the abscissa, 2/);
    expectError(make({ b: 0 }), "INVALID_ARGUMENT", /settings.b/);
    expectError(make({ terms: 1e6 }), "LIMIT_EXCEEDED", /terms/);
    expectError(make({ rule: "minmax-grid" }), "INVALID_ARGUMENT", /singularities/);
    expectError(make({ singularities: ["x"] }), "INVALID_ARGUMENT", /singularities\[0\]/);
    const { evaluate } = make({})();
    expectError(() => evaluate([1, -1]), "INVALID_ARGUMENT", /t\[1\]/);
    expectError(() => evaluate(Float64Array.of(1, Number.NaN)), "NOT_FINITE", /t\[1\]/);
    expectError(() => evaluate([1], new Float64Array(2)), "SIZE_MISMATCH", /out/);
  });
});

describe('invert with method "weeks"', () => {
  it("gives each time the value that it has alone, and keeps its series", () => {
    const f = inverter("1/(s^2+1) + 1/(s-0.2)", { method: "weeks" });
    const times = [30, 0, 0.01, 7, 31];
    const { values, warnings } = f(times);
    expect(warnings).toEqual([]);
    for (const [k, t] of times.entries()) expectRelative(values[k], sin(t) + exp(0.2 * t), 1e-9);
    expect(invert("1/(s^2+1) + 1/(s-0.2)", 7, { method: "weeks" }).value).toBe(values[3]);
    expect(f(29).evaluations).toBe(0);
  });

  it.each(["weideman", "c06lbf", "half", "minmax-grid", "minmax-search"] as const)(
    "converges by rule %s",
    (rule) => {
      const singularities = [{ re: -1, im: 2 }];
      const { value, warnings } = invert("2/((s+1)^2+4)", 1.5, { method: "weeks", rule, singularities });
      expectWithin(value, exp(-1.5) * sin(3), 1e-9);
      expect(warnings).toEqual([]);
    },
  );

  it("flags a step, and keeps to a budget", () => {
    expect(invert("exp(-s)/s", 2, { method: "weeks", maxTerms: 64 }).converged).toBe(false);
    const spent = invert((s) => s.inv(), 2, { method: "weeks", maxEvaluations: 900 });
    expect(spent.evaluations).toBeLessThanOrEqual(900);
    expect(spent.warnings[0]).toMatch(/budget/);
  });
});
