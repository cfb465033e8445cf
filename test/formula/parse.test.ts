import { Complex, FormulaError, formula } from "bromwich";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toTransform } from "../../src/formula/input.js";
import { expectError, expectRelative } from "../support/numbers.js";

const s = 1.7;
const params = { a: 0.3, k_1: 2, λ: 0.25, μ: 3, n: 4, gamma: 0.5, beta: 7, k1: 9 };

const SPELLINGS: [number, string[]][] = [
  [
    Math.exp(-Math.sqrt(s)) / s,
    [
      "exp(-sqrt(s))/s",
      "np.exp(-np.sqrt(s))/s",
      "cmath.exp(-s**0.5)/s",
      "lambda s: mp.exp(-mpmath.sqrt(s))/s",
      "F = @(s) exp(-s.^0.5)./s;",
      "Exp[-Sqrt[s]]/s",
      "F[s_] := E^(-Sqrt[s])/s",
      "F(s) = e^(−√s) ÷ s",
      "e^{-s^{1/2}} · s⁻¹",
      "(1/s)e^-√s",
      "Math.exp(-Math.pow(s, .5))\n\t/ s",
      "exp(-𝑠^½)/𝑠",
      "def F(s):\n    return jnp.exp(-s**0.5) \\\n / s",
      "(s) => exp(—sqrt(s)) ...\n / s",
    ],
  ],
  [
    1 / (s * s + 1),
    ["1/(s²+1)", "1./(s.*s+1.)", "(s^2+1)^-1", "[1 + s×s]⁻¹", "1/((s+i)(s-I))", "1/((s+1j)*(s-1i))"],
  ],
  [2 * s * (s + 1) * (s + 2), ["2s(s+1)(s+2)", "2 s (s + 1) (s + 2)", "s[2(s+1)]{s+2}"]],
  [s * s * Math.exp(-s), ["s^2 e^-s", "s^2e^(-s)", "s^2exp(-s)", "s²e⁻ˢ", "s se^(-s)", "s^2 E^-s"]],
  [Math.exp(-0.3 * s), ["e^(-as)", "e^(-a s)", "e⁻ᵃˢ", "exp(-3e-1s)", "Exp[-3*^-1 s]"]],
  [1 / Math.sqrt(Math.PI * s), ["1/√(πs)", "1/sqrt(pi s)", "(Pi s)^(-1/2)", "1/(√π√s)", "(np.pi*s)**-.5"]],
  [Math.log(s), ["ln(s)", "ln s", "Log[s]", "Log[E, s]", "log(s, e)", "log₂(s) ln 2", "LOG10(s)*ln(10)"]],
  [Math.atan(1 / s), ["arctan(1/s)", "ArcTan[1/s]", "tan⁻¹(1/s)", "tan^-1(1/s)", "acot(s)", "cot^{-1} s"]],
  [Math.acosh(s), ["arcosh(s)", "np.arccosh(s)", "ArcCosh[s]"]],
  [Math.sin(s) ** 2, ["sin(s)^2", "sin²(s)", "sin^2 s", "cosec(s)^-2"]],
  [24 / s ** 5, ["n!/s^(n+1)", "Γ(n+1)/s⁵", "scipy.special.gamma(5)/s**5", "math.factorial(n)/power(s, 5)"]],
  [1 / s, ["beta(1, s)", "exp(gammaln(s) - LogGamma[s+1])", "psi(s+1) - digamma(s)"]],
  // The Wronskian of I and K.
  [
    1 / s,
    [
      "I0(s)K_1(s) + I₁(s)K₀(s)",
      "special.iv(0,s)*sp.kv(1,s) + i1(s)*k0(s)",
      "BesselI[0,s] BesselK[1,s] + besseli(1,s)*besselk(0,s)",
    ],
  ],
  [2 * 0.25 + 3 * s, ["k_1 λ + μs", "k_1*λ + µ*s"]],
  [0.5 * 2 + 7 + 9, ["gamma*gamma(3) + beta + k1"]],
  [-(s ** 2), ["-s^2", "+-s**2", "---s²"]],
  [s, ["|-s|", "||s| - 2s|", "|s||-1|", "|(2|s|)/2|", "-s*sign(1 - s)", "s + Sign[s - 1.7]"]],
  [Math.PI, ["\\[Pi]", "pi*PolyGamma[0, s]/psi(s)", "pi*ExpIntegralE[1, s]/expn(1, s)"]],
  [512, ["2^3^2"]],
  [s / 8, ["s/2/4", "1/8*s", "⅛s"]],
];

