import { sparse } from "bromwich/linalg";
import { laplaceCylinder } from "bromwich/pde";
import { runPeer, timeOf } from "../support/measure.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const SIDE = 99;
const right = { data: 1 };

function fivePoint() {
  const triplets = { rows: [], columns: [], values: [] };
  for (let k = 0; k < SIDE ** 2; k++) {
    const sideways = [k - 1, k + 1].filter((j) => Math.floor(j / SIDE) === Math.floor(k / SIDE));
    for (const j of [k, k - SIDE, k + SIDE, ...sideways].filter((j) => j >= 0 && j < SIDE ** 2)) {
      triplets.rows.push(k);
      triplets.columns.push(j);
      triplets.values.push((j === k ? -4 : 1) * (SIDE + 1) ** 2);
    }
  }
  return sparse(SIDE ** 2, triplets);
}

const shape = (name, axes, x) => ({
  label: `${name}, x = ${x}`,
  peer: { x, axes },
  solve: (tolerance) => laplaceCylinder({ section: { shape: name, width: 1 }, right }, x, { tolerance }),
});

const CASES = [
  shape("rectangle", 1, 0.5),
  shape("rectangle", 1, 0.99),
  shape("box", 2, 0.5),
  shape("box", 2, 0.9),
  {
    label: `sparse ${SIDE} × ${SIDE} section, x = 0.5`,
    peer: { x: 0.5, side: SIDE },
    solve: (tolerance) => laplaceCylinder({ section: { matrix: fivePoint() }, right }, 0.5, { tolerance }),
  },
];

const centreOf = ({ values }) => values[values.length >> 1];

export default function measure() {
  const references = CASES.map(({ solve }) => solve(1e-12));
  const inputs = CASES.map(({ peer }, k) => ({
    ...peer,
    exact: centreOf(references[k]),
    allowed: 1e-8 * references[k].scale,
  }));
  const peers = runPeer("cylinders.py", "scipy", inputs);
  const rows = CASES.map(({ label, solve }, k) => {
    const ours = timeOf(() => solve(1e-8), { runs: 3 });
    const peer = peers?.[k];
    const error = Math.abs(centreOf(solve(1e-8)) - inputs[k].exact);
    return [
      label,
      formatTime(ours),
      formatError(error),
      formatTime(peer?.seconds),
      formatError(peer?.error),
      formatSpeedUp(peer?.seconds, ours),
    ];
  });
  const columns = ["problem", "bromwich", "error at the centre", "SciPy", "its error", "speed-up"];
  return [{ id: "cylinders", title: "Laplace's equation on cylinders", columns, rows }];
}
