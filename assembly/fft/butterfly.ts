// One complex number fills a vector, as (re, im). `turn` is the sign mask that makes `rotate` a product
// with −i (forward) or with +i (inverse).

/** The forward `turn`, then √½. V8 would rebuild a literal in every round of a loop, but not repeat a load. */
export const CONSTANTS = memory.data<f64>([0, -0.0, Math.SQRT1_2], 16);

export function turnMask(inverse: bool): v128 {
  return inverse ? i64x2(i64.MIN_VALUE, 0) : i64x2(0, i64.MIN_VALUE);
}

export function rotate(z: v128, turn: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), turn);
}

/** z times the number at `root` (inverse) or times its conjugate (forward). */
export function twiddle(z: v128, root: usize, turn: v128): v128 {
  return f64x2.add(
    f64x2.mul(z, v128.load64_splat(root)),
    f64x2.mul(rotate(z, turn), v128.load64_splat(root, 8)),
  );
}

/** Writes a + b at `first` and a − b at `second`. */
export function butterfly2(a: v128, b: v128, first: usize, second: usize): void {
  v128.store(first, f64x2.add(a, b));
  v128.store(second, f64x2.sub(a, b));
}

/** Writes the transform of four points at `to`, `gap` bytes apart. */
export function butterfly4(x0: v128, x1: v128, x2: v128, x3: v128, to: usize, gap: usize, turn: v128): void {
  butterfly2(f64x2.add(x0, x2), f64x2.add(x1, x3), to, to + gap * 2);
  butterfly2(f64x2.sub(x0, x2), rotate(f64x2.sub(x1, x3), turn), to + gap, to + gap * 3);
}

/** Writes the transform of eight points at `to`, `gap` bytes apart. `diagonal` holds √½. */
export function butterfly8(
  x0: v128,
  x1: v128,
  x2: v128,
  x3: v128,
  x4: v128,
  x5: v128,
  x6: v128,
  x7: v128,
  to: usize,
  gap: usize,
  turn: v128,
  diagonal: v128,
): void {
  const d0 = f64x2.sub(x0, x4);
  const d1 = f64x2.sub(x1, x5);
  const d2 = rotate(f64x2.sub(x2, x6), turn);
  const d3 = f64x2.sub(x3, x7);
  inline.always(
    butterfly4(f64x2.add(x0, x4), f64x2.add(x1, x5), f64x2.add(x2, x6), f64x2.add(x3, x7), to, gap * 2, turn),
  );
  const along = f64x2.mul(f64x2.sub(d1, d3), diagonal);
  const across = rotate(f64x2.mul(f64x2.add(d1, d3), diagonal), turn);
  butterfly2(f64x2.add(d0, d2), f64x2.add(across, along), to + gap, to + gap * 5);
  butterfly2(f64x2.sub(d0, d2), f64x2.sub(across, along), to + gap * 3, to + gap * 7);
}
