import { bivariate, distribution, poissonParameters } from "bromwich/probability";
import { type Call, call } from "./call.js";

const COMMON = { tolerance: 1e-6, relativeTolerance: 1e-4, strict: false };
const NORMAL = { characteristic: "exp(-u^2/2)" };
const COUNTS = { generating: "exp(3*(z - 1))" };
const PAIR = { characteristic: "exp(-(u^2 + v^2)/2)" };

const cdf = (problem, settings) => distribution(problem, settings).cdf(2);
const [wait, counts] = [distribution({ laplace: "1/(1 + s)^2" }), distribution(COUNTS)];
const pair = bivariate(PAIR, { steps: [0.5, 0.5], terms: [16, 16] });

export const PROBABILITY: Call[] = [
  call(
    "distribution",
    cdf,
    {
      laplace: "p + (1 - p)/(1 + s)",
      params: { p: 0.25 },
      atoms: [{ at: 0, mass: 0.25 }],
      support: [0, Infinity],
      continuation: true,
    },
    { ...COMMON, method: "auto" },
  ),
  call("distribution callback", cdf, { characteristic: (u) => u.mul(u).div(-2).exp() }, { params: {} }),
  call("distribution lattice", cdf, { ...COUNTS, lattice: { span: 0.5, offset: 1 } }),
  call("distribution poisson", cdf, NORMAL, {
    method: "poisson",
    step: 0.25,
    terms: 40,
    window: "exponential",
    lastWeight: 0.5,
    lower: -10,
    check: true,
  }),
  call("distribution lattice-poisson", cdf, COUNTS, { method: "lattice-poisson", digits: 8, form: "real" }),
  call("distribution fft", cdf, COUNTS, { method: "lattice-poisson", form: "fft", points: 32, check: true }),
  ...["pdf", "cdf", "survival"].map((name) => call(`Distribution.${name}`, wait[name], [1, 2])),
  call("Distribution.cdf lattice", counts.cdf, 2),
  call("Distribution.pmf", counts.pmf, [1, 2]),
  call("Distribution.quantile", wait.quantile, [0.5], { tail: "upper" }),
  call("Distribution.quantile lattice", counts.quantile, 0.5),
  call("Distribution.grid", wait.grid, "pdf", { from: 1, to: 2, count: 3 }),
  call("Distribution.grid lattice", counts.grid, "pmf", { from: 0, to: 4 }),
  call("Distribution.bounds", distribution(NORMAL).bounds, 1, {
    resolution: 0.1,
    tolerance: 1e-3,
    range: [-8, 8],
  }),

  call(
    "bivariate",
    (problem, settings) => bivariate(problem, settings).pdf(0.5, 1),
    { characteristic: "exp(-(u^2 + k*v^2)/2)", params: { k: 1 } },
    { tolerance: 1e-6, strict: false, steps: [0.5, 0.5], terms: [16, 16] },
  ),
  call("Bivariate.pdf", pair.pdf, 0, 1),
  call("Bivariate.pdf arrays", pair.pdf, [0, 1], [1, 2]),
  call("Bivariate.grid", pair.grid, [0, 1], [1, 2]),
  ...[
    { rate: 1, factor: 1 },
    { mean: 1, variance: 1 },
  ].map((tail) =>
    call(
      "poissonParameters",
      poissonParameters,
      { largest: 5, tail, decay: { factor: 1, power: 2 }, typical: 1 },
      1e-3,
    ),
  ),
];
