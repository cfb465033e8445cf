import { fractionalDiffusion, mittagLeffler, subdiffusion } from "bromwich/fractional";
import { type Call, call, WATCHED } from "./call.js";

const SQUARE = [
  [0, 1],
  [0, 1],
];
const SHARED = {
  ...WATCHED,
  intervals: 4,
  tolerance: 1e-4,
  absoluteTolerance: 1e-9,
  params: { k: 1 },
  breakpoints: [0.25],
};
const IN_SPACE = {
  order: 1.5,
  domain: [0, 1],
  left: "k + x",
  right: 0.5,
  source: 1,
  initial: (x) => x * (1 - x),
};
const ROD = { order: 1.5, domain: [0, 1], left: 1, right: 1, initial: "x" };
const SOLVES = { preconditioner: "strang", solverTolerance: 1e-8, maxIterations: 50 };
const SCHEMES = [
  { method: "implicit-euler", ...SOLVES, steps: 2, solver: "cgnr", start: "zero", relativeTo: "start" },
  { method: "hyperbola", ...SOLVES, nodes: 8, sector: 0.5, vertex: 0, fit: "prony", weights: "spline" },
  { method: "exponential-quadrature", ...SOLVES, steps: 2, order: 2, form: "paper", krylovSteps: 4 },
];
const IN_TIME = {
  order: 0.5,
  domain: [0, 1],
  diffusivity: "k + x",
  source: 1,
  boundary: { left: 0, right: 1 },
  initial: (x) => x,
};
const SLAB = { order: 0.5, domain: [0, 1], initial: "x" };
const L1 = { intervals: 4, steps: 8, solverTolerance: 1e-8, sweeps: 1, coarseCycles: 1, check: true };

export const FRACTIONAL: Call[] = [
  call("mittagLeffler", mittagLeffler, 0.5, 1, -2),
  call("mittagLeffler complex", mittagLeffler, 1.5, 2, { re: -1, im: 2 }),
  call("mittagLeffler array", mittagLeffler, 0.8, 0.8, [0.1, -5]),

  call("fractionalDiffusion", fractionalDiffusion, IN_SPACE, 0.5, {
    ...SHARED,
    method: "auto",
    weights: "grunwald",
    maxSteps: 200,
    check: true,
  }),
  call(
    "fractionalDiffusion varying",
    fractionalDiffusion,
    { order: 1.5, domain: [0, 1], left: (x, t) => x + t, source: (x, t) => x * t, initial: [0, 1, 1, 0] },
    [0.1],
    { tolerance: 1e-2, maxSteps: 200 },
  ),
  call(
    "fractionalDiffusion plane",
    fractionalDiffusion,
    { order: [1.5, 1.8], domain: SQUARE, shape: "L", left: 1, bottom: 1, top: "y", initial: 1 },
    0.1,
    { intervals: [4, 4], tolerance: 1e-3 },
  ),
  ...SCHEMES.map((own) =>
    call(`fractionalDiffusion ${own.method}`, fractionalDiffusion, ROD, 0.1, { ...own, intervals: 8 }),
  ),
  call("fractionalDiffusion multigrid", fractionalDiffusion, { ...ROD, domain: SQUARE, top: 1 }, 0.1, {
    method: "implicit-euler",
    intervals: 4,
    steps: 2,
    solver: "multigrid",
    bandwidth: 1,
    sweeps: 1,
  }),

  call("subdiffusion", subdiffusion, IN_TIME, 0.5, { ...SHARED, method: "contour" }),
  call(
    "subdiffusion varying",
    subdiffusion,
    { ...SLAB, source: (x, t) => x * t, initial: [0, 1, 1, 0] },
    [0.5],
    {
      tolerance: 1e-3,
    },
  ),
  call("subdiffusion plane", subdiffusion, { ...SLAB, domain: SQUARE, boundary: "t" }, 0.5, {
    intervals: [3, 3],
  }),
  call("subdiffusion all-at-once", subdiffusion, SLAB, 0.5, {
    ...L1,
    method: "all-at-once",
    corrections: 1,
    epsilon: 1e-8,
  }),
  call("subdiffusion forward-substitution", subdiffusion, { ...SLAB, domain: SQUARE }, 0.5, {
    ...L1,
    method: "forward-substitution",
  }),
];
