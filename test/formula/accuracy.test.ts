import { Complex, formula } from "bromwich";
import { describe, expect, it } from "vitest";
import { FUNCTION_NAMES } from "../../src/formula/functions.js";
import { toTransform } from "../../src/formula/input.js";
import { type Row, referenceTables, relativeError, runBatch, ulpsOff } from "./support.js";

const ULPS = 8;

/** Formulas in which a rounding error on the way weighs more than one in s does. */
const MAGNIFIED = {
  "1/(1+s/40)^40": 40,
  "gamma(200)/(s+70)^200": 200,
  "cosh(0.99*sqrt(s))/(s*cosh(sqrt(s)))": 100,
  "besseli(120,sqrt(s))*besselk(120,sqrt(s))": 30,
  // These take the exponential of a multiple of log s, which reaches 41.
  "(1+s/1000000)^(-1000000)": 41,
  "s^(0.5+2*i)": 41,
};

function expectAccurate(text: string, rows: Row[], ulps: number) {
  const transform = toTransform("F", text);
  for (const row of rows) {
    const { values, exponent } = runBatch(transform, [row], true);
    const place = `${text} at ${row[0]}, ${row[1]}`;
    const [, , , , wanted, condition] = row;
    // Where no digit is determined by s, the order of magnitude still is.
    if (condition > 1e13) expect(Math.abs(exponent - wanted), place).toBeLessThan(2 + 1e-13 * condition);
    else expect(ulpsOff(values[0], exponent, row), place).toBeLessThan(ulps);
  }
}

const functions = referenceTables("functions.json");

it("has reference values for every function", () => {
  const covered = new Set(functions.map(([text]) => text.split("(")[0]));
  expect(FUNCTION_NAMES.filter((name) => !covered.has(name))).toEqual([]);
});

describe.each(functions)("%s", (text, rows) => {
  const inRange = rows.filter((row) => Math.abs(row[4]) < 900);

  it("agrees with mpmath as a formula", () => expectAccurate(text, rows, ULPS));

  it("agrees with mpmath as a method of Complex, and as a folded constant", () => {
    const name = text.split("(")[0];
    const extra = Number(/[(,](-?[\d.]+)[,)]/.exec(text)?.[1]);
    expect(inRange.length).toBeGreaterThan(8);
    for (const row of inRange) {
      const z = new Complex(row[0], row[1]);
      const folded = formula(text, { variables: ["x"], params: { s: z } })(0);
      expect(ulpsOff(Complex.from(z[name](extra)), 0, row), `at ${z}`).toBeLessThan(ULPS);
      expect(ulpsOff(folded, 0, row), `at ${z}`).toBeLessThan(ULPS);
    }
  });

  it("gives the same values in a batch as one at a time", () => {
    const F = formula(text);
    const { values } = runBatch(toTransform("F", F), rows);
    expect(values).toEqual(rows.map(([re, im]) => ({ ...F({ re, im }) })));
  });

  it("is conjugate at conjugate points", () => {
    const F = formula(text);
    for (const [re, im] of inRange) {
      expect(relativeError(F({ re, im: -im }).conj(), F({ re, im }))).toBeLessThan(1e-15);
    }
  });
});

it.each(referenceTables("transforms.json"))(
  "%s agrees with mpmath for |s| from 1e-12 to 1e18",
  (text, rows) => {
    expectAccurate(text, rows, MAGNIFIED[text] ?? ULPS);
  },
);

it("reduces huge angles exactly", () => {
  for (const angle of [1.5e6, 1.7e6, 1e12, 3e22, 1e300]) {
    const unit = { re: Math.cos(angle), im: Math.sin(angle) };
    expect(relativeError(formula("exp(i*s)")(angle), unit)).toBeLessThan(5e-16);
    expect(relativeError(formula("cos(s) + i*sin(s)")(angle), unit)).toBeLessThan(5e-16);
  }
});

it("keeps the small real part of sqrt(s^2 + 1) just right of the imaginary axis", () => {
  const root = formula("sqrt(s^2 + 1)")({ re: 1e-20, im: 2 });
  expect(root.re / (2e-20 / Math.sqrt(3))).toBeCloseTo(1, 14);
  expect(root.im).toBeCloseTo(Math.sqrt(3), 14);
});

it("takes a real point on a cut from above, and −0 from below", () => {
  const cases = [
    ["sqrt(s)", -4],
    ["sqrt(1-s)", 5],
    ["log(1/s)", -2],
    ["log(s+1)", -3],
    ["s^0.3", -2],
    ["asin(s)", 2],
    ["acosh(s)", -2],
    ["atanh(s)", 3],
    ["loggamma(s)", -2.5],
    ["expint(s)", -3],
    ["besselk(1,s)", -2],
    ["bessely(0.3,s)", -2],
  ] as const;
  for (const [text, re] of cases) {
    const F = formula(text);
    expect(relativeError(F(re), F({ re, im: 1e-15 })), text).toBeLessThan(1e-13);
    expect(relativeError(F({ re, im: -0 }), F({ re, im: -1e-15 })), text).toBeLessThan(1e-13);
  }
  expect(formula("sqrt(-4)")(0)).toEqual(new Complex(0, 2));
});

it("gives the limits at zero", () => {
  const limits = {
    "s^1.5": 0,
    "s^0.3": 0,
    "s^s": 1,
    "abs(s)": 0,
    "exp(-1/s)": 0,
    "besseli(0,s)": 1,
    "besselj(2,s)": 0,
    "1/gamma(s)": 0,
    "1/s": Infinity,
    "log(s)": -Infinity,
    "besselk(0,s)": Infinity,
  };
  for (const [text, limit] of Object.entries(limits)) expect(formula(text)(0).re + 0, text).toBe(limit);
});
