/**
 * Stage 1, the Cauchy test. If G is analytic right of a contour, ∫ G·φ dz vanishes for each test function φ;
 * otherwise it gives the enclosed residues, weighted by φ. One φ for every half e-fold of |z| makes the test
 * equally keen at all frequencies.
 */
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, type Scratch, type Split, withScratch } from "../../wasm/scratch.js";
import type { Ladder } from "./ladder.js";
import type { Sampler } from "./sampler.js";

export type Verdict =
  /** Every integral vanishes to rounding: G is analytic on the right, and smooth at every frequency. */
  | "clean"
  /** Some integral stands well above its own quadrature error. */
  | "encloses"
  /** The nodes do not resolve G well enough to tell. */
  | "unresolved";

/** Runs the test on the contour that leaves the real axis at `c`. */
export function cauchyTest(sampler: Sampler, ladder: Ladder, c: number): Verdict {
  return withScratch((scratch) => {
    const { count, rowCount } = ladder;
    const tables = scratch.pin(ladder.tables);
    const nodes = scratch.split(count);
    const samples = scratch.split(count);
    const moduli = scratch.doubles(count);
    const sums = scratch.doubles(4 * rowCount);

    kernels().shiftAndScale(tables, tables + 8 * count, count, c, 0, 1, sampler.toS, nodes.re, nodes.im);
    sampler.sample(nodes, count, samples);
    const allFinite = kernels().moduli(samples.re, samples.im, count, moduli) === 0;
    const spoilt = allFinite ? undefined : dropBadSamples(ladder, tables, samples, moduli, scratch);
    sumRows(ladder, tables, samples, moduli, sums);
    const rows = heapDoubles().subarray(sums / 8, sums / 8 + 4 * rowCount);
    if (encloses(rows, spoilt)) return "encloses";
    return !spoilt?.includes(true) && vanishes(rows) ? "clean" : "unresolved";
  });
}

function sumRows(ladder: Ladder, tables: Pointer, samples: Split, moduli: Pointer, out: Pointer): void {
  const [rows, weights] = [tables + ladder.rowsOffset, tables + 16 * ladder.count];
  kernels().cauchySums(rows, ladder.rowCount, weights, samples.re, samples.im, moduli, out);
}

/** Sets the samples that are not finite to 0, and tells for each row whether they mattered to it. */
function dropBadSamples(
  ladder: Ladder,
  tables: Pointer,
  samples: Split,
  moduli: Pointer,
  scratch: Scratch,
): boolean[] {
  const isBad = scratch.zeros(ladder.count);
  const sums = scratch.doubles(4 * ladder.rowCount);
  const heap = heapDoubles();
  for (let j = 0; j < ladder.count; j++) {
    if (!Number.isNaN(heap[moduli / 8 + j])) continue;
    heap[samples.re / 8 + j] = heap[samples.im / 8 + j] = heap[moduli / 8 + j] = 0;
    heap[isBad / 8 + j] = 1;
  }
  sumRows(ladder, tables, samples, isBad, sums);
  return Array.from(ladder.rowWeight, (weight, row) => heap[sums / 8 + 4 * row + 2] > 1e-16 * weight);
}

/** Whether some integral is far above the errors of its rule: the halved step, rounding and the cut-off. */
function encloses(rows: Float64Array, spoilt: boolean[] | undefined): boolean {
  const rowCount = rows.length / 4;
  for (let row = 0; row < rowCount; row++) {
    const excess = rows[4 * row] - 8 * Number.EPSILON * rows[4 * row + 2] - 4 * rows[4 * row + 3] - 1e-290;
    if (excess <= 0 || spoilt?.[row]) continue;
    // The error of the halved step changes sign from row to row, so take the largest nearby.
    let coarseError = 0;
    for (let near = Math.max(0, row - 3); near < Math.min(rowCount, row + 4); near++) {
      if (!spoilt?.[near]) coarseError = Math.max(coarseError, rows[4 * near + 1]);
    }
    if (excess > 30 * coarseError) return true;
  }
  return false;
}

/** Whether each integral is below its cut-off, and the rounding of the sums at its own and lower frequencies. */
function vanishes(rows: Float64Array): boolean {
  let size = 0;
  for (let at = 0; at < rows.length; at += 4) {
    size = Math.max(size, rows[at + 2]);
    if (rows[at] > 8 * Number.EPSILON * size + 4 * rows[at + 3]) return false;
  }
  return true;
}
