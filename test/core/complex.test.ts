// The functions are checked against mpmath in test/formula/accuracy.test.ts.
import { Complex, formula } from "bromwich";
import fc from "fast-check";
import { expect, it } from "vitest";
import { relativeError } from "../formula/support.js";
import { expectError, expectRelative } from "../support/numbers.js";

it("does arithmetic with numbers and with any { re, im }", () => {
  const z = new Complex(3, 4);
  expect(z.add(1).sub({ re: 0, im: 2 }).mul({ re: 0, im: 1 }).div(2)).toEqual(new Complex(-1, 2));
  expect(z.div({ re: 1, im: 2 })).toEqual(new Complex(2.2, -0.4));
  expect([z.abs(), z.neg().conj().arg()]).toEqual([5, Math.atan2(4, -3)]);
  expect(formula(`${z.conj()}`)(0)).toEqual(z.conj());
});

it("stays in range when its result does", () => {
  expect(new Complex(400, 1).tanh().re).toBe(1);
  expect(relativeError(new Complex(1e200, 1e200).inv(), { re: 5e-201, im: -5e-201 })).toBeLessThan(1e-15);
  expect(relativeError(new Complex(1e-9, 1e-9).atan(), { re: 1e-9, im: 1e-9 })).toBeLessThan(1e-15);
  expectRelative(new Complex(3e-200, 4e-200).abs(), 5e-200, 1e-15);
  expectRelative(new Complex(1e308, 1e308).log().re, 308 * Math.LN10 + Math.LN2 / 2, 1e-15);
  expectRelative(new Complex(710, 1.5).exp().re, Math.E * Math.cos(1.5) * Math.exp(709), 1e-15);
  expect(new Complex(1000, 1).sech().abs()).toBe(0);
});

it("undoes products and squares at any scale", () => {
  const polar = fc
    .tuple(fc.integer({ min: -150, max: 150 }), fc.double({ min: -3, max: 3, noNaN: true }))
    .map(([power, angle]) => new Complex(0, angle).exp().mul(10 ** power));
  fc.assert(fc.property(polar, polar, (a, b) => relativeError(a.mul(b).div(b), a) < 1e-15));
  fc.assert(fc.property(polar, polar, (a, b) => relativeError(a.mul(b).sqrt().pow(2), a.mul(b)) < 1e-15));
});

it("multiplies out whole powers and factorials", () => {
  expect(new Complex(1, 1).pow(13)).toEqual(new Complex(-64, -64));
  expect(new Complex(-2).pow(-3).re).toBe(-0.125);
  expect([0, 2, 0.5, -1].map((power) => new Complex(0).pow(power).abs())).toEqual([1, 0, 0, Infinity]);
  expect(new Complex(19).gamma().re).toBe(6402373705728000);
});

it("returns from every function on values that are not finite", () => {
  const names = Object.getOwnPropertyNames(Complex.prototype).filter((name) => name !== "constructor");
  for (const name of names) {
    for (const re of [Number.NaN, Infinity, -Infinity, -1e308, 0]) {
      for (const im of [Number.NaN, Infinity, 1e308, 0]) expect(new Complex(re, im)[name](2.3)).toBeDefined();
    }
  }
  expect(new Complex(Number.NaN).erfc().re).toBeNaN();
});

it("refuses a bad order or a bad value", () => {
  expectError(() => new Complex(1).besselk(1e9), "INVALID_ARGUMENT", /order/);
  expectError(() => Complex.from("1" as never), "INVALID_ARGUMENT", /re, im/);
});
