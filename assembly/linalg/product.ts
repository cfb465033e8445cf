/** The dense matrix product, on tiles of 4 × 4 doubles that stay in eight f64x2 registers. */
import { timesI } from "./entry";

/** A block of A this large stays in the cache while the columns of B pass it. */
const BLOCK_BYTES: usize = 768;
const BLOCK_DEPTH: i32 = 64;

/**
 * C += factor·A·B, where A is `rows` × `depth` and B is `depth` × `columns`. All three are stored by
 * columns, `ld…` entries apart, and are interleaved if `complex`. C must not overlap A or B.
 * For matrices stored by rows, exchange A with B and `rows` with `columns`.
 */
export function addProduct(
  c: usize,
  ldc: i32,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  rows: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  complex: bool,
): void {
  const entry: usize = complex ? 16 : 8;
  const width = complex ? 2 : 4;
  const height = entry * rows;
  for (let k = 0; k < depth; k += BLOCK_DEPTH) {
    for (let top: usize = 0; top < height; top += BLOCK_BYTES) {
      for (let j = 0; j < columns; j += width) {
        addProductStrip(
          c + entry * ldc * j + top,
          entry * ldc,
          a + entry * lda * k + top,
          entry * lda,
          b + entry * (ldb * j + k),
          entry * ldb,
          <i32>min(BLOCK_BYTES, height - top),
          min(width, columns - j),
          min(BLOCK_DEPTH, depth - k),
          factor,
          entry,
        );
      }
    }
  }
}

/**
 * One strip of `addProduct`: up to four real columns, or two complex ones, whose real and imaginary parts
 * then play the four. Steps and `height` are in bytes. It is exported so that it stays a function of its
 * own, which the runtime can optimise during a long first product.
 */
export function addProductStrip(
  c: usize,
  cStep: usize,
  a: usize,
  aStep: usize,
  b: usize,
  bStep: usize,
  height: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  entry: usize,
): void {
  // A column that is not there reads the first again, and is not stored.
  const next = columns > 1 ? bStep : 0;
  const second: usize = entry === 16 ? 8 : next;
  const third = entry === 16 ? next : columns > 2 ? 2 * bStep : 0;
  const fourth = entry === 16 ? next + 8 : columns > 3 ? 3 * bStep : 0;
  const end = b + entry * depth;
  for (let left = height; left > 0; left -= 32) {
    let upper0 = f64x2.splat(0);
    let lower0 = upper0;
    let upper1 = upper0;
    let lower1 = upper0;
    let upper2 = upper0;
    let lower2 = upper0;
    let upper3 = upper0;
    let lower3 = upper0;
    let fromA = a;
    let fromB = b;
    const below: usize = left > 16 ? 16 : 0;
    do {
      const upper = v128.load(fromA);
      const lower = v128.load(fromA + below);
      let weight = v128.load64_splat(fromB);
      upper0 = f64x2.add(upper0, f64x2.mul(upper, weight));
      lower0 = f64x2.add(lower0, f64x2.mul(lower, weight));
      weight = v128.load64_splat(fromB + second);
      upper1 = f64x2.add(upper1, f64x2.mul(upper, weight));
      lower1 = f64x2.add(lower1, f64x2.mul(lower, weight));
      weight = v128.load64_splat(fromB + third);
      upper2 = f64x2.add(upper2, f64x2.mul(upper, weight));
      lower2 = f64x2.add(lower2, f64x2.mul(lower, weight));
      weight = v128.load64_splat(fromB + fourth);
      upper3 = f64x2.add(upper3, f64x2.mul(upper, weight));
      lower3 = f64x2.add(lower3, f64x2.mul(lower, weight));
      fromA += aStep;
      fromB += entry;
    } while (fromB !== end);
    if (entry === 16) {
      upper0 = f64x2.add(upper0, timesI(upper1));
      lower0 = f64x2.add(lower0, timesI(lower1));
      upper1 = f64x2.add(upper2, timesI(upper3));
      lower1 = f64x2.add(lower2, timesI(lower3));
    }
    if (columns === 4 && left >= 32) {
      // A whole tile needs none of the tests below, which would take a sixth of a shallow product.
      inline.always(addToColumn(c, upper0, lower0, factor, 32));
      inline.always(addToColumn(c + cStep, upper1, lower1, factor, 32));
      inline.always(addToColumn(c + 2 * cStep, upper2, lower2, factor, 32));
      inline.always(addToColumn(c + 3 * cStep, upper3, lower3, factor, 32));
    } else {
      inline.always(addToColumn(c, upper0, lower0, factor, left));
      if (columns > 1) inline.always(addToColumn(c + cStep, upper1, lower1, factor, left));
      if (columns > 2) inline.always(addToColumn(c + 2 * cStep, upper2, lower2, factor, left));
      if (columns > 3) inline.always(addToColumn(c + 3 * cStep, upper3, lower3, factor, left));
    }
    a += 32;
    c += 32;
  }
}

/** Adds factor·(upper, lower) to the four doubles at `c`, or to as many as `bytes` allows. */
function addToColumn(c: usize, upper: v128, lower: v128, factor: f64, bytes: i32): void {
  const scale = f64x2.splat(factor);
  const first = f64x2.add(v128.load(c), f64x2.mul(upper, scale));
  if (bytes > 8) v128.store(c, first);
  else v128.store64_lane(c, first, 0);
  if (bytes <= 16) return;
  const second = f64x2.add(v128.load(c, 16), f64x2.mul(lower, scale));
  if (bytes > 24) v128.store(c, second, 16);
  else v128.store64_lane(c + 16, second, 0);
}
