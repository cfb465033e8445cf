import { sparse, tridiagonal } from "bromwich/linalg";
import { evolve } from "bromwich/pde";
import { laplacian } from "../support/matrices.js";
import { runPeer, timeOf } from "../support/measure.js";
import { largest, relativeError } from "../support/numbers.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const vectorOf = (size, entry) => Float64Array.from({ length: size }, (_, i) => entry(i));

/** The 1-D solution from `line` at time `t`, by its sine series. */
function sineSeries(line, t) {
  const side = line.length;
  const sum = new Float64Array(side);
  for (let k = 1; k <= side; k++) {
    const angle = (k * Math.PI) / (side + 1);
    const mode = vectorOf(side, (i) => Math.sin(angle * (i + 1)));
    const weight = (2 * mode.reduce((dot, entry, i) => dot + entry * line[i], 0)) / (side + 1);
    const decay = Math.exp(-t * (2 * (side + 1) * Math.sin(angle / 2)) ** 2);
    for (let i = 0; i < side; i++) sum[i] += weight * decay * mode[i];
  }
  return sum;
}

function heatRow(side) {
  const t = 0.1;
  const lines = [0.3, 0.6].map((edge) => vectorOf(side, (i) => (i > edge * side ? 1 : 0.2)));
  const product = ([across, up]) => vectorOf(side * side, (p) => across[p % side] * up[Math.floor(p / side)]);
  const [initial, exact] = [product(lines), product(lines.map((line) => sineSeries(line, t)))];
  const triplets = laplacian(side);
  const solve = () => evolve({ matrix: sparse(side * side, triplets), initial }, t, { strict: true });
  const ours = timeOf(solve, { runs: side > 100 ? 3 : 5 });
  const peer =
    side > 100 ? undefined : runPeer("evolve.py", "scipy", { ...triplets, initial: [...initial], t });
  const { values, solves } = solve();
  return [
    `${side} × ${side}`,
    formatTime(ours),
    solves,
    formatError(relativeError(values, exact)),
    side > 100 ? "–" : formatTime(peer?.seconds),
    formatError(peer && relativeError(peer.values, exact)),
    formatSpeedUp(peer?.seconds, ours),
  ];
}

function methodRows() {
  const [size, rate, volatility] = [2000, 0.06, 0.2];
  const band = (j, side) => ((volatility * j) ** 2 + side * rate * j) / 2;
  const edge = (value) => vectorOf(size, (i) => (i === size - 1 ? value * band(size, 1) : 0));
  const problem = {
    matrix: tridiagonal(
      vectorOf(size - 1, (i) => band(i + 2, -1)),
      vectorOf(size, (i) => -2 * band(i + 1, 0) - rate),
      vectorOf(size - 1, (i) => band(i + 1, 1)),
    ),
    initial: vectorOf(size, (i) => Math.max(0, (200 * (i + 1)) / (size + 1) - 80)),
    forcing: [{ vector: edge(200) }, { vector: edge(-80), rate: -rate }],
  };
  return ["arnoldi", "parabola", "hyperbola", "sheen-sloan-thomee", "ellipse", "exponential-quadrature"].map(
    (method) => {
      const solve = () => evolve(problem, 1, { method, strict: true });
      const { factorizations, solves, error, values } = solve();
      return [
        `\`"${method}"\``,
        formatTime(timeOf(solve)),
        factorizations,
        solves,
        formatError(error / largest(values)),
      ];
    },
  );
}

export default function measure() {
  return [
    {
      id: "evolve-heat",
      title: "2-D heat by evolve",
      columns: ["grid", "bromwich", "solves", "error", "SciPy", "its error", "speed-up"],
      rows: [50, 100, 316].map(heatRow),
    },
    {
      id: "evolve-methods",
      title: "The methods of evolve",
      columns: ["method", "time", "factorisations", "solves", "relative `error`"],
      rows: methodRows(),
    },
  ];
}
