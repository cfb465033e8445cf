/** The examples of Lin, Ng and Sun (2017), whose solutions are e^(−t)·X(x)·Y(y) for two polynomials. */
import { Complex } from "bromwich";
import { fractionalDiffusion } from "bromwich/fractional";

const { exp, sin } = Math;

/** X has a double zero at each whole number from 0 to its side's length, or only at the ends. */
const EXAMPLES = {
  varying: {
    zeros: [
      [0, 2],
      [0, 2],
    ],
    steps: 16,
    sides: (a, b) => [
      (x, y) => exp(x) * x ** a * (1 + y),
      (x, y) => (4 - x) * (1 + y),
      (x, y) => (1 + y) * y ** b * (1 + x),
      (x, y) => (2 - y) * (1 + x),
    ],
  },
  constant: {
    zeros: [
      [0, 2],
      [0, 2],
    ],
    steps: 16,
    sides: () => [() => 1, () => 2, () => 1, () => 2],
  },
  moving: {
    zeros: [
      [0, 2],
      [0, 2],
    ],
    steps: 16,
    pace: (t) => 1 + exp(-t),
    sides: (a, b) => [
      (x, y) => exp(x * x + y) * x ** a,
      (x, y) => exp(2 * x - x * x + y) * (2 - x) ** a,
      (x, y) => exp(y * y + x) * y ** b,
      (x, y) => exp(2 * y - y * y + x) * (2 - y) ** b,
    ],
  },
  L: {
    shape: "L",
    zeros: [
      [0, 1, 2],
      [0, 1, 2],
    ],
    steps: 8,
    sides: (a, b) => [
      (x, y) => exp(sin(20 * y) ** 2 + a * x),
      (x, y) => exp(sin(20 * y) ** 2 + a * (2 - x)),
      (x, y) => exp(sin(20 * x) ** 2 + b * y),
      (x, y) => exp(sin(20 * x) ** 2 + b * (2 - y)),
    ],
  },
  U: {
    shape: "U",
    zeros: [
      [0, 1, 2, 3],
      [0, 1, 2],
    ],
    steps: 1,
    sides: () => [
      (x, y) => exp(sin(20 * y) ** 2 + sin(x) ** 2),
      (x, y) => exp(sin(20 * y) ** 2 + sin(x) ** 2),
      (x, y) => exp(sin(20 * x) ** 2 + 2 * sin(y) ** 2),
      (x, y) => exp(sin(20 * x) ** 2 + 3 * sin(2 * y) ** 2),
    ],
  },
};

/** Tables 3 to 12 take the examples in turn, each with first-order weights and then with second-order ones. */
export const exampleOfTable = (table) => Object.keys(EXAMPLES)[(table - 3) >> 1];

const polynomial = (zeros, x) => zeros.reduce((product, zero) => product * (x - zero) ** 2, 1);

/** D₊^order, at `distance` past `end`, of the polynomial cut off before `end`; with `sign` −1, the mirror image. */
function cutOff(zeros, order, end, sign) {
  let taylor = [1];
  for (const zero of [...zeros, ...zeros])
    taylor = [...taylor, 0].map((term, k) => term * (end - zero) + sign * (taylor[k - 1] ?? 0));
  const gamma = (x) => new Complex(x).gamma().re;
  const terms = taylor.map((term, k) => term && (term * gamma(k + 1)) / gamma(k + 1 - order));
  return (distance) =>
    distance > 0 ? terms.reduce((sum, term, k) => sum + term * distance ** (k - order), 0) : 0;
}

/** The polynomial and its two derivatives on a line that is inside the domain on these pieces. */
function lineOf(zeros, order, pieces) {
  const ends = pieces.flat().map((end) => [end, cutOff(zeros, order, end, 1), cutOff(zeros, order, end, -1)]);
  const known = new Map();
  const compute = (x) => ({
    value: polynomial(zeros, x),
    left: ends.reduce((sum, [end, after], k) => sum + (-1) ** k * after(x - end), 0),
    right: ends.reduce((sum, [end, , before], k) => sum - (-1) ** k * before(end - x), 0),
  });
  return (x) => known.get(x) ?? known.set(x, compute(x)).get(x);
}

/** The problem, its exact solution, and the intervals that give `size` of them along y. */
export function planeExample(name, orders, size) {
  const { shape = "rectangle", zeros, pace, sides } = EXAMPLES[name];
  const width = zeros[0].at(-1);
  const isCut = (x, y) => shape !== "rectangle" && x >= 1 && x <= 2 && y >= 1;
  const [row, column] = zeros.map((own, axis) => lineOf(own, orders[axis], [[0, own.at(-1)]]));
  const shortRow = lineOf(
    zeros[0],
    orders[0],
    shape === "U"
      ? [
          [0, 1],
          [2, 3],
        ]
      : [[0, 1]],
  );
  const shortColumn = lineOf(zeros[1], orders[1], [[0, 1]]);
  const steady = sides(...orders);
  const [left, right, bottom, top] = steady.map((f) => (pace ? (x, y, t) => pace(t) * f(x, y) : f));
  const source = (x, y, t) => {
    const [across, up] = [(isCut(1, y) ? shortRow : row)(x), (isCut(x, 1) ? shortColumn : column)(y)];
    const alongX = left(x, y, t) * across.left + right(x, y, t) * across.right;
    const alongY = bottom(x, y, t) * up.left + top(x, y, t) * up.right;
    return -exp(-t) * ((across.value + alongX) * up.value + alongY * across.value);
  };
  const exact = (x, y, t) => (isCut(x, y) ? 0 : exp(-t) * row(x).value * column(y).value);
  const domain = [
    [0, width],
    [0, 2],
  ];
  const problem = {
    order: orders,
    domain,
    shape,
    left,
    right,
    bottom,
    top,
    source,
    initial: (x, y) => exact(x, y, 0),
  };
  return { problem, exact, intervals: [(size * width) / 2, size] };
}

/** The largest error at t = 1, as a share of the largest value. */
export function errorOf({ x, y, values }, exact) {
  let [error, largest] = [0, 0];
  for (const [k, value] of values.entries()) {
    const truth = exact(x[k % x.length], y[Math.floor(k / x.length)], 1);
    error = Math.max(error, Math.abs(value - truth));
    largest = Math.max(largest, Math.abs(truth));
  }
  return error / largest;
}

/** A row of a table by the paper's implicit Euler steps, with its error and the mean iterations of a step. */
export function runRow({ table, orders, size }, solver = { solver: "multigrid" }) {
  const name = exampleOfTable(table);
  const { problem, exact, intervals } = planeExample(name, orders, size);
  const weights = table % 2 === 1 ? "grunwald" : "weighted-shifted";
  const settings = {
    method: "implicit-euler",
    steps: EXAMPLES[name].steps,
    intervals,
    weights,
    check: false,
  };
  const result = fractionalDiffusion(problem, 1, { ...settings, ...solver });
  return { error: errorOf(result, exact), iterations: result.iterations / result.solves };
}
