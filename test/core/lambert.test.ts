import fc from "fast-check";
import { expect, it } from "vitest";
import { lambertW, lambertWLower } from "../../src/core/lambert.js";
import { expectRelative, expectWithin } from "../support/numbers.js";

it("inverts w·exp(w) on both branches", () => {
  fc.assert(
    fc.property(fc.double({ min: -30, max: 6.5, noNaN: true }), (exponent) => {
      const step = Math.exp(exponent);
      const slack = 2e-15 * (1 + step + 1 / step);
      expectWithin(lambertW((step - 1) * Math.exp(step - 1)), step - 1, Math.min(1e-7, slack));
      expectWithin(lambertWLower((-step - 1) * Math.exp(-step - 1)), -step - 1, Math.min(1e-7, slack));
    }),
    { numRuns: 500 },
  );
});

it("is right at the limits of its range", () => {
  expectRelative(lambertW(1), 0.5671432904097838, 3e-16);
  expectRelative(lambertW(1e-300), 1e-300, 3e-16);
  const [large, low] = [lambertW(1e308), lambertWLower(-5e-324)];
  expectRelative(large + Math.log(large), Math.log(1e308), 3e-16);
  expectRelative(low + Math.log(-low), Math.log(5e-324), 3e-16);
  expect([lambertW(0), lambertW(-1 / Math.E), lambertWLower(-1 / Math.E)]).toEqual([0, -1, -1]);
  expect([lambertW(-0.4), lambertWLower(-0.4), lambertWLower(1)]).toEqual([NaN, NaN, NaN]);
});
