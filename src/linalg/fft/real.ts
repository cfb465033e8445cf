/** Transforms of real data in wasm memory. A spectrum holds only terms 0 to ⌊n/2⌋: the rest are their conjugates. */
import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { copyDoubles, fillDoubles, type Pointer, withScratch, writeDoubles } from "../../wasm/scratch.js";
import { PlanCache } from "./cache.js";
import { columnsFft, complexFft } from "./complex.js";
import type { Direction } from "./plan.js";
import { UnitRoots } from "./roots.js";

const untanglingRoots = /* @__PURE__ */ new PlanCache((length: number): Resident => {
  const count = Math.floor(length / 4) + 1;
  return new Resident(16 * count, (to) =>
    withScratch((scratch) => new UnitRoots(length, scratch).writePowers(to, count)),
  );
});

/** The complex terms in the spectrum of `length` real numbers. */
export function spectrumLength(length: number): number {
  return Math.floor(length / 2) + 1;
}

/** Transforms `count` consecutive real signals of `length` points into as many spectra, in another array. */
export function realFft(signals: Pointer, spectra: Pointer, length: number, count = 1): void {
  const terms = spectrumLength(length);
  withScratch((scratch) => {
    const odd = length % 2 === 1;
    const roots = odd ? 0 : scratch.pin(untanglingRoots.get(length));
    const widened = odd ? scratch.zeros(4 * length) : 0;
    for (let s = 0; s < count; s++) {
      const signal = signals + 8 * length * s;
      const spectrum = spectra + 16 * terms * s;
      if (odd) {
        kernels().fftCopy(signal, 8, widened, 16, length, 1);
        complexFft(widened, widened + 16 * length, length, "forward");
        copyDoubles(widened + 16 * length, spectrum, 2 * terms);
        writeDoubles(spectrum + 8, [0]);
      } else {
        complexFft(signal, spectrum, length / 2, "forward");
        kernels().fftUntangle(spectrum, spectrum, roots, length / 2, false);
      }
    }
  });
}

/** Undoes `realFft`. It ignores the imaginary parts of term 0 and, for an even length, of the last term. */
export function inverseRealFft(spectra: Pointer, signals: Pointer, length: number, count = 1): void {
  const terms = spectrumLength(length);
  withScratch((scratch) => {
    const odd = length % 2 === 1;
    const roots = odd ? 0 : scratch.pin(untanglingRoots.get(length));
    const work = odd ? scratch.zeros(4 * length) : scratch.doubles(length);
    for (let s = 0; s < count; s++) {
      const signal = signals + 8 * length * s;
      const spectrum = spectra + 16 * terms * s;
      if (odd) {
        // The missing terms would add the conjugate of what the others give, term 0 aside.
        copyDoubles(spectrum, work, 2 * terms);
        kernels().fftCopy(work, 8, work, 8, 1, 0.5);
        fillDoubles(work + 8, 1, 0);
        complexFft(work, work + 16 * length, length, "inverse");
        kernels().fftCopy(work + 16 * length, 16, signal, 8, length, 2);
      } else {
        kernels().fftUntangle(spectrum, work, roots, length / 2, true);
        complexFft(work, signal, length / 2, "inverse");
      }
    }
  });
}

/**
 * Convolves a real signal of even `length` with the one whose spectrum is `weights`, or its mirror image. The
 * signal is read as half as many complex numbers: `from` is their transform, and `to`, which may be `from`,
 * becomes that of the result.
 */
export function filterPacked(
  from: Pointer,
  to: Pointer,
  weights: Pointer,
  length: number,
  mirrored: boolean,
): void {
  const roots = untanglingRoots.get(length);
  kernels().fftFilter(from, to, weights, roots.pin(), length / 2, mirrored);
  roots.unpin();
}

/** The 2-D transform of a real grid, x fastest, into another array: `height` rows of ⌊width/2⌋ + 1 terms. */
export function realFft2(grid: Pointer, spectrum: Pointer, width: number, height: number): void {
  realFft(grid, spectrum, width, height);
  transformColumns(spectrum, spectrum, spectrumLength(width), height, "forward");
}

/** Undoes `realFft2`, and leaves `spectrum` as it is. */
export function inverseRealFft2(spectrum: Pointer, grid: Pointer, width: number, height: number): void {
  withScratch((scratch) => {
    const rows = scratch.doubles(2 * spectrumLength(width) * height);
    transformColumns(spectrum, rows, spectrumLength(width), height, "inverse");
    inverseRealFft(rows, grid, width, height);
  });
}

function transformColumns(
  input: Pointer,
  output: Pointer,
  width: number,
  height: number,
  direction: Direction,
): void {
  withScratch((scratch) => {
    const transposed = scratch.doubles(2 * width * height);
    columnsFft(input, transposed, width, height, direction);
    const { fftCopy } = kernels();
    for (let y = 0; y < height; y++) {
      fftCopy(transposed + 16 * y, 16 * height, output + 16 * width * y, 16, width, 1);
      fftCopy(transposed + 16 * y + 8, 16 * height, output + 16 * width * y + 8, 16, width, 1);
    }
  });
}
