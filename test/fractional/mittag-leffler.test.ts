import { Complex } from "bromwich";
import { mittagLeffler } from "bromwich/fractional";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { erfcx, gamma } from "../../src/core/special.js";
import { expectError, expectRelative, expectWithin } from "../support/numbers.js";
// From test/generators/mittag_leffler.py: α, β, z, E(z) and the condition number |z·E′/E|.
import rows from "./mittag-leffler.json";

const real = (min, max) => fc.double({ min, max, noNaN: true });

it("agrees with mpmath to 1e-13, beyond what the last digit of z is worth", () => {
  for (const [alpha, beta, x, y, re, im, condition] of rows) {
    const exact = new Complex(re, im);
    const error = mittagLeffler(alpha, beta, { re: x, im: y }).sub(exact).abs() / exact.abs();
    expect(error, `E(${alpha}, ${beta}, ${x} + ${y}i)`).toBeLessThan(1e-13 + 4e-16 * condition);
  }
});

describe("closed forms", () => {
  it("is exp z at α = 1, to the last digits even where that is tiny", () => {
    for (const z of [-700, -100, -30, -5, -1, -0.1, 0, 0.3, 1, 2, 10, 700])
      expectRelative(mittagLeffler(1, 1, z), Math.exp(z), 3e-14);
    for (const z of [-1e10, -40, -2, 1e-9, 3])
      expectRelative(mittagLeffler(1, 2, z), Math.expm1(z) / z, 1e-14);
  });

  it("is exp(z²)·erfc(−z) at α = ½, with no overflow far to the left", () => {
    for (const x of [-26, -3, -1, 0.1, 1, 6, 27, 1e3, 1e8, 1e154, 1e300])
      expectRelative(mittagLeffler(0.5, 1, -x), erfcx(x), 1e-13);
  });

  it("is cos √−z at α = 2", () => {
    for (const x of [0.1, 1, Math.PI / 2, 7, 50, 1000]) {
      expectWithin(mittagLeffler(2, 1, -x * x), Math.cos(x), 1e-14);
      expectWithin(x * mittagLeffler(2, 2, -x * x), Math.sin(x), 1e-14);
    }
  });

  it("is 1/Γ(β) at 0, and tends to 1/(1 − z) as α does to 0", () => {
    expect([1, 0, -3, 4].map((beta) => mittagLeffler(0.7, beta, 0))).toEqual([1, 0, 0, 1 / 6]);
    for (const z of [-1e6, -1, 0.5, 0.9]) expectRelative(mittagLeffler(1e-12, 1, z), 1 / (1 - z), 1e-11);
  });

  it("overflows to Infinity on the positive axis", () => {
    for (const alpha of [0.01, 0.5, 1, 2, 5, 9]) expect(mittagLeffler(alpha, 1, 1e200)).toBe(Infinity);
  });
});

describe("identities", () => {
  it("is continuous in α where its poles cross the cut or change in number", () => {
    const orders = fc.constantFrom(0.5, 1, 2, 3);
    fc.assert(
      fc.property(orders, real(0.2, 3), real(-60, 2), (alpha, beta, z) => {
        const [below, at, above] = [-1e-9, 0, 1e-9].map((step) => mittagLeffler(alpha + step, beta, z));
        expectWithin((below + above) / 2, at, 1e-13 * (1 + Math.abs(at)));
      }),
    );
  });

  it("obeys E(α, β, z) = 1/Γ(β) + z·E(α, α + β, z)", () => {
    fc.assert(
      fc.property(real(0.3, 3), real(0.1, 5), real(-3, 3), real(-3, 3), (alpha, beta, re, im) => {
        const z = new Complex(re, im);
        const value = mittagLeffler(alpha, beta, z);
        const shifted = mittagLeffler(alpha, alpha + beta, z).mul(z);
        expect(value.sub(shifted.add(1 / gamma(beta))).abs()).toBeLessThan(2e-13 * (1 + value.abs()));
      }),
    );
  });

  it("is positive and falling on the negative axis for α up to 1", () => {
    fc.assert(
      fc.property(real(0.001, 1), real(0.001, 300), (alpha, x) => {
        const [near, far] = mittagLeffler(alpha, 1, [-x, -1.01 * x]);
        expect(far).toBeGreaterThan(0);
        expect(far).toBeLessThan(near);
      }),
    );
  });
});

it("names the argument that is wrong", () => {
  expectError(() => mittagLeffler(0, 1, 1), "INVALID_ARGUMENT", /^alpha must be between/);
  expectError(() => mittagLeffler(0.5, Number.NaN, 1), "NOT_FINITE", /^beta/);
  expectError(() => mittagLeffler(0.5, 1, Infinity), "NOT_FINITE", /^z must/);
  expectError(() => mittagLeffler(0.5, 1, [1, Number.NaN]), "NOT_FINITE", /^z\[1\]/);
  expectError(() => mittagLeffler(0.5, 1, "1"), "INVALID_ARGUMENT", /^z must be a number/);
  expectError(() => mittagLeffler(0.5, 1, { length: 2 ** 40 }), "LIMIT_EXCEEDED", /length of z/);
  expectError(() => mittagLeffler(5, 1, { re: 1e200, im: 1e199 }), "NOT_FINITE", /overflows/);
});
