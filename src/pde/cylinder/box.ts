/**
 * A rectangular cross-section. Its operator is a sum of one along each side, so each shifted system is a
 * Sylvester equation, and bases that make the two triangular or diagonal serve every node.
 */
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
        const separation = (diagonal ? byModes : bySchurForm)(intervals, width, height, scratch);
        // The Schur form is exact for a matrix that differs by rounding of its largest entries, near n⁴/20.
        const drift = Number.EPSILON * (diagonal ? intervals : intervals ** 4 / 200);
        return { values: sums(separation, job, scratch), drift };
      }),
  };
}

function byModes(intervals: number, width: number, height: number, scratch: Scratch): Separation {
  const { values, analysis, synthesis } = intervalModes(intervals, scratch);
  const n = values.length;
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
    weights: quadrature.shares[source].map(({ weights }) => weights),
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
