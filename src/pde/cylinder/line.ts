/** Cross-sections that come down to equations along one line: an interval, and each Fourier mode of an annulus. */
import { largestOf } from "../../core/arrays.js";
import { stageOf } from "../../core/progress.js";
import { chebyshevDerivatives, chebyshevPoints } from "../../linalg/chebyshev.js";
import { eigenvalues } from "../../linalg/small/eigenvalues.js";
import {
  copyOf,
  fromColumns,
  product,
  type SmallMatrix,
  tabulate,
  transposed,
  zeroMatrix,
} from "../../linalg/small/matrix.js";
import { solve } from "../../linalg/small/solve.js";
import { readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { Axis } from "./axes.js";
import { collocationLine } from "./collocation.js";
import type { GridJob, GridSums, Shape } from "./shape.js";
import { addResolvents, type Factor, Refinement } from "./shifted.js";
import { sliceOf } from "./solution.js";
import { ultrasphericalLine } from "./ultraspherical.js";

/** A discretisation of d²/dy², or on the axis r of d²/dr² + (1/r)·d/dr − wavenumber²/r², with zero ends. */
export interface Line {
  /** The number of unknowns. */
  readonly size: number;
  /** The right side for data at the Chebyshev points. */
  load(values: Float64Array): ArrayLike<number>;
  factor(wavenumber: number, scratch: Scratch): Factor;
  /** The solution at the Chebyshev points. */
  values(unknowns: Float64Array): Float64Array;
}

/** A Fourier mode this small beside the data is rounding error. */
const NOISE = 4e-15;

export function rectangle(width: number): Shape {
  const axis: Axis = { name: "y", low: 0, high: width };
  return {
    axes: [axis],
    edge: -((Math.PI / width) ** 2),
    solvers: { ultraspherical: 32768, lu: 512, hessenberg: 512, schur: 256 },
    sum(job) {
      const refinement = new Refinement(1e-12);
      const [values] = sumsOnLine(lineOf(axis, job, refinement), 0, [job.data], job);
      return { values, drift: refinement.drift };
    },
  };
}

export function annulus(inner: number, outer: number): Shape {
  const radius: Axis = { name: "r", low: inner, high: outer };
  return {
    axes: [radius, { name: "theta", low: 0, high: 2 * Math.PI, periodic: true }],
    edge: slowestRadialMode(inner, outer),
    solvers: { ultraspherical: 4096, lu: 128, hessenberg: 128, schur: 128 },
    sum: (job) => withScratch((scratch) => sumsByMode(radius, job, scratch)),
  };
}

function lineOf(axis: Axis, { grid, solver }: GridJob, refinement: Refinement): Line {
  const intervals = grid[0].length - 1;
  return solver === "ultraspherical"
    ? ultrasphericalLine(axis, intervals)
    : collocationLine(axis, intervals, solver, refinement);
}

/** The slices for each of several `cases`, which share their factorisations. A case has data for each source. */
function sumsOnLine(
  line: Line,
  wavenumber: number,
  cases: (readonly Float64Array[])[],
  { grid, quadrature, sliceCount, progress }: GridJob,
): Float64Array[] {
  return withScratch((scratch) => {
    const sums = cases.map(() => zeroMatrix(line.size, sliceCount, "complex", scratch));
    const terms = cases.flatMap((data, k) =>
      data.map((datum, source) => ({
        load: copyOf(fromColumns(line.size, "real", line.load(datum), scratch), "complex", scratch),
        shares: quadrature.shares[source],
        sums: sums[k],
      })),
    );
    addResolvents(line.factor(wavenumber, scratch), quadrature.nodes, terms, progress);
    return sums.map((sum) => {
      const unknowns = copyOf(sum, "real", scratch);
      const values = new Float64Array(grid[0].length * sliceCount);
      for (let j = 0; j < sliceCount; j++) values.set(line.values(unknowns.column(j)), j * grid[0].length);
      return values;
    });
  });
}

/** Orthonormal columns 1, cos θ, sin θ, cos 2θ, … at n equally spaced angles. */
function fourierBasis(n: number, scratch: Scratch): SmallMatrix {
  const entry = (i: number, j: number): number => {
    const angle = (2 * Math.PI * ((i * Math.ceil(j / 2)) % n)) / n;
    if (j === 0 || j + 1 === n + (n % 2)) return Math.cos(angle) / Math.sqrt(n);
    return (j % 2 === 1 ? Math.cos(angle) : Math.sin(angle)) * Math.sqrt(2 / n);
  };
  return tabulate(n, n, "real", entry, scratch);
}

function sumsByMode(radius: Axis, job: GridJob, scratch: Scratch): GridSums {
  const { grid, data, sliceCount, progress } = job;
  const [rows, n] = grid.map((points) => points.length);
  const refinement = new Refinement(1e-12);
  const line = lineOf(radius, job, refinement);
  const basis = fourierBasis(n, scratch);
  const modes = data.map((datum) => product(fromColumns(rows, "real", datum, scratch), basis, scratch));
  const floors = data.map((datum) => NOISE * Math.sqrt(n) * largestOf(datum));
  const isPresent = (j: number): boolean =>
    j >= 0 && j < n && modes.some((own, k) => largestOf(own.column(j)) > floors[k]);

  const values = new Float64Array(rows * n * sliceCount);
  for (let wavenumber = 0; 2 * wavenumber <= n; wavenumber++) {
    const columns = [2 * wavenumber - 1, 2 * wavenumber].filter(isPresent);
    if (columns.length === 0) continue;
    const cases = columns.map((j) => modes.map((own) => own.column(j)));
    const stage = stageOf(progress, (2 * wavenumber) / (n + 2), (2 * wavenumber + 2) / (n + 2));
    for (const [k, sums] of sumsOnLine(line, wavenumber, cases, { ...job, progress: stage }).entries()) {
      for (let slice = 0; slice < sliceCount; slice++) {
        values.set(sliceOf(sums, sliceCount, slice), (slice * n + columns[k]) * rows);
      }
    }
  }
  const synthesis = transposed(basis, scratch);
  for (let slice = 0; slice < sliceCount; slice++) {
    const own = sliceOf(values, sliceCount, slice);
    withScratch((work) =>
      readDoubles(product(fromColumns(rows, "real", own, work), synthesis, work).pointer, own.length, own),
    );
  }
  return { values, drift: refinement.drift };
}

/** The largest λ of u_ss = λ·r²·u with s = ln(r/outer), a variable in which even a tiny hole is well resolved. */
function slowestRadialMode(inner: number, outer: number): number {
  const low = -Math.log1p((outer - inner) / inner);
  const n = 14 + Math.ceil(8 * Math.sqrt(-low));
  const s = chebyshevPoints(n, low, 0);
  const { second } = chebyshevDerivatives(n, low, 0);
  return withScratch((scratch) => {
    const stiffness = tabulate(n - 1, n - 1, "real", (i, j) => second[(i + 1) * (n + 1) + j + 1], scratch);
    const mass = tabulate(n - 1, n - 1, "real", (i, j) => (i === j ? Math.exp(2 * s[i + 1]) : 0), scratch);
    const inverses = eigenvalues(solve(stiffness, mass, scratch));
    return 1 / (outer ** 2 * Math.min(...inverses.map(({ re }) => re)));
  });
}
