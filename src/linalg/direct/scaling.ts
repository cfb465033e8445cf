/** The ways to scale a matrix and choose its pivots: one for speed, and two for when that has failed. */
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, viewDoubles, withScratch } from "../../wasm/scratch.js";
import { toSparse } from "../entries.js";
import { doublesIn } from "../operator.js";
import type { Pivoting } from "./fronts.js";
import { type Placed, valueCount, valuesOf } from "./placed.js";

const SWEEPS = 30;

/** Only rows are scaled, unless that would spoil a symmetry: partial pivoting does not see the columns' scales. */
export function quickPivoting(matrix: Placed): Pivoting {
  const { size, format } = matrix.layout;
  const symmetric =
    format === "sparse" &&
    withScratch((scratch) => kernels().isSymmetric(matrix.header, scratch.integers(size)) !== 0);
  return {
    tolerance: 50,
    frugal: true,
    symmetric,
    scale(rowScales, columnScales): void {
      fillDoubles(columnScales, size, 1);
      scaleRows(matrix, columnScales, rowScales);
      if (symmetric) kernels().shareScales(rowScales, columnScales, size);
    },
  };
}

/** Takes small pivots rather than delay them, and leaves the harm to refinement. */
export function laxPivoting(matrix: Placed): Pivoting {
  return { ...quickPivoting(matrix), tolerance: 1e9, frugal: false };
}

function scaleRows({ layout, header }: Placed, columnScales: Pointer, rowScales: Pointer): void {
  withScratch((scratch) =>
    kernels().scaleRows(header, columnScales, rowScales, scratch.doubles(layout.size)),
  );
}

/**
 * Columns are balanced first, so that one in odd units does not decide the scales of the rows. The rows then
 * get irregular extra factors of up to 8, which upset the rare patterns on which partial pivoting grows
 * exponentially.
 */
export function carefulPivoting(matrix: Placed): Pivoting {
  const { size } = matrix.layout;
  return {
    tolerance: 32,
    frugal: false,
    symmetric: false,
    scale(rowScales, columnScales): void {
      const exponents = columnExponents(matrix);
      viewDoubles(columnScales, size).set(
        exponents.map((e) => 2 ** Math.max(-1000, Math.min(1000, Math.round(e)))),
      );
      scaleRows(matrix, columnScales, rowScales);
      const scales = viewDoubles(rowScales, size);
      for (let i = 0; i < size; i++) scales[i] /= 1 << (Math.imul(i, 0x9e3779b9) >>> 30);
    },
  };
}

/**
 * The cⱼ that, with some rᵢ, nearly minimise Σ (log₂|aᵢⱼ| + rᵢ + cⱼ)² over the entries that are not zero.
 *
 * @see Curtis and Reid, "On the automatic scaling of matrices for Gaussian elimination", 1972.
 */
function columnExponents(matrix: Placed): Float64Array {
  const { layout } = matrix;
  const stored = viewDoubles(valuesOf(matrix), valueCount(layout));
  const { size, rowStarts, columns, values } = toSparse({ ...layout, values: stored });
  const width = doublesIn(1, layout.field);
  const logs = new Float32Array(rowStarts[size]).map((_, k) =>
    Math.log2(Math.max(Math.abs(values[width * k]), Math.abs(values[width * k + width - 1]))),
  );
  let exponents = new Float64Array(size);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const sums = new Float64Array(size);
    const counts = new Int32Array(size);
    for (let i = 0; i < size; i++) {
      let sum = 0;
      let count = 0;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        if (!Number.isFinite(logs[k])) continue;
        sum += logs[k] + exponents[columns[k]];
        count++;
      }
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        if (!Number.isFinite(logs[k])) continue;
        sums[columns[k]] += sum / count - logs[k];
        counts[columns[k]]++;
      }
    }
    const previous = exponents;
    exponents = sums.map((sum, j) => sum / Math.max(1, counts[j]));
    if (exponents.every((exponent, j) => Math.abs(exponent - previous[j]) < 0.1)) break;
  }
  return exponents;
}
