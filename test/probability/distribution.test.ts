import { Complex, formula } from "bromwich";
import { bivariate, distribution, poissonParameters } from "bromwich/probability";
import { describe, expect, it } from "vitest";
import { expectError, expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

function expectValues(result, expected: number[], tolerance = 1e-10) {
  expect(result.warnings).toEqual([]);
  expect(result.converged).toBe(true);
  expect(maxDifference(result.values, expected)).toBeLessThanOrEqual(tolerance);
}

const exponential = () => distribution({ laplace: "1/(1+s)" });

describe("the edges of the domain", () => {
  it("are exact below 0 and at infinity", () => {
    const x = [-Infinity, -1, 0, Infinity];
    expectValues(exponential().cdf(x), [0, 0, 0, 1], 0);
    expectValues(exponential().survival(x), [1, 1, 1, 0], 0);
    expectValues(exponential().pdf(x), [0, 0, 1, 0]);
    expectValues(
      distribution({ characteristic: "exp(-u^2/2)" }).cdf([-Infinity, -1e300, 1e300, Infinity]),
      [0, 0, 1, 1],
      0,
    );
    expectValues(exponential().cdf([]), []);
  });

  it.each([
    [{ laplace: "1/(1+s)" }, 0, Infinity],
    [{ laplace: "exp(-2*s)*(1-exp(-3*s))/(3*s)" }, 2, 5],
    [{ laplace: "exp(2*(1/(1+s)-1))" }, 0, Infinity],
    [{ characteristic: "sin(u)/u" }, -1, 1],
    [{ characteristic: "1/(1+i*u)" }, -Infinity, 0],
    [{ characteristic: "exp(-abs(u))" }, -Infinity, Infinity],
    [{ characteristic: "gamma(1-i*u)" }, -Infinity, Infinity],
    [{ generating: "z^2*((1+z)/2)^10" }, 2, 12],
    [{ generating: "exp(z-1)" }, 0, Infinity],
    [{ generating: "z^3" }, 3, 3],
  ])("are the quantiles 0 and 1 of %j", (problem, low, high) => {
    const { values, converged } = distribution(problem).quantile([0, 1]);
    expect([...values, converged]).toEqual([low, high, true]);
  });
});

describe("atoms", () => {
  const text = "0.2 + 0.3*exp(-2*s) + 0.5/(1+s)";
  const compiled = formula(text);
  const atoms = [{ at: 2, mass: 0.3 }];

  it.each([
    ["listed", { laplace: text, atoms }],
    ["listed for a callback", { laplace: (s) => compiled(s), atoms }],
    ["written as terms", { laplace: text }],
    ["listed for a characteristic function", { characteristic: "0.2 + 0.3*exp(2i*u) + 0.5/(1-i*u)", atoms }],
  ])("make a right-continuous cdf when %s", (_, problem) => {
    const law = distribution(problem);
    const before = 0.7 - 0.5 * Math.exp(-2);
    expectValues(law.cdf([-1e-9, 0, 2 - 1e-9, 2]), [0, 0.2, before, before + 0.3]);
    expectValues(law.pmf([0, 1, 2]), [0.2, 0, 0.3]);
    expectValues(law.quantile([0.1, 0.2, 0.45, 0.7, 0.9, 0.95]), [0, 0, Math.LN2, 2, 2, Math.LN10], 1e-9);
    expectRelative(law.survival(60).value, 0.5 * Math.exp(-60), 1e-9);
  });

  it("are found at 0, however small and however the formula cancels", () => {
    expectRelative(distribution({ laplace: "exp(100*(1/(1+s)-1))" }).cdf(0).value, Math.exp(-100), 1e-10);
    const pareto = "(1-s+s^2*exp(s)*expint(s))";
    expectWithin(distribution({ laplace: `0.5*s/(s-0.5+0.5*${pareto})` }).cdf(0).value, 0.5, 1e-10);
    expectValues(
      distribution({ characteristic: (u) => 0.3 + 0.7 * Math.exp(-(u.re ** 2) / 2) }).cdf([0]),
      [0.65],
    );
    expect(distribution({ laplace: "(1+s)^(-0.01)" }).cdf(0).value).toBe(0);
  });

  it("may hold all the mass", () => {
    expectValues(distribution({ laplace: "exp(-2.5*s)" }).cdf([2, 2.5, 3]), [0, 1, 1], 0);
    const pair = distribution({
      characteristic: "cos(u/2)",
      atoms: [-0.5, 0.5].map((at) => ({ at, mass: 0.5 })),
    });
    expectValues(pair.quantile([0, 0.5, 0.51, 1]), [-0.5, -0.5, 0.5, 0.5], 0);
  });

  it("are flagged where they are not known", () => {
    const law = distribution({ laplace: (s) => s.mul(-2).exp().add(s.add(1).inv()).div(2) });
    for (const result of [law.cdf(2), law.pmf(2)]) expect(result.warnings[0]).toMatch(/Declare its `atoms`/);
    expect(
      distribution({ characteristic: (u) => u.mul({ re: 0, im: 0.37 }).expm1().mul(1000).exp() }).cdf(370)
        .converged,
    ).toBe(false);
  });
});

it("takes the left end of a flat stretch as its quantile", () => {
  const law = distribution({ laplace: "0.5*(1-exp(-s))/s*(1+exp(-2*s))" });
  expectValues(law.quantile([0.25, 0.5, 0.5001]), [0.5, 1, 2.0002], 1e-9);
  expectValues(law.pdf([0.5, 1.5, 2.5, 3.5]), [0.5, 0, 0.5, 0]);
});

describe("a lattice", () => {
  const masses = [1, 3, 4.5, 4.5].map((term) => term * Math.exp(-3));

  it("has no mass between its points, and no density", () => {
    const law = distribution({ generating: "exp(3*(z-1))" });
    expectValues(law.pmf([-1, 0, 1.5, 2, Infinity]), [0, masses[0], 0, masses[2], 0]);
    expectValues(law.cdf([-0.5, 1.999]), [0, masses[0] + masses[1]]);
    expectError(() => law.pdf(1), "UNSUPPORTED", /call pmf/);
    expectValues(distribution({ generating: "exp(3*(z^2-1))" }).pmf([1, 2, 3]), [0, masses[1], 0]);
  });

  it.each([
    [{ generating: "exp(3*(z-1))" }, {}],
    [{ characteristic: "exp(0.25i*u + 3*(exp(0.1i*u)-1))" }, {}],
    [{ laplace: "exp(-0.25*s + 3*(exp(-0.1*s)-1))" }, {}],
    [{ characteristic: "exp(0.25i*u + 3*(exp(0.1i*u)-1))" }, { method: "lattice-poisson", digits: 11 }],
  ])("may have any span and offset: %j %j", (problem, settings) => {
    const law = distribution({ ...problem, lattice: { span: 0.1, offset: 0.25 } }, settings);
    expectValues(law.pmf([0.25, 0.3, 0.55]), [masses[0], 0, masses[3]]);
    expectValues(law.cdf([0.2, 0.35]), [0, masses[0] + masses[1]]);
    expectValues(law.quantile([0.5]), [0.55]);
  });

  it("may be far off", () => {
    // At its mean n, the Poisson cdf is 1/2 + (2/3)/√(2πn) + O(n^−1.5) (Ramanujan).
    const { value } = distribution({ generating: "exp(1e9*(z-1))" }).cdf(1e9);
    expectWithin(value, 0.5 + 2 / 3 / Math.sqrt(2e9 * Math.PI), 1e-11);
  });
});

describe("a callback", () => {
  it("keeps a light tail's digits when it can be continued", () => {
    const busy = (s: Complex) => {
      let x = new Complex(0);
      for (let k = 0; k < 200; k++) x = s.add(1.5).sub(x.mul(0.5)).inv();
      return x;
    };
    const closed = distribution({ laplace: "2/(1.5+s+sqrt(s+1.5-sqrt(2))*sqrt(s+1.5+sqrt(2)))" });
    expectRelative(distribution({ laplace: busy }).survival(600).value, closed.survival(600).value, 1e-6);
  });

  it.each([
    ["throws", (s) => (s.re > 0 ? s.add(1).inv() : JSON.parse("")), true],
    ["is wrong", (s) => new Complex(Math.abs(s.re), s.im).add(1).inv(), true],
    ["may not be called", (s) => (s.re >= 0 ? s.add(1).inv() : expect.unreachable()), false],
  ])("that %s outside its domain has absolute accuracy, and says so", (_, laplace, continuation) => {
    const law = distribution({ laplace, continuation });
    expectValues(law.survival([1, 10]), [Math.exp(-1), Math.exp(-10)]);
    const { value, error, warnings } = law.survival(60);
    expectWithin(value, Math.exp(-60), error);
    expect(error).toBeLessThan(1e-11);
    expect(warnings[0]).toMatch(/not relative to its size/);
    expect(
      distribution({ laplace, continuation }, { relativeTolerance: Infinity }).survival(60).converged,
    ).toBe(true);
  });

  it("may ignore the imaginary part of u", () => {
    const cauchy = distribution({ characteristic: (u) => Math.exp(-Math.abs(u.re)) });
    expectValues(cauchy.cdf([-1, 0, 1e3]), [0.25, 0.5, 0.5 + Math.atan(1e3) / Math.PI], 1e-13);
    const uniform = distribution({ characteristic: (u) => Math.sin(u.re) / u.re, support: [-1, 1] });
    expectValues(uniform.cdf([-2, -0.5, 0.3, 1]), [0, 0.25, 0.65, 1], 1e-13);
  });

  it("passes on what it throws within its domain, and is checked", () => {
    expect(() => distribution({ laplace: () => JSON.parse("") })).toThrow(SyntaxError);
    expectError(
      () => distribution({ generating: () => "1" }),
      "INVALID_ARGUMENT",
      /value of problem.generating/,
    );
  });
});

describe("a grid", () => {
  it.each([
    ["pdf", { characteristic: "exp(-u^2/2)" }, -9, 9, (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI)],
    ["cdf", { characteristic: "exp(3i*u)*pi*u/sinh(pi*u)" }, -5, 10, (x) => 1 / (1 + Math.exp(3 - x))],
    ["cdf", { characteristic: "exp(-abs(u))" }, -5, 5, (x) => 0.5 + Math.atan(x) / Math.PI],
    ["survival", { laplace: "0.4+0.6/(1+s)" }, -1, 40, (x) => (x < 0 ? 1 : 0.6 * Math.exp(-x))],
    [
      "pdf",
      { laplace: "exp(-sqrt(s))" },
      0.1,
      30,
      (x) => Math.exp(-0.25 / x) / (2 * Math.sqrt(Math.PI * x ** 3)),
    ],
    ["pmf", { generating: "0.1/(1-0.9*z)" }, 0, 600, (n) => 0.1 * 0.9 ** n],
  ])("has the %s of %j", (name, problem, from, to, exact) => {
    const { x, values, errors, converged } = distribution(problem).grid(name, { from, to, count: 601 });
    expect([x[0], x[600], converged]).toEqual([from, to, true]);
    for (const [k, value] of values.entries()) {
      expectWithin(value, exact(x[k]), errors[k] + 1e-13 * value);
      expectRelative(value, exact(x[k]), 1e-6);
    }
  });

  it("steps by the span on a lattice", () => {
    expect([...distribution({ generating: "z/2+1/2" }).grid("pmf", { from: 0, to: 2 }).x]).toEqual([0, 1, 2]);
  });
});

it("bounds the cdf on both sides of an atom that it was not told of", () => {
  const law = distribution({
    characteristic: (u) =>
      u
        .mul({ re: 0, im: 0.7 })
        .exp()
        .add(Math.exp(-(u.re ** 2) / 2))
        .div(2),
  });
  const normal = distribution({ characteristic: "exp(-u^2/2)" });
  for (const x of [-20, 0, 0.69, 0.7, 0.71, 20]) {
    const { lower, upper, converged } = law.bounds(x, { resolution: 0.004, range: [-6, 6] });
    const exact = (normal.cdf(x).value + Number(x >= 0.7)) / 2;
    expect(lower <= exact && exact <= upper && converged).toBe(true);
    if (x !== 0.7) expect(upper - lower).toBeLessThan(0.002);
  }
});

it("chooses POISSON's parameters by itself, and says when a result is unchecked", () => {
  expectValues(
    distribution({ characteristic: "exp(-u^2/2)" }, { method: "poisson" }).cdf([1]),
    [0.8413447460685429],
    1e-8,
  );
  const unchecked = distribution({ laplace: "(1+s)^(-9)" }, { method: "poisson", check: false }).cdf(9);
  expect(unchecked).toMatchObject({
    converged: false,
    error: Infinity,
    warnings: [expect.stringMatching(/unchecked/)],
  });
});

describe("a joint density", () => {
  it("matches a correlated normal law at points and on a grid", () => {
    const law = bivariate({
      characteristic: "exp(100i*u - (u^2 + 2*r*u*k*v + (k*v)^2)/2)",
      params: { r: 0.9, k: 1e3 },
    });
    const exact = (a: number, b: number) =>
      Math.exp(-(a * a - 1.8 * a * b + b * b) / 0.38) / (2e3 * Math.PI * Math.sqrt(0.19));
    expectValues(law.pdf([100, 101, 500], [0, 500, 0]), [exact(0, 0), exact(1, 0.5), 0], 1e-14);
    expectValues(
      law.grid([100, 101], [0, 500]),
      [exact(0, 0), exact(1, 0), exact(0, 0.5), exact(1, 0.5)],
      1e-14,
    );
  });

  it("is flagged under heavy tails", () => {
    const { value, error, converged } = bivariate({ characteristic: "exp(-sqrt(u^2+v^2))" }).pdf(0, 1);
    expectWithin(value, 2 ** -1.5 / (2 * Math.PI), error);
    expect(converged).toBe(false);
  });
});

describe("bad input", () => {
  it.each([
    [{ laplace: "2/(1+s)" }, /at s = 0 must be 1, and is 2\./],
    [{ laplace: "0.999999/(1+s)" }, /is 0.999999/],
    [{ laplace: "1/(s*(1+s))" }, /not the transform of the cdf/],
    [{ laplace: "s/(1+s)" }, /is 0\./],
    [{ laplace: (s) => 1 / (1 + s) }, /callback gets a Complex/],
    [{ laplace: "(1-exp(-2*s))/s" }, /is 2\./],
    [{ laplace: "exp(s^2)" }, /characteristic function/],
    [{ characteristic: "1+u^2" }, /modulus/],
    [{ generating: "z/2" }, /at z = 1 must be 1/],
    [
      {
        laplace: "1",
        atoms: [
          { at: 0, mass: 0.6 },
          { at: 1, mass: 0.6 },
        ],
      },
      /total mass/,
    ],
  ])("%j is not a distribution", (problem, message) => {
    expectError(() => distribution(problem), "NOT_A_DISTRIBUTION", message);
  });

  it("does not include a slow approach to 1", () => {
    expect(distribution({ laplace: "exp(-s^0.1)" }).cdf(1).converged).toBe(true);
    expect(distribution({ laplace: "exp(-s^0.1)*(1-exp(-s))/s" }).cdf(3).converged).toBe(true);
  });

  it("is flagged where a density comes out negative", () => {
    const { value, warnings } = distribution({ characteristic: "exp(-u^4)" }).pdf(4.5);
    expect(value).toBe(0);
    expect(warnings[0]).toMatch(/not that of a distribution/);
  });

  it.each([
    [() => distribution({}), "INVALID_ARGUMENT", /exactly one of/],
    [() => distribution({ laplace: "1", generating: "1" }), "INVALID_ARGUMENT", /laplace and generating/],
    [() => distribution({ laplase: "1" }), "UNKNOWN_SETTING", /Did you mean "laplace"/],
    [() => distribution({ laplace: "1" }, { terms: 5 }), "UNKNOWN_SETTING", /terms/],
    [() => distribution({ laplace: "1" }, null), "INVALID_ARGUMENT", /settings/],
    [() => distribution({ characteristic: "1/(1+s)" }), "FORMULA_UNKNOWN_NAME", /variable is u/],
    [() => distribution({ laplace: "1/(1+s)", support: [1, 0] }), "INVALID_ARGUMENT", /support/],
    [() => distribution({ laplace: "1/(1+s)", lattice: {} }), "INVALID_ARGUMENT", /off the points/],
    [
      () => distribution({ laplace: "1/(1+s)", atoms: [{ at: -1, mass: 0.1 }] }),
      "INVALID_ARGUMENT",
      /atoms\[0\].at/,
    ],
    [() => distribution({ laplace: "1/(1+s)" }, { method: "lattice-poisson" }), "UNSUPPORTED", /lattice/],
    [
      () => distribution({ laplace: "1/(1+s)" }, { method: "poisson", terms: 1e9 }),
      "LIMIT_EXCEEDED",
      /terms/,
    ],
    [() => exponential().pdf(Number.NaN), "NOT_FINITE", /x must/],
    [
      () => distribution({ laplace: (s) => s.mul(-0.5).exp() }, { strict: true }).pmf(0.5),
      "NOT_CONVERGED",
      /atom/,
    ],
    [() => exponential().cdf("1"), "INVALID_ARGUMENT", /x must/],
    [() => exponential().quantile([0.5, 2]), "INVALID_ARGUMENT", /p\[1\] must be between 0 and 1/],
    [() => exponential().quantile(0.5, { tail: "right" }), "INVALID_ARGUMENT", /tail/],
    [() => exponential().grid("cdf", { from: 0, to: 1 }), "INVALID_ARGUMENT", /count/],
    [() => exponential().grid("cdf", { from: 0, to: 1, count: 1e9 }), "LIMIT_EXCEEDED", /count/],
    [() => exponential().bounds(1, { resolution: 1e-9 }), "LIMIT_EXCEEDED", /terms/],
    [() => bivariate({ characteristic: "2*exp(-u^2-v^2)" }), "NOT_A_DISTRIBUTION", /is 2/],
    [() => bivariate({ characteristic: "exp(-u^2-v^2)" }).pdf([1, 2], [1]), "SIZE_MISMATCH", /y must/],
    [() => poissonParameters({ largest: 1, tail: {}, decay: {} }, 1e-6), "INVALID_ARGUMENT", /tail.mean/],
  ])("case %# is refused", (call, code, message) => expectError(call, code, message));
});

it("refuses settings of bounds that cannot be printed", () => {
  const law = distribution({ laplace: "1/(1+s)" });
  for (const key of ["resolution", "tolerance", "range"]) {
    expect(() => law.bounds(1, { [key]: Object.create(null) })).toThrow(`settings.${key}`);
  }
});

it("refuses a law too narrow or too wide for an atom to be told apart", () => {
  expect(() => distribution({ laplace: "0.5 + 0.5/(1 + 1e200*s)" })).toThrow(/wider than the limit/);
  expect(() => distribution({ laplace: "1/(1 + 1e-200*s)" })).toThrow(/narrower than the limit/);
  expectValues(distribution({ laplace: "1/(1 + 1e-130*s)" }).survival([1e-130]), [Math.exp(-1)], 1e-10);
});
