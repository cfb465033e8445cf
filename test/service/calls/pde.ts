import { backwardHeat, evolve, expm, heat, laplaceCylinder } from "bromwich/pde";
import { type Call, call, WATCHED } from "./call.js";

const MATRIX = [
  [-2, 1],
  [1, -2],
];
const MASS = [
  [2, 0],
  [0, 1],
];
const FREE = { matrix: MATRIX, initial: [1, 0] };
const SHARED = { ...WATCHED, tolerance: 1e-6, absoluteTolerance: 1e-9, params: { k: 1 }, maxSteps: 500 };

const METHODS = [
  { method: "arnoldi", ...SHARED, breakpoints: [0.5], check: true },
  { method: "parabola", nodes: 16, vertex: 0, curvature: 1, sampling: "midpoint", implementation: "solves" },
  { method: "parabola", weights: [1, 1], implementation: "krylov", krylovSteps: 2 },
  { method: "hyperbola", nodes: 16, sector: 0.1, vertex: 0, sampling: "trapezoid" },
  { method: "sheen-sloan-thomee", nodes: 20, gamma: 2, nu: 0.5, sigma: 1, tau: 0.5 },
  { method: "sheen-sloan-thomee", nodes: 10, richardson: { spectrum: [1, 3], maxIterations: 200 } },
  {
    method: "sheen-sloan-thomee",
    nodes: 10,
    richardson: { preconditioner: MASS, bounds: [0.5, 6], norm: 1, maxIterations: 200 },
  },
  { method: "ellipse", intervals: 16, left: -30, right: 0.5, height: 2, strip: 0.4 },
  { method: "exponential-quadrature", steps: 4, order: 2, form: "paper", krylovSteps: 2 },
  { method: "weeks", route: "recurrence", sigma: 1, b: 2, terms: 32, steps: 1 },
  { method: "weeks", route: "fft", rule: "weeks", terms: 32, steps: 2 },
];
const FITS = [
  { name: "least-squares", terms: 4, powers: 1, weight: "exp(-t)", cutoff: 1e-12 },
  { name: "laguerre", terms: 4 },
  { name: "prony", terms: 2, samples: 20 },
];
const DECAYING = {
  size: 2,
  multiply: (x) => x.map((entry) => -entry),
  factorShifted: (z) => ({
    solve(b) {
      if (z.im === 0) return b.map((entry) => entry / (z.re + 1));
      const norm = (z.re + 1) ** 2 + z.im ** 2;
      return b.map((entry, k) => (entry * (z.re + 1) + (k % 2 ? -b[k - 1] : b[k + 1]) * z.im) / norm);
    },
  }),
};
const forced = (forcing: unknown) => ({ ...FREE, forcing });
const SQUARE = [
  [0, 1],
  [0, 1],
];
const MEASURED = { domain: [0, 3], diffusivity: 1, data: "sin(pi*x/3)", noise: 1e-6, bound: 10, duration: 1 };
const BACKWARD = [
  { method: "spectral", ...WATCHED, tolerance: 0.1, params: {}, cut: 5 },
  { method: "hyperbola", nodes: 32, gamma: 5, nu: 0.5, sigma: 1, tau: 0.5 },
  { method: "circles", nodes: 8, radius: 0.5, centres: [1.1] },
];
const STRIP = { section: { shape: "rectangle", width: 1 }, right: { data: "sin(pi*y)" } };
const COARSE = { resolution: 8, tolerance: 1e-3 };

