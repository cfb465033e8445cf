/** Test matrices as triplets, and plain JavaScript arithmetic to check the solvers against. */
import { banded, dense, type Matrix, sparse } from "bromwich/linalg";
import { randomVector } from "./numbers.js";

/** `values` is interleaved if `complex`. */
export interface Listed {
  size: number;
  complex: boolean;
  rows: number[];
  columns: number[];
  values: number[];
}

export type Put = (i: number, j: number, re: number, im?: number) => void;

export function listed(size: number, fill: (put: Put) => void, complex = false): Listed {
  const a: Listed = { size, complex, rows: [], columns: [], values: [] };
  fill((i, j, re, im = 0) => {
    a.rows.push(i);
    a.columns.push(j);
    a.values.push(re);
    if (complex) a.values.push(im);
  });
  return a;
}

export function eachEntry({ complex, rows, columns, values }: Listed, visit: Put): void {
  for (let k = 0; k < rows.length; k++) {
    visit(rows[k], columns[k], values[complex ? 2 * k : k], complex ? values[2 * k + 1] : 0);
  }
}

export function fromRows(rows: number[][]): Listed {
  return listed(rows.length, (put) => {
    for (const [i, row] of rows.entries())
      for (const [j, entry] of row.entries()) if (entry !== 0) put(i, j, entry);
  });
}

/** Random entries in the places that `has` chooses; it also gets a random number in [0, 1). */
export function randomListed(
  size: number,
  complex: boolean,
  seed: number,
  has: (i: number, j: number, chance: number) => boolean,
): Listed {
  const random = randomVector(3 * size * size, seed);
  const fill = (put: Put) => {
    for (let k = 0; k < size * size; k++) {
      const [i, j] = [Math.floor(k / size), k % size];
      if (has(i, j, (random[3 * k] + 1) / 2)) put(i, j, random[3 * k + 1], random[3 * k + 2]);
    }
  };
  return listed(size, fill, complex);
}

export function shuffled(size: number, seed: number): number[] {
  const keys = randomVector(size, seed);
  return Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

/** The Laplacian of a graph, plus `shift` on the diagonal. It is singular without one. */
export function laplacian(
  size: number,
  edges: number[][],
  shift: number,
  weightOf = (_edge: number) => 1,
): Listed {
  return listed(size, (put) => {
    for (let i = 0; i < size; i++) put(i, i, shift);
    for (const [k, [i, j]] of edges.entries()) {
      const weight = weightOf(k);
      put(i, i, weight);
      put(j, j, weight);
      put(i, j, -weight);
      put(j, i, -weight);
    }
  });
}

/** The edges of a grid, x fastest, between points that are one of the `steps` apart. */
export function gridEdges([nx, ny = 1, nz = 1]: number[], steps = [[1], [0, 1], [0, 0, 1]]): number[][] {
  const edges: number[][] = [];
  for (let v = 0; v < nx * ny * nz; v++) {
    for (const [dx, dy = 0, dz = 0] of steps) {
      const [x, y, z] = [(v % nx) + dx, (Math.floor(v / nx) % ny) + dy, Math.floor(v / nx / ny) + dz];
      if (x >= 0 && x < nx && y < ny && z < nz) edges.push([v, x + nx * (y + ny * z)]);
    }
  }
  return edges;
}

function rowsOf(a: Listed): Float64Array[] {
  const width = a.complex ? 2 : 1;
  const rows = Array.from({ length: a.size }, () => new Float64Array(width * a.size));
  eachEntry(a, (i, j, re, im = 0) => {
    rows[i][width * j] += re;
    if (a.complex) rows[i][2 * j + 1] += im;
  });
  return rows;
}

export function asSparse({ size, complex, ...entries }: Listed): Matrix {
  return sparse(size, entries, { complex });
}

export function asDense(a: Listed): Matrix {
  return dense(rowsOf(a), { complex: a.complex });
}

export function asBanded(a: Listed): Matrix {
  const width = a.complex ? 2 : 1;
  const sides: Float64Array[][] = [[], []];
  const diagonal = new Float64Array(width * a.size);
  eachEntry(a, (i, j, re, im = 0) => {
    const side = sides[Number(j > i)];
    while (side.length < Math.abs(i - j)) side.push(new Float64Array(width * (a.size - side.length - 1)));
    const target = i === j ? diagonal : side[Math.abs(i - j) - 1];
    target[width * Math.min(i, j)] += re;
    if (a.complex) target[2 * Math.min(i, j) + 1] += im;
  });
  return banded(sides[0], diagonal, sides[1], { complex: a.complex });
}

export const FORMATS = { dense: asDense, banded: asBanded, sparse: asSparse };

/** A·x, or Aᴴ·x. The length of x tells whether it is complex. */
export function productOf(a: Listed, x: ArrayLike<number>, adjoint = false): Float64Array {
  const y = new Float64Array(x.length);
  eachEntry(a, (row, column, re, imaginary = 0) => {
    const [i, j, im] = adjoint ? [column, row, -imaginary] : [row, column, imaginary];
    if (x.length === a.size) y[i] += re * x[j];
    else {
      y[2 * i] += re * x[2 * j] - im * x[2 * j + 1];
      y[2 * i + 1] += re * x[2 * j + 1] + im * x[2 * j];
    }
  });
  return y;
}

/** Solves by Givens rotations, which need no pivots, with a complex system written as a real one of twice the size. */
export function referenceSolve(a: Listed, b: ArrayLike<number>): Float64Array {
  const n = b.length;
  const rows = rowsOf(a)
    .flatMap((row) =>
      a.complex ? [row.map((v, k) => (k % 2 ? -v : v)), row.map((_, k) => row[k ^ 1])] : [row],
    )
    .map((row, i) => Float64Array.of(...row, b[i]));
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      const [p, q] = [rows[k], rows[i]];
      if (q[k] === 0) continue;
      const [c, s] = [p[k], q[k]].map((v) => v / Math.hypot(p[k], q[k]));
      for (let j = k; j <= n; j++) {
        const top = c * p[j] + s * q[j];
        q[j] = c * q[j] - s * p[j];
        p[j] = top;
      }
    }
  }
  const x = new Float64Array(n);
  for (let i = n - 1; i >= 0; i--)
    x[i] = (rows[i][n] - x.reduce((sum, v, j) => sum + v * rows[i][j], 0)) / rows[i][i];
  return x;
}
