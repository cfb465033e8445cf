import { boundedExp } from "../simd/exponential";

/** Both the nodes that interpolate a cell and the points of its Gauss rule. */
const POINTS: i32 = 6;
/** Deviations beyond which a normal density is below rounding. */
const REACH: f64 = 8.5;
const NORMAL_PEAK: f64 = 0.3989422804014327;

/** ∫tᵏ·density over one cell, in two lanes, for k = 0..5. */
const moments = memory.data(POINTS * 16, 16);

/** Fills `moments` for the part [from, to] of the cell [left, left + width]. All are in deviations from the mean. */
function integrateCell(left: f64, width: f64, from: f64, to: f64, gauss: usize): void {
  for (let k = 0; k < POINTS; k++) v128.store(moments + (k << 4), f64x2.splat(0));
  const pieces = ceil(to - from);
  const length = (to - from) / pieces;
  for (let piece: f64 = 0; piece < pieces; piece++) {
    const start = f64x2.splat(from - left + piece * length);
    for (let point = gauss; point < gauss + POINTS * 8; point += 16) {
      const offset = f64x2.add(start, f64x2.mul(f64x2.splat(length), v128.load(point)));
      const z = f64x2.add(offset, f64x2.splat(left));
      const t = f64x2.div(offset, f64x2.splat(width));
      const weight = f64x2.mul(f64x2.splat(length * NORMAL_PEAK), v128.load(point, POINTS * 8));
      let term = f64x2.mul(weight, boundedExp(f64x2.mul(f64x2.mul(z, z), f64x2.splat(-0.5))));
      for (let at = moments; at < moments + POINTS * 16; at += 16) {
        v128.store(at, f64x2.add(v128.load(at), term));
        term = f64x2.mul(term, t);
      }
    }
  }
}

/**
 * Adds factor·∫ℓⱼ(y)·normal(y; mean, deviation) dy to `row[j]`, for the cardinal functions ℓⱼ of piecewise
 * quintic interpolation on the `count` ascending `nodes`, over a range of cells.
 * For each cell `basis` has 6 rows of 6: the
 * coefficient of tᵏ, t from 0 to 1 across the cell, in each of its cardinal functions. `gauss` is the six
 * points and then the six weights of Gauss's rule on [0, 1].
 */
export function addNormalRow(
  row: usize,
  nodes: usize,
  count: i32,
  firstCell: i32,
  lastCell: i32,
  basis: usize,
  gauss: usize,
  mean: f64,
  deviation: f64,
  factor: f64,
): void {
  for (let cell = firstCell; cell <= lastCell; cell++) {
    const low = load<f64>(nodes + (cell << 3));
    const high = load<f64>(nodes + (cell << 3), 8);
    const left = (low - mean) / deviation;
    const from = max(left, -REACH);
    const to = min((high - mean) / deviation, REACH);
    if (!(from < to)) continue;
    integrateCell(left, (high - low) / deviation, from, to, gauss);
    const first = row + (max(0, min(cell - 2, count - POINTS)) << 3);
    let coefficients = basis + cell * POINTS * POINTS * 8;
    for (let at = moments; at < moments + POINTS * 16; at += 16) {
      const moment = f64x2.splat(factor * (load<f64>(at) + load<f64>(at, 8)));
      for (let entry = first; entry < first + POINTS * 8; entry += 16, coefficients += 16) {
        v128.store(entry, f64x2.add(v128.load(entry), f64x2.mul(moment, v128.load(coefficients))));
      }
    }
  }
}
