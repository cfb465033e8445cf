// The space-fractional papers' methods: against the same algorithm in NumPy, and on the largest published rows.
import { runPeer, timeOf } from "../support/measure.js";
import { median } from "../support/numbers.js";
import {
  COLUMNS,
  euler,
  examples,
  formatCount,
  formatError,
  published,
  rowOf,
} from "../support/published-rows.js";
import { formatSpeedUp, formatTime } from "../support/tables.js";

const { constantSquare, growing, pulse, run, uniform, vanishing, vanishingSquare, variableSquare } = examples;

const ROUNDS = 5;

function leiSunRows() {
  const first = published("lei-sun-2013", 1, ({ order }) => order === 1.5);
  const second = published("lei-sun-2013", 2);
  const plain = published("lei-sun-2013", 2, ({ intervals }) => intervals === 512);
  const column = (row, name) => ({ error: row.error, iterations: row[name], seconds: row[`${name}Seconds`] });
  const cgnr = (row, preconditioner) => euler(row, { solver: "cgnr", preconditioner });
  const moving = published("pang-sun-2012", 2);
  return [
    rowOf(
      "Lei and Sun, table 1, order 1.5, Strang",
      pulse(1.5),
      cgnr(first, "strang"),
      column(first, "strang"),
    ),
    rowOf("table 2, order 1.8, Strang", vanishing(1.8), cgnr(second, "strang"), column(second, "strang")),
    rowOf("table 2, order 1.8, Chan", vanishing(1.8), cgnr(second, "chan"), column(second, "chan")),
    rowOf("table 2, order 1.8, no circulant", vanishing(1.8), cgnr(plain, "none"), column(plain, "none")),
    ...[
      ["Pang and Sun (2012), table 1", vanishing(1.8), published("pang-sun-2012", 1)],
      ["table 2, δ = 1", growing(1), moving],
    ].map(([title, problem, row]) =>
      rowOf(
        title,
        problem,
        euler(row, { solver: "multigrid" }),
        column({ ...row, error: row.error || undefined }, "cycles"),
      ),
    ),
  ];
}

function contourRows() {
  return [
    ["Pang and Sun (2016), table 3 (2-D)", constantSquare, published("pang-sun-2016", 3)],
    ["table 4 (2-D)", variableSquare, published("pang-sun-2016", 4)],
  ].map(([title, problem, row]) =>
    rowOf(
      title,
      problem,
      { method: "hyperbola", intervals: row.intervals, nodes: row.nodes, sector: "mean" },
      row,
    ),
  );
}

function quadratureRows() {
  return [
    ["Zhang, Sun and Pang, table 1", uniform, 1],
    ["table 2", vanishing(1.3), 2],
    ["table 4 (2-D)", vanishingSquare, 4],
  ].map(([title, problem, table]) => {
    const row = published("zhang-sun-pang-2015", table);
    const settings = {
      method: "exponential-quadrature",
      form: "paper",
      intervals: row.intervals,
      steps: 1 / row.step,
    };
    return rowOf(title, problem, settings, row);
  });
}

function peerTable() {
  const row = published("lei-sun-2013", 2);
  const job = () => run(vanishing(row.order), euler(row, { solver: "cgnr" }));
  // The two take turns, so that a slow spell of the machine falls on both.
  const rounds = Array.from({ length: ROUNDS }, () => [
    timeOf(job, { runs: 3 }),
    runPeer("fractional_schemes.py", "scipy", row),
  ]);
  const ours = { ...job(), seconds: median(rounds.map(([seconds]) => seconds)) };
  const peers = rounds.map(([, outcome]) => outcome);
  const peer = peers[0] && { ...peers[0], seconds: median(peers.map(({ seconds }) => seconds)) };
  const cells = (side) => [
    formatError(side?.error),
    formatCount(side?.iterations),
    formatTime(side?.seconds),
  ];
  return {
    id: "fractional-schemes-peer",
    title: `Lei and Sun's method on their example 2, order ${row.order}, ${row.intervals} intervals`,
    columns: ["program", "error", "iterations", "time", "speed-up"],
    rows: [
      ["NumPy and SciPy", ...cells(peer), "–"],
      ["bromwich", ...cells(ours), formatSpeedUp(peer?.seconds, ours.seconds)],
    ],
  };
}

export default function measure() {
  return [
    peerTable(),
    {
      id: "fractional-schemes-rows",
      title: "Large rows of the space-fractional papers",
      columns: COLUMNS,
      rows: [...leiSunRows(), ...contourRows(), ...quadratureRows()],
    },
  ];
}
