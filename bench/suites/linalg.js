// The direct solvers beside SciPy's, from the arrays of entries to the solution.
import { banded, dense, sparse, tridiagonal } from "bromwich/linalg";
import { runPeer, timeOf } from "../support/measure.js";
import { milliseconds } from "../support/tables.js";

// The first ten or so large arrays that a process allocates cost page faults, so those cases get more runs.
const CASES = [
  { title: "tridiagonal, 10⁶", peer: "solve_banded", kind: "band", shape: [1e6, 1, 4], runs: 41 },
  {
    title: "banded, 20000, half-width 100",
    peer: "solve_banded",
    kind: "band",
    shape: [20000, 100, 200],
    runs: 21,
  },
  {
    title: "the same, with row exchanges",
    peer: "solve_banded",
    kind: "band",
    shape: [20000, 100, 0],
    runs: 21,
  },
  { title: "banded, 200000, half-width 3", peer: "solve_banded", kind: "band", shape: [200000, 3, 8] },
  { title: "dense, 500", peer: "solve", kind: "dense", shape: [500] },
  { title: "sparse, 300 × 300 grid", peer: "splu", kind: "grid", shape: [[300, 300]] },
  { title: "sparse, 20 × 20 × 20 grid", peer: "splu", kind: "grid", shape: [[20, 20, 20]] },
];

function wave(length, phase) {
  return new Float64Array(length).map((_, k) => Math.sin(0.7 * k ** 1.5 + phase));
}

/** Each gives a function that builds the matrix from arrays that are ready. */
const BUILDERS = {
  band(size, width, shift) {
    const diagonal = wave(size, 0).map((entry) => entry + shift);
    const [lower, upper] = [-1, 1].map((side) =>
      Array.from({ length: width }, (_, k) => wave(size - k - 1, side * (k + 1))),
    );
    return () => (width === 1 ? tridiagonal(lower[0], diagonal, upper[0]) : banded(lower, diagonal, upper));
  },
  dense(size) {
    const entries = wave(size * size, 0);
    const rows = Array.from({ length: size }, (_, i) => entries.subarray(i * size, (i + 1) * size));
    return () => dense(rows);
  },
  grid(sides) {
    const size = sides.reduce((product, side) => product * side);
    const triplets = [];
    for (let i = 0; i < size; i++) {
      triplets.push([i, i, 2 * sides.length]);
      let step = 1;
      for (const side of sides) {
        if (Math.floor(i / step) % side > 0) triplets.push([i, i - step, -1], [i - step, i, -1]);
        step *= side;
      }
    }
    const [rows, columns, values] = [Int32Array, Int32Array, Float64Array].map((Kind, k) =>
      Kind.from(triplets, (triplet) => triplet[k]),
    );
    return () => sparse(size, { rows, columns, values });
  },
};

function rowOf({ title, peer, kind, shape, runs }, theirs) {
  const build = BUILDERS[kind](...shape);
  const b = wave(build().size, 0.5);
  const seconds = timeOf(() => build().solve(b), { runs });
  const factors = build().factor();
  const x = factors.solve(b);
  const again = timeOf(() => factors.solve(b, x), { milliseconds: 150 });
  const ours = [title, milliseconds(seconds), milliseconds(again)];
  if (theirs === undefined) return [...ours, "no SciPy", "", ""];
  const norm = Math.sqrt(x.reduce((sum, entry) => sum + entry * entry, 0));
  if (!(Math.abs(norm / theirs.norm - 1) < 1e-4)) throw new Error(`${title}: the solutions differ`);
  return [...ours, `\`${peer}\``, milliseconds(theirs.seconds), (seconds / theirs.seconds).toFixed(2)];
}

export default function measure() {
  const peers = runPeer("linalg.py", "scipy", CASES);
  return [
    {
      id: "direct-solvers",
      title: "Direct solvers",
      columns: [
        "system",
        "build and solve, ms",
        "a further solve, ms",
        "SciPy",
        "SciPy, ms",
        "time / SciPy's",
      ],
      rows: CASES.map((problem, k) => rowOf(problem, peers?.[k])),
    },
  ];
}
