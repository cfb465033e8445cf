import { distribution } from "bromwich/probability";
import fc from "fast-check";
import { expect, it } from "vitest";
import { expectError, expectRelative, expectWithin } from "../support/numbers.js";

const real = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1e6 }).map((k) => min + ((max - min) * k) / 1e6);
const scale = real(-8, 8).map((power) => 10 ** power);
const RUNS = { numRuns: 10 };

const continuous = fc.oneof(
  fc.record({ k: real(0.2, 30), m: scale }).map((params) => ({ laplace: "(1+m*s)^(-k)", params })),
  fc.record({ a: real(0.3, 0.9), m: scale }).map((params) => ({ laplace: "exp(-(m*s)^a)", params })),
  fc
    .record({ a: real(0.5, 1.95), m: scale })
    .map((params) => ({ characteristic: "exp(-abs(m*u)^a)", params })),
  fc
    .record({ b: real(-2, 2), k: real(1, 4), m: scale })
    .map((params) => ({ characteristic: "(1-i*b*m*u+(m*u)^2)^(-k)", params })),
);

it("has a rising cdf that the survival function completes to 1", () => {
  fc.assert(
    fc.property(continuous, (problem) => {
      const law = distribution(problem);
      const x = [-100, -3, -0.2, 0.01, 0.5, 2, 9, 40, 1e4].map((share) => share * problem.params.m);
      const [below, above, density] = [law.cdf(x), law.survival(x), law.pdf(x)];
      expect(below.converged && above.converged && density.converged).toBe(true);
      for (const [k, value] of below.values.entries()) {
        expectWithin(value + above.values[k], 1, below.errors[k] + above.errors[k] + 1e-15);
        expect(value >= 0 && value <= 1 && density.values[k] >= 0).toBe(true);
        if (k > 0)
          expect(value + below.errors[k] + below.errors[k - 1]).toBeGreaterThanOrEqual(below.values[k - 1]);
      }
    }),
    RUNS,
  );
});

it("has quantiles that invert both tails, down to 1e-30", () => {
  fc.assert(
    fc.property(continuous, real(0.1, 30), (problem, digits) => {
      const [law, p] = [distribution(problem), 10 ** -digits];
      const [low, high] = [law.quantile(p), law.quantile(p, { tail: "upper" })];
      expect(low.converged && high.converged).toBe(true);
      expectRelative(law.cdf(low.value).value, p, 1e-6);
      expectRelative(law.survival(high.value).value, p, 1e-6);
    }),
    RUNS,
  );
});

it("matches the closed form of an asymmetric Laplace law with any centre", () => {
  fc.assert(
    fc.property(scale, real(0.1, 10), real(-50, 50), real(0, 200), (a, ratio, shift, far) => {
      const [b, c] = [a * ratio, a * shift];
      const law = distribution({ characteristic: "exp(i*c*u)/((1-i*a*u)*(1+i*b*u))", params: { a, b, c } });
      expectRelative(law.survival(c + far * a).value, (a / (a + b)) * Math.exp(-far), 1e-9);
      expectRelative(law.cdf(c - far * b).value, (b / (a + b)) * Math.exp(-far), 1e-9);
      expectRelative(law.pdf(c + far * a).value, Math.exp(-far) / (a + b), 1e-8);
    }),
    RUNS,
  );
});

it("accepts the 0/0 of any uniform law, and refuses it with a little too much mass", () => {
  fc.assert(
    fc.property(real(0, 100), real(-2, 2), (a, power) => {
      const [text, params] = ["(exp(-a*s)-exp(-b*s))/((b-a)*s)", { a, b: a + 10 ** power }];
      expectWithin(distribution({ laplace: text, params }).cdf(a + 10 ** power / 4).value, 0.25, 1e-9);
      expectError(
        () => distribution({ laplace: `1.001*${text}`, params }),
        "NOT_A_DISTRIBUTION",
        /must be 1/,
      );
    }),
    RUNS,
  );
});

it("matches the closed form of the M/M/1 wait at any load", () => {
  fc.assert(
    fc.property(real(0.001, 0.998), real(0, 100), (rho, far) => {
      const law = distribution({ laplace: "(1-rho)*s/(s-rho+rho/(1+s))", params: { rho } });
      expectWithin(law.cdf(0).value, 1 - rho, 1e-12);
      expectRelative(law.survival(far / (1 - rho)).value, rho * Math.exp(-far), 1e-7);
    }),
    RUNS,
  );
});

it("matches the recurrence of a negative binomial law, and steps its quantile at each mass", () => {
  fc.assert(
    fc.property(real(0.1, 20), real(0.05, 0.95), fc.integer({ min: 0, max: 150 }), (r, q, n) => {
      const law = distribution({ generating: "((1-q)/(1-q*z))^r", params: { r, q } });
      let mass = (1 - q) ** r;
      for (let k = 0; k < n; k++) mass *= (q * (r + k)) / (k + 1);
      expectRelative(law.pmf(n).value, mass, 1e-9);
      const [below, above] = [law.cdf(n).value, law.survival(n).value];
      const quantile = below < 0.5 ? law.quantile(below) : law.quantile(above, { tail: "upper" });
      expect(quantile).toMatchObject({ value: n, converged: true });
    }),
    RUNS,
  );
});
