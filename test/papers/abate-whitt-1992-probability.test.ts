// Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992):
// POISSON, its windows and bounds, and LATTICE-POISSON.
import { bivariate, distribution, poissonParameters } from "bromwich/probability";
import { describe, expect, it } from "vitest";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import data from "./abate-whitt-1992-probability.json";

/** The M/G/1 wait of those who wait at all, for a mean service time of 1 and a load of 0.75. */
const conditionalWait = (service: string) => `0.25*((1-${service})/s)/(1-0.75*(1-${service})/s)`;
const HYPEREXPONENTIAL = conditionalWait("((2/3)/(1+s/2)+(1/3)/(1+2*s))");
const GAMMA_HALF = conditionalWait("(1+2*s)^(-1/2)");
const REFLECTED_BROWNIAN = "2/(1+sqrt(1+2*s))";
const BUSY_COUNT = { generating: "(1-sqrt(1-b*z))/sqrt(b*0.75)", params: { b: 3 / 1.75 ** 2 } };

describe("POISSON", () => {
  it("has the parameters of Table 1", () => {
    const { table1 } = data;
    const known = { largest: 30, decay: { factor: 3 / 16, power: 2 } };
    for (const [k, digits] of table1.digits.entries()) {
      const tolerance = 10 ** -digits;
      const estimate = poissonParameters(
        { ...known, tail: { rate: 0.157, factor: 0.935 }, typical: 6 },
        tolerance,
      );
      const bound = poissonParameters({ ...known, tail: { mean: 6, variance: 40 } }, tolerance);
      const expectPrinted = (value: number, printed: number) =>
        expectWithin(value, printed, Math.max(0.1, 0.04 * printed));
      expectPrinted(1 / estimate.step, table1.inverseStepEstimate[k]);
      expectPrinted(1 / bound.step, table1.inverseStepChebyshev[k]);
      expectPrinted(estimate.step * estimate.terms, table1.reachEstimate[k]);
      expectPrinted(bound.step * bound.terms, table1.reachBound[k]);
    }
  });

  it.each([
    ["Table 2", HYPEREXPONENTIAL, data.table2, 1.5],
    ["Table 3", GAMMA_HALF, data.table3, 0.05],
    ["Table 4", REFLECTED_BROWNIAN, data.table4, 4],
  ])("has the errors of %s, and reports them", (_, laplace, { t, exact, columns }, units) => {
    for (const { inverseStep, terms, window, unit, published, recomputed } of columns) {
      const law = distribution({ laplace }, { method: "poisson", step: 1 / inverseStep, terms, window });
      const { values, errors, converged } = law.survival(t);
      expect(
        maxDifference(
          values.map((value, k) => (value - exact[k]) / unit),
          published ?? recomputed,
        ),
      ).toBeLessThan(units);
      expect(
        maxDifference(
          errors,
          values.map((value, k) => Math.abs(value - exact[k])),
        ),
      ).toBeLessThan(1e-10);
      expect(converged).toBe(false);
    }
  });

  it("has the errors of Table 5, but for holding probabilities in [0, 1]", () => {
    const { t, columns } = data.table5;
    for (const { terms, window, published, recomputed } of columns) {
      const settings = { method: "poisson", step: Math.PI / 7, terms, window, check: false };
      const { values } = distribution({ characteristic: "exp(6i*u)" }, settings).survival(t);
      for (const [k, value] of values.entries()) {
        const exact = t[k] < 6 ? 1 : 0;
        const held = (units: number) => Math.min(1, Math.max(0, exact + 1e-5 * units));
        expectWithin(value, held(recomputed[k]), 1e-6);
        if (published[k] !== null) expectWithin(value, held(published[k]), 1e-5);
      }
    }
  });

  it("gets the Erlang-100 cdf to 1e-12 with 200 terms", () => {
    const law = distribution(
      { characteristic: "(1-i*u)^(-100)" },
      { method: "poisson", step: Math.PI / 200, terms: 200 },
    );
    const { values, converged } = law.cdf(data.erlang100.t);
    expect(maxDifference(values, data.erlang100.exact)).toBeLessThan(1e-12);
    expect(converged).toBe(true);
  });

  it("gets the normal law on the whole line with 22 terms, and the bivariate one with 53²", () => {
    const law = distribution(
      { characteristic: "exp(-u^2/2)" },
      { method: "poisson", lower: -8.3, step: Math.PI / 8.3, terms: 22 },
    );
    expectWithin(law.cdf(1).value, 0.8413447460685429, 1e-15);
    expectWithin(law.pdf(1).value, 0.24197072451914337, 1e-15);
    const joint = bivariate(
      { characteristic: "exp(-(u^2+u*v+v^2)/2)" },
      { steps: [0.38, 0.38], terms: [26, 26] },
    );
    expectWithin(joint.pdf(1, -1).value, Math.exp(-2) / (Math.PI * Math.sqrt(3)), 1e-15);
  });

  it.each([
    ["rectangular", 3e-4],
    ["fejer", 3e-3],
    ["poussin", 1e-5],
    ["gaussian", 1e-4],
    ["hanning", 2e-5],
    ["exponential", 5e-14],
  ])("under the %s window errs by about %s on reflected Brownian motion", (window, size) => {
    const { t, exact } = data.table4;
    const law = distribution(
      { laplace: REFLECTED_BROWNIAN },
      { method: "poisson", step: 1 / 12, terms: 2000, window, check: false },
    );
    const error = maxDifference(law.survival(t.slice(4)).values, exact.slice(4));
    expect(error).toBeLessThan(1.5 * size);
    expect(error).toBeGreaterThan(size / 3);
  });

  it("gives the same values on a grid by FFT as point by point", () => {
    for (const lower of [undefined, -10]) {
      const law = distribution(
        { laplace: HYPEREXPONENTIAL },
        { method: "poisson", step: Math.PI / 90, terms: 2001, lower, check: false },
      );
      for (const name of ["cdf", "pdf"]) {
        const { x, values } = law.grid(name, { from: 0, to: 30, count: 61 });
        expect(maxDifference(values, law[name](x).values)).toBeLessThan(1e-12);
      }
    }
  });
});

