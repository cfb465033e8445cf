import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { fillDoubles, type Pointer, withScratch } from "../../wasm/scratch.js";
import type { Plan } from "./plan.js";
import { UnitRoots } from "./roots.js";

/**
 * A transform of any length n as a convolution: since 2jk = j² + k² − (k − j)², with bₖ = exp(πi·k²/n),
 * Xₖ = b̄ₖ·Σ (xⱼ·b̄ⱼ)·bₖ₋ⱼ.
 *
 * @see Bluestein, "A linear filtering approach to the computation of discrete Fourier transform", 1970.
 */
export class BluesteinPlan implements Plan {
  /** The chirp b, then the transform of its even extension. */
  private readonly tables: Resident;

  /** @param inner A plan of length `padded`, which is at least 2·length − 2. */
  constructor(
    private readonly length: number,
    private readonly padded: number,
    private readonly inner: Plan,
  ) {
    this.tables = new Resident(16 * (length + padded), (chirp) => this.writeTables(chirp));
  }

  run(
    input: Pointer,
    output: Pointer,
    inverse: boolean,
    count: number,
    stride: number,
    distance: number,
  ): void {
    const { fftWeigh, fftCopy } = kernels();
    const { length, padded, inner } = this;
    withScratch((scratch) => {
      const chirp = scratch.pin(this.tables);
      const signal = scratch.doubles(2 * padded);
      const spectrum = scratch.doubles(2 * padded);
      for (let s = 0; s < count; s++) {
        fftWeigh(input + 16 * distance * s, 16 * stride, chirp, signal, length, !inverse);
        if (inverse) fftCopy(signal, 8, signal, 8, 2 * length, 1 / length);
        fillDoubles(signal + 16 * length, 2 * (padded - length), 0);
        inner.run(signal, spectrum, false, 1, 1, 0);
        fftWeigh(spectrum, 16, chirp + 16 * length, spectrum, padded, inverse);
        inner.run(spectrum, signal, true, 1, 1, 0);
        fftWeigh(signal, 16, chirp, output + 16 * length * s, length, !inverse);
      }
    });
  }

  private writeTables(chirp: Pointer): void {
    const { length, padded } = this;
    withScratch((scratch) => {
      new UnitRoots(2 * length, scratch).writeChirp(chirp, length);
      const even = scratch.zeros(2 * padded);
      kernels().fftCopy(chirp, 8, even, 8, 2 * length, 1);
      for (const part of [0, 8]) {
        kernels().fftCopy(chirp + 16 + part, 16, even + 16 * (padded - 1) + part, -16, length - 1, 1);
      }
      this.inner.run(even, chirp + 16 * length, false, 1, 1, 0);
    });
  }
}
