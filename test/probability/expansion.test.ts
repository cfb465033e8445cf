import { Complex } from "bromwich";
import { distribution } from "bromwich/probability";
import { describe, expect, it } from "vitest";

interface Found {
  readonly value: number;
  readonly error: number;
  readonly converged: boolean;
}

/** `expected` is itself good to about 1e-13. */
function expectCovered({ value, error }: Found, expected: number): void {
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(error + 1e-13 * expected);
}

function expectSharp(found: Found, expected: number): void {
  expectCovered(found, expected);
  expect(found.converged).toBe(true);
  expect(Math.abs(found.value / expected - 1)).toBeLessThan(1e-6);
}

const SERVICE = "(1 - s/(1+sqrt(s))^2)";
const PARETO = "(1 - s + s^2*exp(s)*expint(s))";
const STUDENT = "besselk(n/2, sqrt(n)*|u|)*(sqrt(n)*|u|)^(n/2)/(gamma(n/2)*2^(n/2-1))";

/** The M/G/1 wait under SERVICE has this tail, to a relative O(1/x). */
function waitTail(load: number, x: number): number {
  return (2 * load) / (1 - load) / Math.sqrt(Math.PI * x);
}

/** And this is the M/M/1 busy period's at a load of 1. */
function busyTail(x: number): number {
  return 1 / Math.sqrt(Math.PI * x);
}

describe("a heavy tail of a formula that cancels at the origin", () => {
  it.each([
    [`0.3*s/(s - 0.7 + 0.7*${SERVICE})`, 1e20, waitTail(0.7, 1e20)],
    [`0.3/(1 - 0.7*(1 - ${SERVICE})/s)`, 1e50, waitTail(0.7, 1e50)],
    [`0.01*s/(s - 0.99 + 0.99*${SERVICE})`, 1e40, waitTail(0.99, 1e40)],
    ["(2 + s - sqrt((2+s)^2 - 4))/2", 1e49, busyTail(1e49)],
    [`(1 - ${PARETO})/s`, 1e25, 1e-25],
    ["tanh(s^0.25)/s^0.25", 1e60, 1e-30 / (3 * Math.sqrt(Math.PI))],
  ])("keeps its digits: %s at %d", (laplace, x, tail) => {
    const law = distribution({ laplace });
    expectSharp(law.survival(x), tail);
    expectSharp(law.quantile(tail, { tail: "upper" }), x);
  });

  // mpmath: betainc(n/2, 1/2, 0, n/(n + x²), regularized=True)/2.
  it.each([
    [8, 3000, 8.535256942594884e-26],
    [15, 150, 1.5237159842005765e-25],
    [30, 34, 8.118790866738468e-26],
  ])("is Student's with %d degrees of freedom", (n, x, tail) => {
    const law = distribution({ characteristic: STUDENT, params: { n } });
    expectSharp(law.survival(x), tail);
    expectSharp(law.cdf(-x), tail);
  });

  it("is Student's in its elementary form too", () => {
    const characteristic = "(1 + 3|u| + 27/7*u^2 + 18/7*|u|^3 + 27/35*u^4)*exp(-3|u|)";
    expectSharp(distribution({ characteristic }).survival(1500), 6.622354078276206e-26);
  });

  it("does not hide a far wider component", () => {
    const law = distribution({ laplace: "exp(-sqrt(s))*(0.9 + 0.1/(1 + 1e30*s))" });
    expectSharp(law.survival(1e16), 0.1 + 0.9 * busyTail(1e16));
  });

  it("has an honest error where there is no series", () => {
    const one = new Complex(1);
    const wait = (s: Complex): Complex => {
      const service = one.sub(s.div(s.sqrt().add(1).pow(2)));
      return one.sub(one.sub(service).div(s).mul(0.99)).inv().mul(0.01);
    };
    expectCovered(distribution({ laplace: wait }).survival(1e30), waitTail(0.99, 1e30));
    const busy = distribution({ laplace: "(2 + s - sqrt((2+s)^2 - 4))/2*gamma(1+s)/gamma(1+s)" });
    expectCovered(busy.survival(1e45), busyTail(1e45));
  });
});

