import { toeplitz } from "bromwich/linalg";
import { runPeer, timeOf } from "../support/measure.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const noise = (count, seed) => Float64Array.from({ length: count }, (_, k) => Math.sin((k + seed) ** 2));

/** An implicit Euler step of u′ = 0.6·D₊^α u + 0.3·D₋^α u on (0, 1), by shifted Grünwald weights. */
function fractionalStep(size, order, step) {
  const weights = [1];
  for (let k = 1; k <= size; k++) weights.push((1 - (order + 1) / k) * weights[k - 1]);
  const ratio = step * (size + 1) ** order;
  const line = (near, far) =>
    Float64Array.from(
      { length: size },
      (_, k) => Number(k === 0) - ratio * (near * weights[k + 1] + far * (weights[1 - k] ?? 0)),
    );
  return { column: line(0.6, 0.3), row: line(0.3, 0.6) };
}

function random(size, diagonal) {
  return { column: noise(size, 1).fill(diagonal, 0, 1), row: noise(size, 1e5).fill(diagonal, 0, 1) };
}

function withSolution([label, { column, row }]) {
  const x = noise(column.length, 7e5).map(
    (value, k) => 0.1 * value + Math.sin((Math.PI * k) / column.length),
  );
  return { label, column, row, x, b: toeplitz(column, row).multiply(x) };
}

export default function measure() {
  const systems = [
    ["fractional, α = 1.5, Δt = h", fractionalStep(16384, 1.5, 1 / 16384)],
    ["fractional, α = 1.8, Δt = 1", fractionalStep(16384, 1.8, 1)],
    ["fractional, α = 1.2, Δt = h", fractionalStep(16383, 1.2, 1 / 16384)],
    ["fractional, α = 1.5, Δt = h", fractionalStep(1024, 1.5, 1 / 1024)],
    ["random entries", random(4096, 0.5)],
    ["random entries, zero diagonal", random(4096, 0)],
  ].map(withSolution);
  const plain = ({ column, row, b, x }) => ({ column: [...column], row: [...row], b: [...b], x: [...x] });
  const peers = runPeer("toeplitz.py", "scipy", systems.map(plain));
  const rows = systems.map(({ label, column, row, b, x }, k) => {
    const solve = () => toeplitz(column, row).solve(b);
    const seconds = timeOf(solve, { runs: 3 });
    const error = Math.max(...solve().map((value, i) => Math.abs(value - x[i]))) / Math.max(...x);
    const peer = peers?.[k];
    const theirs = peer === null ? "fails" : formatTime(peer?.seconds);
    const speedUp = formatSpeedUp(peer?.seconds, seconds);
    return [
      label,
      x.length,
      formatTime(seconds),
      formatError(error),
      theirs,
      formatError(peer?.error),
      speedUp,
    ];
  });
  const columns = ["matrix", "size", "bromwich", "error", "solve_toeplitz", "error", "speed-up"];
  return [{ id: "toeplitz", title: "Toeplitz systems, set-up included", columns, rows }];
}
