import { between, finite, flag, knownKeys, withinLimit } from "../core/checks.js";
import type { Complex } from "../core/complex.js";
import { ArgumentError } from "../core/errors.js";
import { type Progress, type ProgressSettings, progressOf, stageOf } from "../core/progress.js";
import { brief, deliver, type Report, type StrictSetting } from "../core/result.js";
import { formatOf } from "../linalg/bridge.js";
import { toDense } from "../linalg/entries.js";
import type { MatrixLike } from "../linalg/matrix.js";
import { exponential, type RoundingBound } from "../linalg/small/exponential.js";
import {
  adjoint,
  fromColumns,
  inField,
  product,
  type SmallMatrix,
  tabulate,
} from "../linalg/small/matrix.js";
import { schur } from "../linalg/small/schur.js";
import { addMultiple, maxNorm } from "../linalg/vector.js";
import { readDoubles, type Scratch, withScratch } from "../wasm/scratch.js";

/** The settings of `expm`. */
export interface ExpmSettings extends StrictSetting, ProgressSettings {
  /** The `error` that counts as converged, relative to the largest entry of the result. Default 1e-8. */
  tolerance?: number;
}

/** A matrix exponential. `error` is that of its worst entry. */
export interface ExpmResult extends Report {
  /** The entries row after row, interleaved if the matrix is complex. */
  values: Float64Array;
  /** The number of rows, and of columns. */
  size: number;
}

const MOST_ROWS = 2048;

/** The most rows for which a result that misses the tolerance is tried again through the Schur form. */
const MOST_SCHUR_ROWS = 512;

/** Below this size two results may agree by chance, so a third is computed. */
const FEW_ROWS = 16;

/** An error this small is underflow. */
const UNDERFLOW = 1e-307;

/** A way to exp(t·A) whose rounding errors change with the odd number `parts`. */
type Route = (
  a: SmallMatrix,
  t: number,
  parts: number,
  scratch: Scratch,
  bound?: RoundingBound,
) => SmallMatrix;

interface Estimate {
  readonly method: string;
  readonly value: SmallMatrix;
  /** The largest real or imaginary part. */
  readonly scale: number;
  readonly error: number;
}

/**
 * The matrix exponential exp(t·A), by scaling and squaring. The matrix may be defective, stiff or badly
 * scaled. For exp(t·A) times one vector, `evolve` is much faster.
 *
 * Where a running bound on the rounding errors is too coarse, they are estimated by a second evaluation.
 *
 * @param matrix An array of rows, or any matrix of `bromwich/linalg`, real or complex, of up to 2048 rows.
 * @param t Any finite number. Default 1.
 * @throws ArgumentError with the code "NOT_FINITE" if the result overflows.
 * @example
 * expm([[0, 1], [0, 0]], 2).values; // [1, 2, 0, 1]
 */