describe("spellings", () => {
  const cases = SPELLINGS.flatMap(([value, texts]) => texts.map((text) => [text, value] as const));
  it.each(cases)("reads %s", (text, value) => {
    expectRelative(formula(text, { params })(s).re, value, 1e-14);
  });
});

describe("mistakes", () => {
  // ‸ marks the place that the error must point at.
  it.each([
    ["1/2‸s", "AMBIGUOUS", /a\/\(b\*c\)/],
    ["1/s‸(s+1)", "AMBIGUOUS", /ambiguous/],
    ["1/(s+1)‸(s+2)", "AMBIGUOUS", /ambiguous/],
    ["1/a‸s", "AMBIGUOUS", /ambiguous/],
    ["e^-2‸s", "AMBIGUOUS", /a\^\(b\*c\)/],
    ["e^-a‸s", "AMBIGUOUS", /ambiguous/],
    ["√2‸s", "AMBIGUOUS", /brackets/],
    ["ln s‸/s", "AMBIGUOUS", /brackets/],
    ["‸k1(s+1)", "AMBIGUOUS", /k1\*\(/],
    ["‸exp^-1(s)", "AMBIGUOUS", /power after/],
    ["1/(s+‸q)", "UNKNOWN_NAME", /"q".*params/],
    ["‸sqr(s)", "UNKNOWN_NAME", /Did you mean "sqrt"/],
    ["‸si(s)", "UNKNOWN_NAME", /unknown function/],
    ["1/(s+‸k2)", "UNKNOWN_NAME", /"k2"/],
    ["‸psi s", "UNKNOWN_NAME", /give it in params/],
    ["‸constructor*s", "UNKNOWN_NAME", /constructor/],
    ["‸__proto__(s)", "UNKNOWN_NAME", /__proto__/],
    ["1/‸(s+1", "SYNTAX", /never closed/],
    ["(s+1‸]", "SYNTAX", /expected "\)"/],
    ["s+1‸)", "SYNTAX", /unexpected "\)"/],
    ["s+‸", "SYNTAX", /the formula ends/],
    ["‸", "SYNTAX", /the formula ends/],
    ["s*‸/2", "SYNTAX", /found "\/"/],
    ["(s+1)‸2", "SYNTAX", /operator is missing/],
    ["1‸½", "SYNTAX", /unexpected/],
    ["1‸,5*s", "SYNTAX", /unexpected ","/],
    ["‸\\frac{1}{s}", "SYNTAX", /LaTeX/],
    ["‸1e400*s", "SYNTAX", /range/],
    ["‸exp(s, 1)", "SYNTAX", /takes 1 argument/],
    ["‸beta(s+1)", "SYNTAX", /for the parameter write beta\*/],
    ["‸besselk(s)", "SYNTAX", /the order and then z/],
    ["‸besselk(s, 1)", "SYNTAX", /real constant/],
    ["‸besselk(1e9, s)", "SYNTAX", /between/],
  ])("refuses %s", (marked, code, message) => {
    const read = () => formula(marked.replace("‸", ""), { params });
    expectError(read, `FORMULA_${code}`, message);
    expect(read).toThrow(expect.objectContaining({ position: marked.indexOf("‸") }));
  });

  it("draws a caret beneath the place, in an excerpt of a long formula", () => {
    expect(() => formula("1/2s")).toThrow(/\n {2}1\/2s\n {5}\^$/);
    expect(() => formula(`${"s+".repeat(99)}?${"+s".repeat(99)}`)).toThrow(/\n {2}….{30}\?.{29}…\n {33}\^$/);
  });

  it("either reads any text or raises a FormulaError", () => {
    const pieces = fc.constantFrom(
      ..."s s 2 .5 e i a + - * / ^ ( ( ) ) [ ] , ! √ ² ⁻ ½ = . sin ln K0 besselk pow".split(" "),
      " ",
    );
    const property = fc.property(fc.array(pieces, { maxLength: 8 }), (parts) => {
      try {
        return formula(parts.join(""), { params })(s) instanceof Complex;
      } catch (error) {
        return error instanceof FormulaError;
      }
    });
    fc.assert(property, { numRuns: 3000 });
  });
});

describe("params", () => {
  it("may be complex, may hide a constant, and may go unused", () => {
    expect(formula("c*s", { params: { c: { re: 1, im: 2 }, unused: 1 } })(2)).toEqual(new Complex(2, 4));
    expect(formula("e^2 + 2i", { params: { e: 3, i: 5 } })(0).re).toBe(19);
    expect(formula("np.e", { params: { e: 3 } })(0).re).toBe(Math.E);
  });

  it("may have the names of an object's own machinery", () => {
    const awkward = JSON.parse('{ "__proto__": 2, "constructor": 3 }');
    expect(formula("__proto__ * constructor(s)", { params: awkward })(1).re).toBe(6);
  });

  it("are checked", () => {
    expectError(() => formula("k", { params: { k: Number.NaN } }), "NOT_FINITE", /params\.k/);
    expectError(() => formula("k", { params: { k: "2" } } as never), "INVALID_ARGUMENT", /params\.k/);
    expectError(() => formula("k", { params: new Map() } as never), "INVALID_ARGUMENT", /plain object/);
    expectError(() => formula("k", { params: { k: undefined } }), "FORMULA_UNKNOWN_NAME", /"k"/);
    expectError(() => formula("s", { params: { s: 1 } }), "FORMULA_AMBIGUOUS", /both a variable/);
  });
});

describe("trees", () => {
  const treeOf = (text: string) => toTransform("F", text, { params }).expression;
  const variable = { kind: "variable", index: 0 };

  it("have constants folded and names made canonical", () => {
    expect(treeOf("+Gamma[n+1]/2^3 - sqrt(4)")).toEqual({ kind: "number", re: 1, im: 0 });
    expect(treeOf("E^s")).toEqual({ kind: "call", name: "exp", args: [variable] });
    expect(treeOf("K1(s)")).toEqual({ kind: "call", name: "besselk", args: [treeOf("1"), variable] });
  });

  it("keep a constant that a double cannot hold", () => {
    expectRelative(formula("exp(-1000)*exp(1000)*s")(3).re, 3, 1e-15);
    expectRelative(formula("10^400*s/10^399")(3).re, 30, 1e-14);
    expectRelative(formula("1e-200*1e-200*s/1e-300")(3).re, 3e-100, 1e-15);
  });
});

describe("limits", () => {
  it("takes 10 000 characters and refuses more", () => {
    expect(formula(`${"s+".repeat(4999)}s `)(2).re).toBe(10_000);
    expect(formula(`${"-".repeat(9999)}s`)(2).re).toBe(-2);
    expectRelative(formula(`${"s*".repeat(4990)}erfc(0s)`)(1).re, 1, 1e-15);
    expectError(() => formula("s".padEnd(10_001)), "LIMIT_EXCEEDED", /10000/);
  });

  it.each([
    ["(", ")"],
    ["abs(", ")"],
    ["√", ""],
    ["1^", ""],
  ])("nests %s 200 deep and no deeper", (open, close) => {
    const nested = (depth: number) => formula(`${open.repeat(depth)}s${close.repeat(depth)}`);
    expect(nested(200)(1).re).toBe(1);
    expectError(() => nested(201), "LIMIT_EXCEEDED", /200 levels/);
    expectError(() => nested(1900), "LIMIT_EXCEEDED", /200 levels/);
  });
});
