// The heat equation on the unit square up to t = 0.1: time beside SciPy's expm_multiply, and peak memory.
import { sparse } from "bromwich/linalg";
import { backwardHeat, evolve, heat } from "bromwich/pde";
import { footprintOf, runPeer, timeOf } from "../support/measure.js";
import { relativeError } from "../support/numbers.js";
import { milliseconds } from "../support/tables.js";

const T = 0.1;
const SQUARE = [
  [0, 1],
  [0, 1],
];

/** A bump off the centre, on a slope that does not vanish on the boundary, so that every mode takes part. */
const start = (x, y) => x + y * y + 3 * Math.exp(-60 * ((x - 0.3) ** 2 + (y - 0.6) ** 2));

/** The five-point Laplacian on side × side interior points, as triplets, and `initial` at those points. */
function fivePoint(side, initial) {
  const count = 5 * side * side - 4 * side;
  const [rows, columns, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  const state = new Float64Array(side * side);
  let slot = 0;
  const add = (row, column, weight) => {
    rows[slot] = row;
    columns[slot] = column;
    values[slot++] = weight * (side + 1) ** 2;
  };
  for (let k = 0; k < state.length; k++) {
    const i = k % side;
    const j = (k - i) / side;
    state[k] = initial((i + 1) / (side + 1), (j + 1) / (side + 1));
    add(k, k, -4);
    if (i > 0) add(k, k - 1, 1);
    if (j > 0) add(k, k - side, 1);
    if (i < side - 1) add(k, k + 1, 1);
    if (j < side - 1) add(k, k + side, 1);
  }
  return { triplets: { rows, columns, values }, state };
}

function converged(result) {
  if (!result.converged) throw new Error(result.warnings.join(" "));
  return result;
}

function speedTable() {
  const side = 100;
  const { triplets, state } = fivePoint(side, start);
  const lists = Object.entries({ ...triplets, initial: state }).map(([key, list]) => [key, [...list]]);
  const peer = runPeer("heat.py", "scipy", { side, t: T, ...Object.fromEntries(lists) });
  const byMatrix = (tolerance) =>
    evolve({ matrix: sparse(side * side, triplets), initial: state }, T, { tolerance });
  const byProblem = (tolerance) =>
    heat({ domain: SQUARE, initial: start }, T, { intervals: side + 1, tolerance });
  const rowOf = (title, solve, tolerance, exact) => {
    const seconds = timeOf(() => solve(tolerance), { milliseconds: 800 });
    const error = exact && relativeError(converged(solve(tolerance)).values, exact);
    if (error > tolerance) throw new Error(`${title}: the error is ${error}`);
    return [
      title,
      error?.toExponential(1) ?? "",
      milliseconds(seconds),
      peer ? (peer.seconds / seconds).toFixed(0) : "no SciPy",
    ];
  };
  const rows = [
    rowOf("`evolve`, five-point matrix, tolerance 1e-8", byMatrix, 1e-8, peer?.exact),
    rowOf("the same at 1e-11", byMatrix, 1e-11, peer?.exact),
    rowOf("`heat`, bilinear elements, tolerance 1e-8", byProblem, 1e-8, byProblem(1e-11).values),
  ];
  if (peer) {
    const error = relativeError(peer.values, peer.exact).toExponential(1);
    rows.push(["`expm_multiply`, five-point matrix", error, milliseconds(peer.seconds), "1"]);
  }
  return {
    id: "heat-speed",
    title: "Heat on 100 × 100 unknowns",
    columns: ["call", "relative error in time", "ms", "speed / SciPy's"],
    rows,
  };
}

const heatCall = (fields) => (side) =>
  `heat({ domain: ${JSON.stringify(SQUARE)}, initial: start, ${fields} }, ${T}, { intervals: ${side + 1}, strict: true });`;

const FOOTPRINTS = {
  "`evolve`, five-point matrix": (side) => `
    const { sparse } = await import("bromwich/linalg");
    const { triplets, state } = (${fivePoint})(${side}, start);
    evolve({ matrix: sparse(state.length, triplets), initial: state }, ${T}, { strict: true });`,
  "`heat`, variable diffusivity and reaction": heatCall('diffusivity: "1 + x*y", reaction: "-x"'),
  "the same with a source callback that changes in time": heatCall(
    'diffusivity: "1 + x*y", reaction: "-x", source: (x, y, t) => x * t',
  ),
  "the same with a velocity instead": heatCall(
    'diffusivity: "1 + x*y", reaction: "-x", velocity: ["y", "-x"]',
  ),
};

function memoryTable() {
  const prelude = `import { evolve, heat } from "bromwich/pde"; const start = ${start};`;
  const cellsOf = (source) => {
    const { megabytes, seconds } = footprintOf(prelude + source);
    return [megabytes.toFixed(0), seconds.toFixed(2)];
  };
  const rows = Object.entries(FOOTPRINTS).map(([title, call]) => [
    title,
    ...cellsOf(call(200)),
    ...(title.includes("source") ? ["", ""] : cellsOf(call(632))),
  ]);
  return {
    id: "heat-memory",
    title: "Peak memory and time of a whole Node process",
    columns: ["call", "200 × 200, MB", "s", "632 × 632, MB", "s"],
    rows: [["Node with the library imported", ...cellsOf(""), "", ""], ...rows],
  };
}

/** Example 4 of Sheen, Sloan and Thomée (2003) on its finest grid, beside the errors in their tables 9 and 10. */
function publishedTable() {
  const times = [0.2, 0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 3.0, 4.0];
  const published = [
    0.00559, 0.00104, 6.4e-5, 5.13e-5, 4.1e-5, 3.41e-5, 2.87e-5, 2.45e-5, 2.12e-5, 1.85e-5, 1.1e-5, 8.68e-6,
  ];
  const { PI, cos, sin } = Math;
  const exact = (x, y, t) => (sin(x) * sin(y)) / (1 + x * y + t);
  const source = (x, y, t) => {
    const q = 1 / (1 + x * y + t);
    return (
      exact(x, y, t) * (2 - q - 2 * (x * x + y * y) * q * q) +
      2 * q * q * (y * cos(x) * sin(y) + x * sin(x) * cos(y))
    );
  };
  const problem = { domain: SQUARE.map(() => [0, PI]), source, initial: (x, y) => exact(x, y, 0) };
  const { snapshots } = heat(problem, times, {
    method: "sheen-sloan-thomee",
    nodes: 20,
    intervals: 160,
    check: false,
  });
  const rows = snapshots.map((values, k) => {
    let worst = 0;
    for (let j = 0; j <= 160; j += 0.5) {
      const [below, above] = [161 * Math.floor(j), 161 * Math.ceil(j)];
      for (let i = 0; i <= 160; i += 0.5) {
        const [left, right] = [Math.floor(i), Math.ceil(i)];
        const sum =
          values[below + left] + values[below + right] + values[above + left] + values[above + right];
        worst = Math.max(worst, Math.abs(sum / 4 - exact((PI * i) / 160, (PI * j) / 160, times[k])));
      }
    }
    if (!(Math.abs(worst / published[k] - 1) <= 0.1))
      throw new Error(`the error at t = ${times[k]} is ${worst}`);
    return [String(times[k]), worst.toExponential(2), published[k].toExponential(2)];
  });
  return {
    id: "heat-published",
    title: "Sheen, Sloan and Thomée's example 4 on 160 × 160 cells",
    columns: ["t", "error", "published"],
    rows,
  };
}

function backwardTable() {
  const rows = [[4096], [256, 256], [64, 64, 64]].map((intervals) => {
    const mode = ["x", "y", "z"].slice(0, intervals.length).map((name) => `sin(pi*${name})`);
    const problem = {
      domain: intervals.map(() => [0, 1]),
      data: mode.join("*"),
      noise: 1e-4,
      bound: 10,
      duration: 0.05,
    };
    const times = ["spectral", "hyperbola", "circles"].map((method) =>
      timeOf(() => converged(backwardHeat(problem, 0.025, { method, intervals })), {
        milliseconds: 200,
        runs: 3,
      }),
    );
    return [intervals.join(" × "), ...times.map(milliseconds)];
  });
  return {
    id: "backward-heat",
    title: "Backward heat",
    columns: ["intervals", "spectral, ms", "hyperbola, ms", "circles, ms"],
    rows,
  };
}

export default function measure() {
  return [speedTable(), memoryTable(), publishedTable(), backwardTable()];
}
