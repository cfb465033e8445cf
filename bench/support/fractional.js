// Space-fractional problems on (0, 2) or (0, 2)² whose solutions are known, and what it takes to solve them.
import { fractionalDiffusion } from "bromwich/fractional";
import { footprintOf } from "./measure.js";

const ORDER = 1.8;
/** Γ(3 − ORDER). */
const SCALE = 0.9181687423997607;
const SIDE = [0, 2];

const bump = (x) => `${x}^2*(2-${x})^2`;
/** SCALE·(x^1.8·D₊ + (2 − x)^1.8·D₋) of the bump. */
const diffused = (x) => `(8*(${x}^2+(2-${x})^2) - 20*(${x}^3+(2-${x})^3) + 100/11*(${x}^4+(2-${x})^4))`;
const sidesOf = (x, pace) => [`${SCALE}*${x}^${ORDER}*${pace}`, `${SCALE}*(2-${x})^${ORDER}*${pace}`];

/** Example 2 of Lei and Sun (2013), with u = 4·e^(−t)·x²(2 − x)² and a factor `pace` on its coefficients. */
function lineOf(pace) {
  const [left, right] = sidesOf("x", pace);
  const source = `-4*exp(-t)*(${bump("x")} + ${pace}*${diffused("x")})`;
  return { order: ORDER, domain: SIDE, left, right, source, initial: `4*${bump("x")}` };
}

/** The same along both axes. */
function squareOf(pace) {
  const [left, right, bottom, top] = [...sidesOf("x", pace), ...sidesOf("y", pace)];
  const product = `${bump("x")}*${bump("y")}`;
  const source = `-4*exp(-t)*(${product} + ${pace}*(${diffused("x")}*${bump("y")} + ${bump("x")}*${diffused("y")}))`;
  return { order: ORDER, domain: [SIDE, SIDE], left, right, bottom, top, source, initial: `4*${product}` };
}

export const FORMULAS = lineOf("1");
export const CALLBACKS = {
  order: ORDER,
  domain: SIDE,
  left: (x, _t) => SCALE * x ** ORDER,
  right: (x, _t) => SCALE * (2 - x) ** ORDER,
  source: (x, t) =>
    -32 *
    Math.exp(-t) *
    (x ** 2 +
      ((2 - x) ** 2 * (8 + x ** 2)) / 8 -
      2.5 * (x ** 3 + (2 - x) ** 3) +
      (x ** 4 + (2 - x) ** 4) / 0.88),
  initial: (x) => 4 * x ** 2 * (2 - x) ** 2,
};

const PROBLEMS = {
  line: ["1-D, steady", FORMULAS],
  movingLine: ["1-D, changing", lineOf("(1+t)")],
  square: ["2-D, steady", squareOf("1")],
  movingSquare: ["2-D, changing", squareOf("(1+t)")],
};

/** The largest error at t = 1. */
export function errorOf({ x, y = [1], values }) {
  const profile = (at) => (at * (2 - at)) ** 2;
  const exact = (k) => (4 / Math.E) * profile(x[k % x.length]) * profile(y[Math.floor(k / x.length)]);
  return values.reduce((largest, value, k) => Math.max(largest, Math.abs(value - exact(k))), 0);
}

/** Solves with the default settings, and gives the figures of a row. `footprintRows` runs it in a new process. */
export function figuresOf(name, intervals) {
  const start = performance.now();
  const result = fractionalDiffusion(PROBLEMS[name][1], 1, { intervals, strict: true });
  const seconds = (performance.now() - start) / 1000;
  return {
    seconds,
    nodes: result.values.length,
    steps: result.steps,
    iterations: result.iterations,
    error: errorOf(result),
  };
}

export const FOOTPRINT_COLUMNS = [
  "problem",
  "intervals",
  "error",
  "steps",
  "iterations",
  "s",
  "ns / (n·log₂ n)",
  "MB",
  "bytes / n",
];

/** Memory is the peak of a process, less that of one which solves on a tiny grid. */
export function footprintRows(name, sizes) {
  const run = (intervals) =>
    footprintOf(
      `import { figuresOf } from "${import.meta.url}"; globalThis.figures = figuresOf("${name}", ${intervals});`,
    );
  const idle = run(4).megabytes;
  return sizes.map((intervals) => {
    const { megabytes, figures } = run(intervals);
    const { seconds, nodes, steps, iterations, error } = figures;
    return [
      PROBLEMS[name][0],
      intervals,
      error.toExponential(1),
      steps,
      iterations,
      seconds.toFixed(2),
      ((1e9 * seconds) / (nodes * Math.log2(nodes))).toFixed(0),
      (megabytes - idle).toFixed(0),
      ((2 ** 20 * (megabytes - idle)) / nodes).toFixed(0),
    ];
  });
}
