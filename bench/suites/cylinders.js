import { sparse } from "bromwich/linalg";
import { laplaceCylinder } from "bromwich/pde";
import { laplacian } from "../support/matrices.js";
import { runPeer, timeOf } from "../support/measure.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const SIDE = 99;
const right = { data: 1 };

const shape = (name, axes, x) => ({
  label: `${name}, x = ${x}`,
  peer: { x, axes },
  solve: (tolerance, y) => {
    const points = y && (axes === 1 ? { y } : { y, z: y });
    return laplaceCylinder({ section: { shape: name, width: 1 }, right }, x, { tolerance, points });
  },
});

const CASES = [
  shape("rectangle", 1, 0.5),
  shape("rectangle", 1, 0.99),
  shape("box", 2, 0.5),
  shape("box", 2, 0.9),
  {
    label: `sparse ${SIDE} × ${SIDE} section, x = 0.5`,
    peer: { x: 0.5, side: SIDE },
    solve: (tolerance) =>
      laplaceCylinder({ section: { matrix: sparse(SIDE ** 2, laplacian(SIDE)) }, right }, 0.5, { tolerance }),
  },
];

export default function measure() {
  const results = CASES.map(({ solve }) => solve(1e-8));
  const inputs = CASES.map(({ peer, solve }, k) => {
    const { y, scale } = results[k];
    return { ...peer, y: y && [...y], exact: [...solve(1e-12, y).values], allowed: 1e-8 * scale };
  });
  const peers = runPeer("cylinders.py", "scipy", inputs);
  const rows = CASES.map(({ label, solve }, k) => {
    const ours = timeOf(() => solve(1e-8), { runs: 3 });
    const peer = peers?.[k];
    const error = results[k].values.reduce(
      (most, u, j) => Math.max(most, Math.abs(u - inputs[k].exact[j])),
      0,
    );
    return [
      label,
      formatTime(ours),
      formatError(error),
      formatTime(peer?.seconds),
      formatError(peer?.error),
      formatSpeedUp(peer?.seconds, ours),
    ];
  });
  const columns = ["problem", "bromwich", "error", "SciPy", "its error", "speed-up"];
  return [{ id: "cylinders", title: "Laplace's equation on cylinders", columns, rows }];
}
