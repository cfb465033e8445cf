import { Complex, formula, invert, inverter, invertGrid, invertGrid2d, weeksExpansion } from "bromwich";
import { type Call, call, WATCHED } from "./call.js";

const DECAY = "1/(s + k)";
const decay = (s: Complex) => s.add(1).inv();
const COMMON = { tolerance: 1e-6, params: { k: 1 }, strict: false };
const LINE = { abscissa: 0, frequency: 1 };
const SERIES = { ...LINE, order: 12, halfPeriod: 2, aliasing: 1e-9 };
const WEEKS = { abscissa: 0, sigma: 1, b: 2, terms: 32 };
const QUADRATURE = { nodes: 16, oversampling: 8, damping: 44 };

const METHODS = [
  { method: "auto" },
  { method: "auto", maxEvaluations: 1e5, complex: false },
  { method: "de-hoog", ...SERIES, remainder: true, check: true },
  { method: "de-hoog", order: 12, halfPeriod: 2, line: 5 },
  { method: "epsilon", ...SERIES },
  { method: "crump" },
  { method: "fourier", ...SERIES, series: "whole" },
  { method: "direct-sum", ...LINE, damping: 10, terms: 30, degree: 10, acceleration: "epsilon" },
  { method: "direct-sum", search: "safe" },
  { method: "euler", ...LINE, form: "average", damping: 18, terms: 15, order: 11, oversampling: 1 },
  { method: "stehfest", abscissa: 0, order: 8 },
  { method: "post-widder", abscissa: 0, order: 6, step: 10, digits: 8, oversampling: 1 },
  { method: "double-exponential", abscissa: 0, nodes: 60, step: 0.1, damping: 2, series: "sine" },
  { method: "double-exponential", substitution: 2, estimate: true },
  { method: "talbot", abscissa: 0, contour: "optimal", nodes: 24, rule: "midpoint", estimate: true },
  { method: "talbot", contour: { shift: 0, scale: 6, stretch: 1 }, nodes: 24 },
  { method: "talbot", contour: "classical", singularities: [{ re: -1, im: 0, order: 1 }], precision: 15 },
  { method: "talbot", contour: "tuned", singularities: [{ re: -1 }], refinement: 1 },
  { method: "den-iseger", ...QUADRATURE, abscissa: 0, step: 0.5, jumps: false },
  { method: "weeks", ...WEEKS },
  { method: "weeks", rule: "weideman", singularities: [-1, { re: -2, im: 1 }], maxTerms: 64 },
  { method: "weeks", rule: "c06lbf", abscissa: 0, pseudoTolerance: 1e-8 },
  { method: "weeks", rule: "minmax-search", singularities: [-1] },
];

const GRID = { step: 0.5, count: 2 };
const expansion = weeksExpansion(decay, 2);
const z = new Complex(1, 2);

export const INVERSION: Call[] = [
  ...METHODS.map((own) => call(`invert ${own.method}`, invert, DECAY, 1, { ...COMMON, ...own })),
  call("invert callback", invert, decay, [0.5, 1]),
  call("invert complex", invert, DECAY, 1, { complex: true, params: { k: { re: 1, im: 1 } } }),
  call("invert list", invert, ["1/s", decay], [1]),
  call("invert components", invert, (s) => [decay(s), s.inv()], 1, { components: 2 }),
  call("invert jumps", invert, (s, delay) => delay.div(s), 1.5, {
    method: "den-iseger",
    step: 1,
    jumps: true,
  }),
  call("invert unchecked", invert, decay, [1], { method: "talbot", check: false }),
  call("inverter", (F, settings) => inverter(F, settings)(1), DECAY, COMMON),
  call("Inverter", inverter(decay), [0.5, 1]),

  call("invertGrid", invertGrid, DECAY, GRID, {
    ...COMMON,
    ...WATCHED,
    ...QUADRATURE,
    algorithm: "complex",
    abscissa: 0,
    twoSided: false,
    complex: false,
    check: true,
  }),
  call("invertGrid components", invertGrid, (s) => [decay(s), s.inv()], GRID, { components: 2 }),
  call("invertGrid jumps", invertGrid, "exp(-s)/s", GRID, { jumps: true }),
  call("invertGrid robust", invertGrid, decay, GRID, { algorithm: "robust" }),
  call(
    "invertGrid singular",
    invertGrid,
    "1/sqrt(s)",
    { step: 0.5, count: 3 },
    { singularities: [0, 0.6], windowPower: 2, windowFrequency: 1 },
  ),
  call("invertGrid filter", invertGrid, decay, GRID, {
    algorithm: "filter",
    windowWidth: 0.1,
    windowPeriods: 2,
  }),
  call("invertGrid2d", invertGrid2d, "1/((s + k)*(r + 1))", [GRID, GRID], {
    ...COMMON,
    ...WATCHED,
    ...QUADRATURE,
    algorithm: "complex",
    abscissa: [0, 0],
    check: false,
  }),
  call("invertGrid2d callback", invertGrid2d, (s, r) => s.mul(r).inv(), [GRID, GRID], { check: false }),

  call("weeksExpansion", weeksExpansion, DECAY, 2, { ...COMMON, ...WEEKS, complex: false, check: true }),
  call("weeksExpansion components", weeksExpansion, (s) => [decay(s), s.inv()], 2, { components: 2 }),
  call("WeeksExpansion.evaluate", expansion.evaluate, 1),
  call("WeeksExpansion.evaluate out", expansion.evaluate, [0.5, 1], new Float64Array(2)),

  call("formula", (text, settings) => formula(text, settings)(1, 2), "x + k*y", {
    params: { k: 2 },
    variables: ["x", "y"],
  }),
  call("Formula", formula("x/y", { variables: ["x", "y"] }), 1, { re: 2, im: 1 }),
  call("Complex", (re, im) => new Complex(re, im).exp(), 1, 2),
  call("Complex.from", Complex.from, { re: 1, im: 2 }),
  ...["add", "sub", "mul", "div", "pow"].map((name) =>
    call(`Complex.${name}`, z[name].bind(z), { re: 2, im: 1 }),
  ),
  ...["besseli", "besselj", "besselk", "bessely"].map((name) => call(`Complex.${name}`, z[name].bind(z), 1)),
];
