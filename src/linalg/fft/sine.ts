import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, withScratch } from "../../wasm/scratch.js";
import { complexFft } from "./complex.js";

/**
 * The sine transform (DST-I) along one axis of real data in wasm memory, in place:
 * yₖ = scale·Σ xⱼ·sin(π·jk/(length + 1)) for j, k = 1 … length. With scale 2/(length + 1) it undoes the
 * one with scale 1. It is quickest when length + 1 has only small factors.
 *
 * Neighbouring lines share one complex transform of their odd extensions, so the rounding error of each
 * is relative to the larger of the two.
 *
 * @param inner The doubles from one point of a line to the next: the product of the faster axes' sizes,
 * times 2 for complex data.
 * @param outer The product of the slower axes' sizes.
 */
export function sineTransform(data: Pointer, length: number, inner = 1, outer = 1, scale = 1): void {
  const { fftCopy } = kernels();
  const period = 2 * (length + 1);
  const lines = inner * outer;
  const lineAt = (line: number): Pointer =>
    data + 8 * (Math.floor(line / inner) * inner * length + (line % inner));
  withScratch((scratch) => {
    const odd = scratch.zeros(2 * period);
    const spectrum = scratch.doubles(2 * period);
    const extend = (line: number, to: Pointer): void => {
      fftCopy(lineAt(line), 8 * inner, to + 16, 16, length, 1);
      fftCopy(to + 16, 16, to + 16 * (period - 1), -16, length, -1);
    };
    for (let line = 0; line < lines; line += 2) {
      const paired = line + 1 < lines;
      if (paired) extend(line + 1, odd + 8);
      else fillDoubles(odd, 2 * period, 0);
      extend(line, odd);
      complexFft(odd, spectrum, period, "forward");
      fftCopy(spectrum + 24, 16, lineAt(line), 8 * inner, length, -scale / 2);
      if (paired) fftCopy(spectrum + 16, 16, lineAt(line + 1), 8 * inner, length, scale / 2);
    }
  });
}

/** `sineTransform` along every axis of a real grid with these sizes, x first, and one overall `scale`. */
export function sineTransformGrid(data: Pointer, sizes: readonly number[], scale = 1): void {
  const total = sizes.reduce((product, size) => product * size, 1);
  let inner = 1;
  for (const [axis, size] of sizes.entries()) {
    sineTransform(data, size, inner, total / (inner * size), axis === 0 ? scale : 1);
    inner *= size;
  }
}