export const PDE: Call[] = [
  ...METHODS.map((own) => call(`evolve ${own.method}`, evolve, FREE, 1, own)),
  call("evolve mass", evolve, { ...forced([1, 2]), mass: MASS }, [0.5, 1]),
  call("evolve operator", evolve, { matrix: DECAYING, initial: [1, 2] }, 1),
  call("evolve terms", evolve, forced([{ vector: [1, 0], power: 1, rate: { re: -1, im: 0 } }]), 1),
  call("evolve time", evolve, forced({ vector: [1, 0], time: (t) => t }), 1),
  call("evolve formulas", evolve, forced(["t", 1]), 1),
  call(
    "evolve callback",
    evolve,
    forced((t) => [t, 1]),
    1,
  ),
  call("evolve transform", evolve, forced({ vector: [1, 0], transform: "1/s" }), 1, { method: "hyperbola" }),
  call("evolve transforms", evolve, forced({ transform: (s) => [s.inv().re, s.inv().im, 0, 0] }), 1, {
    method: "hyperbola",
  }),
  ...FITS.map((fit) =>
    call(`evolve ${fit.name}`, evolve, forced({ vector: [1, 0], time: "1/(1 + t)" }), 1, {
      method: "hyperbola",
      fit,
    }),
  ),
  call("expm", expm, MATRIX, 1, { ...WATCHED, tolerance: 1e-10 }),

  call(
    "heat",
    heat,
    {
      domain: [0, 1],
      diffusivity: "k + x",
      velocity: 0.5,
      reaction: -1,
      source: (x) => x,
      boundary: { left: 0, right: { type: "neumann", data: "t" } },
      initial: (x) => x,
    },
    0.1,
    { ...SHARED, intervals: 4 },
  ),
  call("heat refined", heat, { domain: [0, 1], initial: "sin(pi*x)" }, [0.1], {
    tolerance: 1e-2,
    maxIntervals: 64,
  }),
  call("heat nodal", heat, { domain: [0, 1], initial: [0, 1, 1, 0] }, 0.1),
  call("heat plane", heat, { domain: SQUARE, velocity: [1, "x"], boundary: 1, initial: 1 }, 0.1, {
    intervals: [3, 3],
  }),

  ...BACKWARD.map((own) =>
    call(`backwardHeat ${own.method}`, backwardHeat, MEASURED, 0.5, { ...own, intervals: 8 }),
  ),
  call(
    "backwardHeat nodal",
    backwardHeat,
    { domain: [0, 3], data: [0, 1, 1, 0], noise: 1e-3, bound: 10 },
    [0.5],
  ),
  call("backwardHeat plane", backwardHeat, { ...MEASURED, domain: SQUARE, data: (x, y) => x * y }, 0.9, {
    intervals: [4, 4],
  }),

  call(
    "laplaceCylinder",
    laplaceCylinder,
    { ...STRIP, length: 1, left: { type: "robin", alpha: 1, beta: 1, data: (y) => y * (1 - y) } },
    0.5,
    { ...WATCHED, ...COARSE, points: { y: [0.5] }, params: {}, solver: "lu" },
  ),
  call("laplaceCylinder line", laplaceCylinder, STRIP, [0.5], {
    method: "line",
    nodes: 16,
    sampling: "midpoint",
    ...COARSE,
  }),
  call("laplaceCylinder hyperbola", laplaceCylinder, STRIP, 0.5, {
    ...COARSE,
    method: "hyperbola",
    nodes: 16,
    decay: 3,
    wedge: 1.5,
    bend: 0.7,
  }),
  call("laplaceCylinder near-end", laplaceCylinder, STRIP, 0.9, { ...COARSE, method: "near-end" }),
  call(
    "laplaceCylinder box",
    laplaceCylinder,
    { ...STRIP, section: { shape: "box", width: 1, height: 1 } },
    0.5,
    COARSE,
  ),
  call(
    "laplaceCylinder annulus",
    laplaceCylinder,
    { section: { shape: "annulus", inner: 1, outer: 2 }, right: { data: "sin(pi*r)" } },
    0.5,
    { ...COARSE, points: { r: [1.5], theta: [0] } },
  ),
  call(
    "laplaceCylinder matrix",
    laplaceCylinder,
    { section: { matrix: MATRIX, mass: MASS }, right: { data: [1, 0] } },
    0.5,
  ),
];
