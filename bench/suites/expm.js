import { dense } from "bromwich/linalg";
import { expm } from "bromwich/pde";
import { runPeer, timeOf } from "../support/measure.js";
import { relativeError } from "../support/numbers.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const rowsOf = (n) =>
  Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) => (75 / n) * Math.sin((1 + i * n + j) ** 2)),
  );

export default function measure() {
  const matrices = [4, 10, 30, 100, 300].map(rowsOf);
  const peers = runPeer("expm.py", "scipy", matrices);
  const rows = matrices.map((entries, k) => {
    const matrix = dense(entries);
    const ours = timeOf(() => expm(matrix));
    const { values } = expm(matrix);
    const peer = peers?.[k];
    const difference = peer && relativeError(peer.values, values);
    return [
      matrix.size,
      formatTime(ours),
      formatTime(peer?.seconds),
      formatSpeedUp(peer?.seconds, ours),
      formatError(difference),
    ];
  });
  return [
    {
      id: "expm",
      title: "The matrix exponential",
      columns: ["rows", "bromwich", "SciPy", "speed-up", "difference"],
      rows,
    },
  ];
}
