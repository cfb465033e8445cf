import * as linalg from "bromwich/linalg";
import { type Call, call, WATCHED } from "./call.js";

const { banded, cgnr, chan, circulant, dense, gmres, sparse, strang, toeplitz, tridiagonal } = linalg;
const B = [1, 2, 3];
const REAL = { complex: false };
const ROWS = [
  [4, 1, 0],
  [1, 4, 1],
  [0, 1, 4],
];
const SIGNAL = [1, 2, 3, 4, 5, 6, 7, 8];
const out = (length: number) => new Float64Array(length);
const copy = (x: Float64Array) => x.slice();

/** A constructor, followed by a product that shows what it has built. */
const built = (title: string, construct, ...args: unknown[]) =>
  call(
    title,
    (...given) => {
      const matrix = construct(...given);
      return matrix.multiply(out(matrix.size).fill(1));
    },
    ...args,
  );

const LONG = Array.from({ length: 100 }, (_, k) => 2 ** -k);
const MATRICES = {
  tridiagonal: tridiagonal([1, 1], [4, 4, 4], [1, 1]),
  banded: banded([[1, 1], [1]], [4, 4, 4], []),
  dense: dense(ROWS),
  sparse: sparse(3, { rows: [0, 1, 2], columns: [2, 0, 1], values: [1, 2, 3] }),
  toeplitz: toeplitz(LONG),
  circulant: circulant([4, 1, 1]),
};
const OPERATOR = { size: 3, complex: false, multiply: copy, multiplyAdjoint: copy };
const ITERATION = { ...WATCHED, tolerance: 1e-10, maxIterations: 20, initial: [0, 0, 0], side: "left" };

export const LINALG: Call[] = [
  built("tridiagonal", tridiagonal, [1, 1], [4, 4, 4], [1, 1], { ...REAL, batch: 1 }),
  built("banded", banded, [[1, 1], [1]], [4, 4, 4], [[1, 1]], REAL),
  built("dense", dense, ROWS, REAL),
  built("sparse", sparse, 2, { rows: [0, 1], columns: [1, 0], values: [2, 4] }, REAL),
  built("sparse compressed", sparse, 2, { rowStarts: [0, 1, 2], columns: [1, 0], values: [2, 4] }),
  built("toeplitz", toeplitz, [4, 1, 0.5], [4, 2, 1], REAL),
  built("circulant", circulant, [4, 1, 1], REAL),
  call("strang", (matrix) => strang(matrix).solve(LONG), MATRICES.toeplitz),
  call("chan", (matrix) => chan(matrix).solve(LONG), MATRICES.toeplitz),
  ...Object.entries(MATRICES).flatMap(([kind, matrix]) => {
    const args = [LONG.slice(0, matrix.size), out(matrix.size)];
    return [
      call(`Matrix.multiply ${kind}`, matrix.multiply, ...args),
      call(`Matrix.solve ${kind}`, matrix.solve, ...args),
      call(`Factorization.solve ${kind}`, matrix.factor().solve, ...args),
    ];
  }),

  call("gmres", gmres, ROWS, B, { ...ITERATION, restart: 3, preconditioner: copy, stopOn: "residual" }),
  call("gmres operator", gmres, OPERATOR, B, { preconditioner: MATRICES.dense }),
  call("gmres strang", gmres, MATRICES.toeplitz, LONG, { preconditioner: "strang" }),
  call("cgnr", cgnr, OPERATOR, B, { ...ITERATION, preconditioner: { solve: copy, solveAdjoint: copy } }),

  call("fft", linalg.fft, SIGNAL, { batch: 2, out: out(8) }),
  call("ifft", linalg.ifft, SIGNAL, out(8)),
  call("rfft", linalg.rfft, SIGNAL, { batch: 2, out: out(12) }),
  call("irfft", linalg.irfft, SIGNAL, 6, { batch: 1, out: out(6) }),
  call("fft2", linalg.fft2, SIGNAL, [2, 2], out(8)),
  call("ifft2", linalg.ifft2, SIGNAL, [2, 2], out(8)),
  call("rfft2", linalg.rfft2, SIGNAL, [4, 2], out(12)),
  call("irfft2", linalg.irfft2, SIGNAL, [2, 2], out(4)),
];
