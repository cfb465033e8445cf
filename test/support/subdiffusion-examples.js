/** The examples of Lin, Lu, Ng and Sun (2016), whose solutions are shape(x)·shape(y)·t^power. */
import { subdiffusion } from "bromwich/fractional";

export const END = 0.5;
/** The most values that the error is taken over. Beyond that it is taken at evenly spread steps. */
const MOST_VALUES = 5e6;

const square = (low, high) => [
  [low, high],
  [low, high],
];

export const EXAMPLES = {
  1: {
    problem: { domain: square(0, Math.PI), source: "sin(x)*sin(y)*(2*t^(2-a)/gamma(3-a) + 2*t^2)" },
    shape: Math.sin,
    power: 2,
  },
  2: {
    problem: {
      domain: square(-1, 1),
      diffusivity: "exp(x*y)",
      source: "6*x*y*t^(3-a)/gamma(4-a) - exp(x*y)*(x^2+y^2)*t^3",
      boundary: "x*y*t^3",
    },
    shape: (x) => x,
    power: 3,
  },
};

export const PAPER = { method: "all-at-once", corrections: 0 };

/** Solves an example once, with no check. `error` is over the interior nodes, relative to the largest |u| there. */
export function runExample({ example, order, intervals, steps }, settings) {
  const { problem, shape, power } = EXAMPLES[example];
  const count = Math.min(steps, Math.floor(MOST_VALUES / intervals ** 2));
  const times = Array.from(
    { length: count },
    (_, k) => (END * Math.round((steps * (k + 1)) / count)) / steps,
  );
  const named = settings.method ? { steps, check: false } : { strict: true };
  const start = performance.now();
  const result = subdiffusion({ ...problem, order }, times, {
    ...settings,
    ...named,
    intervals,
    params: { a: order },
  });
  const seconds = (performance.now() - start) / 1000;
  const profile = result.x.map(shape);
  let [error, size] = [0, 0];
  for (const [n, values] of result.snapshots.entries()) {
    const height = times[n] ** power;
    for (let j = 1; j < intervals; j++) {
      for (let i = 1; i < intervals; i++) {
        const exact = height * profile[i] * profile[j];
        error = Math.max(error, Math.abs(values[j * (intervals + 1) + i] - exact));
        size = Math.max(size, Math.abs(exact));
      }
    }
  }
  return { error: error / size, cycles: result.meanIterations, seconds };
}
