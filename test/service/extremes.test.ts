import { Complex, invert, invertGrid2d } from "bromwich";
import { banded } from "bromwich/linalg";
import { backwardHeat, evolve, heat } from "bromwich/pde";
import { distribution, poissonParameters } from "bromwich/probability";
import { expect, it } from "vitest";
import { expectError, expectWithin } from "../support/numbers.js";

const HOLES = new Array(2 ** 32 - 1);
const DECAY = { matrix: [[-1]], initial: [1] };
const GRID = { step: 1, count: 2 };

it.each([
  [() => new Complex("1", 2), /each part of a Complex must be a number; got "1"/],
  [() => new Complex(1).add(null), /operand of a Complex .* got null/],
  [() => new Complex(1).pow({ re: 2 }), /operand of a Complex/],
  [() => invert("1/s", 1, new Map([["tolerance", 0.1]])), /settings must be an object; got a Map/],
  [() => invert("1/s", 1, Promise.resolve({})), /got a promise/],
  [() => invert("1/s", { length: -1 }), /t must be a number or an array/],
  [() => invert("1/s", 1, { method: "weeks", singularities: Number.NaN }), /settings.singularities/],
  [() => invertGrid2d("1/(s*r)", [GRID, GRID], { abscissa: [null, 0] }), /settings.abscissa\[0\]/],
  [() => banded({ length: -1 }, [1], []), /lower must be an array of diagonals/],
])("refuses a value of the wrong type: %s", (call, message) =>
  expectError(call, "INVALID_ARGUMENT", message),
);

it("looks at the length of an array before its entries", () => {
  expectError(() => heat({ domain: [0, 1], velocity: HOLES }, 1), "SIZE_MISMATCH", /velocity/);
  expectError(() => evolve({ ...DECAY, forcing: HOLES }, 1), "SIZE_MISMATCH", /forcing/);
  const law = distribution({ laplace: "1/(1 + s)" });
  expectError(() => law.bounds(1, { range: HOLES }), "INVALID_ARGUMENT", /range/);
});

it("is right at the ends of the range of doubles", () => {
  expectWithin(distribution({ laplace: "1/(1 + s)^2" }).cdf(Number.MAX_VALUE).value, 1, 1e-8);
  expectWithin(evolve({ ...DECAY, forcing: () => Number.MIN_VALUE }, 1).values[0], Math.exp(-1), 1e-8);
  expectWithin(evolve(DECAY, Number.MAX_VALUE, { method: "exponential-quadrature" }).values[0], 0, 1e-8);
});

it("says so where a bound overflows", () => {
  const noisy = { domain: [0, 3], data: "sin(pi*x/3)", noise: Number.MAX_VALUE, bound: 10, duration: 1 };
  const result = backwardHeat(noisy, 0.5, { intervals: 8, cut: 5 });
  expect(result).toMatchObject({
    converged: false,
    error: Infinity,
    warnings: [expect.stringMatching(/overflows/)],
  });
  const wide = { largest: Number.MAX_VALUE, tail: { mean: 1 }, decay: { factor: 1, power: 2 } };
  expectError(() => poissonParameters(wide, 1e-3), "LIMIT_EXCEEDED", /number of terms/);
});

it("takes null for a setting of Weeks' method as it takes one left out", () => {
  const settings = { method: "weeks", rule: "weeks" };
  expect(evolve(DECAY, 1, { ...settings, route: null, terms: null, steps: null })).toEqual(
    evolve(DECAY, 1, settings),
  );
});
