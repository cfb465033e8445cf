// Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992):
// the three methods that take a Laplace transform.
import { formula, type InversionSettings, invert } from "bromwich";
import { describe, expect, it } from "vitest";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import data from "./abate-whitt-1992.json";

/** The tail of the conditional wait in an M/G/1 queue with load 0.75 and mean service time 1. */
const wait = (service: string) => `(1-(1-${service})/s)/(s*(1-0.75*(1-${service})/s))`;

const TRANSFORMS = {
  "mg1-h2": wait("(2/(3+1.5*s)+1/(3+6*s))"),
  "mg1-gamma-half": wait("(1+2*s)^(-1/2)"),
  "rbm-mean": "(1-2/(1+sqrt(1+2*s)))/s",
  "mg1-erlang2": wait("(1+s/2)^(-2)"),
  "mg1-uniform": wait("(1-exp(-2*s))/(2*s)"),
  "convolution-5x10-50x1": "(1-(1+10*s)^(-5)*(1+s)^(-50))/s",
  "renewal-erlang3": "1/(s*((1+s/3)^3-1))",
  sinc: "atan(1/s)",
  "two-scale-mixture": "0.5/(s+1e6)+0.5/(s+1e-6)",
};
type Id = keyof typeof TRANSFORMS;

function worstError(id: Id, settings: InversionSettings, asCallback = false) {
  const F = formula(TRANSFORMS[id]);
  const { t, true: exact } = data.problems[id];
  return maxDifference(invert(asCallback ? (s) => F(s) : F, t, { ...settings, check: false }).values, exact);
}

const EULER = { method: "euler", form: "real" } as const;
const POST_WIDDER = { method: "post-widder", oversampling: 1 } as const;

describe.each(["mg1-h2", "mg1-gamma-half", "rbm-mean"] as const)("Tables 2 to 4: %s", (id) => {
  it("has the printed digits", () => {
    const { t, published } = data.problems[id];
    const { values, converged } = invert(TRANSFORMS[id], t, { method: "euler" });
    expect(converged).toBe(true);
    expect(maxDifference(values, published)).toBeLessThan(id === "mg1-h2" ? 5.01e-9 : 5.01e-8);
  });

  it.each<[InversionSettings, number]>([
    [EULER, 2e-8],
    [{ method: "euler", form: "hosono" }, 2e-8],
    [POST_WIDDER, 2e-8],
    [{ method: "post-widder" }, 2e-9],
    [{ ...EULER, damping: 20.7, terms: 20 }, 2e-9],
    [{ method: "euler" }, 2e-12],
    [{ method: "euler", oversampling: 3 }, 2e-12],
    [{ method: "stehfest" }, 1e-9],
  ])("%j is within %d", (settings, bound) => expect(worstError(id, settings)).toBeLessThan(bound));

  it("Gaver's method in doubles is within 5e-5", () => {
    expect(worstError(id, { method: "stehfest" }, true)).toBeLessThan(5e-5);
  });
});

it.each<[InversionSettings, number]>([
  [EULER, 28],
  [{ method: "euler", form: "hosono" }, 27],
  [{ method: "euler" }, 93],
  [{ method: "euler", oversampling: 3 }, 139],
  [POST_WIDDER, 216],
  [{ ...POST_WIDDER, order: 8, step: 20 }, 728],
  [{ method: "stehfest" }, 32],
])("%j takes %d values", (settings, count) => {
  expect(invert("1/(s+1)", 1, { ...settings, check: false }).evaluations).toBe(count);
});

it.each<[number, InversionSettings]>([
  [0, { ...EULER, damping: 7, terms: 100 }],
  [1, { method: "euler", form: "hosono", damping: 7, terms: 100 }],
  [2, { ...POST_WIDDER, order: 8, step: 20 }],
  [3, { method: "stehfest" }],
])("Table 5, a step at 6: column %d has the printed errors", (column, settings) => {
  const { t, columns } = data.table5;
  const { values } = invert("(1-exp(-6*s))/s", t, { ...settings, check: false });
  for (const [k, printed] of columns[column].entries()) {
    if (printed !== null) expectWithin((values[k] - (t[k] < 6 ? 1 : 0)) / 1e-5, printed, 1);
  }
});

it.each<[Id, InversionSettings]>([
  ["convolution-5x10-50x1", { ...EULER, terms: 30 }],
  ["convolution-5x10-50x1", { method: "stehfest", order: 32 }],
  ["convolution-5x10-50x1", { ...POST_WIDDER, order: 8, step: 20 }],
  ["mg1-erlang2", EULER],
  ["mg1-uniform", { ...EULER, terms: 100 }],
  ["sinc", EULER],
  ["two-scale-mixture", EULER],
])("%s with %j is within 1e-7", (id, settings) => expect(worstError(id, settings)).toBeLessThan(1e-7));

it("gives the renewal function within 2e-8 with A = ln(3t·1e8)", () => {
  const { t, true: exact } = data.problems["renewal-erlang3"];
  for (const [k, time] of t.entries()) {
    const settings = { ...EULER, damping: Math.log(3e8 * time), check: false };
    expectWithin(invert(TRANSFORMS["renewal-erlang3"], time, settings).value, exact[k], 2e-8);
  }
});

it("gives Jagerman's approximant, the mean of f under a gamma law", () => {
  const { value } = invert("1/(s+1)", 2, { method: "post-widder", order: 1, step: 30, check: false });
  expectWithin(value, (1 + 2 / 31) ** -31, 1e-11);
});

it("finds a far tail to relative accuracy when tilted", () => {
  const settings = { method: "euler", abscissa: (2 - Math.sqrt(7)) / 4, check: false } as const;
  expectRelative(invert(TRANSFORMS["mg1-gamma-half"], 500, settings).value, 8.471708590221415e-36, 1e-8);
});

it("is wrong on sin 200 with a tiny estimate, which the check exposes and frequency cures", () => {
  const unchecked = invert("1/(s^2+1)", 200, { ...EULER, check: false });
  expect(unchecked.error).toBeLessThan(1e-10);
  expect(invert("1/(s^2+1)", 200, EULER).error).toBeGreaterThan(0.8);
  const cured = invert("1/(s^2+1)", 200, { method: "euler", frequency: 1 });
  expect(cured.converged).toBe(true);
  expectWithin(cured.value, Math.sin(200), 1e-11);
});
