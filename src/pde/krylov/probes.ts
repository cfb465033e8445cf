/**
 * How much a Krylov approximation could be missing.
 *
 * Successive iterates can agree while both have damped away a fast oscillation, or not yet met a growing
 * mode, since the inverted map crowds all large eigenvalues near 0. So we ask what an eigenvalue would do
 * if it were there. The basis is vⱼ = pⱼ(B)·v₀ for polynomials that H determines. A unit left eigenvector
 * ℓ of B, with eigenvalue θ, has ℓᴴvⱼ = pⱼ(θ)·ℓᴴv₀, and Bessel's inequality gives |ℓᴴv₀| ≤ 1/‖p(θ)‖₂. Its
 * share of the error is therefore at most
 *
 *     |e^{λt} − Σ yⱼ·pⱼ(θ)| / ‖p(θ)‖₂,
 *
 * where λ is the eigenvalue of the system that goes with θ. This holds for any matrix, normal or not. It
 * is sampled along the edge of the region that may hold eigenvalues. Here λ is in units of the shift.
 */
import { Complex, type ComplexLike } from "../../core/complex.js";
import type { Arnoldi } from "../../linalg/arnoldi.js";
import type { SmallMatrix } from "../../linalg/small/matrix.js";
import { heapDoubles } from "../../wasm/heap.js";
import { type Enclosure, edgeAt } from "./enclosure.js";

/** p(θ)/‖p(θ)‖₂ for one would-be eigenvalue, and the most weight it can have in v₀. */
interface Probe {
  readonly at: ComplexLike;
  readonly values: Float64Array;
  readonly weight: number;
}

/** Where eigenvalues may lie. */
export interface Territory {
  readonly enclosure: Enclosure;
  /** Complex eigenvalues are looked for up to this real part, and real ones beyond it too. */
  readonly frontier: number;
  /** Those that the forcing brings. */
  readonly known: readonly ComplexLike[];
  /** Whether even a growing mode that starts far below rounding is to be found. */
  readonly exhaustive: boolean;
}

/** Many eigenvalues can add their shares, and the worst may lie between two samples. */
const SAFETY = 5;
const SPACING = 1.7;
/** The values of λt at which growth is looked for, up to where it overflows. */
const GROWTHS = [3, 10, 25, 45, 100, 250, 700];
/** A weight below the rounding of v₀ is no part of the data. */
const LEAST_WEIGHT = 1e-17;

export class Probes {
  private readonly probes: Probe[] = [];

  /** Samples the moduli from `least` to `most`. The Arnoldi process must not go on while this is in use. */
  constructor(
    private readonly arnoldi: Arnoldi,
    private readonly inverted: boolean,
    private readonly shift: number,
    private readonly territory: Territory,
    least: number,
    most: number,
  ) {
    this.addFrequency(0);
    const top = edgeAt(territory.enclosure, 0) / shift;
    for (let modulus = least, k = 0; modulus <= most; modulus *= SPACING, k++) {
      if (k % 2 === 0 && -modulus < top) this.add(new Complex(-modulus));
      this.addFrequency(modulus);
    }
    for (const rate of territory.known) this.add(Complex.from(rate).div(shift));
  }

  /** Samples the edge at this imaginary part, and at its mirror image where that differs. */
  addFrequency(frequency: number): void {
    const { enclosure, frontier } = this.territory;
    const re = Math.min(frontier, edgeAt(enclosure, Math.abs(frequency) * this.shift)) / this.shift;
    // Where the edge has closed in on the real axis, the samples there serve.
    if (frequency !== 0 && re < -8 * Math.abs(frequency)) return;
    this.add(new Complex(re, frequency));
    if (this.arnoldi.field === "complex" && frequency !== 0) this.add(new Complex(re, -frequency));
  }

  /** The most error that an eigenvalue could cause in the approximation `y` at `time`, for a unit v₀. */
  errorAt(time: number, y: SmallMatrix): number {
    let worst = 0;
    for (const probe of this.probes) worst = Math.max(worst, shareOf(probe, time, y));
    return Number.isNaN(worst) ? Infinity : SAFETY * worst;
  }

  /** The same for the real eigenvalues beyond the frontier. */
  growthErrorAt(time: number, y: SmallMatrix): number {
    const { enclosure, frontier, exhaustive } = this.territory;
    const top = edgeAt(enclosure, 0);
    let worst = 0;
    for (const growth of top <= frontier ? [] : GROWTHS) {
      const probe = this.probeAt(new Complex(Math.min(top / this.shift, growth / time)));
      if (exhaustive || probe.weight > LEAST_WEIGHT) worst = Math.max(worst, shareOf(probe, time, y));
    }
    return Number.isNaN(worst) ? Infinity : SAFETY * worst;
  }

  private add(at: Complex): void {
    this.probes.push(this.probeAt(at));
  }

  /** Runs the recurrence θ·pⱼ = Σᵢ Hᵢⱼ·pᵢ, scaling all the values down whenever they grow large. */
  private probeAt(at: Complex): Probe {
    const { arnoldi } = this;
    const gap = new Complex(1 - at.re, -at.im);
    const { re, im } = !this.inverted ? at : gap.abs() < 1e-9 ? new Complex(1e9) : gap.inv();
    const heap = heapDoubles();
    const complex = arnoldi.field === "complex";
    const values = new Float64Array(2 * arnoldi.steps + 2);
    values[0] = 1;
    let squares = 1;
    for (let j = 0; j < arnoldi.steps; j++) {
      const column = arnoldi.column(j) / 8;
      let sumRe = re * values[2 * j] - im * values[2 * j + 1];
      let sumIm = re * values[2 * j + 1] + im * values[2 * j];
      for (let i = 0; i <= j; i++) {
        const entryRe = heap[column + (complex ? 2 * i : i)];
        const entryIm = complex ? heap[column + 2 * i + 1] : 0;
        sumRe -= entryRe * values[2 * i] - entryIm * values[2 * i + 1];
        sumIm -= entryRe * values[2 * i + 1] + entryIm * values[2 * i];
      }
      let below = heap[column + (complex ? 2 * j + 2 : j + 1)];
      const size = Math.abs(sumRe) + Math.abs(sumIm);
      if (size > 1e50 * below) {
        for (let i = 0; i < 2 * j + 2; i++) values[i] *= below / size;
        squares *= (below / size) ** 2;
        below = size;
      }
      values[2 * j + 2] = sumRe / below;
      values[2 * j + 3] = sumIm / below;
      squares += values[2 * j + 2] ** 2 + values[2 * j + 3] ** 2;
    }
    const scale = 1 / Math.sqrt(squares);
    for (let i = 0; i < values.length; i++) values[i] *= scale;
    return { at, values, weight: values[0] };
  }
}

function shareOf({ at, values, weight }: Probe, time: number, y: SmallMatrix): number {
  const heap = heapDoubles();
  const first = y.pointer / 8;
  const size = weight === 0 ? 0 : Math.exp(at.re * time + Math.log(weight));
  let re = size * Math.cos(at.im * time);
  let im = size * Math.sin(at.im * time);
  for (let j = 0; j < y.rows; j++) {
    const entryRe = heap[first + y.width * j];
    const entryIm = y.width === 2 ? heap[first + 2 * j + 1] : 0;
    re -= entryRe * values[2 * j] - entryIm * values[2 * j + 1];
    im -= entryRe * values[2 * j + 1] + entryIm * values[2 * j];
  }
  return Math.hypot(re, im);
}
