import { type Complex, ConvergenceError, invert, inverter } from "bromwich";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectError, expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

/** Each method, and a tolerance that its defaults meet on smooth problems. */
const METHODS = [
  ["euler", 1e-11],
  ["post-widder", 1e-8],
  ["stehfest", 1e-8],
  ["de-hoog", 1e-10],
  ["epsilon", 1e-10],
  ["crump", 1e-6],
  ["fourier", 0.1],
  ["direct-sum", 1e-10],
  ["talbot", 1e-11],
  ["double-exponential", 1e-11],
] as const;

describe.each(METHODS)("%s", (method, tolerance) => {
  const decay = (s: Complex) => s.add(1).inv();

  it("converges on a smooth problem, at one time or many, in any order", () => {
    const times = [1, 0, 0.002, 0.5, 1, 0.03];
    const result = invert("1/(s+k)", times, { method, tolerance, params: { k: 1 }, strict: true });
    expect(result).toMatchObject({ converged: true, method, warnings: [] });
    for (const [k, t] of times.entries()) expectWithin(result.values[k], Math.exp(-t), result.errors[k]);
    expect(invert("1/s", [], { method }).values).toHaveLength(0);
  });

  it("returns its own value checked or not, and never converges unchecked", () => {
    const unchecked = invert("1/(s+1)", 1, { method, tolerance, check: false });
    expect(unchecked.value).toBe(invert("1/(s+1)", 1, { method, tolerance }).value);
    expect(unchecked).toMatchObject({ converged: false, warnings: [expect.stringContaining("unchecked")] });
    expect(() => invert("1/(s+1)", 1, { method, check: false, strict: true })).toThrow(ConvergenceError);
  });

  it("keeps its accuracy at extreme scales", () => {
    for (const [size, rate] of [
      [1e-250, 1],
      [1e250, 1e-30],
      [1, 1e100],
      [1e-100, 1e-200],
    ]) {
      const { value } = invert("a/(s+b)", 1 / rate, {
        method,
        tolerance,
        check: false,
        params: { a: size, b: rate },
      });
      expectRelative(value, size / Math.E, 3 * tolerance);
    }
    expect(invert(0, 1, { method })).toMatchObject({ value: 0, converged: true });
  });

  it("leaves a time whose nodes are out of range to the automatic method", () => {
    const { values, warnings } = invert("1/s", [5e-324, 1e308], { method, check: false });
    const automatic = invert("1/s", [5e-324, 1e308]);
    expect(values).toEqual(automatic.values);
    expect(warnings[1]).toMatch(/^At t = 5e-324.*unit of time/);
  });

  it("follows growth when given the abscissa, and asks for it otherwise", () => {
    const { value } = invert("1e-300/((s-2)*(s-1))", 500, { method, tolerance, abscissa: 2, check: false });
    expectRelative(value, 1e-300 * Math.exp(500) * Math.exp(500), Math.max(1e-9, tolerance));
    expect(invert("1/(s-2)", 100, { method }).warnings.join()).toMatch(/abscissa/);
  });

  it("keeps to maxEvaluations, and counts every call", () => {
    for (const maxEvaluations of [1, 40, 300, 1100, 5000]) {
      let calls = 0;
      const counted = (s: Complex) => {
        calls++;
        return decay(s);
      };
      const result = invert(counted, [1, 50], { method, tolerance: 0.5, maxEvaluations, check: true });
      expect(result.evaluations).toBe(calls);
      expect(calls).toBeLessThanOrEqual(maxEvaluations);
      if (maxEvaluations <= 300) expect(result.warnings.join()).toMatch(/maxEvaluations/);
    }
  });

  it("explains a callback that gives NaN, and lets one throw or invert again", () => {
    const result = invert(() => Number.NaN, 1, { method, check: false });
    expect(result).toMatchObject({ value: Number.NaN, error: Infinity });
    expect(result.warnings.join()).toMatch(/NaN or infinite/);
    const fails = () => {
      throw new RangeError("mine");
    };
    expect(() => invert(fails, 1, { method })).toThrow("mine");
    const nested = (s: Complex) =>
      decay(s).mul(Math.round(invert("2/s", 1, { method: "talbot", check: false }).value));
    const settings = { method, check: false };
    expectRelative(invert(nested, 1, settings).value, 2 * invert(decay, 1, settings).value, 1e-15);
  });

  it("has an error that covers the truth on random poles and delays", () => {
    const number = (low: number, high: number) =>
      fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
    const property = fc.property(
      number(-2, 0.5),
      number(0.1, 30),
      number(0, 3),
      number(0.11, 20),
      (a, w, d, t) => {
        const { value, error, scale, converged, warnings } = invert("w/((s-a)^2+w^2)+exp(-d*s)/s^2", t, {
          method,
          params: { a, w, d },
        });
        const exact = Math.exp(a * t) * Math.sin(w * t) + Math.max(0, t - d);
        if (Number.isFinite(value)) expectWithin(value, exact, 1.001 * error + 1e-13 * scale);
        expect(warnings.length === 0).toBe(converged);
      },
    );
    fc.assert(property, { numRuns: 12 });
  });
});