describe("the number served in an M/M/1 busy period", () => {
  const { n, pmf, tail } = data.busyCount;

  it.each([
    ["real", 1e-8],
    ["hosono", 1e-8],
    ["fft", 1e-13],
  ])("comes from LATTICE-POISSON in the %s form within %s", (form, tolerance) => {
    const law = distribution(BUSY_COUNT, { method: "lattice-poisson", form });
    const [masses, tails] = [law.pmf(n), law.survival(n)];
    expect(maxDifference(masses.values, pmf)).toBeLessThan(tolerance);
    expect(maxDifference(tails.values, tail)).toBeLessThan(tolerance);
    expect(masses.converged && tails.converged).toBe(true);
  });

  it("comes from POISSON-PAB with 5665 terms", () => {
    const law = distribution(BUSY_COUNT);
    for (const [k, count] of n.slice(0, -1).entries()) {
      const { value, lower, upper, terms } = law.bounds(count, { range: [0, 600] });
      expect(terms).toBe(5665);
      expectWithin(value, 1 - tail[k], 2e-8);
      expect(lower < 1 - tail[k] && 1 - tail[k] < upper).toBe(true);
    }
  });

  it("comes from the automatic method with relative accuracy", () => {
    const law = distribution(BUSY_COUNT);
    for (const [k, count] of n.entries()) {
      expectRelative(law.pmf(count).value, pmf[k], 1e-10);
      expectRelative(law.survival(count).value, tail[k], 1e-10);
    }
  });
});

it.each([
  ["hyperexponential service", HYPEREXPONENTIAL, data.table2],
  ["gamma service", GAMMA_HALF, data.table3],
  ["gamma service, down to 8e-36", GAMMA_HALF, data.farTail],
  ["uniform service", conditionalWait("(1-exp(-2*s))/(2*s)"), data.uniformService],
  ["reflected Brownian motion", REFLECTED_BROWNIAN, data.table4],
])("the automatic method has eight digits of the tail for %s", (_, laplace, { t, exact }) => {
  const { values, converged } = distribution({ laplace }).survival(t);
  for (const [k, value] of values.entries()) expectRelative(value, exact[k], 1e-8);
  expect(converged).toBe(true);
});
