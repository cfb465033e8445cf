import { largerLane } from "../simd/lanes";
import { modulus } from "./nodes";

/**
 * Multiplies `n` complex samples (n even) by the real n×n `matrix`, stored by columns, whose first row is
 * constant at 2/n. `out` gets the n real parts, the n imaginary parts, the n moduli, then max |g| and
 * max |g − mean g|.
 */
export function panelCoefficients(matrix: usize, n: usize, re: usize, im: usize, out: usize): void {
  const bytes = n << 3;
  for (let k: usize = 0; k < bytes; k += 16) {
    let x = f64x2.splat(0);
    let y = f64x2.splat(0);
    for (let j: usize = 0; j < bytes; j += 8) {
      const entries = v128.load(matrix + j * n + k);
      x = f64x2.add(x, f64x2.mul(entries, v128.load64_splat(re + j)));
      y = f64x2.add(y, f64x2.mul(entries, v128.load64_splat(im + j)));
    }
    v128.store(out + k, x);
    v128.store(out + bytes + k, y);
    v128.store(out + 2 * bytes + k, modulus(x, y));
  }
  const meanRe = f64x2.splat(load<f64>(out) / 2);
  const meanIm = f64x2.splat(load<f64>(out + bytes) / 2);
  let largest = f64x2.splat(0);
  let spread = f64x2.splat(0);
  for (let j: usize = 0; j < bytes; j += 16) {
    const x = v128.load(re + j);
    const y = v128.load(im + j);
    largest = f64x2.pmax(largest, modulus(x, y));
    spread = f64x2.pmax(spread, modulus(f64x2.sub(x, meanRe), f64x2.sub(y, meanIm)));
  }
  store<f64>(out + 3 * bytes, largerLane(largest));
  store<f64>(out + 3 * bytes, largerLane(spread), 8);
}
