/** Sampling F up a vertical line, and turning the sums back into values on a lattice of times. */
import type { Transform } from "../../formula/transform.js";
import { complexFft } from "../../linalg/fft/complex.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, type Split, withScratch } from "../../wasm/scratch.js";

/** The times kΔ, and the points s = (a + i(λ + 2πl/N))/Δ at which F is sampled for them. */
export interface Line {
  /** Δ. */
  readonly step: number;
  /** N, the length of the FFT. */
  readonly length: number;
  /** a, the damping in one step. */
  readonly damping: number;
  /** Whether F takes a second variable for its delays: the same point with λ = 0. */
  readonly jumps: boolean;
}

/** Points in one batch; few enough that a batch stays in the cache. */
const BATCH = 1024;

/**
 * For each λ in `frequencies`, shows `visit` the values of F for l = 0, …, N + `extra`, a batch at a time.
 */
export function sampleLines(
  transform: Transform,
  { step, length, damping, jumps }: Line,
  frequencies: readonly number[],
  visit: (values: Split, node: number, first: number, count: number) => void,
  extra = 0,
): void {
  const { lineNodes } = kernels();
  const spacing = (2 * Math.PI) / length;
  withScratch((scratch) => {
    const [at, base, values] = [0, 1, 2].map(() => scratch.split(BATCH));
    for (let first = 0; first <= length + extra; first += BATCH) {
      const count = Math.min(BATCH, length + extra + 1 - first);
      if (jumps) lineNodes(damping / step, first, spacing / step, count, base.re, base.im);
      frequencies.forEach((frequency, node) => {
        lineNodes(damping / step, first + frequency / spacing, spacing / step, count, at.re, at.im);
        transform.evaluate(jumps ? [at, base] : at, count, values);
        visit(values, node, first, count);
      });
    }
  });
}

/** Replaces the first of N + 1 complex `sums` by the mean of the two ends, as the trapezoidal rule asks. */
export function joinEnds(sums: Pointer, length: number): void {
  kernels().addMultiple(sums, sums + 16 * length, 2, 1, 0);
  kernels().setMultiple(sums, sums, 2, 0.5, 0);
}

/** Replaces the first `count` of the N complex `sums` by (e^{ak}/N)·Σₗ sums[l]·e^{2πikl/N}. */
export function synthesize(sums: Pointer, { length, damping }: Line, count: number): void {
  complexFft(sums, sums, length, "inverse");
  kernels().modulate(sums, count, 0, damping, 0);
}
