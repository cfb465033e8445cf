import { impliedVolatility, price } from "bromwich/finance";
import { type Call, call, WATCHED } from "./call.js";

const option = { type: "call", strike: 100, expiry: 1 };
const market = { spot: 100, rate: 0.03, dividend: 0.01 };
const barrier = { type: "down-out", level: 80 };
const BLACK_SCHOLES = { option, market, model: { name: "black-scholes", volatility: 0.2 } };
const MERTON = {
  option,
  market,
  model: { name: "merton", volatility: 0.2, jumpRate: 0.1, jumpMean: -0.2, jumpVolatility: 0.3 },
};
const HESTON = {
  option,
  market,
  model: { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.5 },
};
const SPOTS = { intervals: 12, check: false };
const PLANE = { ...SPOTS, varianceIntervals: 6 };
const MESH = { domain: [-2, 2], check: false };

const ON_SPOTS = [
  {
    method: "finite-differences",
    ...SPOTS,
    maxSpot: 400,
    concentration: 20,
    farBoundary: "neumann",
    smoothing: true,
    extrapolate: true,
  },
  { method: "parabola", ...SPOTS, nodes: 12, vertex: 0.1, curvature: 0.1, sampling: "midpoint" },
  { method: "parabola", ...SPOTS, implementation: "krylov", krylovSteps: 8 },
  { method: "ellipse", ...SPOTS, nodes: 12, left: -40, right: 0.1, height: 1, strip: 0.4 },
];
const ON_LOGS = [
  {
    method: "chebyshev",
    ...MESH,
    degree: 6,
    breaks: [0],
    jumpRule: "gauss",
    integrator: "hyperbola",
    nodes: 12,
  },
  { method: "finite-elements", ...MESH, intervals: 16, jumpRule: "midpoint", extrapolate: true },
  { method: "central-differences", ...MESH, intervals: 16, smoothing: true, integrator: "graded-hyperbola" },
  { method: "crank-nicolson", ...MESH, intervals: 16, steps: 4, damping: true, check: true },
  {
    method: "compact",
    ...MESH,
    spacing: 0.25,
    kink: "correction",
    integrator: "etr",
    steps: 6,
    preconditioner: "strang",
    iterationTolerance: 1e-8,
  },
];

export const FINANCE: Call[] = [
  call("price", price, { ...BLACK_SCHOLES, option: { ...option, barrier } }, { ...WATCHED, tolerance: 1e-6 }),
  call("price merton", price, MERTON, { surface: { spots: [90, 110] } }),
  call("price heston", price, HESTON, { method: "auto", surface: { spots: [90], variances: [0.09] } }),
  call("price smile", price, { ...HESTON, option: { type: "put", strike: [90, 110], expiry: [1] } }),
  call("price pde", price, BLACK_SCHOLES, { method: "pde", tolerance: 0.1, surface: false, maxNodes: 2000 }),
  call(
    "price payoff",
    price,
    { ...BLACK_SCHOLES, option: { payoff: "k*S", breakpoints: [100], expiry: 1 } },
    { tolerance: 1, params: { k: 1 } },
  ),
  call(
    "price callback",
    price,
    { ...BLACK_SCHOLES, option: { payoff: (S) => S, expiry: 1 } },
    { tolerance: 1 },
  ),
  ...ON_SPOTS.map((own) => call(`price ${own.method}`, price, BLACK_SCHOLES, own)),
  call("price craig-sneyd", price, HESTON, {
    method: "craig-sneyd",
    ...PLANE,
    maxVariance: 3,
    steps: 4,
    weight: 0.4,
  }),
  ...ON_LOGS.map((own) => call(`price ${own.method}`, price, MERTON, own)),
  call("impliedVolatility", impliedVolatility, { option, market }, 9, { tolerance: 1e-8, strict: false }),
  call(
    "impliedVolatility smile",
    impliedVolatility,
    { option: { ...option, strike: [90, 110] }, market },
    [15, 5],
  ),
];
