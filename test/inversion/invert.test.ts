import { ConvergenceError, formula, invert, inverter } from "bromwich";
import { describe, expect, it } from "vitest";
import { plainCallback } from "../support/callback.js";
import { expectError, expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

const sine = (s) => s.mul(s).add(1).inv();

describe("calls", () => {
  it("takes many times in any order, and leaves them as they are", () => {
    const times = Object.freeze([10, 0.1, 0, 1, 1]);
    const result = invert("k/(s+k)", times, { params: { k: 2 } });
    expect(result).toMatchObject({ converged: true, method: "auto", warnings: [] });
    expect(
      maxDifference(
        result.values,
        times.map((t) => 2 * Math.exp(-2 * t)),
      ),
    ).toBeLessThan(1e-13);
    expect(result.error).toBe(Math.max(...result.errors));
    expect(invert("1/s", []).values).toEqual(new Float64Array(0));
  });

  it("takes a compiled formula, and a callback that returns a plain object", () => {
    expectWithin(invert(formula("1/s^2"), 3).value, 3, 1e-12);
    const plain = ({ re, im }) => ({ re: re / (re * re + im * im), im: -im / (re * re + im * im) });
    expectWithin(invert(plain, 3).value, 1, 1e-12);
  });

  it.each([0, "0", () => 0])("gives 0 for F = %s", (F) => {
    expect(invert(F, 2)).toMatchObject({ value: 0, converged: true });
  });

  it("meets a tighter tolerance", () => {
    const result = invert(sine, 300, { tolerance: 1e-10 });
    expect(result.converged).toBe(true);
    expectWithin(result.value, Math.sin(300), 1e-10);
  });

  it("spends no evaluation on a second time in the same octave", () => {
    let calls = 0;
    const f = inverter((s) => ++calls && sine(s));
    expect(f(3).evaluations).toBe(calls);
    expect(f(3.5).evaluations).toBe(0);
  });

  it("survives a callback that throws, or that calls the library", () => {
    let calls = 0;
    const f = inverter((s) => {
      if (++calls === 700) throw new RangeError("from the callback");
      return sine(s).mul(calls % 500 === 0 ? invert("1/s", calls).value : 1);
    });
    expect(() => f(30)).toThrow(RangeError);
    expectWithin(f(30).value, Math.sin(30), 1e-12);
  });
});

describe("extremes", () => {
  it.each([
    ["1/(s+1)", 1e-300, 1],
    ["1/(s+1)", 700, Math.exp(-700)],
    ["1/(s-1)", 700, Math.exp(700)],
    ["1e-250/(s+1)", 1, 1e-250 / Math.E],
    ["1/s^2", 1e100, 1e100],
    ["exp(-sqrt(s))/sqrt(s)", 1e-3, Math.exp(-250) / Math.sqrt(Math.PI * 1e-3)],
    ["2*90.5*(s-9.69)/((s-9.69)^2+90.5^2)^2", 0.505, 0.505 * Math.sin(90.5 * 0.505) * Math.exp(9.69 * 0.505)],
    ["2*8.01*s/(s^2+8.01^2)^2", 6722, 6722 * Math.sin(8.01 * 6722)],
    ["1000/((s+0.1)^2+1000^2)", 100, Math.exp(-10) * Math.sin(1e5)],
    // J₁(t)/t, and other forms that cancel for large s.
    ["sqrt(s^2+1)-s", 1e-6, 0.5 - 1e-12 / 16],
    ["-s+(s^2+1)^0.5", 1e-6, 0.5 - 1e-12 / 16],
    ["sqrt(s+2)-sqrt(s+1)", 1e-9, (Math.expm1(-1e-9) - Math.expm1(-2e-9)) / Math.sqrt(4e-27 * Math.PI)],
    ["log((s^2+1)/(s^2+4))", 1e-6, -3e-6],
    ["log(s+2)-log(s+1)", 1e-10, 1 - 1.5e-10],
    // The Laguerre polynomial L₂₀(70) and J₀(2√t), from mpmath. On the real axis both transforms are tiny.
    ["(s-1)^20/s^21", 70, 165423821874449.75],
    ["exp(-1/s)/s", 1e5, -0.03103093729683788],
    ["1/(s-i)+1/(s+i)", 100, 2 * Math.cos(100)],
    ["2*4096*(s-3)/((s-3)^2+4096^2)^2", 8.25, 8.25 * Math.sin(4096 * 8.25) * Math.exp(24.75)],
  ])("keeps the digits of %s at %d", (F, t, expected) => {
    const { value, converged } = invert(F, t);
    expect(converged).toBe(true);
    expectRelative(value, expected, 1e-9);
  });

  it("is within its estimate on a narrow normal density", () => {
    const F = "exp(-s+0.00005*s^2)*erfc((0.0001*s-1)/(0.01*sqrt(2)))/2";
    const { value, error } = invert(F, 1, { strict: true });
    expectWithin(value, 100 / Math.sqrt(2 * Math.PI), error);
  });

  it("takes the longest sum that a formula can hold", () => {
    expectRelative(invert(Array(2500).fill("1/s").join("+"), 1).value, 2500, 1e-10);
  });

  it.each([1e8, 1e10, 1e13, 1e16, 1e30, 1e300])("does not lose sin t silently at t = %d", (t) => {
    for (const F of ["1/(s^2+1)", sine]) {
      const { value, error } = invert(F, t);
      expectWithin(value, Math.sin(t), error);
    }
  });

  it.each(["exp(s)/s", "exp(s^2)", "abs(s)", "sin(s)", "gamma(s)"])(
    "does not converge on %s, no transform",
    (F) => {
      expect(invert(F, 1).converged).toBe(false);
    },
  );
});

describe("a result that has not converged", () => {
  it.each([
    [plainCallback("cosh(0.99*sqrt(s))/(s*cosh(sqrt(s)))"), 1e-5, {}, /overflow.*formula/],
    [plainCallback("exp(-5*s)/s"), 5.0001, {}, /t = 5.0001.*jump.*farther/],
    [plainCallback("1/(s+1)+1e-12/(s-3)"), 10, {}, /faint growing term/],
    [sine, 300, { maxEvaluations: 1000 }, /budget.*maxEvaluations/],
    ["1/(s+1)", 1, { tolerance: 1e-17 }, /rounding/],
    ["1/(s-1)", 720, {}, /overflows/],
    ["1/(s-1)", 1e5, {}, /no line/],
    ["exp(s)/s", 0.05, {}, /grows exponentially/],
    ["exp(2*s)/(s+1)", 0.3, {}, /grows exponentially/],
    [(s) => s.exp().div(s.add(1)), 0.125, {}, /grows exponentially/],
    [(s) => 1 / (s + 1), 1, {}, /using s, a Complex, as a number/],
    ["1/s!", 0.5, {}, /falls faster than exp/],
    ["s^-s", 1, {}, /falls faster than exp/],
    ["exp(-s^2)", 1, {}, /falls faster than exp/],
    ["exp(-5*s)/s", 5, {}, /jump.*exactly here.*before or after it\.$/],
    ["1/(s-i)", 1, {}, /not real/],
    ["1/(s-s)", 1, {}, /NaN or infinite/],
    ["1/s", 1e-320, {}, /unit of time/],
  ])("says why, and what to do: %#", (F, t, settings, reason) => {
    expect(invert(F, t, settings)).toMatchObject({
      converged: false,
      warnings: [expect.stringMatching(reason)],
    });
  });

  it("has one warning for all the times that share a cause", () => {
    const { warnings, errors } = invert("1/(s-1)", [1, 720, 730, 740]);
    expect(warnings).toEqual([expect.stringMatching(/^At t = 720 and 2 other times/)]);
    expect(errors[0]).toBeLessThan(1e-10);
  });

  it("is thrown under strict", () => {
    const call = () => invert("exp(-s)/s", 1, { strict: true });
    expect(call).toThrow(ConvergenceError);
    expect(call).toThrow(expect.objectContaining({ result: expect.objectContaining({ converged: false }) }));
  });

  it("covers noise in F with its estimate", () => {
    const noisy = (s) => sine(s).mul(1 + 1e-6 * Math.sin(1e9 * s.im * s.im + s.re));
    const { value, error, converged } = invert(noisy, 2);
    expect(converged).toBe(false);
    expectWithin(value, Math.sin(2), error);
    expect(error).toBeLessThan(1e-2);
  });

  it.each([1e3, 1e6, 1e9, 1e12, 1e15])(
    "covers rounding that is the same all along the line, at t = %d",
    (t) => {
      // The M/M/1 waiting time's tail, e^{−t/2}/2, as Pollaczek and Khinchine's formula gives it.
      const F = "(1-0.5*s/(s-0.5+0.5/(1+s)))/s";
      for (const { value, error } of [invert(F, t), invert(plainCallback(F), t)]) {
        expectWithin(Number.isNaN(value) ? 0 : value, Math.exp(-t / 2) / 2, error);
      }
    },
  );

  it.each([1, 50, 200, 600, 2000, 4000])("never passes a budget of %i", (maxEvaluations) => {
    let calls = 0;
    const result = invert((s) => ++calls && sine(s), [0, 1, 30, 300], { maxEvaluations });
    expect(calls).toBeLessThanOrEqual(maxEvaluations);
    expect(result).toMatchObject({ evaluations: calls, converged: false });
  });
});

it.each([
  [() => invert("1/s", -1), "INVALID_ARGUMENT", /t must be 0 or greater; got -1/],
  [() => invert("1/s", Number.NaN), "NOT_FINITE", /t must be a finite number/],
  [() => invert("1/s", [1, -2]), "INVALID_ARGUMENT", /t\[1\]/],
  [() => invert("1/s", "1"), "INVALID_ARGUMENT", /a number or an array/],
  [() => invert("1/s", { length: 1e9 }), "LIMIT_EXCEEDED", /number of times/],
  [() => invert(null, 1), "INVALID_ARGUMENT", /formula, a number or a function/],
  [() => invert(() => undefined, 1), "INVALID_ARGUMENT", /undefined/],
  [() => invert("1/s", 1, { tol: 1e-6 }), "UNKNOWN_SETTING", /"tol"/],
  [() => invert("1/s", 1, { tolerance: 0 }), "INVALID_ARGUMENT", /tolerance/],
  [() => invert("1/s", 1, { maxEvaluations: 0.5 }), "INVALID_ARGUMENT", /maxEvaluations/],
  [() => invert("1/s", 1, { method: "guess" }), "INVALID_ARGUMENT", /method/],
])("refuses bad input, and works afterwards: %#", (call, code, message) => {
  expectError(call, code, message);
  expectWithin(invert("1/s", 1).value, 1, 1e-13);
});