export function expm(matrix: MatrixLike, t: number = 1, settings: ExpmSettings = {}): ExpmResult {
  const format = formatOf("matrix", matrix);
  const size = withinLimit("The size of matrix", format.size, MOST_ROWS);
  finite("t", t);
  const { tolerance = 1e-8 } = knownKeys("settings", settings, [
    "tolerance",
    "strict",
    "onProgress",
    "signal",
  ]);
  between("settings.tolerance", tolerance, 1e-16, 0.1);
  const strict = flag("settings.strict", settings.strict, false);
  const progress = progressOf(settings);
  const isGood = ({ error, scale }: Estimate): boolean => error < Math.max(tolerance * scale, UNDERFLOW);

  const result = withScratch((scratch): ExpmResult => {
    // Read by columns, the rows are those of Aᵀ, and exp(Aᵀ) = exp(A)ᵀ.
    const a = fromColumns(size, format.field, toDense(format.entries()).values, scratch);
    let best = estimate("squaring", bySquaring, a, t, tolerance, stageOf(progress, 0, 0.9), scratch);
    if (!isGood(best) && size <= MOST_SCHUR_ROWS && a.norm() < Infinity) {
      const other = estimate("schur", bySchurForm, a, t, tolerance, stageOf(progress, 0.9, 1), scratch);
      if (other.error < best.error / 2 || !(best.scale < Infinity)) best = other;
    }
    const { method, value, scale, error } = best;
    if (!(scale < Infinity)) {
      throw new ArgumentError(
        "NOT_FINITE",
        `exp(t·matrix) overflows for t = ${t}${Math.abs(t) * a.norm() > 1e16 ? ", or its rounding errors do" : ""}; take a smaller t, or subtract c from the diagonal and keep the factor exp(c·t) apart`,
      );
    }
    const converged = isGood(best);
    const warning = `Rounding errors may reach ${brief(error)} beside a largest entry of ${brief(scale)}: the exponential is that sensitive to the entries of this matrix. Take a smaller t, or raise settings.tolerance.`;
    const values = readDoubles(value.pointer, value.doubles);
    return { values, size, error, converged, method, warnings: converged ? [] : [warning] };
  });
  progress(1);
  return deliver(result, strict);
}

function estimate(
  method: string,
  route: Route,
  a: SmallMatrix,
  t: number,
  tolerance: number,
  progress: Progress,
  scratch: Scratch,
): Estimate {
  const bound = { error: Infinity };
  const value = route(a, t, 1, scratch, bound);
  const scale = maxNorm(value.pointer, value.doubles);
  if (!(scale < Infinity)) return { method, value, scale, error: Infinity };
  if (bound.error < (tolerance * scale) / 10) return { method, value, scale, error: bound.error };
  let spread = 0;
  for (const parts of a.rows < FEW_ROWS ? [3, 5] : [3]) {
    progress(1 - 1 / (parts - 1));
    withScratch((work) => {
      const { pointer, doubles } = route(a, t, parts, work);
      addMultiple(pointer, value.pointer, doubles, -1, 0, "real");
      spread = Math.max(spread, maxNorm(pointer, doubles));
    });
  }
  // Results that share no digit say nothing of the truth.
  const known = spread < Math.max(scale / 4, UNDERFLOW);
  // A Schur form moves the eigenvalues by the rounding error of the norm, much alike in every repeat.
  const floor = Number.EPSILON * scale * (route === bySchurForm ? Math.abs(t) * a.norm() : 2);
  return { method, value, scale, error: known ? 8 * (spread + floor) : Infinity };
}

/** exp(t·A/parts) to the power `parts`. */
function bySquaring(
  a: SmallMatrix,
  t: number,
  parts: number,
  scratch: Scratch,
  bound?: RoundingBound,
): SmallMatrix {
  let power = exponential(a, t / parts, scratch, bound);
  const square = parts > 1 ? product(power, power, scratch) : power;
  for (let reached = 1; reached < parts; reached += 2) power = product(power, square, scratch);
  return power;
}

/**
 * Q·exp(t·T)·Qᴴ. Where exp(sA) passes through a hump on the way to s = t, the squares of a full matrix
 * cancel and those of a triangular one do not.
 */
function bySchurForm(a: SmallMatrix, t: number, parts: number, scratch: Scratch): SmallMatrix {
  // The Schur form disturbs small entries as much as large ones, so the repeats must do so too.
  const jitter = parts === 1 ? 0 : (Number.EPSILON * a.norm()) / a.rows;
  const entry = (i: number, j: number): Complex =>
    a.get(i, j).add(jitter * Math.sin(parts * (1 + i + j * a.rows) ** 2));
  const { form, basis } = schur(tabulate(a.rows, a.rows, a.field, entry, scratch), scratch);
  const half = product(basis, exponential(form, t, scratch), scratch);
  return inField(product(half, adjoint(basis, scratch), scratch), a.field, scratch);
}
