/** The box in the Schur basis of its collocation matrix, where each shift is a triangular Sylvester equation. */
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
import { type Pointer, readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import { collocationMatrix } from "./collocation.js";
import type { GridJob } from "./shape.js";
import { addResolvents, type Factor } from "./shifted.js";
import { sliceOf } from "./solution.js";

export function sumsBySchurForm(width: number, height: number, job: GridJob, scratch: Scratch): Float64Array {
  const { data, quadrature, sliceCount, progress } = job;
  const points = job.grid[0].length;
  const n = points - 2;
  const { synthesis, factor } = separate(points - 1, width, height, scratch);
  const analyse = alongBothSides(adjoint(synthesis, scratch), scratch);
  const total = zeroMatrix(n * n, sliceCount, "complex", scratch);
  const terms = data.map((datum, source) => ({
    load: analyse(fromColumns(points, "real", datum, scratch), scratch),
    shares: quadrature.shares[source],
    sums: total,
  }));
  addResolvents(factor, quadrature.nodes, terms, progress);

  const synthesise = alongBothSides(synthesis, scratch);
  const values = new Float64Array(points * points * sliceCount);
  for (let slice = 0; slice < sliceCount; slice++) {
    withScratch((work) => {
      // A complex basis must act before the real part is taken.
      const sum = synthesise(new SmallMatrix(n, n, "complex", total.at(0, slice)), work);
      readDoubles(copyOf(sum, "real", work).pointer, points * points, sliceOf(values, sliceCount, slice));
    });
  }
  return values;
}

/** The basis along a side, at the Chebyshev points, and the shifted solves in the product of two of them. */
function separate(
  intervals: number,
  width: number,
  height: number,
  scratch: Scratch,
): { synthesis: SmallMatrix; factor: Factor } {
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
  return { synthesis, factor };
}

/** The map F → B·F·Bᵀ. */
function alongBothSides(b: SmallMatrix, outer: Scratch): (f: SmallMatrix, scratch: Scratch) => SmallMatrix {
  const across = transposed(b, outer);
  return (f, scratch) => product(product(b, f, scratch), across, scratch);
}