describe("a law just above 0", () => {
  it.each([
    [PARETO, 5e-26, 1e-25, 2],
    ["1 - s*sqrt(pi/2)*exp(s^2/2)*erfc(s/sqrt(2))", 1e-12, 5e-25, 1e-12],
    ["1 - sqrt(pi*s)*erfcx(sqrt(s))", 2e-25, 1e-25, 0.5],
  ])("keeps its digits though %s cancels", (laplace, x, cdf, pdf) => {
    const law = distribution({ laplace });
    expectSharp(law.cdf(x), cdf);
    expectSharp(law.pdf(x), pdf);
    expectSharp(law.quantile(cdf), x);
  });

  it("has a density beside an atom", () => {
    expectSharp(distribution({ laplace: "0.2*s/(s - 0.8 + 0.8/(1+s))" }).pdf(1e-15), 0.16);
  });

  it("keeps a component that starts later in the series than its last term", () => {
    const law = distribution({ laplace: "0.9/(1 + 1e6*s) + 0.1/(1 + s/30)^30" });
    expectSharp(law.cdf(10), 0.1 - 0.9 * Math.expm1(-1e-5));
  });

  it("has no quantile at 0 for want of digits", () => {
    const rayleigh = distribution({ laplace: "(1 - s*sqrt(pi/2)*erfcx(s/sqrt(2))) + 0*acot(1+s)" });
    expectCovered(rayleigh.quantile(5e-25), 1e-12);
  });

  it("has an atom there, however small", () => {
    expectSharp(distribution({ characteristic: "exp(200*(1/(1-i*u) - 1))" }).cdf(0), Math.exp(-200));
  });
});

describe("the shape of a formula", () => {
  it("shows a lattice of any span", () => {
    expectSharp(distribution({ laplace: "exp(2*(exp(-2.5*s) - 1))" }).cdf(5), 5 * Math.exp(-2));
    expectSharp(distribution({ laplace: "exp(exp(-0.2*s) + exp(-0.3*s) - 2)" }).pmf(0.5), Math.exp(-2));
  });

  it("shows the quantiles at its atoms", () => {
    const twoPoints = distribution({ laplace: "0.2 + 0.8*exp(-2.5*s)" });
    expect([...twoPoints.quantile([0, 0.2, 0.6, 1]).values]).toEqual([0, 0, 2.5, 2.5]);
    expect(distribution({ laplace: "0.5*exp(-0.3*s) + 0.5/(1+s)" }).quantile(0.6).value).toBe(0.3);
  });

  it("may hold the sign of u, as Lévy's law does", () => {
    const levy = distribution({ characteristic: "exp(-|u|^0.5*(1 - i*sign(u)))" });
    expectSharp(levy.pdf(1), Math.exp(-0.5) / Math.sqrt(2 * Math.PI));
    expectSharp(levy.survival(1e50), 1e-25 * Math.sqrt(2 / Math.PI));
  });

  it.each([{ laplace: "1/(1+s^2)" }, { laplace: "exp(-s^1.5)" }, { generating: "2*z - z^2" }])(
    "shows that %j has negative probabilities",
    (problem) => {
      expect(() => distribution(problem)).toThrow(expect.objectContaining({ code: "NOT_A_DISTRIBUTION" }));
    },
  );
});

it("spends little on a callback that cannot be continued", () => {
  let calls = 0;
  const cauchy = distribution({
    characteristic: (u) => {
      calls++;
      return Math.exp(-Math.abs(u.re));
    },
  });
  expectSharp(cauchy.cdf(-1000), Math.atan(1e-3) / Math.PI);
  expect(calls).toBeLessThan(30_000);
});
