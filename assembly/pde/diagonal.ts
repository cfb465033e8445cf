import { reciprocal, times } from "../linalg/entry";

/** x[k] ← x[k]/(z − diagonal[k]) for `count` complex x and real diagonal entries. */
export function solveShiftedDiagonal(x: usize, diagonal: usize, count: i32, zRe: f64, zIm: f64): void {
  const z = f64x2(zRe, zIm);
  for (; count > 0; count--) {
    const inverse = inline.always(reciprocal<v128>(f64x2.sub(z, v128.load64_zero(diagonal))));
    v128.store(x, inline.always(times<v128>(v128.load(x), inverse)));
    x += 16;
    diagonal += 8;
  }
}
