import { Complex, invert, inverter } from "bromwich";
import { describe, expect, it } from "vitest";
import { expectError, maxDifference } from "../support/numbers.js";

const POLE = new Complex(-0.5, 0.7);
const wave = (t: number) => POLE.mul(t).exp();
const interleave = (values: Complex[]) => values.flatMap(({ re, im }) => [re, im]);

describe.each([
  "auto",
  "euler",
  "post-widder",
  "de-hoog",
  "epsilon",
  "direct-sum",
  "talbot",
  "double-exponential",
] as const)("%s", (method) => {
  it("inverts a complex f, from a formula or a callback", () => {
    for (const F of ["1/(s-p)", (s: Complex) => s.sub(POLE).inv()]) {
      const f = inverter(F, { method, complex: true, params: { p: POLE }, strict: true });
      const { value, error, scale } = f(1.5);
      expect(value.sub(wave(1.5)).abs()).toBeLessThanOrEqual(error);
      expect(scale).toBeGreaterThanOrEqual(0.99 * wave(1.5).abs());
      const { values, errors } = f([0, 1]);
      expect(maxDifference(values, interleave([wave(0), wave(1)]))).toBeLessThan(1e-8);
      expect(errors).toHaveLength(2);
    }
  });

  it("inverts a vector, from an array or one callback, with its components fastest", () => {
    const exact = [1, Math.exp(-1), 2, Math.exp(-2)];
    const listed = invert(["1/s^2", (s) => s.add(1).inv()], [1, 2], { method, strict: true });
    expect(maxDifference(listed.values, exact)).toBeLessThan(2e-8);
    const F = (s: Complex) => [s.pow(-2), s.add(1).inv()];
    expect(
      maxDifference(invert(F, [1, 2], { method, components: 2, strict: true }).values, exact),
    ).toBeLessThan(2e-8);
  });
});

it("calls a callback once at each node, for all components and both parts", () => {
  const seen: string[] = [];
  const F = (s: Complex) => {
    seen.push(`${s}`);
    return Array.from({ length: 50 }, (_, j) => s.sub(POLE).inv().mul(j));
  };
  const { values, evaluations } = invert(F, 1, {
    method: "talbot",
    components: 50,
    complex: true,
    check: false,
  });
  expect([evaluations, seen.length, new Set(seen).size]).toEqual([28, 28, 28]);
  expect(maxDifference(values.slice(-2), interleave([wave(1).mul(49)]))).toBeLessThan(1e-10);
});

it("keeps a complex callback on the real axis for stehfest", () => {
  const F = (s: Complex) => new Complex(s.re).sub(POLE).inv();
  const { value, evaluations } = invert(F, 1, { method: "stehfest", complex: true });
  expect(value.sub(wave(1)).abs()).toBeLessThan(1e-4);
  expect(evaluations).toBe(16);
});

it.each([
  ["exp(i*pi)/(s+1)", 1, new Complex(-Math.exp(-1))],
  ["i/s", 1, new Complex(0, 1)],
  ["1/(s-40*i)", 30, new Complex(0, 1200).exp()],
  ["exp(-s)/(s-i)", 1.0001, new Complex(0, 1.0001 - 1).exp()],
  ["exp(-s)/(s-i)+2/s", 1.5, new Complex(0, 0.5).exp().add(2)],
  ["(1+i)*exp(-s)/s", 1.0001, new Complex(1, 1)],
  ["1/sqrt(s+i)", 2, new Complex(0, -2).exp().div(Math.sqrt(2 * Math.PI))],
])("converges on %s at t = %d", (F, t, exact) => {
  expect(invert(F, t, { complex: true, strict: true }).value.sub(exact).abs()).toBeLessThan(1e-9);
});

it("asks for the setting when f is not real", () => {
  for (const method of ["auto", "talbot"] as const) {
    expect(invert("1/(s-i)", 1, { method }).warnings.join()).toMatch(/complex: true/);
  }
});

it("judges each component on its own scale", () => {
  const { converged, errors, scales } = invert(["1e20/s", "1/(s^2+1)"], 100, { method: "talbot" });
  expect([converged, errors[0] < 1e-8 * scales[0], errors[1] < 1e-8 * scales[1]]).toEqual([
    false,
    true,
    false,
  ]);
});

it("shares maxEvaluations between the components", () => {
  for (const maxEvaluations of [1, 20, 700, 1500]) {
    let calls = 0;
    const F = (s: Complex) => {
      calls++;
      return [s.inv(), s.add(1).inv()];
    };
    const { values, evaluations } = invert(F, [1, 100], { method: "talbot", components: 2, maxEvaluations });
    expect(evaluations).toBe(calls);
    expect(calls).toBeLessThanOrEqual(maxEvaluations);
    if (maxEvaluations >= 20)
      expect(maxDifference(values.slice(0, 2), [1, Math.exp(-1)])).toBeLessThan(1e-10);
    expect(invert(["1/s", "1/s^2"], 1, { maxEvaluations }).evaluations).toBeLessThanOrEqual(maxEvaluations);
  }
});

it("gives every component a value when the budget is too small for the automatic method", () => {
  const result = invert((s) => [s.inv(), s.add(1).inv()], 1, { components: 2, maxEvaluations: 100 });
  expect(maxDifference(result.values, [1, Math.exp(-1)])).toBeLessThan(1e-8);
  expect(result.converged).toBe(false);
});

it("refuses what does not fit", () => {
  expectError(() => invert([], 1), "INVALID_ARGUMENT", /one or more/);
  expectError(() => invert(["1/s", null as never], 1), "INVALID_ARGUMENT", /transform 1/);
  expectError(() => invert((s) => [s], 1, { components: 2 }), "SIZE_MISMATCH", /length 2/);
  expectError(() => invert(() => ["1" as never], 1, { components: 1 }), "INVALID_ARGUMENT", /entry 0/);
  expectError(() => invert("1/s" as never, 1, { components: 2 }), "INVALID_ARGUMENT", /components/);
  expectError(() => invert((s) => [s], 1, { components: 1e6 }), "LIMIT_EXCEEDED", /components/);
});

it("is exact beside the jump of a complex sum", () => {
  const { value } = invert("exp(-s)/(s-i)+2/s+1/(s+2i)", 1.0001, { complex: true, strict: true });
  const exact = new Complex(0, 1.0001 - 1).exp().add(2).add(new Complex(0, -2.0002).exp());
  expect(value.sub(exact).abs()).toBeLessThan(1e-12);
});

it("takes a complex sum of two thousand terms", () => {
  const { value } = invert(Array(2400).fill("i/s").join("+"), 1, { complex: true, strict: true });
  expect(value.sub({ re: 0, im: 2400 }).abs()).toBeLessThan(1e-7);
});
