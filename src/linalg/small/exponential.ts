/**
 * The exponential of a small matrix, by a Taylor polynomial and repeated squaring.
 *
 * It takes products only, so a scaling of rows and columns leaves the rounding errors as they are and no
 * balancing is needed. The iterate is held as D + X with a diagonal D of ones and zeros. A one stays in D
 * while that entry is near 1, so the slow modes of a stiff matrix are not rounded away by the scaling.
 *
 * @see Al-Mohy and Higham, "A new scaling and squaring algorithm for the matrix exponential" (2009), for the
 * bound by norms of powers.
 */
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { copyDoubles, fillDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import { setMultiple } from "../vector.js";
import { addProduct, SmallMatrix, zeroMatrix } from "./matrix.js";
import { POWERS, taylorLessOne } from "./taylor.js";

/** With k + 1 Horner stages, the degree 4k + 4 meets rounding for norms up to REACH[k]. */
const REACH = [3.3e-4, 0.049, 0.29, 0.78, 1.43];

/** Powers of a matrix whose fourth power is larger than this are formed again, after scaling. */
const LARGEST_POWER = 1e200;

/** Receives a bound on the 1-norm of the rounding errors. It is far too large for stiff or non-normal matrices. */
export interface RoundingBound {
  error: number;
}

/** exp(t·A). If it overflows, some entries are not finite, and nor is its `norm()`. */
export function exponential(a: SmallMatrix, t: number, outer: Scratch, bound?: RoundingBound): SmallMatrix {
  const result = zeroMatrix(a.rows, a.rows, a.field, outer);
  if (!Number.isFinite(a.norm()) || !Number.isFinite(t)) {
    fillDoubles(result.pointer, result.doubles, Number.NaN);
    return result;
  }
  return withScratch((scratch) => {
    const block = scratch.doubles((POWERS + 3) * a.doubles);
    const slot = (k: number): SmallMatrix =>
      new SmallMatrix(a.rows, a.rows, a.field, block + 8 * k * a.doubles);
    const powers = [slot(0), slot(1), slot(2), slot(3)];
    let halvings = 0;
    formPowers(powers, a, t);
    for (let part = t; !(Math.max(powers[2].norm(), powers[3].norm()) < LARGEST_POWER); halvings += 32) {
      part /= 2 ** 32;
      formPowers(powers, a, part);
    }
    // Every power from the sixth on is a product of third and fourth powers.
    const size = Math.max(Math.cbrt(powers[2].norm()), Math.sqrt(Math.sqrt(powers[3].norm())));
    const squarings = Math.max(0, Math.ceil(Math.log2(size / REACH[REACH.length - 1])));
    const scale = 2 ** -squarings;
    const least = powers[0].norm() * scale > REACH[0] ? 1 : 0;
    const stages = REACH.findIndex((reach, k) => k >= least && size * scale <= 1.001 * reach) + 1;
    const [x, spare] = taylorLessOne(powers, scale, stages, [slot(4), slot(5), slot(6)], scratch);
    // The terms of the series add up to at most the exponential of the norm.
    if (bound) bound.error = productRounding(a) * Math.exp(powers[0].norm() * scale);
    // The powers are done with, and the first has room after it for the kernel to finish a vector.
    copyDoubles(x.pointer, powers[0].pointer, x.doubles);
    copyDoubles(
      square(powers[0], spare, halvings + squarings, scratch, bound).pointer,
      result.pointer,
      x.doubles,
    );
    return result;
  });
}

function formPowers(powers: SmallMatrix[], a: SmallMatrix, t: number): void {
  setMultiple(powers[0].pointer, a.pointer, a.doubles, t, 0, "real");
  fillDoubles(powers[1].pointer, (POWERS - 1) * a.doubles, 0);
  addProduct(powers[1], powers[0], powers[0]);
  addProduct(powers[2], powers[1], powers[0]);
  addProduct(powers[3], powers[1], powers[1]);
}

function productRounding({ rows }: SmallMatrix): number {
  return Number.EPSILON * (4 + Math.sqrt(rows));
}

/** The error of (D + X)², if D + X has this `error`. */
function errorOfSquare(error: number, x: SmallMatrix, d: Float64Array, work: SmallMatrix): number {
  copyDoubles(x.pointer, work.pointer, x.doubles);
  const heap = heapDoubles();
  let one = 0;
  for (let i = 0; i < x.rows; i++) {
    heap[work.at(i, i) >>> 3] += d[x.width * i];
    one ||= d[x.width * i];
  }
  return error * (2 * work.norm() + error) + productRounding(x) * (x.norm() + one) ** 2;
}

/** (I + X) squared `count` times, by (D + X)² = D + (DX + XD + X²). It ends in `x` or in `spare`. */
function square(
  x: SmallMatrix,
  spare: SmallMatrix,
  count: number,
  scratch: Scratch,
  bound?: RoundingBound,
): SmallMatrix {
  const { rows, width } = x;
  const d = scratch.doubles(width * rows);
  fillDoubles(d, width * rows, 1);
  const heap = heapDoubles();
  for (let step = 0; ; step++) {
    // Once it has overflowed or died out, more squarings change nothing.
    const last = step === count || (step % 16 === 15 && !(x.norm() > 0 && x.norm() < Infinity));
    for (let i = 0; i < rows; i++) {
      const one = (d >>> 3) + width * i;
      const entry = x.at(i, i) >>> 3;
      if (heap[one] === 0 || (!last && heap[entry] > -0.5)) continue;
      heap[entry] += 1;
      heap[one] = heap[one + width - 1] = 0;
    }
    if (last) return x;
    if (bound) bound.error = errorOfSquare(bound.error, x, heap.subarray(d >>> 3), spare);
    kernels().scaleByPairSums(spare.pointer, x.pointer, d, rows, width * rows);
    addProduct(spare, x, x);
    [x, spare] = [spare, x];
  }
}
