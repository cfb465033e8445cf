import { BromwichError, Complex, FormulaError, formula, invert } from "bromwich";
import fc from "fast-check";
import { expect, it } from "vitest";
import { FUNCTION_NAMES } from "../../src/formula/functions.js";
import { expectError, expectRelative, expectWithin } from "../support/numbers.js";
import { withBoundedWork } from "./work.js";

const PIECES = [
  ..."sssss+-*/^()()[]{},!|.;=:@\\ \n012eiπ√²⁻½·−\u0000\u0301\u202e\ud800",
  ...["**", "*^", "1e308", "1e-400", "np.", "lambda s:", "s =>", "F(s) =", "return ", "...\n", "𝐬", "ﬁ"],
  ...["__proto__", "constructor", "<b>", ...FUNCTION_NAMES],
];
const pieces = (maxLength: number) => fc.string({ unit: fc.constantFrom(...PIECES), maxLength });

async function expectReadOrRefused(text: string) {
  try {
    expect(await withBoundedWork(() => formula(text)(1.5))).toBeInstanceOf(Complex);
  } catch (error) {
    if (!(error instanceof BromwichError)) throw error;
    if (error instanceof FormulaError) expectWithin(error.position, text.length / 2, text.length / 2);
  }
  expect(formula("2s + 1")(3).re).toBe(7);
}

it("reads or refuses any text", async () => {
  const texts = fc.oneof(pieces(4), pieces(12), fc.string({ unit: "binary" }), fc.string());
  await fc.assert(fc.asyncProperty(texts, expectReadOrRefused), { numRuns: 2000 });
});

it("reads or refuses text that is very long or deeply nested", async () => {
  const count = fc.constantFrom(100, 201, 1000, 3000, 100_000);
  const nested = (open, close, times) => expectReadOrRefused(`${open.repeat(times)}s${close.repeat(times)}`);
  await fc.assert(fc.asyncProperty(pieces(2), pieces(2), count, nested), { numRuns: 150 });
  for (const [open, close] of ["()", "||", ["√", ""], ["s^", ""], ["ln ", ""], ["exp(", ")"]]) {
    expectError(() => formula(`${open.repeat(1000)}s${close.repeat(1000)}`), "LIMIT_EXCEEDED", /200 levels/);
  }
});

it("gives the right value for the longest chains", () => {
  expect(formula(`${"s+".repeat(4999)}s`)(2).re).toBe(10_000);
  expect(formula(`${"-".repeat(9999)}s`)(2).re).toBe(-2);
  expectRelative(formula(`${"s*".repeat(4999)}s`)(1.001).re, 1.001 ** 5000, 1e-12);
  expectRelative(invert(`1/(${"s+".repeat(999)}s)`, 1).value, 1e-3, 1e-8);
});

it("does not take a variable from a module", () => {
  expectError(() => formula("np.s"), "FORMULA_UNKNOWN_NAME", /unknown name "np.s"/);
});

it("inverts any formula that it has read to a finite value, or says why not", async () => {
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("s", "s", "(s + 1)", "0", "2", "i", "1e300", "1e-300"),
      fc.tuple(tie("term"), fc.constantFrom(..."+-*/^"), tie("term")).map((parts) => `(${parts.join("")})`),
      fc.tuple(fc.constantFrom(...FUNCTION_NAMES), tie("term")).map(([name, inner]) => `${name}(${inner})`),
    ),
  }));
  const inverts = async (text: string) => {
    try {
      const result = await withBoundedWork(() => invert(text, 1, { maxEvaluations: 5000 }));
      expect(result.converged ? Number.isFinite(result.value) : result.warnings.length > 0).toBe(true);
    } catch (error) {
      if (!(error instanceof BromwichError)) throw error;
    }
  };
  await fc.assert(fc.asyncProperty(term, inverts), { numRuns: 100 });
});
