import { invert, inverter } from "bromwich";
import fc from "fast-check";
import { expect, it } from "vitest";
import { timeAndPair } from "./known-pairs.js";

it.each([
  ["poles, cuts and growth", false],
  ["poles, cuts, growth and delays", true],
])("is never silently wrong on a random sum of %s, and seldom gives up", (_, delays) => {
  let converged = 0;
  const property = fc.property(timeAndPair(delays), ({ F, t, f, slack }) => {
    const result = invert(F, t);
    if (!result.converged) return;
    converged++;
    expect(Math.abs(result.value - f(t))).toBeLessThanOrEqual(10 * result.error + slack(t));
    expect(result.error).toBeLessThanOrEqual(Math.max(1e-8 * result.scale, 1e-200));
  });
  fc.assert(property, { numRuns: 300 });
  expect(converged).toBeGreaterThan(0.97 * 300);
});

it("gives a value that does not depend on the other times asked for", () => {
  const shares = fc.array(fc.double({ min: 0, max: 3, noNaN: true }), { maxLength: 6 });
  const property = fc.property(timeAndPair(true), shares, ({ F, t }, others) => {
    const times = others.map((share) => share * t);
    const { value, error } = invert(F, t);
    const together = invert(F, [...times, t]);
    expect([together.values.at(-1), together.errors.at(-1)]).toEqual([value, error]);
    const f = inverter(F);
    f(times);
    expect(f(t).value).toBe(value);
  });
  fc.assert(property, { numRuns: 25 });
});
