/** Sums of waves a[k]·exp(−i·frequency[k]·x), which every Fourier method here comes down to. */
import { heapDoubles } from "../wasm/heap.js";
import { kernels } from "../wasm/kernels.js";
import { Resident } from "../wasm/resident.js";
import { fillDoubles, readDoubles, withScratch, writeDoubles } from "../wasm/scratch.js";
import type { Samples } from "./transform/moments.js";

/** The sum of the waves, and their sum under the window. */
export interface WaveSums {
  readonly re: number;
  readonly im: number;
  readonly windowedRe: number;
  readonly windowedIm: number;
}

export class Waves {
  private readonly padded: number;
  private readonly table: Resident;

  constructor(frequencies: Float64Array, { re, im }: Samples, window: Float64Array) {
    const padded = frequencies.length + (frequencies.length % 2);
    this.padded = padded;
    this.table = new Resident(32 * (padded + 1), (pointer) => {
      fillDoubles(pointer, 4 * padded, 0);
      for (const [k, row] of [frequencies, re, im, window].entries())
        writeDoubles(pointer + 8 * padded * k, row);
    });
  }

  at(x: number): WaveSums {
    const row = 8 * this.padded;
    const start = this.table.pin();
    const out = start + 4 * row;
    kernels().waveSums(start, start + row, start + 2 * row, start + 3 * row, this.padded, x, out);
    this.table.unpin();
    const heap = heapDoubles();
    const at = out / 8;
    return { re: heap[at], im: heap[at + 1], windowedRe: heap[at + 2], windowedIm: heap[at + 3] };
  }
}

/** Multiplies each amplitude by exp(−i·frequency·x), in place. */
export function turn(frequencies: Float64Array, amplitudes: Samples, x: number): Samples {
  if (x === 0) return amplitudes;
  const count = frequencies.length;
  withScratch((scratch) => {
    const [re, im] = [scratch.copyIn(amplitudes.re), scratch.copyIn(amplitudes.im)];
    kernels().turnWaves(scratch.copyIn(frequencies), re, im, count + (count % 2), x);
    readDoubles(re, count, amplitudes.re);
    readDoubles(im, count, amplitudes.im);
  });
  return amplitudes;
}

/**
 * Turns samples of M at θ = c + i·frequency into those for a tail, in place: M/θ, or M/(e^θ − 1) on a
 * lattice. The inverse is P(X > x) for c > 0, and −P(X ≤ x) for c < 0.
 */
export function divideForTail(
  samples: Samples,
  c: number,
  frequencies: Float64Array,
  isLattice: boolean,
): void {
  const { re, im } = samples;
  const [growth, excess] = [Math.exp(c), Math.expm1(c)];
  for (let k = 0; k < re.length; k++) {
    const omega = frequencies[k];
    const x = isLattice ? excess - 2 * growth * Math.sin(omega / 2) ** 2 : c;
    const y = isLattice ? growth * Math.sin(omega) : omega;
    const size = Math.abs(x) + Math.abs(y);
    const [a, b] = [x / size, y / size];
    const norm = (a * a + b * b) * size;
    const real = (re[k] * a + im[k] * b) / norm;
    im[k] = (im[k] * a - re[k] * b) / norm;
    re[k] = real;
  }
}
