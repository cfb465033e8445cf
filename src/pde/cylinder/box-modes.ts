/**
 * The box in the modes of its sides, where a sum of resolvents is one real gain for each pair of modes.
 * A mode is even or odd, so the data fall into four parts of a quarter of the size that never mix, and
 * symmetric data have only one or two of them.
 */
import { gaussLegendre, type RealRule } from "../../core/gauss.js";
import { product, SmallMatrix, transposed, zeroMatrix } from "../../linalg/small/matrix.js";
import { addMultiple, setMultiple } from "../../linalg/vector.js";
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import { intervalModes, type Modes } from "./modes.js";
import type { GridJob } from "./shape.js";
import { sliceOf } from "./solution.js";

/** The share of the data in the products of two families of modes. */
interface Part {
  readonly along: Modes;
  readonly across: Modes;
  /** The transpose of `across.synthesis`. */
  readonly back: SmallMatrix;
  readonly eigenvalues: Pointer;
  /** The coefficients of each source that has any. */
  readonly loads: { source: number; load: SmallMatrix }[];
}

/** The β of `lowPass`. */
const SHARPNESS = 22;

export function sumsByModes(width: number, height: number, job: GridJob, scratch: Scratch): Float64Array {
  const { sliceCount } = job;
  const points = job.grid[0].length;
  const families = intervalModes(points - 1, scratch);
  if (job.smoothed) for (const modes of families) filter(modes, points - 1);
  const data = job.data.map((datum) => scratch.copyIn(datum));
  const parts: Part[] = [];
  for (const along of families) {
    for (const across of families) {
      const loads = loadsOf(along, across, data, points, scratch);
      if (loads.length === 0) continue;
      const eigenvalues = pairSums(along.values, width, across.values, height, scratch);
      parts.push({ along, across, back: transposed(across.synthesis, scratch), eigenvalues, loads });
    }
  }

  const values = new Float64Array(points * points * sliceCount);
  for (let slice = 0; slice < sliceCount; slice++) {
    withScratch((work) => {
      const sum = work.zeros(points * points);
      for (const part of parts) {
        const { along, across, back } = part;
        const half = product(along.synthesis, coefficientsOf(part, slice, job, work), work);
        const { pointer, rows, columns } = product(half, back, work);
        kernels().unfoldGrid(pointer, sum, points, rows, columns, along.sign, across.sign);
      }
      readDoubles(sum, points * points, sliceOf(values, sliceCount, slice));
    });
    job.progress((slice + 1) / sliceCount);
  }
  return values;
}

function loadsOf(
  along: Modes,
  across: Modes,
  data: Pointer[],
  points: number,
  scratch: Scratch,
): Part["loads"] {
  const [rows, columns] = [along.analysis.columns, across.analysis.columns];
  const folded = new SmallMatrix(rows, columns, "real", scratch.doubles(rows * columns));
  return data.flatMap((datum, source) => {
    if (!kernels().foldGrid(folded.pointer, datum, points, rows, columns, along.sign, across.sign)) return [];
    const half = product(along.analysis, folded, scratch);
    return { source, load: product(half, transposed(across.analysis, scratch), scratch) };
  });
}

/** The eigenvalues of the products of two families, on sides of these lengths. */
function pairSums(
  along: Float64Array,
  width: number,
  across: Float64Array,
  height: number,
  scratch: Scratch,
): Pointer {
  const count = along.length;
  const first = scratch.copyIn(along);
  const sums = scratch.doubles(count * across.length);
  for (let j = 0; j < across.length; j++) {
    fillDoubles(sums + 8 * count * j, count, across[j] / height ** 2);
    addMultiple(sums + 8 * count * j, first, count, width ** -2, 0, "real");
  }
  return sums;
}

/** Σ over the sources of load·Re Σ weights[k]/(z_k − λ), entry by entry. */
function coefficientsOf(
  { eigenvalues, loads }: Part,
  slice: number,
  { quadrature }: GridJob,
  scratch: Scratch,
): SmallMatrix {
  const { addResolvent, multiplyEntries } = kernels();
  const { nodes, shares } = quadrature;
  const { rows, columns, doubles } = loads[0].load;
  const sum = zeroMatrix(rows, columns, "real", scratch);
  for (const { source, load } of loads) {
    const { weights } = shares[source][slice];
    const gains = scratch.zeros(doubles);
    for (let k = 0; k < nodes.length; k += 2) {
      addResolvent(gains, eigenvalues, doubles, 0, nodes[k], nodes[k + 1], weights[k], weights[k + 1]);
    }
    multiplyEntries(sum.pointer, gains, load.pointer, doubles, true);
  }
  return sum;
}

/** Polynomials of degree N have the modes right up to the rate 2N, so the filter ends there. */
function filter({ values, synthesis }: Modes, intervals: number): void {
  const rule = gaussLegendre(48, 0, 1);
  for (let j = 0; j < values.length; j++) {
    const share = lowPass(Math.sqrt(-values[j]) / (2 * intervals), rule);
    setMultiple(synthesis.at(0, j), synthesis.at(0, j), synthesis.rows, share, 0, "real");
  }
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
