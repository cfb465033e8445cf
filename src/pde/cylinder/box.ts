/**
 * A rectangular cross-section. Its operator is a sum of one along each side, so each shifted system is a
 * Sylvester equation, and bases that make the two triangular or diagonal serve every node.
 */
import { gaussLegendre, type RealRule } from "../../core/gauss.js";
import type { Field } from "../../linalg/operator.js";
import {
  adjoint,
  copyOf,
  fromColumns,
  fromRows,
  product,
  SmallMatrix,
  tabulate,
  transposed,
  zeroMatrix,
} from "../../linalg/small/matrix.js";
import { schur } from "../../linalg/small/schur.js";
import { solveSylvester } from "../../linalg/small/triangular.js";
import { setMultiple } from "../../linalg/vector.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import { collocationMatrix } from "./collocation.js";
import { intervalModes } from "./modes.js";
import type { GridJob, Shape } from "./shape.js";
import { addResolvents, type Factor } from "./shifted.js";
import { sliceOf } from "./solution.js";

/** A basis along a side, and the shifted solves in the product of two of them. */
interface Separation {
  /** From values at the Chebyshev points to coefficients. */
  readonly analysis: SmallMatrix;
  readonly synthesis: SmallMatrix;
  readonly factor: Factor;
}

/** The β of `lowPass`. */
const SHARPNESS = 22;

export function box(width: number, height: number): Shape {
  return {
    axes: [
      { name: "y", low: 0, high: width },
      { name: "z", low: 0, high: height },
    ],
    edge: -((Math.PI / width) ** 2 + (Math.PI / height) ** 2),
    solvers: { diagonal: 512, schur: 128 },
    sum: (job) =>
      withScratch((scratch) => {
        const intervals = job.grid[0].length - 1;
        const diagonal = job.solver === "diagonal";
        const separation = diagonal
          ? byModes(intervals, width, height, job.smoothed, scratch)
          : bySchurForm(intervals, width, height, scratch);
        // Both are several times what is measured against separable solutions.
        const drift = job.quadrature.rounding * intervals * (diagonal ? 1 / 16 : 1);
        return { values: sums(separation, job, scratch), drift };
      }),
  };
}

function byModes(
  intervals: number,
  width: number,
  height: number,
  smoothed: boolean,
  scratch: Scratch,
): Separation {
  const { values, analysis, synthesis } = intervalModes(intervals, scratch);
  const n = values.length;
  const rule = smoothed && gaussLegendre(48, 0, 1);
  // Polynomials of degree N have the modes right up to the rate 2N.
  for (let j = 0; rule && j < n; j++) {
    const share = lowPass(Math.sqrt(-values[j]) / (2 * intervals), rule);
    setMultiple(synthesis.at(0, j), synthesis.at(0, j), synthesis.rows, share, 0, "real");
  }
  const pairs = new Float64Array(n * n).map(
    (_, k) => values[k % n] / width ** 2 + values[Math.floor(k / n)] / height ** 2,
  );
  const diagonal = scratch.copyIn(pairs);
  const factor: Factor = (z) => ({
    field: "complex",
    solve: (x: Pointer) => kernels().solveShiftedDiagonal(x, diagonal, n * n, z.re, z.im),
  });
  return { analysis, synthesis, factor };
}

/**
 * Falls from 1 at 0 to 0 at 1 as the integral of the window exp(β√(1 − t²)). Used on the modes, it leaves a
 * smooth function alone, and cuts the ringing of a wall to exp(−β) within β/N of it.
 *
 * @see Barnett, Magland and af Klinteberg, "A parallel nonuniform fast Fourier transform library based on
 * an 'exponential of semicircle' kernel" (2019).
 */
function lowPass(place: number, { nodes, weights }: RealRule): number {
  const integral = (end: number): number =>
    end *
    nodes.reduce(
      (sum, node, k) => sum + weights[k] * Math.sin(end * node) * Math.exp(SHARPNESS * Math.sin(end * node)),
      0,
    );
  return place < 1 ? integral(Math.acos(2 * place - 1)) / integral(Math.PI) : 0;
}

function bySchurForm(intervals: number, width: number, height: number, scratch: Scratch): Separation {
  const n = intervals - 1;
  const { form, basis } = schur(
    fromRows(n, "real", collocationMatrix({ name: "y", low: 0, high: 1 }, intervals), scratch),
    scratch,
  );
  const [t, s] = [width, height].map((side) =>
    tabulate(n, n, "complex", (i, j) => form.get(i, j).div(side ** 2), scratch),
  );
  const synthesis = tabulate(
    n + 2,
    n,
    "complex",
    (i, j) => (i % intervals === 0 ? 0 : basis.get(i - 1, j)),
    scratch,
  );
  const factor: Factor = (z) => ({
    field: "complex",
    solve: (x: Pointer) => solveSylvester(t, s, z, new SmallMatrix(n, n, "complex", x)),
  });
  return { analysis: adjoint(synthesis, scratch), synthesis, factor };
}

/** The map F → B·F·Bᵀ, with its result in `field`. */
function alongBothSides(
  b: SmallMatrix,
  field: Field,
  outer: Scratch,
): (f: SmallMatrix, scratch: Scratch) => SmallMatrix {
  const across = transposed(b, outer);
  return (f, scratch) => copyOf(product(product(b, f, scratch), across, scratch), field, scratch);
}

function sums({ analysis, synthesis, factor }: Separation, job: GridJob, scratch: Scratch): Float64Array {
  const { data, quadrature, sliceCount, progress } = job;
  const { rows: n, columns: points } = analysis;
  const analyse = alongBothSides(analysis, "complex", scratch);
  const total = zeroMatrix(n * n, sliceCount, "complex", scratch);
  const terms = data.map((datum, source) => ({
    load: analyse(fromColumns(points, "real", datum, scratch), scratch),
    shares: quadrature.shares[source],
    sums: total,
  }));
  addResolvents(factor, quadrature.nodes, terms, progress);

  const synthesise = alongBothSides(synthesis, "real", scratch);
  const values = new Float64Array(points * points * sliceCount);
  for (let slice = 0; slice < sliceCount; slice++) {
    withScratch((work) => {
      // A complex basis must act before the real part is taken.
      const coefficients = copyOf(
        new SmallMatrix(n, n, "complex", total.at(0, slice)),
        synthesis.field,
        work,
      );
      readDoubles(
        synthesise(coefficients, work).pointer,
        points * points,
        sliceOf(values, sliceCount, slice),
      );
    });
  }
  return values;
}
