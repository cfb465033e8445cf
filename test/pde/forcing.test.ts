import { type Complex, formula } from "bromwich";
import { dense } from "bromwich/linalg";
import { type EvolveProblem, evolve } from "bromwich/pde";
import { expect, it } from "vitest";
import { constantBands, heatMatrix, vectorOf } from "../support/evolution.js";
import { expectError, expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

const { sin, cos, exp, PI } = Math;
type Forcing = EvolveProblem["forcing"];
const relaxation = (forcing: Forcing) => ({ matrix: [[-1]], initial: [0], forcing });
const sineResponse = (w: number) => (sin(3 * w) - w * cos(3 * w) + w * exp(-3)) / (1 + w * w);

it.each<[string, Forcing, number]>([
  ["a vector", [2], 2 - 2 * exp(-3)],
  ["a number", 2, 2 - 2 * exp(-3)],
  ["a formula", "sin(w*t)", sineResponse(20)],
  ["a compiled formula", formula("sin(2*t)", { variables: ["t"] }), sineResponse(2)],
  ["a formula for each entry", ["sin(t)"], sineResponse(1)],
  ["a callback", (t: number) => [sin(20 * t)], sineResponse(20)],
  ["a complex rate", { vector: [0, -1], rate: { re: 0, im: 2000 } }, sineResponse(2000)],
  [
    "a conjugate pair",
    [1, -1].map((sign) => ({ vector: [0, -sign / 2], rate: { re: 0, im: 5 * sign } })),
    sineResponse(5),
  ],
  ["a resonant power", { vector: [1], rate: -1, power: 3 }, (81 / 4) * exp(-3)],
  ["a rate at the shift", { vector: [1], rate: 10 / 3 }, ((exp(10) - exp(-3)) * 3) / 13],
  ["a transform", { vector: [1], transform: "5/(s^2+25)" }, sineResponse(5)],
  ["a delayed transform", { vector: [1], transform: "exp(-1.234*s)/s" }, 1 - exp(1.234 - 3)],
  ["mixed terms", [{ vector: [1] }, { vector: [2], time: sin }], 1 - exp(-3) + 2 * sineResponse(1)],
  ["a jump", (t: number) => Number(t > 1.234), 1 - exp(1.234 - 3)],
  ["a short pulse", (t: number) => Number(t > 1 && t < 1.002), exp(-1.998) - exp(-2)],
  ["a kink", (t: number) => Math.abs(t - 1), 1 + 2 * exp(-2) - 2 * exp(-3)],
  ["a singular start", "exp(-t)/sqrt(t)", 2 * Math.sqrt(3) * exp(-3)],
])("follows %s", (_, forcing, exact) => {
  const { values, error, converged } = evolve(relaxation(forcing), 3, { params: { w: 20 } });
  expect(converged).toBe(true);
  expectWithin(values[0], exact, error + 1e-12 * Math.abs(exact));
  expectRelative(values[0], exact, 1e-8);
});

it("finds a pulse at its breakpoints", () => {
  const { values } = evolve(
    relaxation((t: number) => 1e6 * Number(t > 1 && t < 1.000001)),
    3,
    { breakpoints: [1.000001, 1] },
  );
  expectRelative(values[0], 1e6 * exp(-2) * Math.expm1(1e-6), 1e-8);
});

it("converges where the forcing brings u back to zero", () => {
  const result = evolve({ matrix: [[0]], initial: [0], forcing: "cos(t)" }, PI);
  expect(result.converged).toBe(true);
  expectWithin(result.values[0], 0, 1e-11);
});

it("gives values and an honest error for a noisy forcing", () => {
  const result = evolve(
    relaxation((t: number) => Math.fround(sin(t))),
    3,
    { tolerance: 1e-10, maxSteps: 100 },
  );
  expect(result).toMatchObject({ converged: false, warnings: [expect.stringContaining("noisy")] });
  expectWithin(result.values[0], sineResponse(1), Math.min(result.error, 1e-6));
});

it("takes a stiff system's forcing as a whole, in time or transformed", () => {
  const [matrix, mass, initial] = [
    heatMatrix(120),
    constantBands(120, 1, 4, 1),
    vectorOf(120, (i) => 1 + i / 120),
  ];
  const [stiff, weighted] = [matrix.multiply(initial), mass.multiply(initial)];
  const inTime = (t: number) => stiff.map((entry, i) => -3 * sin(3 * t) * weighted[i] - cos(3 * t) * entry);
  const transform = (s: Complex) => {
    const { re, im } = s.div(s.mul(s).add(9));
    const rate = s.mul(s).add(9).inv().mul(-9);
    return [...stiff].flatMap((entry, i) => [
      rate.re * weighted[i] - re * entry,
      rate.im * weighted[i] - im * entry,
    ]);
  };
  for (const forcing of [inTime, { transform }]) {
    const { values, converged } = evolve({ matrix, mass, initial, forcing }, 1);
    expect(converged).toBe(true);
    expectWithin(
      maxDifference(
        values,
        initial.map((entry) => entry * cos(3)),
      ),
      0,
      2e-8,
    );
  }
});

it("forces a complex system", () => {
  const matrix = dense([[0, 2]], { complex: true });
  for (const forcing of [
    { vector: [0, 1], rate: { re: 0, im: 2 } },
    (t: number) => [-sin(2 * t), cos(2 * t)],
  ]) {
    expectWithin(
      maxDifference(evolve({ matrix, initial: [0], forcing }, 3).values, [-3 * sin(6), 3 * cos(6)]),
      0,
      1e-8,
    );
  }
});

it.each(["least-squares", "laguerre", "prony"] as const)(
  "counts the misfit of the %s fit in the error",
  (name) => {
    const problem = { matrix: [[0]], initial: [0], forcing: "3*(2+t)^(-1.5)" };
    const exact = 6 * (Math.SQRT1_2 - 1 / Math.sqrt(6));
    const good = evolve(problem, 4, { fit: name, tolerance: 1e-6 });
    expect(good.converged).toBe(true);
    expectRelative(good.values[0], exact, 1e-6);
    const poor = evolve(problem, 4, { fit: { name, terms: 1 } });
    expect(poor.converged).toBe(false);
    expectRelative(poor.error, Math.abs(poor.values[0] - exact), 0.01);
    expect(poor.misfit).toBeGreaterThan(0.99 * poor.error);
  },
);

it("refuses a forcing that is not one", () => {
  const solve = (forcing: unknown, fit?: "laguerre") => () =>
    evolve(relaxation(forcing as Forcing), 1, { fit });
  expectError(solve([1, 2]), "SIZE_MISMATCH", /problem.forcing must be an array of length 1/);
  expectError(
    solve(() => [1, 2]),
    "SIZE_MISMATCH",
    /problem.forcing\(/,
  );
  expectError(
    solve(() => Number.NaN),
    "NOT_FINITE",
    /problem.forcing\(/,
  );
  expectError(solve({ vector: [1], rat: 1 }), "UNKNOWN_SETTING", /"rate"/);
  expectError(solve({ vector: [1], rate: 1, time: "t" }), "INVALID_ARGUMENT", /only one of/);
  expectError(solve({ vector: [1], power: 0.5 }), "INVALID_ARGUMENT", /power/);
  expectError(solve({ vector: [1], transform: "1/(s-i)" }), "UNSUPPORTED", /real function/);
  expectError(solve("sin(x)"), "FORMULA_UNKNOWN_NAME", /x/);
  expectError(solve("sin(t)", "laguerre"), "UNSUPPORTED", /prony/);
});

it.each([
  ["a brief pulse", "(exp(-s) - exp(-1.001*s))/s", exp(-1.999) - exp(-2)],
  ["a late spike", "exp(-s)/(1 + 1e-4*s)", exp(-2) / (1 - 1e-4)],
  [
    "brief pulses that repeat",
    "(1 - exp(-0.001*s))/(s*(1 - exp(-2*s)))",
    Math.expm1(0.001) * (exp(-3) + exp(-1)),
  ],
  ["an impulse after the last time", "1/s + exp(-5*s)", 1 - exp(-3)],
])("reads %s from the delays of a transform", (_, transform, exact) => {
  const { values, converged } = evolve(relaxation({ vector: [1], transform }), 3);
  expect(converged).toBe(true);
  expectRelative(values[0], exact, 1e-8);
});

it.each<[string, Forcing, number]>([
  ["a constant", { vector: [1], transform: 1 }, 0],
  ["a tiny constant", { vector: [1], transform: 1e-300 }, 0],
  ["a huge constant", { vector: [1], transform: 1e300 }, 0],
  ["a lead network", { vector: [1], transform: "(s+2)/(s+1)" }, 0],
  ["a doublet", { vector: [1], transform: "s + 1/s" }, 0],
  ["a bare delay", { vector: [1], transform: "1/s + exp(-1.5*s)" }, 1.5],
  ["a callback", { vector: [1], transform: (s: Complex) => s.div(s.add(1)) }, 0],
  ["a whole vector", { transform: () => [1, 0] }, 0],
])("refuses the impulse in %s, which sampling would drop", (_, forcing, time) => {
  const cause = `has an impulse at t = ${time}.`;
  expect(() => evolve(relaxation(forcing), 3)).toThrow(cause);
  expect(evolve(relaxation(forcing), 3, { method: "hyperbola" })).toMatchObject({
    converged: false,
    warnings: [expect.stringContaining(cause)],
  });
});

it.each(["hyperbola", "parabola"] as const)("gives the response to an impulse by %s, unchecked", (method) => {
  for (const check of [true, false]) {
    const { values } = evolve(relaxation({ vector: [1], transform: 1 }), 3, { method, check });
    expectWithin(values[0], exp(-3), 1e-7);
  }
});

it("finds every pulse of a train, though the first survey meets only a few", () => {
  const [days, length, rate] = [20, 0.04, 0.001];
  const doses = { matrix: [[-rate]], initial: [0], forcing: (t: number) => Number(t % 24 < length) };
  const { values, converged } = evolve(doses, 24 * days);
  const exact = (Math.expm1(rate * length) / rate) * (-Math.expm1(-24 * rate * days) / Math.expm1(24 * rate));
  expect(converged).toBe(true);
  expectRelative(values[0], exact, 1e-8);
});