describe("stehfest", () => {
  const method = "stehfest";

  it("hands a callback real s only, even at t = 0, and says that the result is unchecked", () => {
    const onAxis = (s: Complex) => {
      expect(s.im).toBe(0);
      return 1 / (s.re + 1);
    };
    const result = invert(onAxis, [0, 1], { method, tolerance: 1e-2 });
    expect(maxDifference(result.values, [1, Math.exp(-1)])).toBeLessThan(1e-5);
    expect(result).toMatchObject({ converged: false, evaluations: 32 });
    expect(result.warnings.join()).toMatch(/unchecked.*check: true/);
  });

  it("checks a callback on request, and does not trust one that ignores Im s", () => {
    const settings = { method, tolerance: 1e-4, check: true } as const;
    expect(invert((s) => s.add(1).inv(), 1, settings).converged).toBe(true);
    expect(invert((s) => 1 / (s.re + 1), 1, settings).converged).toBe(false);
  });

  it("falls back to order 8 for a function that it cannot extend", () => {
    const { value, evaluations } = invert("erfcx(s)", 1, { method, check: false });
    expect(evaluations).toBe(16);
    expectWithin(value, Math.exp(-0.25) / Math.sqrt(Math.PI), 1e-3);
  });

  it("keeps its digits where the formula overflows", () => {
    const { value } = invert("cosh(999*sqrt(s))/(s*cosh(1000*sqrt(s)))", 2, { method, check: false });
    expectWithin(value, 0.6170750774519738, 1e-10); // erfc(1/√8)
  });

  it("gains digits with every order", () => {
    expectWithin(invert("1/(s+1)", 1, { method, order: 64, check: false }).value, Math.exp(-1), 1e-16);
  });
});

it.each([64, 128, 1000])("suits the double-exponential step to %d nodes in every variant", (nodes) => {
  for (const series of ["sine", "cosine"] as const) {
    for (const substitution of [1, 2] as const) {
      const { value } = invert("1/sqrt(s)", 1, {
        method: "double-exponential",
        nodes,
        series,
        substitution,
        check: false,
      });
      expectWithin(value, 1 / Math.sqrt(Math.PI), nodes > 64 ? 1e-11 : 1e-7);
    }
  }
});

it.each(["optimal", "classical"] as const)(
  "finds a tail to relative accuracy on the %s contour",
  (contour) => {
    const { value } = invert("1/(s+3)", 30, { method: "talbot", contour, abscissa: -3, check: false });
    expectRelative(value, Math.exp(-90), 1e-10);
  },
);

it("reuses the samples of a given period from call to call", () => {
  const f = inverter("1/(s+1)", { method: "de-hoog", halfPeriod: 4, check: false });
  expect([f(2).evaluations, f([1, 3]).evaluations]).toEqual([81, 0]);
  expectWithin(f(3).value, Math.exp(-3), 1e-10);
});

it("spends a budget too small for the automatic method on a value without an estimate", () => {
  const result = invert((s) => s.add(1).inv(), [1, 2], { maxEvaluations: 60 });
  expect(maxDifference(result.values, [Math.exp(-1), Math.exp(-2)])).toBeLessThan(1e-8);
  expect(result).toMatchObject({ error: Infinity, converged: false, evaluations: 41 });
  expect(result.warnings.join()).toMatch(/maxEvaluations/);
});

it.each([
  [{ method: "talbott" }, "INVALID_ARGUMENT", /settings.method must be one of "auto"/],
  [{ method: "constructor" }, "INVALID_ARGUMENT", /settings.method/],
  [{ method: "talbot", node: 3 }, "UNKNOWN_SETTING", /Did you mean "nodes"/],
  [{ method: "euler", nodes: 3 }, "UNKNOWN_SETTING", /no key "nodes"/],
  [{ method: "euler", check: 0 }, "INVALID_ARGUMENT", /settings.check/],
  [{ method: "euler", form: "imaginary" }, "INVALID_ARGUMENT", /settings.form/],
  [{ method: "euler", frequency: 1e300 }, "LIMIT_EXCEEDED", /nodes/],
  [{ method: "de-hoog", frequency: 1e300 }, "LIMIT_EXCEEDED", /nodes/],
  [{ method: "direct-sum", frequency: 1e300 }, "LIMIT_EXCEEDED", /terms/],
  [{ method: "de-hoog", order: 1e6 }, "LIMIT_EXCEEDED", /settings.order/],
  [{ method: "de-hoog", halfPeriod: 0.4 }, "INVALID_ARGUMENT", /t must be at most twice/],
  [{ method: "stehfest", order: 2.5 }, "INVALID_ARGUMENT", /settings.order/],
  [{ method: "talbot", singularities: [] }, "INVALID_ARGUMENT", /singularities/],
  [{ method: "talbot", singularities: [{ im: 1 }] }, "INVALID_ARGUMENT", /singularities\[0\].re/],
  [{ method: "talbot", singularities: [{ re: 0, im: 1e9 }] }, "LIMIT_EXCEEDED", /nodes/],
  [{ method: "talbot", contour: { shift: 0, scale: -1, stretch: 1 } }, "INVALID_ARGUMENT", /contour.scale/],
  [{ method: "double-exponential", abscissa: Number.NaN }, "NOT_FINITE", /settings.abscissa/],
])("refuses %j", (settings, code, message) => {
  expectError(() => invert("1/s", 1, settings as never), code, message);
});
